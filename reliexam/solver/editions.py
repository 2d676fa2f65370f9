"""Solving an exam as it stands, or the variant of one student."""

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain, product

from reliexam.derivation.solution import Solution
from reliexam.errors import InputError, Problem
from reliexam.released import watched
from reliexam.solver.exam import UnmetRequirement, check_parameters, solve_exam
from reliexam.spec.exam import Exam
from reliexam.spec.nodes import Problems
from reliexam.spec.variants import Choice, Variant, attempts, choices, count_variants, draws, with_values

MOST_ATTEMPTS = 3_000
MOST_SOLVED = 300  # attempts that get as far as being solved
MOST_UNLUCKY = 20  # draws that cannot be solved, such as counts that are all zero
SECONDS_OF_SEARCH = 20
REMEMBERED = 64


class NoVariant(InputError):
    """No values were found that meet `require`."""


@dataclass
class Drawn:
    """A solution, with the values that its varying parameters were given."""

    solution: Solution
    values: dict[str, str]
    distinct: object = None  # equal for equal variants


@dataclass
class Editions:
    """Remembers what it has solved, so that students who draw the same values share the work."""

    exam: Exam
    solved: dict[tuple[int, ...], Drawn] = field(default_factory=dict)
    refused: dict[tuple[int, ...], UnmetRequirement] = field(default_factory=dict)

    def _choices(self) -> list[Choice]:
        problems = Problems()
        options = choices(self.exam, problems)
        if problems.failed:
            raise InputError([*self.exam.problems.found, *problems.found])
        return options

    def _candidates(self, options: Sequence[Choice], variant: Variant) -> Iterator[tuple[int, ...]]:
        # A small space is searched to its end, so that values that exist are always found.
        small = count_variants(self.exam) <= MOST_ATTEMPTS
        rest = product(*(range(choice.count) for choice in options)) if small else ()
        return chain(attempts(options, variant, MOST_ATTEMPTS), rest)

    def base(self) -> Solution:
        return solve_exam(with_values(self.exam, {c.node: c.default for c in self._choices()}, "base"))

    def _solves(self) -> bool:
        try:
            self.base()
        except InputError as error:
            return isinstance(error, UnmetRequirement)
        return True

    @cached_property
    def _soundness(self) -> tuple[bool, bool]:
        """Whether the spec solves as it stands, and whether the first release refused it."""
        return watched(self._solves)

    def _is_drawn_again(self, unlucky: int, formerly: bool = False) -> bool:
        """Whether the fault lies in the draw. One that was `formerly` a fault needs a spec that was sound."""
        if not (draws(self.exam) or self.exam.require) or unlucky > MOST_UNLUCKY:
            return False
        is_sound, is_new = self._soundness
        return is_sound and not (formerly and is_new)

    def variant(self, variant: Variant) -> Drawn:
        options, random_data = self._choices(), bool(draws(self.exam))
        solves, unlucky, start = 0, 0, time.process_time()
        for attempt, indices in enumerate(self._candidates(options, variant)):
            if indices in self.solved:
                return self.solved[indices]
            if indices in self.refused and not random_data:
                continue
            nodes = {
                choice.node: choice.option(index) for choice, index in zip(options, indices, strict=True)
            }
            values = {choice.label: str(nodes[choice.node].content) for choice in options}
            exam = with_values(self.exam, nodes, f"{variant.seed}/{variant.key}/{attempt}")
            try:
                check_parameters(exam)
                solves += 1
                solution, is_new = watched(partial(solve_exam, exam))
            except UnmetRequirement as unmet:
                self.refused[indices] = unmet
                if solves >= MOST_SOLVED or time.process_time() - start > SECONDS_OF_SEARCH:
                    break
                continue
            except InputError as error:
                unlucky += 1
                if self._is_drawn_again(unlucky):
                    continue
                shown = ", ".join(f"{name} = {value}" for name, value in values.items())
                note = f" (variant {variant.key}{f': {shown}' if shown else ''})"
                raise InputError(Problem(p.file, p.line, p.message + note) for p in error.problems) from None
            unlucky += is_new
            if is_new and self._is_drawn_again(unlucky, formerly=True):
                continue
            drawn = Drawn(solution, values, variant.key if random_data else tuple(values.values()))
            if not random_data and not is_new and len(self.solved) < REMEMBERED:
                self.solved[indices] = drawn
            return drawn
        raise self._no_variant()

    def _no_variant(self) -> NoVariant:
        """Blames the requirement that refused the most values."""
        refusals = Counter(unmet.condition for unmet in self.refused.values())
        worst = max(refusals, key=lambda condition: (refusals[condition], condition.line))
        message = (
            f"no values were found that meet the requirement '{worst.content}' along with the others;"
            " widen the ranges, or relax it (each name counts as it is last defined)"
        )
        return NoVariant(worst.error(message).problems)


def solve_edition(exam: Exam, variant: Variant | None = None) -> Solution:
    editions = Editions(exam)
    return editions.base() if variant is None else editions.variant(variant).solution
