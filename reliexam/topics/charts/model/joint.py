"""`type: joint_scheme`: charts that are run together and signal when any one of them does."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from reliexam.derivation import Work, listed
from reliexam.errors import Refusal
from reliexam.formula import Label
from reliexam.topics.catalogue import model_type
from reliexam.topics.charts.model.chart import Chart, Monitor

MOST_CHARTS = 12


@dataclass(eq=False)
class JointScheme(Monitor):
    noun = "a joint scheme"

    charts: tuple[Chart, ...]

    def show(self, work: Work) -> None:
        """Each set of data once, since the charts usually share their samples."""
        with_data = {(chart.data, chart.values): chart for chart in self.charts if chart.data or chart.values}
        for chart in with_data.values() or self.charts:
            chart.show(work)

    @property
    def tags(self) -> list[str]:
        """The charts' own subscripts, or their numbers if two are of one kind."""
        own = [chart.tag for chart in self.charts]
        return own if len(set(own)) == len(own) else [str(i + 1) for i in range(len(own))]

    def renamed(self, labels: Sequence[Label]) -> list[Label]:
        """The charts' results under the subscripts that they have in the scheme."""
        return [
            Label(old.text.replace(f"_{{{chart.tag}}}", f"_{{{tag}}}", 1), old.meaning)
            for chart, tag, old in zip(self.charts, self.tags, labels, strict=True)
        ]


def introduce(work: Work, scheme: Monitor) -> None:
    """Say once how a joint scheme works; a single chart needs no such words."""
    if not isinstance(scheme, JointScheme) or not work.first_time("scheme", scheme):
        return
    numbered = scheme.tags[0] == "1"
    titles = [f"the {chart.title}" + f" (number {i})" * numbered for i, chart in enumerate(scheme.charts, 1)]
    why = "The charts are taken to watch independent characteristics, so their run lengths are independent."
    if sorted(chart.kind.watches for chart in scheme.charts) == ["mean", "sd"]:
        why = "The mean and the spread of a normal sample are independent, and so are these run lengths."
    lengths = ", ".join(rf"\mathrm{{RL}}_{{{tag}}}" for tag in scheme.tags)
    work.heading("The joint scheme")
    work.say(
        f"The scheme signals as soon as {listed(titles, 'or')} does, so"
        rf" $\mathrm{{RL}}_{{{scheme.tag}}} = \min\{{{lengths}\}}$. {why}"
    )


def _share_a_statistic(first: Chart, second: Chart) -> bool:
    """Whether the charts plainly watch one parameter of one process. Twins without data need not."""

    def process(chart: Chart) -> tuple[object, ...]:
        mean = chart.mean if chart.kind.watches == "mean" else None
        return chart.kind.watches, chart.n, mean, chart.sd, chart.level, chart.mean_spread

    if process(first) != process(second):
        return False
    return first.data == second.data if first.data and second.data else first.kind != second.kind


@model_type("joint_scheme")
def joint_scheme(*, charts: list[Chart]) -> JointScheme:
    """Two or more control charts with independent statistics, run together.

    That is a chart for the mean with one for the spread, or charts of separate characteristics. The scheme
    signals when any of its charts does.
    """
    if not 2 <= len(charts) <= MOST_CHARTS:
        raise Refusal(f"a joint scheme needs from 2 to {MOST_CHARTS} charts, not {len(charts)}", ("charts",))
    for first, second in combinations(charts, 2):
        if first is second:
            raise Refusal(f"the chart '{first.name}' is listed twice; remove one", ("charts",))
        if _share_a_statistic(first, second):
            raise Refusal(
                f"'{first.name}' and '{second.name}' watch the same parameter of the same process, so their"
                " signals are not independent; pair a chart for the mean with one for the spread, or compare"
                " these two with arl_profile",
                ("charts",),
            )
    return JointScheme(tuple(charts))
