"""How working refers to a result that the sheet has: by its place, with the rule `earlier_result`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from reliexam.derivation import rules
from reliexam.derivation.rules import Rule

T = TypeVar("T")


@dataclass(frozen=True)
class Place:
    """A question's number and a part's letter."""

    question: int = 1
    part: str = ""

    def cited_from(self, here: "Place") -> str:
        if self == here:
            return ""
        if not self.part:
            return f"Q{self.question}"
        return f"({self.part})" if self.question == here.question else f"{self.question}({self.part})"


def citation(place: str) -> Rule:
    """The rule for using a result of that part, or of this one if the place is empty."""
    return rules.EARLIER_RESULT.worded(f"the result of {place}" if place else "the result above", place)


@dataclass(frozen=True)
class Earlier(Generic[T]):
    """A result that is on the sheet. `rule` cites it; `place` is `(b)`, or empty within the same part."""

    value: T
    rule: Rule
    place: str

    @property
    def where(self) -> str:
        """For a sentence: `in (b)`, or `above`."""
        return f"in {self.place}" if self.place else "above"


def putting_in(places: Iterable[str], reason: str = "earlier results put in") -> Rule:
    """The rule for using the results of several parts, which are named over the sign if they are few."""
    named = sorted(set(places) - {""})
    return rules.EARLIER_RESULT.worded(reason, ", ".join(named) if len(named) < 3 else "")
