"""The Weibull law by maximum likelihood."""

import math
import operator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Work, rule, rules
from reliexam.formula import Known, Label, decimal, form, latex, name_latex, symbol
from reliexam.formula.tree.written import as_sympy
from reliexam.probability.laws.continuous import Weibull
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.fitted import letters
from reliexam.topics.life_data.fitting.likelihood import (
    DIFFERENTIATION,
    LOGARITHM,
    MOST_STEPS,
    NEWTON,
    SCORE,
    TOLERANCE,
    slope,
    state_likelihood,
)
from reliexam.topics.life_data.writing import big_sum, numbers_in, numeral, time_latex, total_of

TAKEN_OUT = rule("longest_time_taken_out", "the longest time taken out, to keep the powers within range")
LARGEST_LOG_POWER = 70  # about 10³⁰


@dataclass(frozen=True)
class LogTimes:
    """The logarithms of the failure times, and of all positive times."""

    failed: Any
    observed: Any

    def weights(self, shape: float) -> Any:
        """Each time to the power of the shape, as a share of the largest, which cannot overflow."""
        import numpy as np

        return np.exp(shape * (self.observed - self.observed.max()))

    def power_sum(self, shape: float) -> Expr:
        return sympy.exp(as_sympy(shape * self.observed.max())) * float(self.weights(shape).sum())

    def profile(self, shape: float) -> tuple[float, float]:
        """The function whose root is the estimate of the shape, and its derivative."""
        weights, centred = self.weights(shape), self.observed - self.failed.mean()
        mean = weights @ centred / weights.sum()
        return mean - 1 / shape, weights @ (centred - mean) ** 2 / weights.sum() + 1 / shape**2

    def scale(self, shape: float) -> float:
        return math.exp(self.observed.max() + math.log(self.weights(shape).sum() / len(self.failed)) / shape)

    def log_likelihood(self, shape: Any, scale: Any) -> Any:
        import numpy as np

        failed, observed = (shape * (logs - np.log(scale)) for logs in (self.failed, self.observed))
        return (np.log(shape) + failed - self.failed).sum() - np.exp(observed).sum()


def _iterates(sample: LogTimes) -> list[float]:
    """Newton's method, kept inside a bracket that every step narrows."""
    spread = sample.failed.std()
    shape = float(f"{1.28 / spread:.2g}") if spread > 1e-9 else 1.0  # ln T has sd 1.28/shape
    low, high, path = 0.0, math.inf, []
    for _ in range(MOST_STEPS):
        path.append(shape)
        height, gradient = sample.profile(shape)
        if abs(height / gradient) < 1e-13 * shape:
            break
        low, high = (shape, high) if height < 0 else (low, shape)
        following = shape - height / gradient
        shape = following if low < following < high else (low + high) / 2
    return path


def _sums(data: LifeData, sample: LogTimes, shape: Known, scale: Known) -> dict[str, Any]:
    """The parts of the formulas, with their values at that shape and scale."""
    import numpy as np

    beta, eta, x = latex(shape), latex(scale), "t_{(i)}" if data.is_complete else "x_j"
    count, every = ("n", "_{i=1}^{n}") if data.is_complete else ("r", "_{j=1}^{n}")
    power, relative = float(shape.known), sample.observed - math.log(scale.known)
    ratio, weights = rf"\left(\frac{{{x}}}{{{eta}}}\right)", sample.weights(power)
    total = sample.power_sum(power)
    weighted = total * float(weights @ sample.observed / weights.sum())
    return {
        "b": shape,
        "s": scale,
        "r": Known(count, data.r),
        "A": big_sum(f"_{{i=1}}^{{{count}}}", r"\ln(t_{(i)})", total_of(sample.failed)),
        "P": big_sum(every, f"{ratio}^{{{beta}}}", np.exp(power * relative).sum()),
        "Q": big_sum(every, rf"{ratio}^{{{beta}}} \ln{ratio}", np.exp(power * relative) @ relative),
        "U": big_sum(every, f"{x}^{{{beta}}}", total),
        "V": big_sum(every, rf"{x}^{{{beta}}} \ln({x})", weighted),
    }


def _derivatives(work: Work, data: LifeData, sample: LogTimes, shape: float, scale: float) -> None:
    """These are checked beside the maximum, where the derivatives are not zero."""
    names = letters(work, "weibull")
    shape, scale = 0.8 * shape, scale * math.exp(0.3 / max(shape, 0.1))
    head = state_likelihood(work, data, Weibull(*map(symbol, names)))
    if not data.is_complete:
        work.say(r"Write $x_1, \ldots, x_n$ for the times of all units, failed or censored. Then")
    parts = _sums(data, sample, Known(names[0], shape), Known(names[1], scale))
    chain = work.chain(Label(head, sample.log_likelihood(shape, scale)), tolerance=TOLERANCE)
    chain.equals(form("r ln(b) - r b ln(s) + (b - 1) A - P", **parts), LOGARITHM)
    work.heading("Likelihood equations")
    by_scale = slope(names[1], lambda s: sample.log_likelihood(shape, s), scale, scale / max(shape, 1))
    by_shape = slope(names[0], lambda b: sample.log_likelihood(b, scale), shape, shape)
    equations = work.equations(tolerance=TOLERANCE)
    equations.state(by_scale, form("-r b/s + (b/s) P", **parts), DIFFERENTIATION)
    equations.state(by_shape, form("r/b - r ln(s) + A - Q", **parts), DIFFERENTIATION)


def _iteration_table(work: Work, sample: LogTimes, path: list[float], beta: str) -> None:
    shown = [shape for shape in path if abs(shape - path[-1]) > 1e-6 * shape]
    rows = [[k, decimal(shape), *map(decimal, sample.profile(shape))] for k, shape in enumerate(shown)]
    last = [len(shown), decimal(path[-1]), r"$\approx 0$", decimal(sample.profile(path[-1])[1])]
    work.table(["$k$", f"${beta}_k$", f"$g({beta}_k)$", f"$g'({beta}_k)$"], [*rows, last])


def weibull_estimates(work: Work, data: LifeData, names: list[str]) -> list[Expr]:
    import numpy as np

    failures, censored = data.arrays
    sample = LogTimes(np.log(failures), np.log(np.concatenate([failures, censored[censored > 0]])))
    path = _iterates(sample)
    shape, scale = path[-1], sample.scale(path[-1])
    _derivatives(work, data, sample, shape, scale)
    parts = _sums(data, sample, Known(names[0], shape), Known(names[1], scale))
    hat, beta = latex(parts["b"]), name_latex(letters(work, "weibull")[0])
    work.say(
        "Set both to zero. The first gives the scale in terms of the shape, which then leaves one equation:"
    )
    equations = work.equations(tolerance=TOLERANCE).state(parts["s"], form("((1/r) U)^(1/b)", **parts), SCORE)
    equations.state(form("V/U - (1/r) A", **parts), form("1/b", **parts), SCORE)
    work.heading("Maximum likelihood estimates")
    plain_steps = all(math.isclose(b, a - operator.truediv(*sample.profile(a))) for a, b in pairwise(path))
    safeguard = "" if plain_steps else " (with bisection where a step overshoots)"
    work.say(
        f"The last equation has no solution in closed form. Its left side less its right, $g({beta})$,"
        f" increases with ${beta}$, so it has a single root, which is the maximum. Newton's method,"
        f" ${beta}_{{k+1}} = {beta}_k - g({beta}_k)/g'({beta}_k)$, finds it{safeguard}:"
    )
    _iteration_table(work, sample, path, beta)
    work.chain(hat).equals(decimal(shape), NEWTON)
    chain = work.chain(Label(latex(parts["s"]), scale)).equals(form("(U/r)^(1/b)", **parts), SCORE)
    if abs(shape * sample.observed.max()) > LARGEST_LOG_POWER:
        longest = max([data.failures[-1], *data.censored[-1:]])
        every, x = ("_{i=1}^{n}", "t_{(i)}") if data.is_complete else ("_{j=1}^{n}", "x_j")
        body = rf"\left(\frac{{{x}}}{{{time_latex(longest)}}}\right)^{{{hat}}}"
        shares = big_sum(every, body, sample.weights(shape).sum())
        chain.equals(form("m × (W/r)^(1/b)", m=numeral(longest), W=shares, **parts), TAKEN_OUT)
    numbers_in(chain).equals(decimal(scale), rules.ARITHMETIC)
    return [as_sympy(shape), as_sympy(scale)]
