"""A chain against a true value: the truth must lie in the range of the chain's first formula."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import sympy
from sympy import Basic

from reliexam.checker.answers.glossary import Adoption
from reliexam.checker.answers.key import Key, leaves
from reliexam.checker.answers.slips import NOT_THE_ANSWER, Mistake, carried_error, classic_errors
from reliexam.checker.meaning.decimals import decimals_in
from reliexam.checker.meaning.expressions import CARRIED
from reliexam.checker.meaning.readings import FormulaReading, Readings, readings
from reliexam.checker.report import with_remark
from reliexam.checker.steps.explain import at_point, names_in_words
from reliexam.checker.steps.lookups import from_tables
from reliexam.checker.steps.ranges import entries, measure, rounds_to
from reliexam.checker.steps.step import FEW_DIGITS, WHOLE_IS_EXACT, WIDE, is_rounded_to_whole
from reliexam.checker.steps.typed_chain import Link, TypedChain
from reliexam.checker.time_limit import TOO_HARD, in_time
from reliexam.errors import Refusal
from reliexam.formula import TIME, unknowns, value
from reliexam.formula.numeric.compare import Comparison
from reliexam.formula.tree import written as w

_NO_VALUE = "This has no value that can be compared with the answer."


def _is_borrowed(reading: FormulaReading) -> bool:
    """Whether its value comes from the model solution's working, and not from the student's."""
    return any(d.is_leak or ("(" in key and not d.line and not d.question) for key, d in reading.used.items())


def _main_piece(truth: Basic) -> list[tuple[Basic, list[Basic]]]:
    """A function that is 0 or 1 outside one range may be given by its formula on that range."""
    folded = isinstance(truth, sympy.Expr) and truth.has(sympy.Piecewise) and sympy.piecewise_fold(truth)
    pieces = folded.args if isinstance(folded, sympy.Piecewise) else ()
    main = [index for index, (formula, _) in enumerate(pieces) if formula not in (0, 1)]
    if len(main) != 1:
        return []
    formula, test = pieces[main[0]]
    return [(formula, [*(~earlier for _, earlier in pieces[: main[0]]), *{test} - {sympy.true}])]


def _call_the_variable_t(chain: TypedChain) -> None:
    """`R(x) = ...` is the same function as `R(t) = ...`."""
    head = chain.links[0].reading.written if chain.name else None
    if not isinstance(head, w.Call) or [type(operand) for operand in head.operands] != [w.Name]:
        return
    variable = chain.scope.variable(head.operands[0].text)
    for link in chain.results if variable not in chain.scope.symbols.values() else ():
        if TIME not in link.reading.unknowns:
            renamed = [replace(r, value=r.value.xreplace({variable: TIME})) for r in link.readings]
            link.readings = Readings(renamed)


@dataclass
class Comparer:
    key: Key
    adoption: Adoption
    mistakes: list[Mistake]

    def readings(self, chain: TypedChain, link: Link, truth: Basic) -> Iterator[FormulaReading]:
        """The link in the symbols of the answer, whatever values the student has given those."""
        masked = {CARRIED, *(symbol.name for symbol in unknowns(truth))}
        yield from link.readings
        # A long decimal of the spec's may also be the rounding of something else, as an ARL of 370.4 is.
        exact = frozenset(x for x in chain.scope.exact if len(f"{float(x):.12g}".strip("0.")) < 5)
        if link.reading.used or exact != chain.scope.exact:
            with suppress(Refusal):
                found = readings(link.side.pieces, replace(chain.scope, exact=exact), masked=masked)
                yield from (r for r in found if r.is_like(link.reading) or not link.is_settled)

    def outcome(self, chain: TypedChain, link: Link, truth: Basic) -> Comparison:
        # The student's own conditions may pick a piece of the answer, but may not narrow the test otherwise.
        stated = [value(condition) for condition in self.key.answer.conditions]
        conditions, found = chain.scope.conditions if truth.has(sympy.Piecewise) else stated, []
        for reading in self.readings(chain, link, truth):
            moving = decimals_in(reading.value)
            for true in self.key.accepted(truth):
                found.append(measure(true, "=", reading.value, moving, conditions))
                if found[-1].holds:
                    if not reading.is_like(link.reading):
                        link.settle(reading)
                    return found[-1]
            others = [measure(truth, "=", read, moving, conditions) for read in from_tables(reading.value)]
            others += [
                measure(piece, "=", reading.value, moving, [*conditions, *where])
                for piece, where in _main_piece(truth)
            ]
            if holding := [other for other in others if other.holds]:
                return holding[0]
        return min(found, key=lambda outcome: outcome.rank)

    def candidates(self, chain: TypedChain, truth: Basic) -> list[Link]:
        """The chain's formulas that can be compared with the answer, since they have no other symbols."""
        allowed = set(unknowns(truth))
        for wanted in (allowed, {*allowed, *chain.scope.symbols.values()}):
            found = [link for link in chain.results if link.reading.unknowns <= wanted]
            if found:
                return found[:-1] if _is_borrowed(found[-1].reading) else found
        return []

    def matches(self, chain: TypedChain, truth: Basic) -> bool:
        links = self.candidates(chain, truth)
        return bool(links) and self._is_true(chain, links[0], truth)

    def _is_true(self, chain: TypedChain, link: Link, truth: Basic, if_too_hard: bool = False) -> bool:
        return in_time(lambda: bool(self.outcome(chain, link, truth).holds), if_too_hard)

    def is_intermediate(self, chain: TypedChain) -> bool:
        """Whether its head is notation, or a name that the model solution has for a step on the way."""
        head = chain.links[0]
        is_notation = head.is_label and not isinstance(head.reading.written, w.Name) and chain.name[0] in "PE"
        return is_notation or any(meaning.is_leak for meaning in self.adoption.glossary.meanings(chain.name))

    def _borrow(self, chain: TypedChain, link: Link) -> None:
        """A last formula may name an earlier answer or a constant of the problem without defining it."""
        self.adoption.scope.adopted = chain.scope.adopted
        for meanings, reading in self.adoption.trials(link):
            if not reading.missing and not _is_borrowed(reading):
                link.readings, link.fault = Readings([reading]), reading.fault
                chain.scope = replace(chain.scope, adopted=chain.scope.adopted | meanings)
                return

    def judge(
        self, chain: TypedChain, truth: Basic, pick: Callable[[Any], Any] = lambda whole: whole
    ) -> None:
        """Mark the chain by how it stands to the truth; `pick` takes the same entry from a whole answer."""
        chain.is_answer, end = True, chain.links[-1]
        is_unread = end.verdict in ("unreadable", "undecided") and not end.readings
        if not chain.results or (is_unread and not self.candidates(chain, truth)):
            if end.verdict == "ok":
                end.judge("undecided", "The chain does not arrive at a value.")
            return
        last = chain.results[-1]
        if TIME in unknowns(truth):
            _call_the_variable_t(chain)
        if not self.candidates(chain, truth):
            in_time(lambda: self._borrow(chain, last), None)
        links = self.candidates(chain, truth)
        is_apart = not links or (last not in links and not last.is_tested and not last.reading.opaque)
        if is_apart and last.verdict != "wrong":
            names = names_in_words(last.reading.unknowns - set(unknowns(truth))) or "each name"
            last.judge(
                "undecided", f"This cannot be compared with the answer; put in what {names} stands for."
            )
        for link in links:
            if link is links[0] or not link.is_tested:
                outcome = in_time(partial(self.outcome, chain, link, truth), None)
                if outcome is None or outcome.finding == "unknown":
                    if link.verdict != "wrong":
                        link.judge("undecided", TOO_HARD if outcome is None else _NO_VALUE)
                elif not outcome.holds:
                    if self._is_new_error(chain, link, truth):
                        chain.absolve()
                        why = self.diagnosis(chain, link, truth, outcome, pick)
                        chain.blame(link, f"{NOT_THE_ANSWER} {why}".strip())
                    break
                else:
                    self._right(chain, link, outcome)
            if link.verdict == "wrong":
                break
        wrong = [link for link in chain.links if link.verdict == "wrong"]
        for link in wrong[1:]:
            if link in links[1:] and self._is_true(chain, link, truth):
                link.recover()
        is_lost = links and (wrong or any(link.fault for link in chain.links))
        if is_lost and chain.fault.line and not self._is_true(chain, last, truth, if_too_hard=True):
            pairs = zip(leaves(last.reading.value), leaves(truth), strict=False)
            self.mistakes += [
                Mistake(given, true, chain.fault.line)
                for given, true in pairs
                if not rounds_to(true, given, quick=True)
            ]

    def _right(self, chain: TypedChain, link: Link, outcome: Comparison) -> None:
        if link.verdict == "wrong":
            return
        if link.verdict == "ok" and outcome.finding == "rounded" and link.reading.literal:
            link.verdict = "rounded"
        if outcome.width > WIDE and link.reading.literal:
            link.message = with_remark(link.message, FEW_DIGITS)
        if not any(other.verdict == "wrong" for other in chain.links):
            chain.absolve()

    def _is_new_error(self, chain: TypedChain, link: Link, truth: Basic) -> bool:
        """If an earlier error explains the wrong value, the link takes that over."""
        before = chain.links[: chain.links.index(link) + 1]
        if any(other.verdict == "wrong" for other in before):
            return False
        own = {other.fault for other in before if other.fault} - {mistake.line for mistake in self.mistakes}
        fault = min(own, default=None) or in_time(lambda: self._carried(chain, link, truth), None)
        if fault:
            link.fault = chain.fault.line = fault
        return not fault

    def _carried(self, chain: TypedChain, link: Link, truth: Basic) -> int | None:
        scope, reading = chain.scope, link.reading
        sound = (r for r in readings(link.side.pieces, scope) if not r.fault) if reading.fault else ()
        if any(rounds_to(truth, r.value, scope.conditions) for r in sound):
            return reading.fault
        return carried_error(reading, truth, self.mistakes, self.key, scope) if self.mistakes else None

    def diagnosis(
        self, chain: TypedChain, link: Link, truth: Basic, outcome: Comparison, pick: Callable[[Any], Any]
    ) -> str:
        gives = partial(rounds_to, typed=link.reading.value, conditions=chain.scope.conditions)
        if is_rounded_to_whole(link.reading, outcome) and outcome.right >= 10:
            return WHOLE_IS_EXACT
        for explanation, wrong in classic_errors(self.key, truth, pick):
            if isinstance(wrong, Basic) and in_time(partial(gives, wrong), None):
                return explanation
        if outcome.left is None:
            if (wanted := entries(truth)) is None:
                return "One value is asked for."
            may_tell = len(wanted) > 1 and not all(entry.is_Integer for entry in wanted)
            return f"It should have {len(wanted)} entries." if may_tell else ""
        entry = "" if outcome.entry is None else f"Entry {outcome.entry + 1} is off. "
        return entry + (f"It fails at {at_point(outcome.point)}, for one." if outcome.point else "")
