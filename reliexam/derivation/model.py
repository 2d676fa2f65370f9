"""What every model in `given` has in common."""

from typing import Any, TypeVar

from sympy import Basic

from reliexam.derivation.work import Work
from reliexam.errors import Refusal

M = TypeVar("M", bound="Model")


class Model:
    """A model keeps its identity while nothing that it is made of changes, so it can key `Work.once`."""

    noun = "a model"  # for messages: "mean(...) needs a lifetime"
    name = ""  # its name in the spec, if it has one

    def view(self, kind: type[M]) -> M | None:
        """This model as one of another kind, as a system with lifetimes is a lifetime.

        An override returns the same object each time, and refuses if a key is missing for that view.
        """
        return self if isinstance(self, kind) else None

    def restrictions(self) -> list[Basic]:
        """What its symbols must meet, beyond the ranges of its keys, when they are given values later."""
        return []

    def show(self, work: Work) -> None:
        """Put the model's data in a question's statement."""
        raise Refusal(f"{self.noun} has no data to show; show a figure of it instead")

    def summary(self) -> dict[str, Any]:
        """For a model that a query returns (a fit, a designed plan): the mapping that is its answer."""
        raise Refusal(f"{self.noun} is no answer; ask a query about it (see `reliexam queries`)")
