"""The ageing classes, and which of them implies which."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from sympy import Basic

Shape = Literal["IHR", "DHR", "constant", "bathtub", "upside_down", "other"]
Directions = tuple[int, ...]  # 1 for rising and -1 for falling

SHAPES: dict[Directions, Shape] = {
    (): "constant", (1,): "IHR", (-1,): "DHR", (-1, 1): "bathtub", (1, -1): "upside_down",
}  # fmt: skip

# Each class implies those after it.
WEARING = ("IHR", "IHRA", "NBUE")
IMPROVING = ("DHR", "DHRA", "NWUE")


@dataclass(frozen=True)
class Ageing:
    """The shape of a hazard rate on the support.

    It is not `proved` where only numerical evidence supports it. It is `delayed` if the support starts after
    zero, and has `conditions` if it depends on a free parameter.
    """

    shape: Shape
    proved: bool = True
    delayed: bool = False
    conditions: tuple[Basic, ...] = ()

    @property
    def classes(self) -> tuple[str, ...]:
        """The classes that certainly follow, strongest first."""
        if self.conditions:
            return ()
        wearing = WEARING if self.shape in ("IHR", "constant") else ()
        # A hazard rate that is zero at first has risen by the time it starts to fall.
        improving = IMPROVING if self.shape in ("DHR", "constant") and not self.delayed else ()
        return wearing + improving


def collapsed(directions: Iterable[int]) -> Directions:
    """The ways in which a hazard rate moves, in turn: level stretches and repeats are dropped."""
    return tuple(direction for direction, _ in groupby(filter(None, directions)))


def shape_of(directions: Iterable[int]) -> Shape:
    return SHAPES.get(collapsed(directions), "other")
