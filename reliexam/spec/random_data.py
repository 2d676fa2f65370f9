"""Data drawn from a distribution: `times: {draw: weibull(shape=2, scale=80), size: 12, decimals: 1}`."""

import random
from collections.abc import Callable
from dataclasses import dataclass

import sympy

from reliexam.derivation.arguments import Count, Positive, PositiveCount, Probability
from reliexam.errors import Refusal
from reliexam.formula import TIME, function_of, number, unknowns
from reliexam.formula.numeric.bisection import bisected
from reliexam.lifetime.model import Lifetime
from reliexam.probability.laws.discrete import Binomial, Poisson
from reliexam.spec.nodes import Node, keyword

MOST_DRAWN = 20_000
MOST_DECIMALS = 12
HALVINGS = 60


@dataclass(frozen=True)
class DrawnBinomial(Binomial):
    n: PositiveCount
    p: Probability


@dataclass(frozen=True)
class DrawnPoisson(Poisson):
    mean: Positive


@dataclass(frozen=True)
class Draw:
    """`size` is a count, or [samples, values in each]. `stream` is filled in for each variant."""

    draw: Lifetime | DrawnBinomial | DrawnPoisson
    size: PositiveCount | list[PositiveCount]
    decimals: Count = 2
    stream: str = ""


COUNTING_LAWS = {"binomial": DrawnBinomial, "poisson": DrawnPoisson}


def is_draw(node: Node) -> bool:
    return isinstance(node.content, dict) and any(keyword(key) == "draw" for key in node.content)


def _quantile(cdf: Callable[[float], float], order: float, signed: bool) -> float:
    low, high = -1.0 if signed else 0.0, 1.0
    while cdf(high) < order and high < 1e100:
        low, high = high, 2 * high
    while signed and cdf(low) >= order and low > -1e100:
        low *= 2
    return bisected(lambda x: cdf(x) < order, low, high, HALVINGS)[1]


def drawn(draw: Draw) -> list[str] | list[list[str]]:
    """The numbers as they would be typed. The same stream gives the same numbers everywhere."""
    shape = draw.size if isinstance(draw.size, list) else [draw.size]
    if len(shape) not in (1, 2) or sympy.prod(shape) > MOST_DRAWN:
        raise Refusal(
            f"size must be a count or [samples, values in each], and at most {MOST_DRAWN} in all", ("size",)
        )
    if draw.decimals > MOST_DECIMALS:
        raise Refusal(f"decimals must be at most {MOST_DECIMALS}", ("decimals",))
    formula = 1 - draw.draw.curve if isinstance(draw.draw, Lifetime) else draw.draw.cdf(TIME)
    if free := [variable for variable in unknowns(formula) if variable != TIME]:
        raise Refusal(f"data cannot be drawn while {free[0]} has no value; give it one", ("draw",))
    continuous = isinstance(draw.draw, Lifetime)
    signed = isinstance(draw.draw, Lifetime) and number(draw.draw.support[0]) < 0
    cdf, source, places = function_of(formula), random.Random(draw.stream), draw.decimals * continuous

    def one() -> str:
        value = _quantile(cdf, source.random(), signed)
        # A lifetime that rounds to zero could not be fitted.
        return f"{max(value, 10**-places) if continuous and not signed else value:z.{places}f}"

    if len(shape) == 1:
        return [one() for _ in range(shape[0])]
    return [[one() for _ in range(shape[1])] for _ in range(shape[0])]
