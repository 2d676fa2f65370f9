"""Slips of the pen in lines that nothing above them can test, such as a definition or a balance equation.

Such a line is at fault if it is one small edit away from the model solution's line with the same left side,
differs from it in value, and the work then goes on as the model does, so that it does not rest on the edit.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from reliexam.checker.answers.glossary import Glossary
from reliexam.checker.meaning.decimals import decimals_in
from reliexam.checker.meaning.readings import readings
from reliexam.checker.meaning.scope import Scope
from reliexam.checker.steps.ranges import measure
from reliexam.checker.steps.typed_chain import TypedChain
from reliexam.derivation.solution import Answer
from reliexam.errors import Refusal
from reliexam.formula.read.typed.labels import name_of, spelled
from reliexam.formula.read.typed.pieces import Pieces, cut


@dataclass(frozen=True)
class _MarkedLine:
    left: str
    right: Pieces = field(compare=False)
    marks: tuple[str, ...]


def _marks(pieces: Pieces) -> Iterator[str]:
    """The names, numbers and signs of a formula in order, without its brackets."""
    for piece in pieces:
        if piece.kind == "group" or piece.text == "frac":
            yield from _marks(piece.inner)
        elif not piece.is_sign("×*\t"):
            yield name_of(piece) if piece.kind in ("name", "text") else piece.text
        yield from _marks(piece.sup)


def _line(left: Pieces, right: Pieces) -> _MarkedLine:
    return _MarkedLine(
        spelled([piece for piece in left if not piece.is_sign("⇔⇒")]), right, tuple(_marks(right))
    )


def _model_lines(answer: Answer) -> Iterator[_MarkedLine]:
    left: Pieces = ()
    for step in answer.steps:
        with suppress(Refusal):
            left = cut(step.left) if step.left else left
            if step.relation:
                yield _line(left, cut(step.latex))


def _shared(a: Sequence[str], b: Sequence[str]) -> int:
    return next((at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def _is_one_edit(model: Sequence[str], typed: Sequence[str]) -> bool:
    """One number or sign changed, a minus sign added, or one stretch left out."""
    start = _shared(model, typed)
    end = _shared(model[start:][::-1], typed[start:][::-1])
    lost, new = model[start : len(model) - end], typed[start : len(typed) - end]
    if len(lost) == len(new) == 1:
        return not any(mark[0].isalpha() for mark in (*lost, *new))
    return (not new and bool({"+", "-"} & {*lost, *typed[start : start + 1]})) or (
        not lost and list(new) == ["-"]
    )


def _differs(model: _MarkedLine, typed: _MarkedLine, scope: Scope, glossary: Glossary) -> bool:
    bare = Scope(exact=scope.exact, bare=scope.bare, applied=scope.applied)
    true, given = (readings(line.right, bare).first for line in (model, typed))
    for name in true.missing - given.missing:
        if any(meaning.forms[0] == 0 for meaning in glossary.meanings(name)):
            return False  # a term that is zero may be left out
    loose = true.literal - given.literal
    return measure(true.value, "=", given.value, decimals_in(given.value), loose=loose).finding == "fails"


def blame_slips_of_the_pen(chains: Sequence[TypedChain], answer: Answer, glossary: Glossary) -> None:
    places = [(chain, link) for chain in chains if chain.statement.role == "main" for link in chain.links[1:]]
    if len(places) < 2:
        return
    typed = [_line(chain.links[0].side.pieces, link.side.pieces) for chain, link in places]
    model = list(_model_lines(answer))
    for at, (chain, link) in enumerate(places):
        if link.verdict == "wrong":
            return
        if link.is_tested or not link.readings or typed[at] in model:
            continue
        step = 1 if at + 1 < len(places) else -1
        for index, line in enumerate(model):
            is_near = line.left == typed[at].left and _is_one_edit(line.marks, typed[at].marks)
            goes_on = 0 <= index + step < len(model) and typed[at + step] == model[index + step]
            if is_near and goes_on and _differs(line, typed[at], chain.scope, glossary):
                chain.blame(link, "There is a slip here: check each sign, number and term.")
                for later_chain, later in places[at + 1 : at + 2]:
                    if later.verdict == "wrong" or later_chain is chain:
                        later.recover()
                return
