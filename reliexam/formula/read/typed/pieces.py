"""Typed mathematics cut into pieces, with brackets nested and scripts attached to what they belong to."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from reliexam.errors import Refusal
from reliexam.formula.read.tokens import DEEPEST_NESTING, LONGEST_FORMULA
from reliexam.formula.read.typed.spelling import BRACED, GAP, respelled
from reliexam.formula.tree.functions import function_named
from reliexam.formula.tree.symbols import GREEK

Kind = Literal["number", "name", "text", "command", "sign", "group", "word", "remark"]
Pieces = tuple["TypedPiece", ...]

RELATIONS = "=≈≠<≤>≥"
ACCENTS = ("hat", "bar", "tilde", "dot")
_CLOSING = {"(": ")", "[": "]", "{": "}", r"\{": r"\}", "⌊": "⌋", "⌈": "⌉"}
_GREEK = "".join(GREEK)
_LETTER = rf"[^\W\d_{_GREEK}]"
_PIECE = re.compile(
    rf"""(?P<space>[ \r]+)
    |(?P<number>(?:[0-9]+(?:\.[0-9]+)?|(?<![\w)\]}}])\.[0-9]+)(?:[eE][-+]?[0-9]+(?![.^][0-9{{(]))?(?:\ ?%)?)
    |\\(?:text(?:rm|bf|it|sf|tt|normal)?|mbox|emph)\s*(?P<text>{BRACED})
    |\\(?:mathrm|operatorname\*?|mathcal|mathscr)\s*(?:\{{\s*(?P<upright>[A-Za-z][A-Za-z0-9]*)\s*\}}|(?=\w))
    |\\(?:mathrm|operatorname)\s*(?P<words>{BRACED})
    |\\begin\s*\{{(?P<begin>[A-Za-z]+)\*?\}}(?:\{{[lcr|\ ]+\}})?
    |(?P<end>\\end\s*\{{[A-Za-z]+\*?\}})
    |(?P<command>\\[A-Za-z]+)
    |(?P<name>[{_GREEK}]|p\ ?-\ ?value|{_LETTER}+(?:'(?:s|t|ll|ve|re)\b)?)
    |(?P<sign>\\[{{}}_]|.)""",
    re.VERBOSE | re.DOTALL,
)


@dataclass(frozen=True)
class TypedPiece:
    """A group's text is its opening bracket, or `matrix` or `cases`. `spaced`: a space stands before it."""

    kind: Kind
    text: str
    spaced: bool = False
    inner: Pieces = ()
    sub: Pieces = ()
    sup: Pieces = ()
    accent: str = ""
    unit: str = ""  # the unit of measurement that was typed after it

    def is_sign(self, signs: str) -> bool:
        return self.kind == "sign" and self.text in signs

    @property
    def is_bracket(self) -> bool:
        return self.kind == "group" and self.text in ("(", "[", "{", r"\{")

    @property
    def is_letter(self) -> bool:
        """One letter, Latin or Greek, or anything with a subscript."""
        return len(self.text) == 1 or self.text in GREEK.values() or bool(self.sub)

    @property
    def is_bare(self) -> bool:
        return not (self.sub or self.sup or self.accent)


def group(*inner: TypedPiece, opening: str = "(") -> TypedPiece:
    return TypedPiece("group", opening, inner=inner)


def walk(pieces: Sequence[TypedPiece]) -> Iterator[TypedPiece]:
    for piece in pieces:
        yield piece
        yield from walk((*piece.inner, *piece.sub, *piece.sup))


def split(pieces: Sequence[TypedPiece], signs: str) -> list[Pieces]:
    """The runs between these signs."""
    runs: list[list[TypedPiece]] = [[]]
    for piece in pieces:
        if piece.is_sign(signs):
            runs.append([])
        else:
            runs[-1].append(piece)
    return [tuple(run) for run in runs]


def position(pieces: Sequence[TypedPiece], test: Callable[[TypedPiece], object], start: int = 0) -> int:
    """The index of the first piece from `start` that passes the test, or the length."""
    return next((i for i in range(start, len(pieces)) if test(pieces[i])), len(pieces))


def _flat(text: str) -> Iterator[TypedPiece]:
    spaced = False
    for found in _PIECE.finditer(text):
        kind = found.lastgroup
        if kind in ("space", None):
            spaced = spaced or kind == "space"
            continue
        typed = found[kind]
        if kind in ("text", "words"):
            words = typed[1:-1].replace(r"\_", "_")
            yield TypedPiece("text", words.strip(), spaced or words.startswith(" "))
        elif kind == "command":
            word = typed[1:]
            is_name = function_named(word) not in (None, "binomial") or word in ("lim", "Pr", "det")
            yield TypedPiece("name" if is_name else "command", word, spaced)
        elif kind == "upright":
            yield TypedPiece("text" if len(typed) > 1 else "name", typed, spaced)
        elif kind == "name":
            yield TypedPiece("name", GREEK.get(typed, re.sub(" ?- ?", "_", typed)), spaced)
        elif kind in ("begin", "end"):
            yield TypedPiece(
                "sign", "end" if kind == "end" else "cases" if "cases" in typed else "matrix", spaced
            )
        else:
            yield TypedPiece(
                "number" if kind == "number" else "sign", re.sub(r" |\\(?=_)", "", typed), spaced
            )
        spaced = typed in (GAP, "&")


def _nested(flat: Iterator[TypedPiece]) -> Pieces:
    """A bracket without its partner stays a sign, so that only the formula that holds it is unreadable."""
    closers = _CLOSING | {"matrix": "end", "cases": "end"}
    stack: list[tuple[TypedPiece, list[TypedPiece]]] = []
    run: list[TypedPiece] = []
    for piece in flat:
        opening = stack[-1][0].text if stack else ""
        half_open = opening + piece.text in ("(]", "[)") and has_sign(run, ",;")
        if piece.kind == "sign" and piece.text in closers:
            stack.append((piece, run))
            run = []
            if len(stack) > DEEPEST_NESTING:
                raise Refusal(f"the brackets are nested too deeply: the limit is {DEEPEST_NESTING}")
        elif piece.kind == "sign" and (piece.text == closers.get(opening) or half_open):
            start, outer = stack.pop()
            laid_out = opening in ("matrix", "cases", "[")
            inner = _attached([p for p in run if laid_out or not p.is_sign(GAP + "&\n")])
            run = [*outer, TypedPiece("group", opening, start.spaced, inner)]
        else:
            run.append(piece)
    for start, outer in reversed(stack):
        run = [*outer, start, *run]
    return _attached(run)


def _subscript(run: list[TypedPiece], at: int) -> tuple[Pieces, int]:
    first = run[at]
    if first.kind == "group":
        return first.inner if first.text == "{" else (replace(first, spaced=False),), at + 1
    if first.kind == "command" and first.text in ACCENTS:
        return _attached(run[at : at + 2]), at + 2
    if first.is_sign("-+") and at + 1 < len(run):
        return (first, run[at + 1]), at + 2
    following = run[at + 1] if at + 1 < len(run) else first
    is_word = first.kind == "name" and len(first.text) > 1 and first.text not in GREEK.values()
    if (
        is_word
        and len(first.text) == 2
        and (following.is_sign("_") or first.text[1] + following.text == "e^")
    ):
        run[at] = TypedPiece("name", first.text[1])  # R_AR_B
        return (TypedPiece("name", first.text[0]),), at
    return (first,), at + 1


def _exponent(run: list[TypedPiece], at: int, base: TypedPiece, depth: int) -> tuple[Pieces, int]:
    first, end = run[at], at + 1
    if first.kind == "group" and first.text == "{":
        order = first.inner[0].inner if len(first.inner) == 1 and first.inner[0].text == "(" else ()
        can_be_marked = base.kind == "name" and (base.text not in ("e", "P") or base.sub)
        if len(order) == 1 and first.inner[0].is_bare and can_be_marked:
            return (TypedPiece("text", f"({order[0].text})"),), end  # p^{(3)} is a name
        return first.inner, end
    ends_here = end == len(run) or run[end].spaced or (run[end].kind == "sign" and run[end].text != "∞")
    ends_here = ends_here or (base.text.isupper() and run[end].text == "(" and len(run[end].inner) == 1)
    if first.is_sign("*'") or (first.is_sign("+-") and ends_here and base.kind != "number"):
        return (first,), end
    if first.is_sign("+-") and end < len(run):
        first, end = run[end], end + 1
    if first.text == "frac" or (first.kind == "name" and function_named(first.text)):
        end += 2 if first.text == "frac" else 1
    elif base.text == "e" and (
        first.kind != "group" or end > at + 1
    ):  # in e^-2t all that touches belongs to the exponent
        end = position(run, lambda p: p.spaced or not (p.kind in ("name", "number") or p.is_sign("_")), end)
    elif first.kind == "name" and base.kind != "sign" and end + 1 < len(run) and run[end].is_sign("_"):
        end += 2
    exponent = list(_attached(run[at:end]))
    if end + 1 < len(run) and run[end].is_sign("^"):
        if depth > DEEPEST_NESTING:
            raise Refusal(f"the powers are nested too deeply: the limit is {DEEPEST_NESTING}")
        higher, end = _exponent(run, end + 1, exponent[-1], depth + 1)
        exponent[-1] = replace(exponent[-1], sup=higher)
    return tuple(exponent), end


def _attached(run: list[TypedPiece]) -> Pieces:
    done: list[TypedPiece] = []
    at = 0
    while at < len(run):
        piece, last = run[at], done[-1] if done else None
        at += 1
        if piece.kind == "command" and piece.text in (*ACCENTS, "note") and at < len(run):
            under = run[at].inner if run[at].text == "{" else (run[at],)
            if piece.text == "note":
                done.append(replace(piece, inner=under))
            else:
                marked = under[0] if len(under) == 1 else group(*under)
                accents = "_".join(filter(None, (marked.accent, piece.text)))
                done.append(replace(marked, accent=accents, spaced=piece.spaced))
            at += 1
        elif last and piece.is_sign("_") and at < len(run):
            lowered, at = _subscript(run, at)
            done[-1] = replace(
                last, sub=(*last.sub, TypedPiece("sign", ","), *lowered) if last.sub else lowered
            )
        elif last and piece.is_sign("^") and at < len(run):
            raised, at = _exponent(run, at, last, 0)
            done[-1] = replace(last, sup=(*last.sup, *raised))
        elif last and last.kind == "name" and not piece.spaced and _joins_name(last, piece, run[at : at + 1]):
            is_index = piece.kind == "number"
            done[-1] = replace(last, sub=(piece,)) if is_index else replace(last, sup=(*last.sup, piece))
        else:
            done.append(piece)
    return tuple(done)


def _joins_name(name: TypedPiece, piece: TypedPiece, following: list[TypedPiece]) -> bool:
    """The 1 of `R1`, a prime, or the star of `μ* = ...`."""
    if piece.is_sign("*"):
        return not following or following[0].is_sign(RELATIONS + "/,")
    is_function = function_named(name.text)
    return piece.is_sign("'") or (piece.text.isdigit() and name.is_bare and not is_function)


def cut(text: str) -> Pieces:
    if len(text) > LONGEST_FORMULA:
        raise Refusal(f"the line is too long: the limit is {LONGEST_FORMULA} characters")
    text = re.sub(
        r"\bchi2_(cdf|inv)\b|\b(Phi|binomial|poisson)_(inv|cdf)\b", r"\\text{\g<0>}", respelled(text)
    )
    text = re.sub(r"(?<![\w.])([0-9.]+)x(?=[0-9])", r"\1×", text)
    text = re.sub(r"(?<![\w\\])log(10|2)(?=\()", r"\\log_{\1}", text)
    text = re.sub(r"\b([0-9]+)C([0-9]+)\b", r"binomial(\1, \2)", text)
    return _nested(_flat(text))


def has_sign(pieces: Iterable[TypedPiece], signs: str) -> bool:
    return any(piece.is_sign(signs) for piece in pieces)
