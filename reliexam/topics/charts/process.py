"""The process in control: its distribution and its parameters."""

from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.derivation import Work, listed, stated, tex
from reliexam.formula import Known, form, named, unknowns
from reliexam.topics.charts.estimates import level_of, mean_of, sd_of
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.writing import samples_named


@dataclass(frozen=True)
class Process:
    """Each parameter is a known symbol under its name on the sheet, or a formula."""

    n: Expr
    mean: Expr
    sd: Expr
    level: Expr

    @property
    def standard_error(self) -> Expr:
        return self.sd if self.n == Known("n", 1) else form("sigma/sqrt(n)", sigma=self.sd, n=self.n)

    def standardised(self, point: Expr) -> Expr:
        """How many standard errors a mean lies from the target, without a fraction in a fraction."""
        template = "(x - mu)/sigma" if self.n == Known("n", 1) else "(x - mu)/sigma × sqrt(n)"
        return form(template, x=point, mu=self.mean, sigma=self.sd, n=self.n)


def _size(chart: Chart) -> str:
    return "n" if tex(chart.n) == "n" else stated("n", chart.n)


def _describe_counts(work: Work, chart: Chart) -> None:
    letter, size = chart.level_name, "n_N" if chart.data.sizes else "n"
    sized = size if chart.data.sizes else _size(chart)
    if letter == "p":
        text = f"nonconforming items among the ${sized}$ items of sample $N$"
        law = rf"\mathrm{{binomial}}({size}, p)"
    else:
        text = "defects in sample $N$" if letter == "c" else f"defects in the ${sized}$ units of sample $N$"
        law = rf"\mathrm{{Poisson}}({letter if letter == 'c' else size + ' u'})"
    target = ""
    if chart.level is not None and tex(chart.level) != letter:
        level = tex(chart.level) if unknowns(chart.level) else stated(f"{letter}_0", chart.level)
        target = f" In control, ${letter} = {level}$."
    work.say(rf"$Y_N$, the number of {text}, is ${law}$, independently from sample to sample.{target}")


def _describe_measurements(work: Work, chart: Chart) -> None:
    standards = ((r"\mu_0", chart.mean), (r"\sigma_0", chart.sd))
    given = [f"${stated(name, x)}$" for name, x in standards if x is not None and tex(x) != name]
    taken = "one at a time" if chart.n == 1 else f"in samples of ${_size(chart)}$"
    target = f" In control, {listed(given)}." if given else ""
    law = rf"\mathrm{{normal}}({chart.letter('mu')}, {chart.letter('sigma')}^2)"
    work.say(rf"$X \sim {law}$, observed independently, {taken}.{target}")


def _use_of_data(chart: Chart) -> list[str]:
    """Sentences on data, or on exclusions, that play less of a part than they usually do."""
    data, sentences = chart.data, []
    has_spread = bool(data.ranges or data.variances)
    if data and not chart.lacks_standard and (data.excluded or not data.are_values):
        sentences.append("The standards are given, so nothing is estimated from the samples.")
        if data.excluded:
            sentences.append(f"Leaving out {samples_named(data.excluded)} therefore changes no limit.")
    elif has_spread and not data.are_values and (chart.sd is not None or chart.mean_spread is not None):
        sentences.append("The spread is given, so it is not estimated from the samples.")
    if chart.values and data and not data.are_values and data.means != chart.values:
        sentences.append("The chart plots the new values, and not the samples that came before them.")
    return sentences


def process_of(work: Work, chart: Chart, with_mean: bool = False) -> Process:
    """State the distribution once, and estimate the parameters that the chart needs and lacks."""
    standard = (chart.level_name, chart.level) if chart.kind.counts else chart.sd
    known = ("process", chart.n, chart.data.sizes, standard, work.place.question)
    if (chart.mean is not None or not work.recall(known)) and work.first_time(*known, chart.mean):
        work.heading("Quality characteristic")
        (_describe_counts if chart.kind.counts else _describe_measurements)(work, chart)
    work.remember(known, True)
    if sentences := " ".join(_use_of_data(chart)):
        work.note(sentences)
    n, unused = named("n", chart.n), sympy.S.Zero
    if chart.kind.counts:
        return Process(n, unused, unused, level_of(work, chart))
    mean = mean_of(work, chart) if with_mean or chart.kind.watches == "mean" else unused
    return Process(n, mean, sd_of(work, chart), unused)
