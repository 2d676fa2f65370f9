"""The importance of each component, with a ranking in words."""

from collections.abc import Mapping
from itertools import groupby
from typing import Literal

from sympy import Expr

from reliexam.derivation import Result, Work
from reliexam.derivation.arguments import NonNegative
from reliexam.formula import NoValue, decimal, evaluate, latex, unknowns
from reliexam.topics.catalogue import query
from reliexam.topics.systems.component_chances import time_for
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.importance.birnbaum import Birnbaum, Structural
from reliexam.topics.systems.importance.measure import Measure, measured
from reliexam.topics.systems.importance.relative import (
    AchievementWorth,
    Criticality,
    FussellVesely,
    ReductionWorth,
)
from reliexam.topics.systems.names import roll
from reliexam.topics.systems.system import System

MEASURES: dict[str, type[Measure]] = {
    "birnbaum": Birnbaum, "structural": Structural, "criticality": Criticality,
    "fussell_vesely": FussellVesely, "achievement_worth": AchievementWorth,
    "reduction_worth": ReductionWorth,
}  # fmt: skip
MOST_RANKS_IN_WORDS = 6
TRIAL_VALUES = 39  # of a probability that has no value, at which a ranking is compared


def _ranks(values: Mapping[str, Expr], point: Mapping[Expr, float]) -> list[list[str]]:
    """Components from the most important down, with equals together."""
    sizes = {x: float(f"{float(evaluate(x, point)):.11e}") for x in set(values.values())}
    ordered = sorted(values, key=lambda name: -sizes[values[name]])
    return [list(names) for _, names in groupby(ordered, key=lambda name: sizes[values[name]])]


def _ranking(values: Mapping[str, Expr]) -> list[list[str]] | None:
    """None if it depends on symbols that have no value."""
    free = unknowns(*values.values())
    if free[1:] or (free and not free[0].assumptions0.get("probability")):
        return None
    points = [dict.fromkeys(free, (i + 1) / (TRIAL_VALUES + 1)) for i in range(TRIAL_VALUES if free else 1)]
    try:
        first, *others = (_ranks(values, point) for point in points)
    except NoValue:
        return None
    return first if all(other == first for other in others) else None


def _rank_in_words(work: Work, design: Design, measure: type[Measure], values: Mapping[str, Expr]) -> None:
    ranks, free = _ranking(values), unknowns(*values.values())
    if ranks is None:
        work.say(
            f"The ranking depends on the value{'s' * (len(free) > 1)} of ${', '.join(map(latex, free[:6]))}$."
        )
        return
    if len(ranks) == 1:
        work.say(f"All {design.part}s are equally important by this measure.")
        return
    if not free:
        rows = [[str(place), roll(names), decimal(values[names[0]])] for place, names in enumerate(ranks, 1)]
        work.table(["Rank", design.part.capitalize(), f"${measure.symbol}$"], rows)
    top, *rest = ranks
    opening = f"For $0 < {latex(free[0])} < 1$ (compared numerically), the" if free else "The"
    if len(ranks) <= MOST_RANKS_IN_WORDS:
        following = "then come " if len(rest[0]) > 1 else "then comes "
        order = following + ", then ".join(roll(names) + " equally" * (len(names) > 1) for names in rest)
    else:
        order = f"{roll(rest[-1])} {'matter' if rest[-1][1:] else 'matters'} least"
    work.say(
        f"{opening} most important {design.part}{'s are' if top[1:] else ' is'} {roll(top)}; {order}."
        f" {measure.reading}"
    )


@query
def importance(
    work: Work,
    system: System,
    /,
    *,
    measure: Literal[
        "birnbaum", "structural", "criticality", "fussell_vesely", "achievement_worth", "reduction_worth"
    ] = "birnbaum",
    t: NonNegative | None = None,
) -> Result:
    """Each component's importance, as a mapping by component, with the ranking in words.

    With r the reliability, Q = 1 - r and q_i = 1 - p_i: `birnbaum` is dr/dp_i; `structural` is the same with
    every p_i = 1/2; `criticality` is Birnbaum's times q_i/Q; `fussell_vesely` is the exact probability that a
    minimal cut set with i in it has failed, over Q; `achievement_worth` is Q with i failed, over Q; and
    `reduction_worth` is Q over Q with i perfect. Lifetimes give the reliabilities at `t`, or as formulas.
    """
    kind, has_time, t = MEASURES[measure], t is not None, time_for(system, t)
    values = measured(work, system, kind, t)
    if kind is Structural and has_time:
        work.say("The time plays no part in this measure.")
    _rank_in_words(work, system.design, kind, values)
    for other in MEASURES.values():
        if other is not kind and (system.has_probabilities or t is not None):
            work.slip(
                f"These values belong to another measure ({other.title}).",
                lambda other=other: measured(work.scratch(), system, other, t),  # type: ignore[misc]
            )
    return Result(values)
