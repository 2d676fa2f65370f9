"""Integrals, sums, limits, derivatives and bars, rewritten as the calls that a spec would use."""

from collections.abc import Sequence
from dataclasses import replace

from reliexam.errors import Refusal
from reliexam.formula.read.typed.labels import spelled
from reliexam.formula.read.typed.pieces import (
    RELATIONS,
    Pieces,
    TypedPiece,
    group,
    has_sign,
    position,
    split,
    walk,
)
from reliexam.formula.tree.functions import function_named
from reliexam.formula.tree.symbols import GREEK

CALL, NOTATION = "call:", "notation"  # the texts of the groups that rewriting makes
UNIT = TypedPiece("number", "1")
_DIFFERENTIALS = ("d", "∂")


def call(name: str, *arguments: Sequence[TypedPiece]) -> TypedPiece:
    return TypedPiece("group", CALL + name, inner=tuple(group(*argument) for argument in arguments))


def notation(*pieces: TypedPiece) -> TypedPiece:
    """Pieces that name a quantity and cannot be worked out."""
    return TypedPiece("group", NOTATION, inner=pieces)


def _term_end(pieces: Sequence[TypedPiece], start: int) -> int:
    """Where the operand of a big operator ends: at the next plus or minus between terms."""
    for at in range(start + 1, len(pieces)):
        if pieces[at].is_sign("+-,;" + RELATIONS) and not pieces[at - 1].is_sign("×*/"):
            return at
    return len(pieces)


def _differential(pieces: Sequence[TypedPiece], at: int) -> tuple[TypedPiece, int] | None:
    """The variable of `dt`, `d t` or `dλ` at this place, and where that ends."""
    piece = pieces[at] if at < len(pieces) else group()
    following = pieces[at + 1] if at + 1 < len(pieces) else group()
    if piece.text in _DIFFERENTIALS and not piece.sub and following.kind == "name":
        return following, at + 2
    rest = piece.text[1:]
    if piece.kind == "name" and piece.text[0] == "d" and (len(rest) == 1 or rest in GREEK.values()):
        return replace(piece, text=rest), at + 1
    return None


def _integral(pieces: list[TypedPiece], at: int) -> tuple[TypedPiece, int]:
    sign, start, open_integrals = pieces[at], at + 1, 0
    ends = [sign.sub, sign.sup] if sign.sub and sign.sup else []
    if not ends and len(sign.sub) == 1 and len(split(sign.sub[0].inner, ",;")) == 2:
        ends = split(sign.sub[0].inner, ",;")
    elif not ends and start < len(pieces) and len(split(pieces[start].inner, ",;→…")) == 2:
        ends, start = split(pieces[start].inner, ",;→…"), start + 1
    name = "integral" if ends else "antiderivative"
    for end in range(start, len(pieces)):
        piece = pieces[end]
        open_integrals += piece.is_sign("∫")
        if piece.kind == "name" and len(piece.text) == 3 and piece.text[1] == "d" and piece.is_bare:  # 2udu
            pieces[end : end + 1] = (TypedPiece("name", text) for text in (piece.text[0], piece.text[1:]))
            return _integral(pieces, at)
        if found := _differential(pieces, end):
            if open_integrals:
                open_integrals -= 1
                continue
            body = pieces[start : end - 1 if pieces[end - 1].is_sign("*") else end]
            return call(name, body or [UNIT], [found[0]], *ends), found[1]
    if (
        start + 2 < len(pieces)
        and pieces[start].text == "frac"
        and (found := _differential(pieces[start + 1].inner, 0))
    ):
        over = [UNIT, TypedPiece("sign", "/"), pieces[start + 2]]
        return call(name, over, [found[0]], *ends), start + 3
    raise Refusal("the integral does not name its variable; end it with dt, say")


def _repeated(pieces: list[TypedPiece], at: int) -> tuple[TypedPiece, int]:
    sign, end = pieces[at], _term_end(pieces, at + 1)
    lower = split(sign.sub[0].inner if len(sign.sub) == 1 and sign.sub[0].inner else sign.sub, "=")
    if len(lower) != 2 or len(lower[0]) != 1 or not sign.sup or end == at + 1:
        return notation(*pieces[at:end]), end
    name = "sum" if sign.text in ("∑", "Sigma", "sum") else "product"
    return call(name, pieces[at + 1 : end], *lower, sign.sup), end


def _limit(pieces: list[TypedPiece], at: int) -> tuple[TypedPiece, int]:
    under, start = pieces[at].sub, at + 1
    if not under and start < len(pieces):
        bare = start + 2 < len(pieces) and pieces[start + 1].is_sign("→")
        under, start = (
            (tuple(pieces[start : start + 3]), start + 3) if bare else ((pieces[start],), start + 1)
        )
    approach = split(under[0].inner if len(under) == 1 else under, "→")
    end = _term_end(pieces, start)
    if len(approach) != 2 or len(approach[0]) != 1 or not approach[1]:
        return notation(*pieces[at:end]), end
    target, name = list(approach[1]), "limit"
    side = spelled(target[-1].sup) or target[-1].text
    if side in ("+", "-"):
        target[-1:] = [replace(target[-1], sup=())] if target[-1].sup else []
        name = "left_limit" if side == "-" else name
    return call(name, pieces[start:end], approach[0], target), end


def _derivative(pieces: list[TypedPiece], at: int) -> tuple[TypedPiece, int] | None:
    """`\\frac{d}{dt} f`, `\\frac{df}{dt}`, `d/dt f` and `dR(t)/dt`, of any order."""
    top: Sequence[TypedPiece]
    if pieces[at].text == "frac" and at + 2 < len(pieces):
        top, found = pieces[at + 1].inner, _differential(pieces[at + 2].inner, 0)
        found = (found[0], at + 3) if found and found[1] == len(pieces[at + 2].inner) else None
    else:
        slash = position(pieces[: at + 4], lambda p: p.kind == "sign" and p.text != "∂", at)
        top = pieces[at:slash]
        found = (
            _differential(pieces, slash + 1) if slash < len(pieces) and pieces[slash].is_sign("/") else None
        )
    if not found or not top or top[0].kind == "group" or top[0].text[:1] not in _DIFFERENTIALS:
        return None
    variable, end = found
    body = [replace(top[0], text=top[0].text[1:]), *top[1:]] if len(top[0].text) > 1 else list(top[1:])
    if not body:
        body, end = pieces[end : _term_end(pieces, end)], _term_end(pieces, end)
    order = spelled(variable.sup)
    for _ in range(int(order) if order in ("2", "3", "4") else 1):
        body = [call("derivative", body, [replace(variable, sup=())])]
    return body[0], end


def _evaluated(body: Sequence[TypedPiece], bar: TypedPiece) -> TypedPiece:
    """`[F]_a^b`, `F|_a^b` or `F|_{t=a}`; the checker finds a variable that is not named."""
    *named, lower = split(bar.sub, "=")
    if not bar.sup and len(named) != 1:
        return notation(*body, bar)
    if not bar.sup:
        return call("at", body, named[0], lower)
    return call(
        "between", body, named[0] if named else [TypedPiece("name", "?")], lower, split(bar.sup, "=")[-1]
    )


def _bars(pieces: Sequence[TypedPiece]) -> list[TypedPiece]:
    done: list[TypedPiece] = []
    opened: list[int] = []
    for piece in pieces:
        if piece.is_sign("|") and piece.sub:
            start = max((i + 1 for i, p in enumerate(done) if p.is_sign("∫,")), default=0)
            done[start:] = [_evaluated(done[start:], piece)]
        elif piece.is_sign("|") and opened and done[-1].text not in "|+-*/×":
            start = opened.pop()
            done[start:] = [replace(call("abs", done[start + 1 :]), sup=piece.sup)]
        elif piece.text in ("[", "(") and piece.sub and piece.sup:
            done.append(_evaluated(piece.inner, piece))
        else:
            opened += [len(done)] if piece.is_sign("|") else []
            done.append(piece)
    return done


def _operator(pieces: list[TypedPiece], at: int) -> tuple[TypedPiece, int] | None:
    piece = pieces[at]
    if piece.kind == "group":
        return None
    if piece.is_sign("∫") or (piece.text in ("int", "integral") and piece.sub):
        return _integral(pieces, at)
    has_range = bool(piece.sub and piece.sup)
    if piece.is_sign("∑∏") or (piece.text in ("Sigma", "Pi", "sum", "prod") and has_range):
        return _repeated(pieces, at)
    if piece.text == "lim":
        return _limit(pieces, at)
    is_extreme = function_named(piece.text) in ("min", "max") and piece.sub
    if is_extreme or piece.text in ("bigcup", "bigcap", "coprod"):
        end = _term_end(pieces, at + 1)
        return notation(*pieces[at:end]), end
    if piece.text == "frac" or (piece.text[:1] in _DIFFERENTIALS and len(piece.text) < 3):
        return _derivative(pieces, at)
    return None


def with_calls(typed: Sequence[TypedPiece]) -> Pieces:
    """One level of a formula, with each operator and its operand made into one piece."""
    pieces, at = _bars(typed) if any(p.text in ("|", "[", "(") for p in typed) else list(typed), 0
    while at < len(pieces):
        if found := _operator(pieces, at):
            made, end = found
            open_ended = made.text != NOTATION and has_sign(walk(pieces[at].sub), "∈")
            pieces[at:end] = [notation(*pieces[at:end]) if open_ended else made]
        at += 1
    return tuple(pieces)
