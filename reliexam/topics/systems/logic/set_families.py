"""The sets that make a monotone function 1: path sets, or cut sets for the dual. Counted before listed."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

from reliexam.formula import natural_key
from reliexam.topics.systems.logic.bdd import Bdd, BddBuilder

Names = tuple[str, ...]


def in_order(sets: Iterable[Iterable[str]]) -> list[Names]:
    """Small sets first, and names as in a dictionary, with 2 before 10."""
    listed = [tuple(sorted(names, key=natural_key)) for names in sets]
    return sorted(listed, key=lambda names: (len(names), [natural_key(name) for name in names]))


@dataclass(frozen=True)
class Family:
    """Sets as a zero-suppressed diagram: a route to leaf 1 holds the components whose high edge it takes."""

    diagram: Bdd

    @cached_property
    def count(self) -> int:
        return self.diagram.fold(0, 1, lambda _, low, high: low + high)

    @cached_property
    def sizes(self) -> dict[int, int]:
        """How many sets there are of each size."""
        counted = self.diagram.fold(
            Counter[int](),
            Counter({0: 1}),
            lambda _, low, high: low + Counter({s + 1: c for s, c in high.items()}),
        )
        return dict(sorted(counted.items()))

    @cached_property
    def sets(self) -> list[Names]:
        found, pending = [], [(self.diagram.root, Names())]
        while pending:
            index, chosen = pending.pop()
            if index == 1:
                found.append(chosen)
            elif index:
                level, low, high = self.diagram.nodes[index]
                pending += [(low, chosen), (high, (*chosen, self.diagram.names[level]))]
        return in_order(found)

    def partners(self, name: str) -> Bdd:
        """The function that is 1 when all the other members of some set with this component are."""
        builder, own = BddBuilder(self.diagram.names), self.diagram.names.index(name)

        def either(level: int, low: int, high: int) -> int:
            return builder.node(level, low, builder.choice(low, 1, high))

        def combine(level: int, low: tuple[int, int], high: tuple[int, int]) -> tuple[int, int]:
            if level > own:
                return either(level, low[0], high[0]), 0
            return 0, high[0] if level == own else either(level, low[1], high[1])

        return builder.finish(self.diagram.fold((0, 0), (1, 0), combine)[1])


@lru_cache(maxsize=200)
def minimal_sets(function: Bdd) -> Family:
    """A minimal set with the top component is one of the high branch that does not satisfy the low branch."""
    builder = BddBuilder(function.names)
    known: dict[tuple[int, int], int] = {}

    def family(level: int, low: int, high: int) -> int:
        return builder.stored((level, low, high)) if high else low

    def failing(sets: int, test: int) -> int:
        level, low, high = builder.nodes[sets]
        while function.nodes[test][0] < level:
            test = function.nodes[test][1]
        if test < 2:
            return 0 if test else sets
        if (sets, test) not in known:
            _, without, with_it = (
                function.nodes[test] if function.nodes[test][0] == level else (level, test, test)
            )
            known[sets, test] = family(level, failing(low, without), failing(high, with_it))
        return known[sets, test]

    minimal = [0, 1]
    for level, low, high in function.nodes[2:]:
        minimal.append(family(level, minimal[low], failing(minimal[high], low)))
    return Family(builder.finish(minimal[function.root]))


def all_sets(function: Bdd) -> list[Names]:
    """The minimal sets with everything that contains one."""
    found: set[frozenset[str]] = set()
    for least in minimal_sets(function).sets:
        others = [name for name in function.names if name not in least]
        found.update(
            frozenset(least + more) for size in range(len(others) + 1) for more in combinations(others, size)
        )
    return in_order(found)
