"""The total time on test: in all, and up to each failure."""

from sympy import Expr

from reliexam.derivation import Earlier, Result, Work, rule, rules
from reliexam.formula import Known, Label, form, resolve, terms
from reliexam.topics.catalogue import query
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.writing import big_sum, numbers_in, numeral, sum_of, sum_over

TOTAL_TIME = rule("total_time_on_test", "definition of the total time on test")
TAU = r"\tau"
SURVIVORS_LEFT_OUT = (
    "The units that had not failed were on test too: the total time must include their running time."
)


def failed_time(data: LifeData) -> Expr | None:
    """The total that a student gets who forgets the survivors; None if that cannot happen."""
    return sum_of(data.recorded) if data.recorded and not data.is_complete else None


def _derive(work: Work, data: LifeData) -> Result:
    data.introduce(work)
    work.heading("Total time on test")
    if data.stated_total is not None:
        work.chain(TAU).equals(numeral(data.total), rules.SUBSTITUTION)
        return Result(data.total, TAU)
    n, r, m = Known("n", data.n), Known("r", data.r), Known("m", len(data.withdrawn))
    spelled, parts = {}, []
    sums = (("i", data.r_name, "t_{(i)}", data.failures), ("j", "m", "c_j", data.withdrawn))
    for index, last, body, times in sums:
        if times and not data.replaced:
            total = sum_of(times)
            parts.append(big_sum(f"_{{{index}=1}}^{{{last}}}", body, total))
            spelled[parts[-1]] = sum_over(times, numeral, total, 10, data.has_counts)
    if data.scheme and data.survivors:
        end = Label("t_{(r)}" if data.stop_time is None else "t_0", data.end)
        left = "(n - r - m)" if data.withdrawn else "(n - r)"
        running = "n" if data.replaced or data.survivors == data.n else left
        parts.append(form(f"{running} t", n=n, r=r, m=m, t=end))
        spelled[end] = numeral(data.end)
    if data.replaced:
        work.say("A unit that fails is replaced at once, so $n$ units are running throughout the test.")
        if data.recorded:
            needed = "The earlier failure times play" if data.stop_time is None else "The failure times play"
            work.say(f"{needed} no part in the total.")
    chain = numbers_in(work.chain(Label(TAU, data.total)).equals(terms(parts), TOTAL_TIME), spelled)
    if len(parts) > 1:
        chain.equals(terms(numeral(resolve(part)) for part in parts), rules.ARITHMETIC)
    chain.equals(numeral(data.total), rules.ARITHMETIC)
    return Result(data.total, TAU)


def total_time_of(work: Work, data: LifeData) -> Earlier[Result]:
    """The total time on test, derived unless the sheet has it."""
    return work.once(("total time on test", data), lambda: _derive(work, data))


def totals_at_failures(data: LifeData) -> list[float]:
    """The total time on test up to each failure, after a 0 for the start."""
    import numpy as np

    failures = np.array([float(time) for time in data.failures])
    if data.replaced:
        return [0.0, *(data.n * failures)]
    observed = np.sort([*failures, *map(float, data.withdrawn)])
    ended = np.searchsorted(observed, failures, side="right")
    return [0.0, *(np.cumsum(observed)[ended - 1] + (data.n - ended) * failures)]


def is_regular(data: LifeData) -> bool:
    """Whether no unit was censored before the last failure."""
    return all(time >= data.failures[-1] for time in data.withdrawn)


def spacing_latex(data: LifeData) -> str:
    """The time on test between two failures of a regular sample."""
    running = "n" if data.replaced else "(n - i + 1)"
    return rf"{running}\,[t_{{(i)}} - t_{{(i-1)}}]"


def spacing(data: LifeData, i: int) -> Expr:
    """That time for failure i, counting from 1, with its numbers put in."""
    before = numeral(data.failures[i - 2]) if i > 1 else 0
    running = data.n if data.replaced else data.n - i + 1
    return form("k × (b - a)", k=running, a=before, b=numeral(data.failures[i - 1]))


@query
def total_time_on_test(work: Work, data: LifeData, /) -> Result:
    """The time that all units together spent on test, whether they failed or not."""
    if (partial := failed_time(data)) is not None:
        work.slip(SURVIVORS_LEFT_OUT, lambda: partial)
    return total_time_of(work, data).value
