"""`type: life_data`, and the tests that its keys agree with each other."""

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr

from reliexam.derivation.arguments import Count, DataFile, ObservedTime, Positive, PositiveCount
from reliexam.errors import Refusal
from reliexam.formula import plain, unknowns
from reliexam.topics.catalogue import model_type
from reliexam.topics.life_data.data import LifeData, Scheme
from reliexam.topics.life_data.reading.observations import Observation, from_lists, from_table, settled
from reliexam.topics.life_data.writing import counted, numeral

MOST_UNITS = 1_000_000


@dataclass(frozen=True)
class LifeTest:
    """How many units were put on test, and when the test stopped."""

    units: PositiveCount | None = None
    stop_at_failure: PositiveCount | None = None
    stop_at_time: Positive | None = None
    replacement: bool = False


def _text(time: Expr) -> str:
    return plain(numeral(time))


def _each_unit(observations: Sequence[Observation], failed: bool) -> tuple[Expr, ...]:
    return tuple(time for o in observations if o.failed == failed for time in [o.time] * o.count)


def _scheme(test: LifeTest, has_total: bool) -> Scheme:
    if (test.stop_at_failure is None) == (test.stop_at_time is None):
        raise Refusal("a test needs either 'stop_at_failure' or 'stop_at_time', and not both", at=("test",))
    if test.units is None and not has_total:
        raise Refusal("a test needs 'units', the number of units at its start", at=("test",))
    if (test.units or 0) > MOST_UNITS:
        raise Refusal(f"too many units: the limit is {MOST_UNITS}", at=("test", "units"))
    stop_time = None if test.stop_at_time is None else settled(test.stop_at_time)
    return Scheme(test.units, stop_time, test.replacement)


def _check_test(data: LifeData, test: LifeTest, observations: Sequence[Observation]) -> None:
    if test.stop_at_failure not in (None, data.r):
        raise Refusal(
            f"the test stops at failure {test.stop_at_failure}, but the data have"
            f" {counted(data.r, 'failure')}",
            at=("test", "stop_at_failure"),
        )
    if data.replaced and data.withdrawn:
        raise Refusal(
            "a test with replacement keeps all of its units running; remove the 'censored' times",
            at=next(o.at for o in observations if not o.failed),
        )
    if data.n and data.survivors < 0:
        raise Refusal(
            f"the data are of {data.r + len(data.withdrawn)} units, but the test has {data.n} and"
            " replaces none",
            at=("test", "units"),
        )
    fixed_total = test.stop_at_time is not None and data.replaced
    if not data.has_times and data.stated_total is None and not fixed_total:
        raise Refusal("this test needs its failure 'times', or its 'total_time'", at=("test",))
    last = max((o for o in observations if o.count), key=lambda o: float(o.time), default=None)
    if last and data.end.is_Number and last.time > data.end:
        raise Refusal(
            f"the time {_text(last.time)} is after the end of the test, at {_text(data.end)}", at=last.at
        )


def _check_total(data: LifeData, total: Expr) -> None:
    """A stated total must be one that the other keys allow."""
    if data.stated_total is None:
        least = most = data.total
        if unknowns(total - data.total):
            raise Refusal(
                f"total_time would play no part, since the other keys make it {_text(data.total)}; remove it",
                at=("total_time",),
            )
    elif data.n and data.stop_time is not None:
        least, most = data.survivors * data.end, data.n * data.end
    else:
        return
    if (total - least * (1 - 1e-9)).is_negative or (total - most * (1 + 1e-9)).is_positive:
        allowed = _text(most) if least == most else f"between {_text(least)} and {_text(most)}"
        raise Refusal(
            f"total_time is {_text(total)}, but the other data make it {allowed}; mend or remove it",
            at=("total_time",),
        )


def _count(failures: int | None, recorded: int | None, test: LifeTest | None) -> int:
    """The number of failures, from whichever keys give it."""
    if failures is not None and recorded not in (None, failures):
        raise Refusal(f"failures is {failures}, but there are {recorded} failure times", at=("failures",))
    for count in (recorded, failures, test.stop_at_failure if test else None):
        if count is not None:
            return count
    raise Refusal("life data need 'times', a 'file', or 'failures' (which may be 0) with 'total_time'")


@model_type("life_data")
def life_data(
    *,
    times: list[ObservedTime] | None = None,
    censored: list[ObservedTime] | None = None,
    counts: list[Count] | str | None = None,
    file: DataFile | None = None,
    column: str | None = None,
    status: str | None = None,
    failed: str | None = None,
    sheet: str | None = None,
    failures: Count | None = None,
    total_time: Positive | None = None,
    test: LifeTest | None = None,
) -> LifeData:
    """Observed lifetimes: failure `times` and right-`censored` times, in any order.

    A plus, as in `200+`, also marks a censored time. `counts` says how many units each time stands for.

    Or a CSV or xlsx `file`, with the heading or position of its `column` of times, of its `counts` and, if
    some are censored, of its `status` column (1/0, F/S/C, failed/censored, true/false; or the code of a
    failure in `failed`). `status: none` and `counts: none` say that the file has no such column.
    `sheet` picks a workbook's sheet. Or just the number of `failures` and the `total_time` on test.

    `test` describes a censored test: `units`, `stop_at_failure` or `stop_at_time`, and `replacement`.
    Its times count from its start, and its survivors are censored when it stops.
    """
    for key, given in (("column", column), ("status", status), ("sheet", sheet)):
        if given is not None and file is None:
            raise Refusal(f"'{key}' goes with 'file'; add that", at=(key,))
    if failed is not None and status is None:
        raise Refusal("'failed' goes with 'status'; add that", at=("failed",))
    listed = times is not None or censored is not None
    if file is not None:
        if listed:
            raise Refusal("give either a 'file', or 'times' and 'censored', and not both", at=("file",))
        if isinstance(counts, list):
            raise Refusal("with a 'file', 'counts' must be a column's heading or position", at=("counts",))
        observations, remarks = from_table(file, sheet or "", column or "", status, failed, counts)
        listed = True
    elif isinstance(counts, str) or (counts is not None and not listed):
        raise Refusal("'counts' must be a list beside 'times', or name a column of a 'file'", at=("counts",))
    else:
        observations, remarks = from_lists(times or (), censored or (), counts), []
    if sum(observation.count for observation in observations) > MOST_UNITS:
        raise Refusal(f"too many units: the limit is {MOST_UNITS}", at=("counts",))
    total = None if total_time is None else settled(total_time)
    recorded = _each_unit(observations, failed=True)
    data = LifeData(
        _count(failures, len(recorded) if listed else None, test),
        recorded,
        _each_unit(observations, failed=False),
        _scheme(test, total is not None and not listed) if test else None,
        None if listed else total,
        has_counts=any(observation.count > 1 for observation in observations),
        remarks=tuple(remarks),
    )
    if test:
        _check_test(data, test, observations)
    elif not listed and total is None:
        raise Refusal("'failures' needs 'total_time', or a 'test'", at=("failures",))
    if data.total == 0:
        raise Refusal("these data hold no time on test; give at least one positive time", at=("times",))
    if total is not None:
        _check_total(data, total)
    return data
