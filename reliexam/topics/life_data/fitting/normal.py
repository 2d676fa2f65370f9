"""The normal and lognormal laws by maximum likelihood."""

import math
from dataclasses import dataclass
from typing import Any

from sympy import Expr

from reliexam.derivation import Work, rules, stated
from reliexam.formula import Known, Label, decimal, form, latex, name_latex, symbol
from reliexam.formula.tree.written import as_sympy
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.fitted import LAWS, Family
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
from reliexam.topics.life_data.writing import big_sum, numeral, sum_over, total_of

LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def _hazard(z: Any) -> Any:
    """The standard normal hazard rate."""
    import scipy.special

    return math.sqrt(2 / math.pi) / scipy.special.erfcx(z / math.sqrt(2))


@dataclass(frozen=True)
class NormalSample:
    """The failure and censoring times on the scale on which they are normal."""

    failed: Any
    censored: Any

    def log_likelihood(self, mean: Any, sd: Any) -> Any:
        import numpy as np
        import scipy.special

        densities = -np.log(sd) - LOG_ROOT_TWO_PI - ((self.failed - mean) / sd) ** 2 / 2
        return densities.sum() + scipy.special.log_ndtr((mean - self.censored) / sd).sum()

    def _newton_step(self, mean: float, sd: float) -> tuple[float, float]:
        """A step in mean/sd and 1/sd, in which the log-likelihood is concave; halved until it gains."""
        import numpy as np

        z, w = (self.failed - mean) / sd, (self.censored - mean) / sd
        h, r = _hazard(w), len(z)
        bend = h * (h - w)
        gradient = np.array([z.sum() + h.sum(), r - z @ z - h @ w])
        cross = -z.sum() - bend @ w
        shift, stretch = np.linalg.solve(
            [[r + bend.sum(), cross], [cross, r + z @ z + bend @ w**2]], gradient
        )
        before = self.log_likelihood(mean, sd)
        for share in (0.5**k for k in range(50)):
            if (factor := 1 + share * stretch) > 0:
                following = mean + sd * share * shift / factor, sd / factor
                if self.log_likelihood(*following) >= before - 1e-11 * abs(before):
                    return following
        return mean, sd

    def iterates(self) -> list[tuple[float, float]]:
        """From the moments of all the times, as if each were a failure."""
        import numpy as np

        times = np.concatenate([self.failed, self.censored])
        path = [(times.mean(), times.std())]
        while len(path) < MOST_STEPS and (len(path) < 2 or math.dist(*path[-2:]) > 1e-12 * path[-1][1]):
            path.append(self._newton_step(*path[-1]))
        return path


def _derivatives(
    work: Work, data: LifeData, family: Family, sample: NormalSample, mean: float, sd: float
) -> None:
    """These are checked beside the maximum, where the derivatives are not zero."""
    import scipy.special

    mean, sd, logs = mean + 0.37 * sd, 1.9 * sd, family == "lognormal"
    head = state_likelihood(work, data, LAWS[family](symbol("mu", "real"), symbol("sigma")))
    count, x = data.r_name, r"\ln(t_{(i)})" if logs else "t_{(i)}"
    each, others = f"_{{i=1}}^{{{count}}}", "_{j=1}^{n-r}"
    gaps, w = sample.failed - mean, (sample.censored - mean) / sd
    parts = {
        "s": Known("sigma", sd),
        "r": Known(count, data.r),
        "A": big_sum(each, rf"[{x} - \mu]", gaps.sum()),
        "B": big_sum(each, rf"[{x} - \mu]^2", gaps @ gaps),
        "J": big_sum(each, x, sample.failed.sum()),
        "C": big_sum(others, r"\ln[1 - \Phi(w_j)]", scipy.special.log_ndtr(-w).sum()),
        "H": big_sum(others, "v(w_j)", _hazard(w).sum()),
        "K": big_sum(others, "w_j v(w_j)", _hazard(w) @ w),
    }
    censored = not data.is_complete
    if censored:
        c = r"\ln(c_j)" if logs else "c_j"
        work.say(rf"Write $w_j = [{c} - \mu]/\sigma$ for each of the $n - r$ censoring times $c_j$. Then")
    truth = sample.log_likelihood(mean, sd) - (sample.failed.sum() if logs else 0)
    template = f"-r ln(s) - (r/2) ln(2 pi){' - J' * logs} - (1/(2 s^2)) B{' + C' * censored}"
    work.chain(Label(head, truth), tolerance=TOLERANCE).equals(form(template, **parts), LOGARITHM)
    work.heading("Likelihood equations")
    if censored:
        work.say(r"With $v(w) = \Phi'(w)/[1 - \Phi(w)]$, the hazard rate of the standard normal law,")
    by_mean = slope("mu", lambda m: sample.log_likelihood(m, sd), mean, sd)
    by_sd = slope("sigma", lambda s: sample.log_likelihood(mean, s), sd, sd)
    equations = work.equations(tolerance=TOLERANCE)
    equations.state(by_mean, form("(1/s^2) A" + " + (1/s) H" * censored, **parts), DIFFERENTIATION)
    equations.state(by_sd, form("-r/s + (1/s^3) B" + " + (1/s) K" * censored, **parts), DIFFERENTIATION)


def _closed_form(
    work: Work, data: LifeData, sample: NormalSample, logs: bool, names: list[str]
) -> list[Expr]:
    work.say("Both derivatives are zero at a single point, which is the maximum:")
    n, x = Known("n", data.n), r"\ln(t_{(i)})" if logs else "t_{(i)}"

    def term(time: Expr) -> Expr:
        return form("ln(t)" if logs else "t", t=numeral(time))

    total = big_sum("_{i=1}^{n}", x, total_of(sample.failed) if logs else data.total)
    chain = work.chain(name_latex(names[0])).equals(form("(1/n) S", n=n, S=total), SCORE)
    if total.meaning != 0:
        spelled = sum_over(data.failures, term, total.meaning, 5, data.has_counts)
        chain.equals(form("S/n", n=data.n, S=spelled), rules.SUBSTITUTION)
    mean = total.meaning / data.n
    chain.equals(form("S/n", n=data.n, S=numeral(total.meaning)), rules.ARITHMETIC)
    chain.equals(decimal(mean), rules.ARITHMETIC)
    gaps = sample.failed - float(mean)
    squares = big_sum("_{i=1}^{n}", f"[{x} - {name_latex(names[0])}]^2", gaps @ gaps)
    sd = as_sympy(sample.failed.std())
    chain = work.chain(Label(name_latex(names[1]), sd)).equals(form("sqrt((1/n) S)", n=n, S=squares), SCORE)
    chain.equals(form("sqrt(S/n)", n=data.n, S=decimal(squares.meaning)), rules.SUBSTITUTION)
    chain.equals(decimal(sd), rules.ARITHMETIC)
    usual = stated("s", sample.failed.std(ddof=1))
    work.say(
        "Maximum likelihood divides by $n$; with $n - 1$ we would get the sample standard"
        f" deviation, ${usual}$."
    )
    return [mean, sd]


def _iterated(
    work: Work, sample: NormalSample, path: list[tuple[float, float]], names: list[str]
) -> list[Expr]:
    work.say(
        "With censoring, setting both to zero gives no closed form. The log-likelihood is concave in"
        r" $\mu/\sigma$ and $1/\sigma$, so it has a single maximum. Newton's method in those two finds it,"
        " starting as if every unit had failed:"
    )
    mean, sd = path[-1]
    shown = [point for point in path if math.dist(point, path[-1]) > 1e-6 * sd] + path[-1:]
    work.table(
        ["$k$", r"$\mu_k$", r"$\sigma_k$"], [[k, *map(decimal, point)] for k, point in enumerate(shown)]
    )
    nearby = [(mean + a * sd, sd + b * sd) for a, b in ((1e-3, 0), (-1e-3, 0), (0, 1e-3), (0, -1e-3))]
    highest = all(sample.log_likelihood(*point) < sample.log_likelihood(mean, sd) for point in nearby)
    for name, estimate in zip(names, path[-1], strict=True):
        work.claim(name_latex(name), "≈", latex(decimal(estimate)), NEWTON, highest)
    return [as_sympy(mean), as_sympy(sd)]


def normal_estimates(work: Work, data: LifeData, family: Family, names: list[str]) -> list[Expr]:
    import numpy as np

    failures, censored = data.arrays
    logs = family == "lognormal"
    if logs:
        failures, censored = np.log(failures), np.log(censored[censored > 0])
    sample = NormalSample(failures, censored)
    path = [(sample.failed.mean(), sample.failed.std())] if data.is_complete else sample.iterates()
    _derivatives(work, data, family, sample, *path[-1])
    work.heading("Maximum likelihood estimates")
    if data.is_complete:
        return _closed_form(work, data, sample, logs, names)
    return _iterated(work, sample, path, names)
