"""Samples on paper: exact times, long sums and long tables, at a cost that does not grow with the sample."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Chain
from reliexam.derivation.figures import Series
from reliexam.derivation.work import LONGEST_TABLE
from reliexam.formula import Binding, Known, Label, decimal, elided, form, latex, terms
from reliexam.formula.print.style import current_style
from reliexam.formula.tree import written as w

EXACT_DIGITS = 12  # a time with no more digits is written in full
LONGEST_CHECKED_SUM = 60  # terms that are added up again when a step is verified
MOST_POINTS = 300  # of one series in a figure
USUAL_DIGITS = 4  # of a number in a comment


def numeral(time: Expr) -> Expr:
    """A time, or a sum of times, with all of its digits."""
    if not time.is_Number:
        return time
    in_full = decimal(time, EXACT_DIGITS)
    return decimal(time) if in_full.has(w.Rounded) else in_full


def time_latex(time: Expr) -> str:
    return latex(numeral(time), small=True)


def known(name: str, number: Any) -> Expr:
    """A named number, which is never written as a fraction such as 643/25; an unknown stands for itself."""
    number = w.as_sympy(number)
    if not number.is_Number:
        return number
    return Known(name, number if number.is_Integer or current_style().typed else number.evalf(30))


def about(number: Any) -> str:
    """LaTeX for a number in a comment."""
    return latex(decimal(number, min(USUAL_DIGITS, current_style().digits)))


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def total_of(numbers: Iterable[float]) -> float:
    """A sum of doubles, which is 0 if the terms cancel to within their last bits."""
    listed = list(numbers)
    total = math.fsum(listed)
    return total if abs(total) > 1e-13 * math.fsum(map(abs, listed)) else 0.0


def big_sum(index: str, body: str, meaning: Any) -> Label:
    r"""`\sum` with its limits, such as `_{i=1}^{n}`, and its value."""
    return Label(rf"\sum{index} {body}", meaning, Binding.OPERATOR)


def written_sum(term: Callable[[int], Any], count: int, total: Any, longest: int = 6) -> Expr:
    """`term(0) + term(1) + ...`, with an ellipsis past `longest` terms."""
    if count <= LONGEST_CHECKED_SUM:
        return elided(terms(map(term, range(count))), longest=longest) if count > 1 else term(0)
    ends = terms(map(term, [*range(longest), count - 1]))
    return Label(latex(elided(ends, longest=longest)), total, Binding.SUM)


def tally(times: Iterable[Expr]) -> list[tuple[Expr, int]]:
    """The distinct times in order, each with how often it occurs."""
    return sorted(Counter(times).items(), key=lambda entry: float(entry[0]))


def in_order(times: Iterable[Expr]) -> list[Expr]:
    return [each for time, count in tally(times) for each in [time] * count]


def sum_of(times: Iterable[Expr]) -> Expr:
    return sympy.Add(*(count * time for time, count in Counter(times).items()))


def sum_over(
    times: Sequence[Expr], term: Callable[[Expr], Expr], total: Any, longest: int, grouped: bool
) -> Expr:
    """A term for each time, or, if they are `grouped`, for each distinct one with its count as a factor."""
    if not grouped:
        return written_sum(lambda i: term(times[i]), len(times), total, longest)
    groups = tally(times)

    def multiple(i: int) -> Expr:
        time, count = groups[i]
        return term(time) if count == 1 else form("k × x", k=count, x=term(time))

    return written_sum(multiple, len(groups), total, longest)


def written_list(times: Sequence[Expr], longest: int) -> str:
    """LaTeX for the times, parted by commas, with an ellipsis past `longest`."""
    if len(times) > longest:
        return rf"{written_list(times[:6], 6)},\ \ldots,\ {written_list(times[-2:], 2)}"
    return r",\ ".join(map(time_latex, times))


def numbers_in(chain: Chain, spelled: Mapping[Basic, Expr] | None = None) -> Chain:
    """Add the line with a number for each label and known symbol, or else what `spelled` has for it."""
    labels = (part for part in w.visible(chain.line) if isinstance(part, Label) and part.meaning.is_Number)
    return chain.put_in({label: decimal(label.meaning) for label in labels} | dict(spelled or {}))


def worked(formula: Expr, shown: Expr) -> str:
    """A table's cell: a formula and its value."""
    if latex(formula) == latex(shown):
        return f"${latex(shown)}$"
    sign = r"\approx" if sympy.Tuple(formula, shown).has(w.Rounded) else "="
    return f"${latex(formula, small=True)} {sign} {latex(shown)}$"


def table_rows(count: int) -> list[int]:
    """The rows that are worth writing, since a long table keeps only its two ends."""
    return [*range(min(count, LONGEST_TABLE)), *range(max(LONGEST_TABLE, count - LONGEST_TABLE // 2), count)]


def series(x: Sequence[float], y: Sequence[float], kind: Any, label: str = "") -> Series:
    """A series for a plot; a large sample is thinned, except in its tails."""
    count, tail = len(x), MOST_POINTS // 10
    stride = math.ceil(count / MOST_POINTS)
    kept = [i for i in range(count) if i % stride == 0 or not tail <= i < count - tail]
    return Series(tuple(float(x[i]) for i in kept), tuple(float(y[i]) for i in kept), kind, label)
