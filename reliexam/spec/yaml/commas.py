"""Commas inside numbers, which YAML's `[ ]` takes for the end of an item."""

import re
from collections.abc import Sequence

REMEDY = "write decimals with a point, no thousands separator, and a space after each comma"

_MEASUREMENTS = ("times", "censored", "samples", "means", "ranges", "sds", "values")
_NUMBER = re.compile(r"[-−]?([0-9]{1,15}(?:\.[0-9]{1,15})?)\+?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?")
_DECIMAL = re.compile(r"[0-9]+,[0-9]+")


def _distance(number: float, others: Sequence[float]) -> float:
    """The factor by which a number lies outside the range of the others."""
    return max(1, number / max(others), min(others) / number) if number else float("inf")


def _may_be_one(run: Sequence[str], others: Sequence[float], key: str) -> bool:
    """A space may just have been forgotten, so the run must also be plausible beside the other items."""
    typed = ",".join(run)
    if _THOUSANDS.fullmatch(typed):
        return len(run[0]) == 1 or not others or _distance(float("".join(run)), others) <= 100
    if key not in _MEASUREMENTS or not others or not _DECIMAL.fullmatch(typed):
        return False
    whole, fraction = map(float, run)
    apart = max(_distance(whole, others), _distance(fraction, others))
    return (not whole or fraction < whole) and apart > 2 * _distance(float(".".join(run)), others)


def split_number(runs: Sequence[Sequence[str]], key: str) -> int | None:
    """The index of a run that looks like one number, as `1,200` does in `[850, 1,200, 990]`.

    A run holds the items that only a comma parts, with no space.
    """
    numbers = {
        index: [number[1] for number in found if number]
        for index, run in enumerate(runs)
        if all(found := [_NUMBER.fullmatch(text) for text in run])
    }
    alone = [float(run[0]) for run in numbers.values() if len(run) == 1 and float(run[0])]
    ends = [min(alone), max(alone)] if alone else []
    return next((i for i, run in numbers.items() if len(run) > 1 and _may_be_one(run, ends, key)), None)
