"""Structures, always in terms of working: a component's name, a gate, a network, or a complex block."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple


@dataclass(frozen=True)
class Gate:
    """Works while at least `k` of its parts do."""

    k: int
    parts: tuple["Structure", ...]

    @property
    def is_series(self) -> bool:
        return self.k == len(self.parts)

    @property
    def is_parallel(self) -> bool:
        return self.k == 1

    @property
    def is_vote(self) -> bool:
        return 1 < self.k < len(self.parts)

    @property
    def failures(self) -> int:
        """How many of its parts must fail to stop it."""
        return len(self.parts) - self.k + 1


class Junction(NamedTuple):
    """A point of a network that never fails."""

    name: str


Vertex = str | Junction
SOURCE, SINK = Junction("in"), Junction("out")


@dataclass(frozen=True)
class Network:
    """Works while undirected links lead from SOURCE to SINK through working components."""

    links: tuple[tuple[Vertex, Vertex], ...]

    def neighbours(self) -> dict[Vertex, list[Vertex]]:
        around: dict[Vertex, list[Vertex]] = {SOURCE: [], SINK: []}
        for first, second in self.links:
            around.setdefault(first, []).append(second)
            around.setdefault(second, []).append(first)
        return around

    def reached(self) -> list[Vertex]:
        """The vertices that can be reached from the source, nearest first."""
        around = self.neighbours()
        found: list[Vertex] = [SOURCE]
        for vertex in found:
            found += [other for other in dict.fromkeys(around[vertex]) if other not in found]
        return found


@dataclass(frozen=True)
class Complex:
    """A block that is no gate of independent parts, such as a bridge.

    `core` is `whole` with each independent module shrunk to one component, the name it has in `modules`.
    """

    whole: "Structure"
    core: "Structure"
    modules: tuple[tuple[str, "Structure"], ...]

    @property
    def parts(self) -> tuple["Structure", ...]:
        return tuple(module for _, module in self.modules)


Structure = str | Gate | Network | Complex
WORKS, FAILS = Gate(0, ()), Gate(1, ())


def gate(k: int, parts: Iterable[Structure]) -> Structure:
    """A gate without certain parts, and with series inside series, or parallel inside parallel, merged."""
    listed = list(parts)
    k -= listed.count(WORKS)
    kept = [part for part in listed if part not in (WORKS, FAILS)]
    if not 0 < k <= len(kept):
        return WORKS if k <= 0 else FAILS
    if 1 < k < len(kept) or len(kept) == 1:
        return Gate(k, tuple(kept)) if k > 1 else kept[0]
    merged: list[Structure] = []
    for part in kept:
        alike = isinstance(part, Gate) and (part.is_parallel if k == 1 else part.is_series)
        merged += part.parts if isinstance(part, Gate) and alike else [part]
    return Gate(1 if k == 1 else len(merged), tuple(merged))


def series(parts: Iterable[Structure]) -> Structure:
    listed = list(parts)
    return gate(len(listed), listed)


def parallel(parts: Iterable[Structure]) -> Structure:
    return gate(1, parts)


def from_sets(sets: Iterable[Iterable[str]], cuts: bool) -> Structure:
    """Cut sets in series, or path sets in parallel."""
    return series(map(parallel, sets)) if cuts else parallel(map(series, sets))


def occurrences(structure: Structure) -> Iterator[str]:
    """The components from the input on, as often as they occur."""
    if isinstance(structure, str):
        yield structure
    elif isinstance(structure, Network):
        vertices = dict.fromkeys([*structure.reached(), *structure.neighbours()])
        yield from (vertex for vertex in vertices if isinstance(vertex, str))
    else:
        for part in structure.parts:
            yield from occurrences(part)


def box_count(structure: Structure) -> int:
    return len(list(occurrences(structure)))


def components(structure: Structure) -> list[str]:
    return list(dict.fromkeys(occurrences(structure)))


def repeated(structure: Structure) -> list[str]:
    return [name for name, count in Counter(occurrences(structure)).items() if count > 1]


def blocks(structure: Structure) -> Iterator[Gate | Network | Complex]:
    """Everything in the structure but its components, innermost first."""
    if isinstance(structure, Gate | Complex):
        for part in structure.parts:
            yield from blocks(part)
    if not isinstance(structure, str):
        yield structure


def gates(structure: Structure) -> list[Gate]:
    return [block for block in blocks(structure) if isinstance(block, Gate)]


def votes(structure: Structure) -> list[Gate]:
    """Its k-out-of-n blocks."""
    return [block for block in gates(structure) if block.is_vote]


def is_gates_only(structure: Structure) -> bool:
    return all(isinstance(block, Gate) for block in blocks(structure))


def is_series_parallel(structure: Structure) -> bool:
    return is_gates_only(structure) and not votes(structure)


def _replaced_in_network(network: Network, changes: Mapping[str, Structure]) -> Structure:
    """A working component becomes a junction, a failed one goes, and linked junctions become one."""
    names: dict[Vertex, Vertex] = {
        old: new if isinstance(new, str) else Junction(f"at {old}") for old, new in changes.items()
    }
    links = [
        (names.get(a, a), names.get(b, b))
        for a, b in network.links
        if not any(isinstance(end, str) and changes.get(end) == FAILS for end in (a, b))
    ]
    while joined := next((link for link in links if all(isinstance(v, Junction) for v in link)), None):
        if set(joined) == {SOURCE, SINK}:
            return WORKS
        kept, gone = joined if joined[0] in (SOURCE, SINK) else joined[::-1]
        links = [(kept if a == gone else a, kept if b == gone else b) for a, b in links]
        links = [(a, b) for a, b in links if a != b]
    distinct = Network(tuple({frozenset(link): link for link in links}.values()))
    return _without_idle_junctions(distinct) if SINK in distinct.reached() else FAILS


def _without_idle_junctions(network: Network) -> Network:
    """Drop dead ends, and links between components that a junction joins anyway."""
    around = network.neighbours()
    idle = {v for v, near in around.items() if isinstance(v, Junction) and len(near) < 2} - {SOURCE, SINK}
    joined = {
        frozenset(pair)
        for vertex, near in around.items()
        if isinstance(vertex, Junction)
        for pair in combinations(near, 2)
    }
    return Network(tuple(ab for ab in network.links if idle.isdisjoint(ab) and frozenset(ab) not in joined))


def replaced(structure: Structure, changes: Mapping[str, Structure]) -> Structure:
    """With components renamed, or known to work (WORKS) or to have failed (FAILS).

    Outside networks a component can also be replaced by a whole structure.
    """
    match structure:
        case str():
            return changes.get(structure, structure)
        case Gate():
            return gate(structure.k, (replaced(part, changes) for part in structure.parts))
        case Network():
            return _replaced_in_network(structure, changes)
    return replaced(structure.whole, changes)


def dual(structure: Structure) -> Structure:
    """Of a structure of gates: series for parallel, and so paths for cuts."""
    if not isinstance(structure, Gate):
        return structure
    return Gate(structure.failures, tuple(map(dual, structure.parts)))
