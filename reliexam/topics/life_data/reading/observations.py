"""Times with their status and their counts, from a spec's lists or from a table."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.derivation import as_number
from reliexam.derivation.arguments import DataColumn, DataTable, Exceeded
from reliexam.errors import Refusal
from reliexam.formula import plain, resolve, unknowns
from reliexam.topics.life_data.reading.status import failure_flags
from reliexam.topics.life_data.reading.unnamed_columns import check_unnamed

NO_COLUMN = "none"


@dataclass(frozen=True)
class Observation:
    """`at` leads from the model's keys to where it was given."""

    time: Expr
    failed: bool
    count: int
    at: tuple[str | int, ...]


def settled(formula: Expr) -> Expr:
    return resolve(formula) if unknowns(formula) else as_number(formula)


def from_lists(
    times: Sequence[Expr | Exceeded], censored: Sequence[Expr | Exceeded], counts: Sequence[int] | None
) -> list[Observation]:
    """`counts` go with `times`, and may go on with `censored`."""
    lists = {"times": times, "censored": censored}
    given = [(key, i, time) for key, listed in lists.items() for i, time in enumerate(listed)]
    if counts is not None and len(counts) not in (len(times) or len(given), len(given)):
        more = f", or {len(given)} to count the censored ones too" if times and censored else ""
        raise Refusal(
            f"'counts' has {len(counts)} entries; give {len(times) or len(given)}, one for each time{more}",
            at=("counts",),
        )
    observations = []
    for place, (key, index, entry) in enumerate(given):
        time = entry.bound if isinstance(entry, Exceeded) else entry
        time = time if time.is_Rational else settled(time)
        if not time.is_Number or not time.is_finite:
            raise Refusal(f"each of '{key}' must be a finite number, not {plain(time)}", at=(key, index))
        failed = key == "times" and not isinstance(entry, Exceeded)
        count = counts[place] if counts and place < len(counts) else 1
        observations.append(Observation(time, failed, count, (key, index)))
    return observations


def _counts(column: DataColumn) -> list[int]:
    numbers = column.numbers()
    for cell, number in zip(column.cells, numbers, strict=True):
        if number < 0 or number != number.to_integral():
            raise cell.error(f"a count of units must be a whole number, zero or more, not {cell.text}")
    return list(map(int, numbers))


def from_table(
    table: DataTable, sheet: str, column: str, status: str | None, failed: str | None, counts: str | None
) -> tuple[list[Observation], list[str]]:
    """The rows in the table's order, and remarks for the sheet on what had to be assumed."""
    keys = {"status": status, "counts": counts}
    names = {key: name for key, name in keys.items() if name and name.lower() != NO_COLUMN}
    if failed is not None and "status" not in names:
        raise Refusal("'failed' goes with a 'status' column; name one", at=("failed",))
    (times, *beside), others = table.columns_and_others(sheet, column=column, **names)
    named, numbers = dict(zip(names, beside, strict=True)), times.bounded_numbers()
    if not numbers:
        raise Refusal(f"the column '{times.heading}' is empty", at=("column",))
    for cell, (time, _) in zip(times.cells, numbers, strict=True):
        if time < 0:
            raise cell.error(
                f"a time cannot be negative, as {cell.text} is; mark a censored time with a plus"
            )
    remarks = check_unnamed(others, status=status is None, counts=counts is None)
    flags = [not exceeded for _, exceeded in numbers]
    if "status" in named:
        stated = failure_flags(named["status"], failed, remarks)
        for cell, unmarked, is_failure in zip(times.cells, flags, stated, strict=True):
            if is_failure and not unmarked:
                raise cell.error(f"{cell.text} is a censored time, but its status is a failure; mend one")
        flags = stated
    sizes = _counts(named["counts"]) if "counts" in named else [1] * len(numbers)
    observations = [
        Observation(sympy.Rational(*time.as_integer_ratio()), flag, size, ("file",))
        for (time, _), flag, size in zip(numbers, flags, sizes, strict=True)
    ]
    return observations, remarks
