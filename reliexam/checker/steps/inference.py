"""Which values a step puts in for names that the work never defined: `μ + 3σ = 16.2 + 3 × 0.05`."""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from itertools import islice, product

import sympy
from sympy import Basic, Symbol

from reliexam.checker.meaning.decimals import decimals_in, significant_digits
from reliexam.checker.meaning.expressions import plain_meaning
from reliexam.checker.meaning.labels import BINDERS, is_label, key_of
from reliexam.checker.meaning.readings import FormulaReading
from reliexam.checker.meaning.scope import Scope
from reliexam.checker.steps.ranges import entries, measure
from reliexam.checker.steps.solving import COUNTS, roots
from reliexam.errors import Refusal
from reliexam.formula import Known, put, unknowns
from reliexam.formula.numeric.compare import is_slow
from reliexam.formula.numeric.evaluate import at
from reliexam.formula.numeric.points import sample_points
from reliexam.formula.tree import written as w

MOST_PARTS = 80
MOST_TRIALS = 1_500


def parts(reading: FormulaReading, scope: Scope) -> dict[Basic, Basic]:
    """The parts of a formula as typed, outermost first, with their values."""
    found = {}
    for part in islice(dict.fromkeys(w.visible(reading.written)), MOST_PARTS):
        with suppress(Refusal, TypeError, ValueError, AttributeError):
            meaning = plain_meaning(part, scope)
            if isinstance(meaning, sympy.Expr | sympy.Tuple):
                found[part] = meaning
    return found


def _side_by_side(
    general: Basic, special: Basic, is_wanted: Callable[[Basic, Basic], bool]
) -> Iterator[tuple[Basic, Basic]]:
    """The outermost wanted pairs of parts that stand in the same place, as far as the two shapes agree."""
    products = all(isinstance(side, w.Factors | w.Times) for side in (general, special))
    is_alike = isinstance(general, w.Written) and (products or type(general) is type(special))
    if is_wanted(general, special):
        yield general, special
    elif is_alike and len(general.args) == len(special.args):
        for ours, theirs in zip(general.args, special.args, strict=True):
            yield from _side_by_side(ours, theirs, is_wanted)


def _may_become(name: Symbol, part: Basic) -> bool:
    """A plain name does not turn into another, except that `p_1` may be `p` and `q` may be `1 - p`."""
    if not part.is_Symbol or not unknowns(part) or "(" in name.name:
        return True
    return (
        name.name.partition("_")[0] == part.name.partition("_")[0].partition("(")[0] and "_" not in part.name
    )


def _guesses(
    general: FormulaReading, special: FormulaReading, gone: list[Symbol], scope: Scope
) -> Iterator[dict[Symbol, Basic]]:
    def is_gone(part: Basic, _: Basic) -> bool:
        return (is_label(part) or w.is_call(part, *BINDERS)) and key_of(part) in names

    values, names = parts(special, scope), {name.name: name for name in gone}
    pairs = ((names[key_of(a)], b) for a, b in _side_by_side(general.written, special.written, is_gone))
    aligned = {
        name: values[part] for name, part in pairs if part in values and _may_become(name, values[part])
    }
    kept = [found for part, found in values.items() if not isinstance(part, w.Minus)]
    pool = [found for found in dict.fromkeys(kept) if entries(found) is None and found not in (0, 1)]
    pool += [1 - name for name in special.unknowns if name.name[0] in "pqRF"]
    choices = {name: [part for part in pool if _may_become(name, part)] for name in gone}
    yield from (dict.fromkeys(gone, part) for part in pool if all(part in choices[name] for name in gone))
    for fixed in (aligned, {}) if aligned else ({},):
        free = [name for name in gone if name not in fixed]
        simple = {name: [p for p in choices[name] if len(free) < 3 or p.is_Atom] for name in free}
        yield from (fixed | dict(zip(free, guess, strict=True)) for guess in product(*simple.values()))


def worked_parts(general: FormulaReading, special: FormulaReading, scope: Scope) -> dict[Basic, Basic] | None:
    """As `substitution`, where whole parts are worked out at once: `(U - L)/(6σ) = 12/(6 × 1.8)`.

    Each part needs a name that no other has; only then can it have whatever value the line gives it.
    """
    if special.unknowns:
        return None
    values = parts(general, scope)
    names = {part: set(unknowns(found)) for part, found in values.items()}
    pairs = _side_by_side(general.written, special.written, lambda _, part: isinstance(part, w.Numeral))
    numbers = {part: x for part, x in pairs if names.get(part)}
    compound = [part for part in numbers if not values[part].is_Symbol]
    is_free = all(
        names[part].difference(*(names[other] for other in numbers if other != part)) for part in compound
    )
    if not compound or not is_free or general.written in numbers:
        return None
    filled = plain_meaning(w.rewrite(general.written, numbers.get), scope)
    moving = special.literal - decimals_in(filled)
    holds = not unknowns(filled) and measure(filled, "=", special.value, moving, scope.conditions).holds
    return numbers if holds else None


def substitution(
    general: FormulaReading, special: FormulaReading, scope: Scope
) -> dict[Symbol, Basic] | None:
    """Values for the names that only the general formula has, with which it equals the special one."""
    gone = sorted(general.unknowns - special.unknowns, key=str)
    start = next(
        sample_points(sorted(general.unknowns | special.unknowns, key=str), scope.conditions, 1), None
    )
    if not gone or start is None:
        return None
    lefts, rights = (entries(side.value) or [side.value] for side in (general, special))
    target, slow = at(rights[-1], start), is_slow(general.value)
    # A constant such as ln 2 or z_α may be worked out in the same step, to three digits or more.
    has_constant = any(not unknowns(call) for call in general.value.atoms(sympy.Function))
    rounded = {number for number in special.literal if has_constant and significant_digits(number) >= 3}

    def fits(guess: dict[Symbol, Basic], moving: Collection[Known]) -> bool:
        return bool(measure(put(general.value, guess), "=", special.value, moving, scope.conditions).holds)

    for guess in islice(_guesses(general, special, gone, scope), 30 if slow else MOST_TRIALS):
        point = start | {name: at(part, start) for name, part in guess.items()}
        if not math.isclose(at(lefts[-1], point), target, rel_tol=1e-2 if rounded else 1e-9):
            continue
        moving = rounded - decimals_in(sympy.Tuple(*guess.values()))
        if fits(guess, moving):
            return guess
    if len(gone) == 1 and special.unknowns and special.unknowns < general.unknowns and not slow:
        # The value has been multiplied in, as in 2λt = 0.02t.
        may_be_given = decimals_in(special.value) or scope.exact or gone[0].name[0] in COUNTS
        for root in roots(lefts[-1], rights[-1], gone[0], start) if may_be_given else []:
            guess = {gone[0]: sympy.Rational(f"{root:.9g}")}
            if root != 1 and fits(guess, special.literal):
                return guess
    return None
