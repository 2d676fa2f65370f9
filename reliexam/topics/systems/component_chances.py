"""The components' probabilities as symbols with values, stated once on the sheet."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import sympy
from sympy import Expr

from reliexam.derivation import Work, as_number
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.errors import Refusal
from reliexam.formula import TIME, Known, arrange, decimal, evaluate, latex, plain, put, resolve, unknowns
from reliexam.formula.numeric.evaluate import EXTREME, PRECISE
from reliexam.formula.tree.written import Rounded
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.names import grouped, in_prose, index_range
from reliexam.topics.systems.probability.chances import FAILURE, RELIABILITY, Chances, Terminology
from reliexam.topics.systems.system import System

MOST_IN_A_LINE = 8
DIGITS, SPARE_ZEROS = 30, 15
SPARE_LETTERS = "uvw"


def _apart_from(design: Design, terms: Terminology, values: Mapping[str, Expr]) -> Terminology:
    """The usual letters, but for those that the author's own symbols use for something else."""
    used = {variable.name for chance in values.values() for variable in chance.free_symbols}

    def is_free(letter: str) -> bool:
        own = {f"{letter}_{design.subscripts[name]}": chance for name, chance in values.items()}
        return all(own[name].is_Symbol and own[name].name == name for name in used & own.keys())

    component = next(filter(is_free, [terms.component, *SPARE_LETTERS]), terms.component)
    system = terms.system + r"_{\text{sys}}" * (terms.system in used)
    return replace(terms, component=component, system=system)


def _digits_for(chances: Iterable[Expr]) -> int:
    """Enough for 1 − (1 − p₁)(1 − p₂)… to keep its own, however near to 0 or 1 the chances are."""
    numbers = (evaluate(as_number(chance), context=EXTREME) for chance in chances if not unknowns(chance))
    zeros = sum(-PRECISE.log10(min(p, 1 - p)) if 0 < p < 1 else 0 for p in numbers)
    return DIGITS if zeros < SPARE_ZEROS else min(DIGITS + int(zeros), EXTREME.dps)


def as_chances(
    design: Design, terms: Terminology, values: Mapping[str, Expr], is_derived: bool = False
) -> Chances:
    """Each number gets a name: p if all are equal, otherwise p_i. The author's own symbols are kept.

    A number that `is_derived` goes on as the decimal that its working ended in, at full precision.
    """
    alike = len(set(values.values())) == 1
    terms = _apart_from(design, terms, values)
    # Where all are alike, A would be both a component's availability and the system's.
    common = f"{terms.component}_i" if terms.component == terms.system else terms.component
    taken = {known.name for chance in values.values() for known in chance.atoms(Known)}  # as in 1 − p

    digits = _digits_for(values.values()) if is_derived else 0

    def named(name: str, chance: Expr) -> Expr:
        if chance.is_Symbol or unknowns(chance):
            return chance
        number = resolve(chance)
        if is_derived and rounded_parts(decimal(number)):
            chance = sympy.Float(as_number(number), digits)
        letter = common if alike else f"{terms.component}_{design.subscripts[name]}"
        return chance if letter in taken else Known(letter, resolve(chance))

    return Chances(terms, {name: named(name, chance) for name, chance in values.items()})


def _equation(own: str, chance: Expr) -> str:
    sides = [own, latex(chance, small=True), latex(resolve(chance), small=True)]
    rounded = isinstance(arrange(resolve(chance)), Rounded)
    *exact, last = dict.fromkeys(sides)
    return " = ".join(exact) + (r" \approx " if rounded else " = ") * bool(exact) + last


def _state_chances(work: Work, design: Design, chances: Chances, independent: bool) -> None:
    key = ("chances", design, chances.terms, tuple(chances.of.items()))
    if not work.first_time(*key, independent) or (not independent and work.recall((*key, True))):
        return
    terms, letter = chances.terms, chances.terms.component
    as_events = design.is_fault_tree and terms.of_failure
    work.heading("Basic events" if as_events else "Components")
    subject = "the probability of basic event $i$" if as_events else f"the {terms.noun} of component $i$"
    independence = f" The {'events' if as_events else 'components'} are independent." * independent
    if work.first_time("letter", design, terms, letter, independent):
        work.say(f"Let ${letter}_i$ be {subject}.{independence}")
    own = design.symbols(letter, "probability")
    groups = grouped(chances.of, lambda name: resolve(chances.of[name]))
    if (common := chances.common(chances.of)) is not None and len(chances.of) > 1:
        work.display(rf"{_equation(f'{letter}_i', common)}, \quad {index_range(list(chances.of))}")
    elif len(chances.of) <= MOST_IN_A_LINE:
        work.display(r",\quad ".join(_equation(latex(own[name]), x) for name, x in chances.of.items()))
    elif len(groups) <= MOST_IN_A_LINE // 2:
        work.display(
            *(rf"{_equation(f'{letter}_i', x)}, \quad {index_range(names)}" for x, names in groups.items())
        )
    else:
        names = list(chances.of)
        for start in range(0, min(len(names), 4 * MOST_IN_A_LINE), MOST_IN_A_LINE):
            some = names[start : start + MOST_IN_A_LINE]
            work.table(
                ["$i$", *map(in_prose, some)],
                [[f"${letter}_i$", *(resolve(chances.of[name]) for name in some)]],
            )
        if len(names) > 4 * MOST_IN_A_LINE:
            work.say(f"The other {len(names) - 4 * MOST_IN_A_LINE} are as given.")


def _at_time(name: str, chance: Expr, t: Expr | None) -> Expr:
    """A probability that may be a formula in t."""
    if t is None or not chance.has(TIME):
        return chance
    there = put(chance, {TIME: t})
    if not unknowns(there) and not 0 <= as_number(there) <= 1:
        raise Refusal(
            f"at t = {plain(resolve(t))} the formula for {name} gives {float(as_number(there)):.6g}, which is"
            " no probability; ask for a time at which it holds, or give a 'lifetime' with its support"
        )
    return there


def _given(system: System, of_failure: bool, t: Expr | None) -> dict[str, Expr]:
    """From the system's `reliability` and `failure_probability`, which may be formulas in t."""
    own, other = (system.failure_probabilities, system.reliabilities)[:: 1 if of_failure else -1]
    return {
        name: _at_time(name, own[name], t) if name in own else 1 - _at_time(name, other[name], t)
        for name in system.design.names
        if name in own | other
    }


def _from_lifetimes(work: Work, system: System, t: Expr, of_failure: bool) -> Chances:
    """Each component's reliability at the time is worked out first."""
    surviving = system.timed_part.components_at(work, t)
    values = {name: 1 - chance if of_failure else chance for name, chance in surviving.items()}
    if system.is_mixed:
        values |= _given(system, of_failure, t)
        values = {name: values[name] for name in system.design.relevant}
    chances = as_chances(system.design, FAILURE if of_failure else RELIABILITY, values, is_derived=True)
    if of_failure:
        return chances
    return replace(chances, label=system.timed_part.function_label(work, work.notation.reliability, t).text)


def time_for(system: System, t: Expr | None) -> Expr | None:
    """Where some component has a lifetime alone, an answer without a time is a formula in t."""
    is_timed = system.is_mixed or (system.lifetimes and not system.has_probabilities)
    return TIME if t is None and is_timed else t


def chances_of(
    work: Work, system: System, t: Expr | None, of_failure: bool = False, independent: bool = True
) -> Chances:
    if t is not None and not system.has_time_formulas:
        chances = _from_lifetimes(work, system, t, of_failure)
        if of_failure or system.is_mixed:
            _state_chances(work, system.design, chances, independent)
        system.timed_part.say_notes(work)
        return chances
    if not system.has_probabilities:
        raise Refusal(
            "the system's components have no reliability; give it 'reliability' (a number, or a parameter"
            " such as p), 'failure_probability' or 'lifetime'"
        )
    chances = as_chances(system.design, FAILURE if of_failure else RELIABILITY, _given(system, of_failure, t))
    _state_chances(work, system.design, chances, independent)
    for sentence in system.notes_on_repairs:
        work.note(sentence)
    if system.lifetimes:
        work.note(
            f"No time is named, so the components of {system.in_prose} have the probabilities that are given"
            " for them, and their lifetimes play no part.",
        )
    return chances
