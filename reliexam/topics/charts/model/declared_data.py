"""Checking the data that a chart is declared with."""

from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr

from reliexam.derivation import as_number
from reliexam.errors import Refusal
from reliexam.formula import plain, unknowns
from reliexam.topics.charts.model.chart import Data, Numbers
from reliexam.topics.charts.model.kinds import Kind

MOST_SAMPLES = 2_000


def numbers_of(given: Sequence[Expr] | None, *at: str | int) -> Numbers:
    if given is None:
        return ()
    if not 0 < len(given) <= MOST_SAMPLES:
        raise Refusal(f"{at[0]} must hold from 1 to {MOST_SAMPLES} numbers, not {len(given)}", at)
    for index, item in enumerate(given):
        if not item.is_Rational and (unknowns(item) or not as_number(item).is_finite):
            raise Refusal(f"{at[0]} must hold finite numbers, and {plain(item)} is not one", (*at, index))
    return tuple(item if item.is_Rational else as_number(item) for item in given)


def measured(samples: list[list[Expr]]) -> Data:
    if not 0 < len(samples) <= MOST_SAMPLES:
        raise Refusal(f"samples must hold from 1 to {MOST_SAMPLES} rows, not {len(samples)}", ("samples",))
    lengths = [len(row) for row in samples]
    usual = max(lengths, key=lengths.count)
    for index, length in enumerate(lengths):
        if length != usual:
            raise Refusal(
                f"sample {index + 1} has {length} measurement{'s' * (length != 1)}, but sample"
                f" {lengths.index(usual) + 1} has {usual}; all samples must be of the same size",
                ("samples", index),
            )
    return Data.measured(tuple(numbers_of(row, "samples", index) for index, row in enumerate(samples)))


def summarised(**given: Sequence[Expr] | None) -> Data:
    """From one number for each sample: `means`, `ranges`, `sds`, `counts`, and the sizes `n`."""
    series = {key: numbers_of(numbers, key) for key, numbers in given.items()}
    present = [key for key in series if series[key]]
    for key in present:
        if len(series[key]) != len(series[present[0]]):
            raise Refusal(
                f"{key} has {len(series[key])} entries, but {present[0]} has {len(series[present[0]])};"
                " give one of each for every sample",
                (key,),
            )
    variances = tuple(sd**2 for sd in series["sds"])
    return Data((), series["means"], series["ranges"], variances, series["counts"], series["n"])


def check_counts(counts: Numbers, sizes: Numbers, kind: Kind) -> None:
    for index, (count, size) in enumerate(zip(counts, sizes, strict=False)):
        if not count.is_Integer:
            raise Refusal(f"counts must be whole numbers, not {plain(count)}", ("counts", index))
        if kind.watches == "p" and count > size:
            raise Refusal(
                f"sample {index + 1} has {count} nonconforming items, more than its size {size};"
                " correct the count, or give the sample size as n",
                ("counts", index),
            )


def check_values(values: Numbers, n: Expr, kind: Kind) -> None:
    most = {"p": 1, "np": n}.get(kind.name)
    is_signed = kind.watches == "mean" or kind.name == "mr"
    for index, value in enumerate(values):
        if (value < 0 and not is_signed) or (most is not None and value > most):
            allowed = "zero or more" if most is None else f"from 0 to {most}"
            hint = "; give numbers of nonconforming items as counts" if kind.name == "p" else ""
            raise Refusal(
                f"the values of the {kind.name} chart must be {allowed}, not {plain(value)}{hint}",
                ("values", index),
            )


def plotted(kind: Kind, values: Numbers, sizes: Numbers) -> Data:
    """The plotted points, as the data of a chart that has no others."""
    data = Data(are_values=True)
    if kind.per_unit:
        return replace(data, counts=tuple(value * size for value, size in zip(values, sizes, strict=False)))
    if kind.counts:
        return replace(data, counts=values)
    if kind.watches == "mean" or kind.name == "mr":
        return replace(data, means=values)
    if kind.name == "r":
        return replace(data, ranges=values)
    return replace(data, variances=tuple(value**2 for value in values) if kind.name == "s" else values)


def without(data: Data, exclude: list[int]) -> Data:
    for index, number in enumerate(exclude):
        if not 1 <= number <= len(data):
            there = f"they are numbered from 1 to {len(data)}" if data else "the chart has no data"
            raise Refusal(f"there is no sample {number} to exclude: {there}", ("exclude", index))
        if number in exclude[:index]:
            raise Refusal(f"sample {number} is excluded twice; remove one", ("exclude", index))
    if exclude and len(exclude) == len(data):
        raise Refusal("every sample is excluded; keep some to estimate from", ("exclude",))
    return replace(data, excluded=tuple(sorted(exclude)))
