"""Plots, in black and grey so that they survive a photocopier."""

import io
import re
import warnings
from functools import partial
from itertools import cycle
from typing import Any, Literal

from reliexam.derivation import figures as f
from reliexam.markup import tree as t
from reliexam.markup.prose import Inline
from reliexam.render.maths.to_latex import to_latex
from reliexam.render.writers import TextWriter

POINTS_PER_INCH = 72
MOST_MARKERS = 400

_STYLE = {
    "font.family": ["cmr10", "STIXGeneral", "DejaVu Sans"], "font.size": 9, "mathtext.fontset": "cm",
    "axes.formatter.use_mathtext": True, "axes.formatter.useoffset": False, "axes.unicode_minus": False,
    "axes.linewidth": 0.6, "axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False,
    "xtick.major.width": 0.6, "ytick.major.width": 0.6, "svg.hashsalt": "reliexam", "text.usetex": False,
}  # fmt: skip


def plot_size(plot: f.Plot) -> tuple[float, float]:
    """Width and height in points."""
    legend_rows = -(-sum(bool(series.label) for series in plot.series) // 2)
    wide, high = (215, 205) if plot.square else (340 if plot.whole_x or plot.levels else 300, 180)
    return wide, high + 14 * legend_rows


class _Labels(TextWriter):
    """Prose for matplotlib, whose maths is a subset of LaTeX."""

    def words(self, words: t.Words) -> str:
        # Computer Modern's text font has other signs at these places.
        odd = {"$": r"\$", "_": r"$\_$", "<": "$<$", ">": "$>$", "|": "$|$", "{": r"$\{$", "}": r"$\}$"}
        return "".join(odd.get(c, c) for c in words.text).replace("$$", "")

    def inline(self, span: Inline) -> str:
        from matplotlib.mathtext import MathTextParser

        source = to_latex(span.maths, lambda words: re.sub(r"[\\{}$]", "", words.text))
        try:
            MathTextParser("path").parse(f"${source}$")
        except ValueError:
            return self.words(t.Words(self.maths(span.maths)))
        return f"${source}$"


_label = _Labels().prose


def _series(axes: Any, plot: f.Plot) -> None:
    dashes, markers = cycle(("-", "--", "-.", ":")), cycle("os^D")
    for series in plot.series:
        size = 3.5 if len(series.x) < 60 else 1.5
        dots = {"markersize": size, "markevery": max(1, len(series.x) // MOST_MARKERS)}
        look: dict[str, Any] = {"color": "black", "linewidth": 1.1, "label": _label(series.label) or None}
        match series.kind:
            case "bars":
                axes.bar(series.x, series.y, width=0.6, **look | {"color": "0.6"})
                continue
            case "line" | "steps":
                look |= {
                    "linestyle": next(dashes),
                    "drawstyle": "steps-post" if series.kind == "steps" else "default",
                }
            case "guide":
                look |= {"color": "0.45", "linewidth": 0.7, "linestyle": "--"}
            case "flagged":
                look |= {"linestyle": "", "marker": "o", "markersize": 9, "markerfacecolor": "none"}
            case _:
                look |= dots | {
                    "marker": next(markers),
                    "linestyle": "-" * (series.kind == "joined"),
                    "linewidth": 0.7,
                }
        axes.plot(series.x, series.y, **look)


def _levels(axes: Any, plot: f.Plot) -> None:
    for level in plot.levels:
        line = axes.axvline if level.vertical else axes.axhline
        line(level.at, color="0.4", linewidth=0.7, linestyle="-" if level.solid else "--", zorder=1)
        note = partial(axes.annotate, _label(level.label), textcoords="offset points", fontsize=8)
        if level.vertical:
            note(xy=(level.at, 1), xycoords=("data", "axes fraction"), xytext=(0, 3), ha="center")
        else:
            note(xy=(1, level.at), xycoords=("axes fraction", "data"), xytext=(4, 0), va="center")


def _axes(axes: Any, plot: f.Plot) -> None:
    from matplotlib.ticker import MaxNLocator

    axes.set(xlabel=_label(plot.x_label), ylabel=_label(plot.y_label))
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    if plot.x_range:
        axes.set_xlim(plot.x_range)
    elif all(series.kind in ("line", "guide", "steps") for series in plot.series):
        axes.margins(x=0)
    if plot.y_range:
        axes.set_ylim(plot.y_range)
    if plot.whole_x:
        axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, steps=[1, 2, 5, 10]))


def draw_plot(plot: f.Plot, format: Literal["pdf", "svg"]) -> bytes:
    import matplotlib
    from matplotlib.figure import Figure

    output = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):
        wide, high = plot_size(plot)
        figure = Figure((wide / POINTS_PER_INCH, high / POINTS_PER_INCH), layout="constrained")
        axes = figure.subplots()
        _series(axes, plot)
        _levels(axes, plot)
        _axes(axes, plot)
        if any(series.label for series in plot.series):
            figure.legend(loc="outside lower center", ncols=2, borderpad=0)
        undated = (
            {"CreationDate": None}
            if format == "pdf"
            else dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
        figure.savefig(output, format=format, metadata=undated, transparent=True)
    return output.getvalue()
