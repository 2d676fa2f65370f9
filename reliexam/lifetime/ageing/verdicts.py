"""Saying what an ageing class is and means, after testing it against the hazard rate's values."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import sympy
from sympy import Basic, Expr

from reliexam.calculus import sign_of
from reliexam.derivation import Rule, Work, listed
from reliexam.derivation.equations import balanced
from reliexam.errors import Refusal
from reliexam.formula import NoValue, decimal, latex, unknowns
from reliexam.formula.print.style import current_style, styled
from reliexam.lifetime.ageing.classes import SHAPES, Ageing, Directions, Shape, collapsed, shape_of
from reliexam.lifetime.ageing.numerical_evidence import Hazard, plot_hazard, settings
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import is_closed

TURN_DIGITS = 4
_MEANINGS = {
    "IHR": "an older unit is more likely to fail in the next instant than a younger one",
    "DHR": "the longer a unit has survived, the less likely it is to fail in the next instant",
    "constant": "a unit that still works does not age",
    "bathtub": "early failures give way to wear-out",
    "upside_down": "a unit that survives the peak is less and less likely to fail",
}


def class_words(work: Work, shape: Shape) -> str:
    """The class as a predicate of a lifetime."""
    words = {
        "constant": "has a constant hazard rate",
        "bathtub": "has a bathtub-shaped hazard rate",
        "upside_down": "has an upside-down bathtub hazard rate",
        "other": "is in none of the usual ageing classes",
    }
    return words.get(shape, f"is {work.notation.ageing_word(shape)}")


def course(directions: Directions, turns: Sequence[Expr | float] = ()) -> str:
    """`decreases until t ≈ 2 and then increases`."""
    verbs = [{1: "increases", 0: "stays level", -1: "decreases"}[direction] for direction in directions]
    for index, turn in enumerate(turns if len(turns) == len(verbs) - 1 else ()):
        time = sympy.S.One * turn
        short = sympy.Rational(f"{float(time):.4g}") if time.is_Float else None
        with styled(replace(current_style(), digits=TURN_DIGITS)):
            shown = latex(time if short is None else decimal(short), small=True)
        verbs[index] += rf" until $t \approx {shown}$" if time.has(sympy.Float) else f" until $t = {shown}$"
    return listed(verbs, "and then") or "is constant"


def _whole_course(stretches: Directions, turns: Sequence[Expr | float]) -> str:
    directions = collapsed(stretches)
    if len(directions) == 1 and 0 in stretches:
        return "never decreases" if directions == (1,) else "never increases"
    return course(stretches, turns)


def _agrees(lifetime: Lifetime, directions: Directions, assume: tuple[Basic, ...]) -> bool | None:
    """Whether the values move as claimed, as far as they can be seen; None if they cannot be computed."""
    try:
        seen = Hazard(lifetime, settings(lifetime, 3, assume)[0]).survey().directions
    except (Refusal, NoValue, IndexError):
        return None
    return any(directions[start : start + len(seen)] == seen for start in range(len(directions) + 1))


def is_delayed(lifetime: Lifetime) -> bool:
    return lifetime.pieces[0].start not in (0, -sympy.oo)


def _record(
    work: Work, lifetime: Lifetime, directions: Directions, rule: Rule, assume: tuple[Basic, ...]
) -> None:
    shape = work.notation.ageing_word(shape_of(directions)).replace("_", " ")
    # Values that rest on a numerical method are too costly, and too rough, to test a theorem with.
    agrees = _agrees(lifetime, directions, assume) if is_closed(lifetime.survival) else None
    statement = rf"{lifetime.variable(work)} \in \text{{{shape}}}"
    work.establish(statement, rule, agrees is not False, "numeric" if agrees else "definition")


def remark_on_delay(work: Work, lifetime: Lifetime, shape: Shape) -> None:
    if is_delayed(lifetime) and shape != "IHR":
        start = latex(lifetime.pieces[0].start, small=True)
        work.say(f"This is from $t = {start}$ on; before that nothing fails, and the hazard rate is zero.")


def verdict(
    work: Work, lifetime: Lifetime, directions: Directions, rule: Rule, turns: Sequence[Expr | float] = ()
) -> Ageing:
    """Conclude from the proved directions of the hazard rate, among which 0 is a level stretch."""
    stretches, directions = directions, collapsed(directions)
    shape = shape_of(directions)
    _record(work, lifetime, directions, rule, ())
    if len(directions) > 1 and not turns and 0 not in stretches and not lifetime.free_parameters:
        turns = Hazard(lifetime, {}).survey().turns
    meaning = f": {_MEANINGS[shape]}" if shape in _MEANINGS else ""
    subject = f"${lifetime.variable(work)}$ **{class_words(work, shape)}**{meaning}."
    way = _whole_course(stretches, turns) if directions else ""
    work.say(f"So the hazard rate {way}, and {subject}" if way else f"So {subject}")
    remark_on_delay(work, lifetime, shape)
    if len(directions) > 1 and (trials := settings(lifetime, 3)):
        plot_hazard(work, lifetime, trials[0])
    return Ageing(shape, delayed=is_delayed(lifetime))


def by_theorem(work: Work, lifetime: Lifetime, shape: Shape, rule: Rule) -> Ageing:
    """Conclude from a named result, whose conditions the sheet has shown to hold."""
    return verdict(work, lifetime, next(key for key, own in SHAPES.items() if own == shape), rule)


_RELATIONS = {
    (1,): sympy.Gt, (1, 0): sympy.Ge, (0,): sympy.Eq, (0, -1): sympy.Le, (-1,): sympy.Lt, (1, -1): sympy.Ne,
}  # fmt: skip


def _condition(deciding: Expr, signs: tuple[int, ...]) -> Basic:
    """`deciding` has one of the signs, with its negative terms moved over: β − 1 > 0 reads β > 1."""
    condition = _RELATIONS[signs](*balanced(sympy.expand(deciding)), evaluate=False)
    return condition if unknowns(condition.lhs) else condition.reversed


def _groups(deciding: Expr, cases: Mapping[int, Directions]) -> list[tuple[Directions, Basic]]:
    """Each course of the hazard rate that can occur, with its condition."""
    product = sympy.factor(deciding)
    usual = 1 if product.is_nonnegative else -1 if product.is_nonpositive else 0
    bases = [factor.as_base_exp()[0] for factor in sympy.Mul.make_args(product)]
    vanishing = sympy.Mul(*(base for base in bases if sign_of(base) is None))
    if usual and unknowns(vanishing):  # as −(λ₁ − λ₂)², which has one sign unless λ₁ = λ₂
        return [(cases[usual], _condition(vanishing, (1, -1))), (cases[0], _condition(vanishing, (0,)))]
    return [
        (own, _condition(deciding, tuple(signs))) for own, signs in groupby((1, 0, -1), cases.__getitem__)
    ]


def by_cases(
    work: Work, lifetime: Lifetime, deciding: Expr, cases: Mapping[int, Directions], rule: Rule
) -> Ageing:
    """Conclude for each sign of a formula in free parameters. The answer is the first case that is usual."""
    variable, groups = lifetime.variable(work), _groups(deciding, cases)
    if len({own for own, _ in groups}) == 1:
        return verdict(work, lifetime, groups[0][0], rule)
    work.say(f"So the class depends on {listed([f'${latex(name)}$' for name in unknowns(deciding)])}:")
    outcomes = [(latex(test, small=True), class_words(work, shape_of(own))) for own, test in groups]
    work.bullets(*(f"if ${test}$, ${variable}$ **{words}**" for test, words in outcomes))
    for own, condition in (groups[0], groups[-1]):
        _record(work, lifetime, own, rule, (condition,))
    own, condition = next((group for group in groups if settings(lifetime, 3, group[1:])), groups[0])
    return Ageing(shape_of(own), delayed=is_delayed(lifetime), conditions=(condition,))
