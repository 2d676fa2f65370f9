"""A control chart as it was declared: its kind, standards, data and the rule for its limits."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import sympy
from sympy import Expr

from reliexam.derivation import Model, Work
from reliexam.derivation.work import LONGEST_TABLE
from reliexam.errors import Refusal
from reliexam.formula import named
from reliexam.topics.charts.model.kinds import Kind
from reliexam.topics.charts.writing import cells, sample_table

Side = Literal["both", "upper", "lower"]
Estimate = Literal["range", "s", "pooled"]
Numbers = tuple[Expr, ...]


def _variance(sample: Numbers) -> Expr:
    mean = sympy.Add(*sample) / len(sample)
    return sympy.Add(*((x - mean) ** 2 for x in sample)) / (len(sample) - 1)


def moving_ranges(numbers: Numbers) -> Numbers:
    return tuple(abs(later - earlier) for earlier, later in pairwise(numbers))


@dataclass(frozen=True)
class Data:
    """The samples from which missing standards are estimated. Equal data share their estimates."""

    samples: tuple[Numbers, ...] = ()
    means: Numbers = ()
    ranges: Numbers = ()
    variances: Numbers = ()
    counts: Numbers = ()
    sizes: Numbers = ()  # if they differ from sample to sample
    excluded: tuple[int, ...] = ()
    are_values: bool = False  # whether these are just the plotted points

    @classmethod
    def measured(cls, samples: tuple[Numbers, ...]) -> "Data":
        means = tuple(sympy.Add(*sample) / len(sample) for sample in samples)
        if len(samples[0]) == 1:
            return cls(means=means)
        ranges = tuple(max(sample) - min(sample) for sample in samples)
        return cls(samples, means, ranges, tuple(map(_variance, samples)))

    def __len__(self) -> int:
        return max(map(len, (self.means, self.ranges, self.variances, self.counts)))

    @property
    def sds(self) -> Numbers:
        return tuple(map(_root, self.variances))

    def kept(self, numbers: Numbers) -> Numbers:
        return tuple(x for index, x in enumerate(numbers, 1) if index not in self.excluded)


def _root(square: Expr) -> Expr:
    """Exact for a perfect square; sympy would spend its time factoring the others."""
    if square.is_Rational:
        (top, whole), (bottom, also) = (sympy.integer_nthroot(part, 2) for part in (square.p, square.q))
        if whole and also:
            return sympy.Rational(top, bottom)
    return sympy.sqrt(square.evalf(40))


@dataclass(frozen=True)
class LimitRule:
    """How the limits are set: by one number, or as the pair `given`."""

    by: Literal["sigmas", "alpha", "arl", "unbiased_arl", "given", "h"]
    value: Expr = sympy.S.Zero
    given: Numbers = ()


class Monitor(Model):
    """What has a run length: a chart, or several that are run together."""

    noun = "a control chart or a joint scheme"
    title = "joint scheme"
    tag = r"\mathrm{joint}"
    charts: tuple["Chart", ...]


@dataclass(eq=False)
class Chart(Monitor):
    """`level` is the standard of a chart for counts: the fraction nonconforming, or the defects per unit."""

    noun = "a control chart"

    kind: Kind
    n: Expr
    rule: LimitRule
    side: Side
    data: Data
    values: Numbers
    estimate: Estimate
    mean: Expr | None
    sd: Expr | None
    level: Expr | None
    mean_spread: Expr | None
    smoothing: Expr
    k: Expr

    def __post_init__(self) -> None:
        self.title = ("" if self.side == "both" else f"{self.side} one-sided ") + self.kind.title
        self.tag = self.kind.tag
        self.charts = (self,)
        self.weight = named("lambda", self.smoothing)

    @property
    def level_name(self) -> str:
        return "p" if self.kind.watches == "p" else "c" if self.kind.name == "c" and self.n == 1 else "u"

    def letter(self, name: str) -> str:
        """LaTeX for the actual `mu` or `sigma`, which gets an index if a standard has taken its letter."""
        standards = [x for x in (self.mean, self.sd, self.mean_spread) if x is not None]
        taken = any(free.name == name for x in standards for free in x.free_symbols)
        return f"\\{name}" + "_1" * taken

    @property
    def lacks_standard(self) -> bool:
        """Whether its limits need one that is not given, and that the data may then give."""
        if self.kind.counts:
            return self.level is None
        lacks_sd = self.sd is None and self.mean_spread is None
        return lacks_sd or (self.mean is None and self.kind.watches == "mean")

    @property
    def span(self) -> int:
        """How many measurements go into a range or a standard deviation."""
        return 2 if self.n == 1 else int(self.n)

    def statistic(self, index: str = "N", observed: bool = False) -> str:
        """LaTeX for what a sample gives; an observed value is in lower case, but for a range."""
        symbol = "X" if self.kind.watches == "mean" and self.n == 1 else self.kind.statistic
        if observed and not self.kind.plots_ranges:
            symbol = symbol.lower()
        letter, caret, exponent = symbol.partition("^")
        return f"{letter}_{{{index}}}{caret}{exponent}"

    @property
    def observations(self) -> Numbers:
        """The value of `statistic` in each sample."""
        data = self.data
        if self.kind.name == "mr":
            return moving_ranges(self.values or data.means)
        if self.values or not data:
            return self.values
        if self.kind.per_unit:
            sizes = data.sizes or (self.n,) * len(data)
            return tuple(count / size for count, size in zip(data.counts, sizes, strict=True))
        if self.kind.name == "s":
            return data.sds
        if self.kind.watches == "sd":
            return data.ranges if self.kind.name == "r" else data.variances
        return data.counts or data.means

    def show(self, work: Work) -> None:
        data = self.data
        if not data and not self.values:
            raise Refusal("this chart has no data to show; give it samples, counts or values")
        if data.samples:
            _show_samples(work, data.samples)
        elif data and not data.are_values:
            mean = r"Mean $\bar{x}_N$" if self.n != 1 else "Observation $x_N$"
            count = "Nonconforming $y_N$" if self.kind.watches == "p" else "Defects $y_N$"
            means = () if data.means == self.values else data.means
            rows = {mean: means, "Range $R_N$": data.ranges, "Std. deviation $s_N$": data.sds}
            rows |= {"Size $n_N$": data.sizes, count: data.counts}
            sample_table(work, {heading: numbers for heading, numbers in rows.items() if numbers})
        if self.values:
            name = "x_N" if self.kind.name == "mr" else self.statistic(observed=True)
            sample_table(work, {f"${name}$": self.values})


def _show_samples(work: Work, samples: tuple[Numbers, ...]) -> None:
    size = len(samples[0])
    texts = cells([x for sample in samples for x in sample])
    rows = [[f"${i + 1}$", *texts[i * size : (i + 1) * size]] for i in range(len(samples))]
    header = ["Sample $N$", *(f"$x_{{{j + 1}}}$" for j in range(size))]
    # A statement must give all of its data, and a longer table would lose its middle.
    for start in range(0, len(rows), LONGEST_TABLE):
        work.table(header, rows[start : start + LONGEST_TABLE])
