"""Control limits, with one module for each family of charts."""

from reliexam.derivation import Work
from reliexam.topics.charts.limits.common import Limits, given_limits
from reliexam.topics.charts.limits.counts import count_limits
from reliexam.topics.charts.limits.measurements import mean_limits, spread_limits
from reliexam.topics.charts.limits.memory import memory_limits
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.process import process_of
from reliexam.topics.charts.statistic import define_statistic

__all__ = ["Limits", "limits_of"]


def _heading(chart: Chart) -> str:
    sigmas = chart.rule.value
    kinds = {
        "sigmas": f"{sigmas}-sigma control limits" if sigmas.is_Integer else "Control limits",
        "alpha": "Probability limits",
        "unbiased_arl": "ARL-unbiased control limits",
    }
    words = kinds.get(chart.rule.by, "Control limits")
    if chart.data.excluded and chart.lacks_standard and chart.rule.by not in ("given", "h"):
        words = "Revised " + (words if chart.rule.by == "unbiased_arl" else words.lower())
    return f"{words} of the {chart.title}"


def _derive(work: Work, chart: Chart) -> Limits:
    process = process_of(work, chart)
    define_statistic(work, chart, process)
    work.heading(_heading(chart))
    if chart.rule.by == "given":
        return given_limits(work, chart, process)
    if chart.kind.has_memory:
        return memory_limits(work, chart, process)
    family = {"mean": mean_limits, "sd": spread_limits}.get(chart.kind.watches, count_limits)
    return family(work, chart, process)


def limits_of(work: Work, chart: Chart) -> Limits:
    """The limits, derived here unless the sheet has them already."""
    return work.once(("limits", chart), lambda: _derive(work, chart)).value
