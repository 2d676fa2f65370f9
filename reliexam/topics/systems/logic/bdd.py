"""Binary decision diagrams: a structure function stored so that its cost follows its structure, not 2^n."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from reliexam.errors import Refusal
from reliexam.topics.systems.logic.structure import SINK, SOURCE, Gate, Network, Structure, Vertex, components

T = TypeVar("T")
MOST_OPERATIONS, MOST_FRONTIERS = 500_000, 60_000
TOO_DENSE = "this system is too densely connected to analyse exactly; split it into subsystems"
BOTTOM = 10**6  # the level of the two leaves

Node = tuple[int, int, int]  # a component's level; the node to go to if it has failed, and if it works
Frontier = frozenset[frozenset[Vertex]]  # groups of vertices still to come that are joined already
LEAVES: tuple[Node, ...] = ((BOTTOM, 0, 0), (BOTTOM, 1, 1))


@dataclass(frozen=True)
class Bdd:
    """Nodes 0 and 1 are the leaves, and each other node follows those that it points to."""

    names: tuple[str, ...]
    nodes: tuple[Node, ...]
    root: int

    def fold(self, failed: T, working: T, combine: Callable[[int, T, T], T]) -> T:
        """Work up from the leaves: `combine(level, low, high)` gives each node's value."""
        return self._folded(failed, working, combine)[self.root]

    def _folded(self, failed: T, working: T, combine: Callable[[int, T, T], T]) -> list[T]:
        values = [failed, working]
        for level, low, high in self.nodes[2:]:
            values.append(combine(level, values[low], values[high]))
        return values

    @cached_property
    def relevant(self) -> tuple[str, ...]:
        return tuple(self.names[level] for level in sorted({node[0] for node in self.nodes[2:]}))

    def probability(self, chances: Sequence[Any]) -> Any:
        """That the function is 1, from its components' chances in the order of `names`; in any arithmetic."""
        return self.fold(0, 1, lambda level, low, high: low + chances[level] * (high - low))

    def lifetime(self, times: Sequence[Any], at_once: Any, never: Any) -> Any:
        """When the function drops to 0, from the times at which its components do."""
        return self.fold(at_once, never, lambda level, low, high: max(low, min(times[level], high)))

    def holds_for(self, working: Sequence[str]) -> bool:
        index = self.root
        while index > 1:
            level, low, high = self.nodes[index]
            index = high if self.names[level] in working else low
        return index == 1

    def example(self) -> list[str]:
        """Some components that make the function 1 while all others have failed."""
        working, index = [], self.root
        while index > 1:
            level, low, high = self.nodes[index]
            working += [] if low else [self.names[level]]
            index = low or high
        return working

    def gradient(
        self, chances: Sequence[Any], reduced: Callable[[Any], Any] = lambda x: x
    ) -> tuple[Any, list[Any]]:
        """The probability and all of its partial derivatives, in one pass up and one down."""
        values = self._folded(0, 1, lambda level, low, high: reduced(low + chances[level] * (high - low)))
        reach, slopes = [0] * len(self.nodes), [0] * len(self.names)
        reach[self.root] = 1
        for index in range(len(self.nodes) - 1, 1, -1):
            level, low, high = self.nodes[index]
            here = reduced(reach[index])
            upper = here * chances[level]
            reach[high] += upper
            reach[low] += here - upper
            slopes[level] += here * (values[high] - values[low])
        return values[self.root], [reduced(slope) for slope in slopes]

    def given(self, states: Mapping[str, bool]) -> "Bdd":
        """The function of the other components, when these are in these states."""
        builder = BddBuilder([name for name in self.names if name not in states])

        def combine(level: int, low: int, high: int) -> int:
            name = self.names[level]
            if name in states:
                return high if states[name] else low
            return builder.node(builder.levels[name], low, high)

        return builder.finish(self.fold(0, 1, combine))

    @cached_property
    def dual(self) -> "Bdd":
        """The system's failure as a function of its components' failures."""
        builder = BddBuilder(self.names)
        return builder.finish(self.fold(1, 0, lambda level, low, high: builder.node(level, high, low)))

    @cached_property
    def smallest(self) -> int:
        """The fewest components that make the function 1."""
        return self.fold(BOTTOM, 0, lambda _, low, high: min(low, high + 1))

    @cached_property
    def coefficients(self) -> list[int]:
        """Of the probability as a polynomial in one common chance, from the constant term up."""
        # At a huge power of two, the coefficients are the digits of the polynomial's value.
        base = 1 << (2 * len(self.names) + 2)
        packed, digits = self.probability([base] * len(self.names)), []
        for _ in range(len(self.names) + 1):
            packed, digit = divmod(packed + base // 2, base)
            digits.append(digit - base // 2)
        return digits

    @cached_property
    def counts(self) -> list[int]:
        """How many sets of 0, 1, ..., n components make the function 1."""
        n = len(self.names)
        return [
            sum(
                c * math.comb(n - power, size - power)
                for power, c in enumerate(self.coefficients[: size + 1])
            )
            for size in range(n + 1)
        ]


def _advanced(frontier: Frontier, vertex: Vertex, ahead: frozenset[Vertex] | None) -> Frontier | int:
    """Past a vertex that has failed (None), or works and leads on; 1 or 0 once the system is settled."""
    touching = [group - {vertex} for group in frontier if vertex in group]
    groups = [group for group in frontier if vertex not in group]
    groups += touching if ahead is None else [ahead.union(*touching)]
    powered = next(group for group in groups if SOURCE in group)
    if SINK in powered or len(powered) == 1:
        return int(SINK in powered)
    return frozenset(group for group in groups if len(group) > 1)


class BddBuilder:
    """Makes functions of components in a fixed order; a function is the number of its top node."""

    def __init__(self, names: Sequence[str]) -> None:
        self.levels = {name: level for level, name in enumerate(names)}
        self.nodes = list(LEAVES)
        self._numbers: dict[Node, int] = {}
        self._choices: dict[Node, int] = {}

    def stored(self, node: Node) -> int:
        number = self._numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number

    def node(self, level: int, low: int, high: int) -> int:
        return low if low == high else self.stored((level, low, high))

    def choice(self, test: int, then: int, otherwise: int) -> int:
        """If-then-else, from which all other operations are made."""
        if test < 2 or then == otherwise:
            return then if test else otherwise
        if then == 1 and otherwise == 0:
            return test
        found = self._choices.get(key := (test, then, otherwise))
        if found is None:
            if len(self._choices) > MOST_OPERATIONS:
                raise Refusal(TOO_DENSE)
            (f, f0, f1), (g, g0, g1), (h, h0, h1) = self.nodes[test], self.nodes[then], self.nodes[otherwise]
            top = min(f, g, h)
            low = self.choice(
                f0 if f == top else test, g0 if g == top else then, h0 if h == top else otherwise
            )
            high = self.choice(
                f1 if f == top else test, g1 if g == top else then, h1 if h == top else otherwise
            )
            found = self._choices[key] = self.node(top, low, high)
        return found

    def at_least(self, k: int, parts: Sequence[int]) -> int:
        # enough[j]: at least j of the parts seen so far. Only the j that can still matter are kept up.
        enough = [1] + [0] * k
        for seen, part in enumerate(reversed(parts), 1):
            for j in range(min(k, seen), max(0, k - (len(parts) - seen) - 1), -1):
                enough[j] = self.choice(part, enough[j - 1], enough[j])
        return enough[k]

    def of(self, structure: Structure) -> int:
        match structure:
            case str():
                return self.node(self.levels[structure], 0, 1)
            case Gate():
                return self.at_least(structure.k, [self.of(part) for part in structure.parts])
            case Network():
                return self._connected(structure)
        return self.of(structure.whole)

    def _connected(self, network: Network) -> int:
        """Sweep from the source, keeping only how the vertices still to come are joined by those behind."""
        around = network.neighbours()
        order = [vertex for vertex in network.reached() if vertex not in (SOURCE, SINK)]
        start: Frontier = frozenset([frozenset([SOURCE, *around[SOURCE]])])
        behind: set[Vertex] = {SOURCE}
        layers: list[dict[Frontier, list[Frontier | int]]] = []
        frontiers = [start]
        for vertex in order:
            behind.add(vertex)
            ahead = frozenset(around[vertex]) - behind
            cases = (None, ahead) if isinstance(vertex, str) else (ahead,)
            layers.append({old: [_advanced(old, vertex, case) for case in cases] for old in frontiers})
            following = (new for both in layers[-1].values() for new in both if not isinstance(new, int))
            frontiers = list(dict.fromkeys(following))
            if sum(map(len, layers)) > MOST_FRONTIERS:
                raise Refusal(TOO_DENSE)
        below: dict[Frontier | int, int] = {}
        for vertex, layer in zip(order[::-1], layers[::-1], strict=True):
            nodes, state = below | {0: 0, 1: 1}, self.of(vertex) if isinstance(vertex, str) else 1
            below = {old: self.choice(state, nodes[new[-1]], nodes[new[0]]) for old, new in layer.items()}
        return below[start]

    def finish(self, root: int) -> Bdd:
        """The function alone, numbered so that equal functions of the same components are equal."""
        numbers, nodes, pending = {0: 0, 1: 1}, list(LEAVES), [root]
        while pending:
            level, low, high = self.nodes[current := pending.pop()]
            if current in numbers:
                continue
            if low in numbers and high in numbers:
                numbers[current] = len(nodes)
                nodes.append((level, numbers[low], numbers[high]))
            else:
                pending += [current, high, low]
        return Bdd(tuple(self.levels), tuple(nodes), numbers[root])


@lru_cache(maxsize=500)
def function_of(structure: Structure, names: tuple[str, ...] | None = None) -> Bdd:
    builder = BddBuilder(components(structure) if names is None else names)
    return builder.finish(builder.of(structure))
