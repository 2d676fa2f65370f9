"""From pieces to the grammar's tokens. What only the context can settle is asked of a `ReadingContext`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Protocol

from lark import Token
from sympy import Expr

from reliexam.errors import Refusal
from reliexam.formula.read.parse import parse_tokens
from reliexam.formula.read.tokens import PUNCTUATION
from reliexam.formula.read.typed.calculus import CALL, NOTATION, UNIT, call, notation, with_calls
from reliexam.formula.read.typed.grids import cells_of, condition_in, rows_of
from reliexam.formula.read.typed.labels import as_latex, has_mark, name_of, spelled
from reliexam.formula.read.typed.pieces import (
    RELATIONS,
    Pieces,
    TypedPiece,
    cut,
    group,
    has_sign,
    position,
    split,
    walk,
)
from reliexam.formula.read.typed.spelling import GAP, ROW
from reliexam.formula.read.typed.tables import looked_up
from reliexam.formula.tree.functions import FUNCTIONS, PREFIXES, function_named

OPERATORS = ("P", "Pr", "pr", "Prob", "E", "V", "Var", "var", "Cov", "SD", "CV", "CI", "det")
_DIVISIONS = (
    "What follows the slash is read as standing below the line.",
    "Only the first factor after the slash is read as standing below the line.",
)
_EVENT_SIGNS = RELATIONS + "|∈∉∪∩…~→:"
_NOTATION_SIGNS = "…#∪∩∈∉~→∅:"


class ReadingContext(Protocol):
    def choose(self, ambiguity: str, readings: Sequence[str]) -> int:
        """The reading to take; each is given as the remark that a reader would make on taking it."""

    def is_applied(self, name: str, simple: bool, touching: bool) -> bool:
        """Whether the bracket after a name holds arguments. `simple`: it holds one name or number."""

    def letters(self, word: str, scripted: bool) -> list[str]:
        """The names that a word is made of: `np` may be n times p."""


def _sign(text: str) -> Token:
    return Token(PUNCTUATION[text], text)


def _notation(pieces: Sequence[TypedPiece]) -> Token:
    return Token("NOTATION", f"{spelled(pieces)}\0{as_latex(pieces)}")


def _is_simple(inner: Pieces) -> bool:
    return (
        len(inner) == 1
        and not inner[0].sup
        and (inner[0].kind in ("name", "number", "text") or inner[0].text == "∞")
    )


def _is_one_decimal(pieces: Sequence[TypedPiece]) -> bool:
    return re.fullmatch(r"-?[0-9]*\.[0-9]{1,25}", spelled(pieces)) is not None and pieces[-1].kind == "number"


class _Lowering:
    def __init__(self, context: ReadingContext) -> None:
        self.context = context

    def tokens(self, typed: Sequence[TypedPiece]) -> Iterator[Token]:
        pieces = [p for p in typed if not p.is_sign(GAP + ROW + "&") and p.text != "note"]
        if 0 < (choose := position(pieces, lambda p: p.text == "choose")) < len(pieces) - 1 and (
            pieces[choose].kind == "command" or pieces[choose + 1].spaced
        ):
            pieces = [call("binomial", pieces[:choose], pieces[choose + 1 :])]
        if len(pieces) > 1 and pieces[-1].is_sign("…") and _is_one_decimal(pieces[:-1]):
            pieces[-2:] = [self.cut_short(pieces[-2])]
        if has_sign(pieces, "⊔"):  # in parallel: 1 - (1 - a)(1 - b)
            pieces = [*cut("1 -"), *(group(*cut("1 -"), group(*part)) for part in split(pieces, "⊔"))]
        for sign, extreme in (("∨", "max"), ("∧", "min")):  # of states, and of lifetimes too
            if has_sign(pieces, sign):
                pieces = [call(extreme, *split(pieces, sign))]
        if has_sign(pieces, _NOTATION_SIGNS) and not any(p.text == "lim" for p in pieces):
            yield _notation(pieces)
            return
        pieces = self.divisors(self.applied(list(with_calls(pieces))))
        for at, piece in enumerate(pieces):
            between = pieces[at - 1 : at + 2 : 2] if at else []
            if piece.text == "x" and piece.is_bare and len(between) == 2 and _is_cross(piece, *between):
                yield _sign("×")
            elif piece.is_sign(".") and len(between) == 2:
                yield _sign("*")
            else:
                yield from self.piece(piece)

    def cut_short(self, number: TypedPiece) -> TypedPiece:
        """The digits of `0.666…` may have been cut off, not rounded."""
        digits = Decimal(number.text)
        above = digits + Decimal(1).scaleb(int(digits.as_tuple().exponent))
        return replace(number, text=f"{above:f}") if self.context.choose(f"{digits}…", ("", "")) else number

    def applied(self, pieces: list[TypedPiece]) -> list[TypedPiece]:
        """Each function or label joined to its arguments."""
        at = 0
        while at < len(pieces):
            piece = pieces[at]
            if piece.kind == "command":
                self.command(pieces, at)
            elif piece.kind in ("name", "text"):
                self.name(pieces, at)
            at += 1
        return pieces

    def command(self, pieces: list[TypedPiece], at: int) -> None:
        name, given = pieces[at].text, pieces[at + 1 : at + 3]
        if name not in ("frac", "binom"):
            raise Refusal(f"\\{name} is not a command that can be read here")
        if len(given) < 2 or any(p.kind == "sign" for p in given):
            raise Refusal(f"\\{name} needs two arguments in braces")
        parts = [p.inner if p.text == "{" else (replace(p, sup=()),) for p in given]
        pieces[at : at + 3] = [
            replace(call("binomial" if name == "binom" else name, *parts), sup=given[1].sup)
        ]

    def name(self, pieces: list[TypedPiece], at: int) -> None:
        piece, following = pieces[at], pieces[at + 1] if at + 1 < len(pieces) else None
        bracket = following if following and following.is_bracket else None
        if found := looked_up(piece, bracket, self.context.choose):
            pieces[at : at + 1 + found[1]] = [found[0]]
            return
        function = None if piece.accent or (piece.sub and piece.text != "log") else function_named(piece.text)
        if (
            function
            and following
            and (bracket or following.kind != "sign")
            and self.function(function, pieces, at)
        ):
            return
        if piece.kind == "name" and not piece.accent:
            *first, last = self.context.letters(piece.text, bool(piece.sup or piece.sub))
            if first or (last != piece.text and not piece.sub):
                pieces[at : at + 1] = [*(TypedPiece("name", x) for x in first), replace(piece, text=last)]
                return
        if bracket is None:
            return
        is_event = has_sign(bracket.inner, _EVENT_SIGNS) and not _has_bars(bracket.inner)
        random = any(p.kind == "name" and p.text[0].isupper() for p in walk(bracket.inner))
        is_operator = piece.text in OPERATORS and random and (not bracket.spaced or bracket.text != "(")
        several = len(split(bracket.inner, ",;")) > 1 and not rows_of(bracket)
        if is_operator and piece.text == "E" and not piece.sub and not is_event:
            made = replace(call("E", bracket.inner), sup=piece.sup or bracket.sup)
        elif (
            is_event
            or (is_operator and piece.text != "P")
            or (piece.sup and not has_mark(piece) and _is_inverse(piece))
        ):
            made = replace(notation(piece, replace(bracket, sup=())), sup=bracket.sup)
        elif (bracket.text == "(" or is_operator) and (
            (several and not bracket.spaced)
            or self.context.is_applied(name_of(piece), _is_simple(bracket.inner), not bracket.spaced)
        ):
            power = bracket.sup or (() if has_mark(piece) else piece.sup)
            made = replace(call(name_of(piece), *split(bracket.inner, ",;")), sup=power)
        else:
            return
        pieces[at : at + 2] = [made]

    def function(self, name: str, pieces: list[TypedPiece], at: int) -> bool:
        piece, end = pieces[at], at + 2
        has_index = name == "sqrt" and pieces[at + 1].text == "[" and end < len(pieces)
        index = pieces.pop(at + 1) if has_index else None
        if pieces[at + 1].is_bracket:
            bracket = pieces[at + 1]
            inner = bracket.inner
            if bracket.text == "{" and len(inner) == 1 and inner[0].is_bracket and inner[0].is_bare:
                inner = inner[0].inner
            arguments, power = split(inner, ",;"), bracket.sup or piece.sup
            if has_sign(inner, "…"):
                pieces[at:end] = [notation(*pieces[at:end])]
                return True
            if len(arguments) not in FUNCTIONS[name].arguments:
                return False
        elif name in PREFIXES:
            if pieces[at + 1].kind == "command":
                self.command(pieces, at + 1)
            elif pieces[at + 1].kind == "name":
                self.name(pieces, at + 1)
            arguments, power = [(pieces[at + 1],)], piece.sup
        else:
            return False
        if name == "tan" and spelled(piece.sup) == "-1":
            name, power = "arctan", () if power is piece.sup else power
        made = call(name, *arguments)
        if index:
            made = group(replace(group(*arguments[0]), sup=(call("frac", [UNIT], index.inner),)))
        elif piece.sub:
            made = call("frac", [made], [call("ln", piece.sub)])
        pieces[at:end] = [replace(made, sup=power)]
        return True

    def divisors(self, pieces: list[TypedPiece]) -> list[TypedPiece]:
        """`1/2λ` has two readings."""
        for at in reversed(range(len(pieces))):
            if pieces[at].is_sign("/"):
                end = position(pieces, lambda p: p.kind == "sign" or (p.text == "x" and p.spaced), at + 1)
                if end > at + 2:
                    touching = position(pieces[:end], lambda p: p.spaced, at + 2)
                    order = (0, 1) if touching > at + 2 else (1, 0)
                    key = f"/{spelled(pieces[at + 1 : end])}"
                    if order[self.context.choose(key, [_DIVISIONS[i] for i in order])] == 0:
                        end = touching if touching > at + 2 else end
                        pieces[at + 1 : end] = [group(*pieces[at + 1 : end])]
        return pieces

    def bracketed(self, pieces: Sequence[TypedPiece], opening: str = "(") -> Iterator[Token]:
        yield _sign(opening)
        yield from self.tokens(pieces)
        yield _sign(")" if opening == "(" else "]")

    def listed(self, name: str, items: Sequence[Sequence[TypedPiece]]) -> Iterator[Token]:
        yield from (Token("FUNCTION", name), _sign("("))
        for item in items:
            yield from (*self.tokens(item), _sign(","))
        yield _sign(")")

    def group(self, piece: TypedPiece) -> Iterator[Token]:
        items = split(piece.inner, ",;")
        is_set = len(items) > 1 and piece.text[-1] == "{"
        if piece.text == NOTATION:
            yield _notation(piece.inner)
        elif piece.accent or piece.sub or (piece.text == "cases" and has_sign(piece.inner, "…∈")):
            yield _notation([replace(piece, sup=())])
        elif piece.text == CALL + "frac":
            yield Token("_FRAC", "frac")
            for part in piece.inner:
                yield from (_sign("{"), *self.tokens(part.inner), _sign("}"))
        elif piece.text.startswith(CALL):
            yield from self.listed(piece.text.removeprefix(CALL), [part.inner for part in piece.inner])
        elif piece.text in ("⌊", "⌈"):
            yield from self.listed("floor" if piece.text == "⌊" else "ceil", items)
        elif piece.text == "cases":
            rows = [
                (split(row[0], ",")[0], condition_in(row[-1] if row[1:] else ()))
                for row in rows_of(piece) or []
            ]
            yield from self.listed("cases", [cell for row in rows for cell in row])
        elif rows_of_cells := rows_of(piece):
            yield from self.listed("matrix", [[call("row", *row)] for row in rows_of_cells])
        elif is_set and all(p.kind == "number" or p.is_sign(",;-/") for p in piece.inner):
            yield from self.listed("set", items)
        elif has_sign(piece.inner, "…:") or is_set or not piece.inner:
            yield _notation([replace(piece, sup=())])
        else:
            cells = cells_of(piece.inner) if piece.text == "[" else items
            commas = [p for cell in cells for p in (TypedPiece("sign", ","), *cell)][1:]
            yield from self.bracketed(commas, "[" if piece.text == "[" and len(cells) > 1 else "(")

    def piece(self, piece: TypedPiece) -> Iterator[Token]:
        if piece.kind == "group":
            yield from self.group(piece)
        elif piece.kind == "number" and piece.sub:
            yield _notation([replace(piece, sup=())])  # the state 1_i of a pivot
        elif piece.kind == "number":
            readings = ("", f"{piece.text} is read as a whole number.")
            whole = "," in piece.text and self.context.choose("thousands", readings)
            yield Token("NUMBER", piece.text.replace(",", "" if whole else "."))
        elif piece.kind != "sign":
            yield Token("NAME", name_of(piece))
        elif piece.text == "∞":
            yield Token("NAME", "oo")
        elif piece.text in PUNCTUATION:
            yield _sign(piece.text)
        else:
            raise Refusal(f"'{piece.text}' has no meaning in a formula")
        if piece.sup and not (has_mark(piece) and piece.kind != "group"):
            is_transposed = re.fullmatch("top|intercal|'", spelled(piece.sup))
            yield _sign("^")
            yield from self.bracketed([TypedPiece("name", "T")] if is_transposed else piece.sup)


def _has_bars(pieces: Pieces) -> bool:
    return [p.text for p in pieces if p.is_sign(_EVENT_SIGNS)] == ["|", "|"]


def _is_inverse(piece: TypedPiece) -> bool:
    return spelled(piece.sup) == "-1" and piece.text in ("F", "R", "H", "G")


def _is_cross(letter: TypedPiece, before: TypedPiece, after: TypedPiece) -> bool:
    """An x between two numbers, or spaced between brackets or indexed names, is a multiplication sign."""
    if "sign" in (before.kind, after.kind):
        return False
    return after.kind == "number" or (
        letter.spaced
        and after.spaced
        and (before.kind != "name" or bool(before.sub and after.sub))
        and not any(p.text == "x" for p in walk([before, after]))
        and after.text not in ("e", CALL + "exp")
    )


def read(pieces: Sequence[TypedPiece], context: ReadingContext) -> Expr:
    """The formula as typed, in the reading that the context chooses."""
    return parse_tokens(list(_Lowering(context).tokens(pieces)))
