"""The total time on test (TTT) plot, and what its shape says about ageing."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

from reliexam.derivation import Result, Work, rules
from reliexam.derivation.figures import Plot, Series
from reliexam.errors import Refusal
from reliexam.formula import decimal, form
from reliexam.formula.tree.written import as_sympy
from reliexam.topics.catalogue import query
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.total_time import (
    TOTAL_TIME,
    is_regular,
    spacing,
    spacing_latex,
    totals_at_failures,
)
from reliexam.topics.life_data.writing import (
    about,
    big_sum,
    numbers_in,
    numeral,
    series,
    table_rows,
    worked,
    written_sum,
)

NEAR = 0.12  # a distance from the diagonal that the eye forgives in a small sample
MINOR = 0.35  # an excursion or a dent, as a share of the largest distance, that does not alter the shape
FEWEST_TO_READ = 4


def _chance_distance(inner: int) -> float:
    """How far 95% of exponential samples stay from the diagonal: their points are ordered uniforms."""
    return 1.358 / (math.sqrt(inner) + 0.12 + 0.11 / math.sqrt(inner))  # Stephens's approximation


def _deepest_dent(heights: Sequence[float]) -> float:
    """How far the points fall below the lowest concave curve over them."""
    hull: list[int] = []
    for i, height in enumerate(heights):
        while len(hull) > 1:
            a, b = hull[-2:]
            if (heights[b] - heights[a]) * (i - a) > (height - heights[a]) * (b - a):
                break
            hull.pop()
        hull.append(i)
    return max(
        heights[a] + (heights[b] - heights[a]) * (i - a) / (b - a) - heights[i]
        for a, b in pairwise(hull)
        for i in range(a, b)
    )


def _shape(work: Work, gaps: Sequence[float]) -> str:
    largest = max(map(abs, gaps))
    sides = [above for above, _ in groupby(gap > 0 for gap in gaps if abs(gap) > MINOR * largest)]
    if len(sides) > 2:
        return "The points cross the diagonal several times, so they show no steady trend in the hazard rate."
    if len(sides) == 2:
        first, then = ("above", "below") if sides[0] else ("below", "above")
        hazard = "rises and then falls" if sides[0] else "falls and then rises (a bathtub)"
        return (
            f"The points run first {first} the diagonal and then {then} it, which suggests a hazard"
            f" rate that {hazard}."
        )
    upright = gaps if sides[0] else [-gap for gap in gaps]
    place = ("mostly " if min(upright) < -1e-9 else "") + ("above" if sides[0] else "below")
    curve, trend, word = (
        ("concave", "an increasing", "IHR") if sides[0] else ("convex", "a decreasing", "DHR")
    )
    if _deepest_dent(upright) > MINOR * largest + 0.5 / len(gaps):
        return (
            f"The points lie {place} the diagonal, though not on a {curve} curve. This suggests that a new"
            f" unit lasts {'longer' if sides[0] else 'less'} on average than a used one, with a hazard rate"
            " that need not be monotone."
        )
    return (
        f"The points lie {place} the diagonal on a roughly {curve} curve, which suggests {trend} hazard rate"
        f" ({work.notation.ageing_word(word)}), as in a Weibull law with shape"
        f" {'above' if sides[0] else 'below'} 1."
    )


def reading(work: Work, ordinates: Sequence[float]) -> str:
    r = len(ordinates) - 1
    if r < FEWEST_TO_READ:
        return f"With only {r} failures the plot has too few points to show a shape."
    gaps = [ordinate - i / r for i, ordinate in enumerate(ordinates)]
    largest, chance = max(map(abs, gaps)), _chance_distance(r - 1)
    if largest <= min(NEAR, chance):
        return (
            f"The points stay close to the diagonal (within ${about(round(largest + 0.005, 2))}$ of it),"
            " which suggests a constant hazard rate: the exponential law is a reasonable model."
        )
    doubt = f" With only {r} failures, an exponential sample could also stray this far."
    return _shape(work, gaps) + (doubt if largest < chance else "")


def _last_total(work: Work, data: LifeData, last: str, total: float) -> None:
    work.heading("Total time on test up to each failure")
    if not is_regular(data):
        work.say(
            "Each unit, failed or censored, counts for the time $x_j$ that it was observed, up to $t_{(i)}$:"
        )
        work.display(r"\tau(t_{(i)}) = \sum_{j=1}^{n} \min\{x_j, t_{(i)}\}")
        everything = sorted([*data.failures, *data.censored], key=float)
        index, body, count = "_{j=1}^{n}", r"\min\{x_j, t_{(r)}\}", data.n
        spelled = written_sum(lambda j: numeral(min(everything[j], data.failures[-1])), count, total)
    else:
        running = "$n$" if data.replaced else "$n - i + 1$"
        work.say(f"Between failures $i - 1$ and $i$ there are {running} units running. With $t_{{(0)}} = 0$,")
        work.display(
            rf"\tau(t_{{(0)}}) = 0, \qquad \tau(t_{{(i)}}) = \tau(t_{{(i-1)}}) + {spacing_latex(data)}"
        )
        index, body = f"_{{i=1}}^{{{last}}}", spacing_latex(data)
        spelled = written_sum(lambda i: spacing(data, i + 1), data.r, total, 4)
    whole = big_sum(index, body, total)
    chain = numbers_in(work.chain(rf"\tau(t_{{({last})}})").equals(whole, TOTAL_TIME), {whole: spelled})
    chain.equals(numeral(as_sympy(total)), rules.ARITHMETIC)


def _table(work: Work, data: LifeData, totals: Sequence[float], x_label: str, y_label: str) -> None:
    regular, rows = is_regular(data), []
    for i in table_rows(data.r + 1)[1:]:
        before, total, whole = (numeral(as_sympy(totals[j])) for j in (i - 1, i, -1))
        step = form("a + z" if i > 1 else "z", a=before, z=spacing(data, i)) if regular else total
        share = worked(form("a/b", a=total, b=whole), decimal(totals[i] / totals[-1]))
        rows.append([i, numeral(data.failures[i - 1]), decimal(i / data.r), worked(step, total), share])
    header = ["$i$", "$t_{(i)}$", x_label, r"$\tau(t_{(i)})$", y_label]
    work.table(header, [[0] * len(header), *rows])


@query
def ttt_plot(work: Work, data: LifeData, /) -> Result:
    """The scaled total time on test plot, with its table and its reading.

    The answer lists the ordinates from 0 to 1, one more than there are failures. Censored data are scaled
    by the total time at the last failure, and plotted against i/r for r failures.
    """
    data.need_times("a TTT plot", 2)
    totals, last = totals_at_failures(data), data.r_name
    if totals[-1] == 0:
        raise Refusal("a TTT plot needs a failure after time 0")
    data.introduce(work)
    _last_total(work, data, last, totals[-1])
    ordinates = [float(total / totals[-1]) for total in totals]
    x_label, y_label = f"$i/{last}$", rf"$\tau(t_{{(i)}})/\tau(t_{{({last})}})$"
    work.heading("Points of the TTT plot")
    censoring = (
        "" if data.is_complete else " As the data are censored, both axes are scaled by the last failure."
    )
    work.say(rf"We plot {y_label} against {x_label}, for $i = 0, 1, \ldots, {last}$.{censoring}")
    data.note_unused_end(work)
    _table(work, data, totals, x_label, y_label)
    points = series([i / data.r for i in range(data.r + 1)], ordinates, "joined" if data.r <= 60 else "line")
    words = reading(work, ordinates)
    plot = Plot((Series((0, 1), (0, 1), "guide"), points), x_label, y_label, (), (0, 1), (0, 1), square=True)
    work.figure(plot, f"TTT plot. {words}", "TTT plot, with the diagonal of the exponential law")
    work.heading("Reading of the plot")
    work.say(words)
    return Result([as_sympy(ordinate) for ordinate in ordinates])
