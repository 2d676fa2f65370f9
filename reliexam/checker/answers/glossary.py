"""What the model solution means by its notation, and whether a student's chain means the same.

Students reuse letters freely, so such a meaning is only adopted where the chain itself bears it out.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product

import sympy
from sympy import Basic

from reliexam.checker.meaning.decimals import decimals_in, significant_digits
from reliexam.checker.meaning.labels import is_label, key_of
from reliexam.checker.meaning.readings import FormulaReading, readings
from reliexam.checker.meaning.scope import Definition, Scope
from reliexam.checker.steps.inference import parts, substitution
from reliexam.checker.steps.ranges import measure, rounds_to
from reliexam.checker.steps.typed_chain import Link, TypedChain
from reliexam.derivation.solution import Answer
from reliexam.errors import Refusal
from reliexam.formula import TIME, Known, name_latex, value
from reliexam.formula.read.typed.labels import canonical
from reliexam.formula.read.typed.pieces import cut
from reliexam.formula.tree import written as w

MOST_TRIALS = 12
MOST_MEANINGS = 4


@lru_cache(maxsize=5_000)
def key_of_latex(text: str) -> str:
    with suppress(Refusal):
        reading = readings(cut(text), Scope(), is_head=True).first
        if is_label(reading.written) or reading.value in reading.opaque:
            return key_of(reading.written)
    return ""


def _terms_of(answer: Answer) -> Iterator[tuple[str, Basic]]:
    head = ""
    for step in answer.steps:
        head = step.left or (head if step.relation in "=≈" else "")
        if step.formula is None:
            continue
        for part in w.visible(step.formula):
            if isinstance(part, w.Label) and not part.has(w.UNDEFINED):
                yield key_of_latex(part.text), part.meaning
        for known in step.formula.atoms(Known):
            yield key_of_latex(name_latex(known.name)), known.known
        if head and step.relation in "=≈" and not step.formula.has(w.UNDEFINED):
            yield key_of_latex(head), step.formula
            head = ""
    if isinstance(answer.value, sympy.Expr):
        yield canonical(answer.name), answer.value
        yield key_of_latex(answer.label), answer.value


class Glossary:
    """`answers` end with the one that is being checked."""

    def __init__(self, answers: Sequence[Answer], terms: dict[str, dict[str, list[Basic]]]) -> None:
        self.answers, self._terms, self.question = answers, terms, answers[-1].place.question

    def _of(self, answer: Answer) -> dict[str, list[Basic]]:
        if answer.name not in self._terms:
            terms = self._terms.setdefault(answer.name, {})
            for key, meaning in _terms_of(answer):
                terms.setdefault(key, []).append(meaning)
        return self._terms[answer.name]

    def meanings(self, key: str) -> list[Definition]:
        """The latest first; `R()` is the function that the solution writes as `R(t)`."""
        is_function = key.endswith("()")
        found: dict[Basic, Definition] = {}
        for answer in reversed(self.answers):
            for meaning in dict.fromkeys(self._of(answer).get(key[:-1] + "t)" if is_function else key, [])):
                meaning = value(meaning)
                if not is_function or meaning.has(TIME):
                    is_leak = answer is self.answers[-1]
                    found[meaning] = Definition((meaning,), ("t",) if is_function else (), is_leak=is_leak)
            if len(found) >= MOST_MEANINGS and answer.place.question != self.question:
                break
        return list(found.values())[: 2 * MOST_MEANINGS]


def _agree(reading: FormulaReading, other: Basic, scope: Scope) -> bool:
    """Either may be the rounded one."""
    telling = {number for number in decimals_in(reading.value) if significant_digits(number) > 1}
    trials = ((reading.value, other, decimals_in(other)), (other, reading.value, telling | reading.literal))
    return any(measure(a, "=", b, moving, scope.conditions, quick=True).holds for a, b, moving in trials)


class Adoption:
    """Gives a chain's undefined names the meanings that other blocks or the model solution have for them."""

    def __init__(self, scope: Scope, glossary: Glossary, truths: Sequence[Basic]) -> None:
        self.scope, self.glossary, self.truths = scope, glossary, truths
        self._unknowns: Collection[str] = ()

    def options(self, key: str) -> list[Definition]:
        """The unknown of an equation must not be given its root before it has been solved for."""
        if key in self._unknowns:
            return []
        return [*filter(None, [self.scope.inherited.get(key)]), *self.glossary.meanings(key)]

    def _is_settled(self, key: str) -> bool:
        """The student's own label from the same question needs no more proof, unless it has a rival."""
        own = self.scope.inherited.get(key)
        if own is None or own.is_aside or own.question not in (None, self.glossary.question):
            return False
        rivals = self.glossary.meanings(key)
        return own.question is None or (
            not any(rival.is_leak for rival in rivals) and len(rivals) < 2 and key[-1] != ")"
        )

    def trials(self, link: Link) -> Iterator[tuple[dict[str, Definition], FormulaReading]]:
        """The link read with each choice of meanings for what it lacks."""
        standing = self.scope.adopted
        options = {key: found for key in sorted(link.reading.missing) if (found := self.options(key))}
        for choice in islice(product(*options.values()), MOST_TRIALS if options else 0):
            self.scope.adopted = standing | dict(zip(options, choice, strict=True))
            try:
                reading = readings(link.side.pieces, self.scope).first
            except Refusal:
                continue
            finally:
                self.scope.adopted = standing
            yield {key: meaning for key, meaning in reading.used.items() if key in options}, reading

    def _by_value(self, link: Link, others: list[Link]) -> dict[str, Definition]:
        targets = [other.reading.value for other in others if other.reading.missing < link.reading.missing]
        later = (other for other in others if other.side.line >= link.side.line)
        free = {name for other in later for name in other.reading.names} - link.reading.missing
        for meanings, reading in self.trials(link):
            if any(known.name in free for known in reading.value.atoms(Known)):
                continue  # it has a value put in that the chain only puts in later
            if any(_agree(reading, target, self.scope) for target in (*targets, *self.truths)):
                return meanings
        return {}

    def _by_parts(self, link: Link, later: list[Link]) -> dict[str, Definition]:
        """This answer's meanings, if a later formula shows their values as it does on putting them in."""
        pool = [
            part
            for other in later[:3]
            if not other.reading.missing
            for part in parts(other.reading, self.scope).values()
        ]
        for meanings, reading in self.trials(link):
            values = [meaning.forms[0] for meaning in meanings.values()]
            if (
                not reading.missing
                and all(meaning.is_leak for meaning in meanings.values())
                and all(any(rounds_to(form, part, quick=True) for part in pool) for form in values)
            ):
                return meanings
        return {}

    def __call__(self, chain: TypedChain, reread: Callable[[], None], unknowns: Collection[str]) -> None:
        self._unknowns = unknowns

        def adopt(meanings: dict[str, Definition]) -> None:
            if meanings:
                self.scope.adopted = self.scope.adopted | meanings
                reread()

        links = [
            link
            for link in chain.links
            if link.has_value
            or (link.readings and not is_label(link.reading.written) and link is not chain.links[0])
        ]
        for link in reversed(links):
            if link.reading.missing:
                adopt(self._by_value(link, [other for other in links if other is not link]))
        for index, link in enumerate(links):
            later = links[index + 1 :]
            if link.reading.missing and not (
                later and substitution(link.reading, later[0].reading, self.scope)
            ):
                adopt(
                    {key: self.scope.inherited[key] for key in link.reading.missing if self._is_settled(key)}
                )
                adopt(self._by_parts(link, later) if link.reading.missing and later else {})
