"""Where the two sides cross: by counting upwards, or by a bracket and Brent's method."""

import math
from collections.abc import Iterator
from itertools import pairwise, takewhile

from sympy import Rational

from reliexam.calculus.solving.numerically import round_brackets
from reliexam.errors import Refusal
from reliexam.formula import domain_of
from reliexam.solver.trials.equation import Trial, TrialEquation

LARGEST_COUNT = 500
STRIDE = 1.5
MOST_STRIDES = 25
_STARTS = {"probability": ("0.5", "0.1", "0.9"), "integer": ("1", "2", "5", "20", "100", "500")}
_OTHER_STARTS = ("1", "3", "10", "0.1", "100")


def _rounded(x: float, digits: int) -> Rational:
    return Rational(f"{x:.{digits}g}")


def first_trial(equation: TrialEquation) -> Trial | None:
    """At the spec's own value, or at the first of some round ones that the models accept."""
    usual = map(Rational, _STARTS.get(domain_of(equation.unknown), _OTHER_STARTS))
    return next(filter(None, map(equation.trial, filter(None, [equation.given_value, *usual]))), None)


def is_count(equation: TrialEquation, start: Trial) -> bool:
    if domain_of(equation.unknown) == "integer":
        return True
    return start.at.is_Integer and not any(equation.trial(start.at + Rational(k, 2)) for k in (-1, 1))


def counted(equation: TrialEquation) -> list[Trial]:
    """Trials from 1 up to the first change. None is skipped: a chart for counts has a saw-tooth."""
    trials: list[Trial] = []
    for trial in filter(None, (equation.trial(Rational(n)) for n in range(1, LARGEST_COUNT + 1))):
        trials.append(trial)
        if equation.holds(trial) != equation.holds(trials[0]):
            return trials
    raise Refusal(
        f"the two sides do not cross for any whole {equation.unknown} up to {LARGEST_COUNT}; check that the"
        " left side can reach the right side"
    )


def _strides(equation: TrialEquation, start: float, factor: float) -> Iterator[Trial]:
    """A probability strides in its odds, so that it stays below 1."""
    is_chance = domain_of(equation.unknown) == "probability"
    sizes = ((start / (1 - start) if is_chance else start) * factor**k for k in range(MOST_STRIDES))
    trials = (equation.trial(_rounded(x / (1 + x) if is_chance else x, 6)) for x in sizes)
    return filter(None, takewhile(bool, trials))


def _bracket(equation: TrialEquation, start: Trial) -> tuple[Trial, Trial]:
    is_signed = domain_of(equation.unknown) == "real"
    for origin in map(float, [start.at, -start.at] if is_signed else [start.at]):
        ways = [_strides(equation, origin, factor) for factor in (STRIDE, 1 / STRIDE)]
        above = equation.trial(_rounded(origin * 1.01, 6))
        if above and abs(above.gap) > abs(start.gap):
            ways.reverse()
        for way in ways:
            for one, other in pairwise(way):
                if equation.holds(one) != equation.holds(other):
                    return one, other
    raise Refusal(
        f"the two sides do not cross at any value of {equation.unknown} that was tried; check that the left"
        f" side can reach the right side, or give {equation.unknown} a value near the root to start from"
    )


def crossing(equation: TrialEquation, start: Trial) -> Trial:
    from scipy.optimize import brentq

    def trial(x: float) -> Trial:
        if (found := equation.trial(_rounded(x, 13))) is None:
            raise Refusal(
                f"the equation has no value at {equation.unknown} = {x:.6g}, on the way to its root"
            )
        return found

    ends = (float(end.at) for end in _bracket(equation, start))
    return trial(brentq(lambda x: math.atan(trial(x).gap), *ends, xtol=1e-300, rtol=1e-11, disp=False))


def beside(equation: TrialEquation, root: Trial) -> list[Trial]:
    """Trials at the round numbers on either side of the root."""
    for bracket in round_brackets(float(root.at)):
        ends = list(filter(None, (equation.trial(_rounded(end, 13)) for end in bracket)))
        if len({equation.holds(end) for end in ends}) == 2:
            return ends
    return [root]
