"""Which states lead to which: communicating classes and their periods."""

import math
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property


def distances(
    links: Sequence[Sequence[int]], sources: Iterable[int], stop: Collection[int] = ()
) -> dict[int, int]:
    """The fewest steps to each state that can be reached. A path may end in `stop`, but not go on."""
    found = dict.fromkeys(sources, 0)
    queue = list(found)
    for i in queue:
        for j in () if i in stop else links[i]:
            if j not in found:
                found[j] = found[i] + 1
                queue.append(j)
    return found


class Graph:
    def __init__(self, successors: Sequence[Sequence[int]]) -> None:
        self.successors = successors
        self.predecessors: list[list[int]] = [[] for _ in successors]
        for i, targets in enumerate(successors):
            for j in targets:
                self.predecessors[j].append(i)

    def reached(self, sources: Iterable[int], stop: Collection[int] = ()) -> set[int]:
        return set(distances(self.successors, sources, stop))

    def leading_to(self, targets: Iterable[int], avoiding: Collection[int] = ()) -> set[int]:
        return set(distances(self.predecessors, targets, avoiding)) - set(avoiding)

    @cached_property
    def classes(self) -> list[list[int]]:
        classes: list[list[int]] = []
        placed: set[int] = set()
        for i in range(len(self.successors)):
            if i not in placed:
                classes.append(sorted(self.reached([i]) & self.leading_to([i])))
                placed.update(classes[-1])
        return classes

    def way_out(self, states: Sequence[int]) -> tuple[int, int] | None:
        inside = set(states)
        return next(((i, j) for i in states for j in self.successors[i] if j not in inside), None)

    def period(self, states: Sequence[int]) -> int:
        """The greatest common divisor of the lengths of a class's cycles; 0 if it has none."""
        inside, depth = set(states), distances(self.successors, states[:1])
        return math.gcd(*(depth[i] + 1 - depth[j] for i in states for j in self.successors[i] if j in inside))

    def as_line(self, states: Sequence[int]) -> list[int] | None:
        """A closed class in order, if every move is to a neighbour on a line."""
        degrees = {i: len({*self.successors[i], *self.predecessors[i]} & set(states) - {i}) for i in states}
        ends = [i for i in states if degrees[i] == 1]
        if len(ends) != 2 or max(degrees.values()) > 2:
            return None
        return list(distances(self.successors, ends[:1]))
