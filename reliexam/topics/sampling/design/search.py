"""The bounded search for a sample size that both kinds of design use."""

from bisect import bisect_left
from collections.abc import Callable

from reliexam.errors import Refusal


def first_size(suffices: Callable[[int], bool], least: int, most: int) -> int | None:
    """The first size from `least` to `most` that suffices, given that all larger ones do too."""
    step = 1
    while least <= most:
        last = min(least + step - 1, most)
        if suffices(last):
            return least + bisect_left(range(least, last), True, key=suffices)
        least, step = last + 1, 2 * step
    return None


def too_close(need: str) -> Refusal:
    return Refusal(
        f"these risk points need {need}, which is past the limit of the search; move aql and ltpd further"
        " apart, or allow larger risks"
    )
