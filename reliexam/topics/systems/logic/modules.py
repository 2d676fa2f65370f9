"""Modular decomposition: the structure with each component once, as far as the function allows.

Modules show in the reliability polynomial r. Two components lie in different series parts when the mixed
derivative of ln r vanishes, and in different parallel parts when that of ln(1 − r) does; a set is a module
when the ratios of its derivatives do not depend on what is outside. These identities are tested at one
point modulo a large prime, and the structure that results is then compared with the function exactly.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import combinations

from reliexam.errors import Refusal, VerificationError
from reliexam.formula import natural_key
from reliexam.topics.systems.logic.bdd import Bdd, function_of
from reliexam.topics.systems.logic.set_families import minimal_sets
from reliexam.topics.systems.logic.structure import (
    FAILS,
    WORKS,
    Complex,
    Gate,
    Structure,
    components,
    from_sets,
    gate,
    is_gates_only,
    occurrences,
    repeated,
    replaced,
)

PRIME = 2**61 - 1
MOST_SETS_IN_CORE = 20_000


def connected_groups(size: int, linked: Callable[[int, int], bool]) -> list[list[int]]:
    """The numbers below `size`, in the groups that `linked` joins."""
    groups, left = [], list(range(size))
    while left:
        group = [left.pop(0)]
        for member in group:
            near = {other for other in left if linked(member, other)}
            group += sorted(near)
            left = [other for other in left if other not in near]
        groups.append(sorted(group))
    return groups


def _derivatives(function: Bdd) -> tuple[int, list[int], list[list[int]]]:
    """The polynomial, with its first and its mixed second derivatives."""
    draw = random.Random(0)
    point = [draw.randrange(2, PRIME) for _ in function.names]
    value, first = function.gradient(point, PRIME.__rmod__)
    second = []
    for i in range(len(point)):
        # The polynomial is linear in each chance, so a step of 1 gives the derivative.
        stepped = function.gradient([*point[:i], point[i] + 1, *point[i + 1 :]], PRIME.__rmod__)[1]
        second.append([(after - before) % PRIME for after, before in zip(stepped, first, strict=True)])
    return value, first, second


def _largest_modules(first: list[int], second: list[list[int]]) -> list[list[int]]:
    size = len(first)
    inverses = [pow(slope, -1, PRIME) for slope in first]
    seen_by = [
        [entry * inverse % PRIME for entry in row] for row, inverse in zip(second, inverses, strict=True)
    ]

    def share_a_module(i: int, j: int) -> bool:
        added, outside = [j], set(range(size)) - {i, j}
        for member in added:
            dividing = {other for other in outside if seen_by[i][other] != seen_by[member][other]}
            added += dividing
            outside -= dividing
            if not outside:
                return False
        return True

    return connected_groups(size, share_a_module)


def _critical_states(function: Bdd, name: str) -> dict[str, bool]:
    """States of the other components in which this one decides: those of a minimal path set through it."""
    chosen = minimal_sets(function).partners(name).example()
    return {other: other in chosen for other in function.names if other != name}


def _given(function: Bdd, stated: Structure | None, states: dict[str, bool]) -> tuple[Bdd, Structure | None]:
    changes = {name: WORKS if works else FAILS for name, works in states.items()}
    return function.given(states), None if stated is None else replaced(stated, changes)


def _from_sets(function: Bdd) -> Structure:
    paths, cuts = minimal_sets(function), minimal_sets(function.dual)
    if min(paths.count, cuts.count) > MOST_SETS_IN_CORE:
        raise Refusal("this structure function is too intricate to redraw; state the system by its structure")
    return from_sets(paths.sets, cuts=False) if paths.count <= cuts.count else from_sets(cuts.sets, cuts=True)


def _threshold(function: Bdd) -> Structure | None:
    candidate = gate(function.smallest, function.names)
    return candidate if function_of(candidate, function.names) == function else None


def _decomposed(function: Bdd, stated: Structure | None) -> Structure:
    function, stated = _given(
        function, stated, {n: False for n in function.names if n not in function.relevant}
    )
    names = function.names
    if (plain := _threshold(function) if names else (FAILS, WORKS)[function.root]) is not None:
        return plain
    value, first, second = _derivatives(function)

    def part(group: Iterable[int], others: dict[str, bool]) -> Structure:
        inside = {names[i] for i in group}
        if len(inside) == 1:
            return inside.pop()
        return _decomposed(
            *_given(function, stated, {n: works for n, works in others.items() if n not in inside})
        )

    def interact(scale: int, i: int, j: int) -> bool:
        return (second[i][j] * scale - first[i] * first[j]) % PRIME != 0

    for in_series, scale in ((True, value), (False, value - 1)):
        groups = connected_groups(len(names), partial(interact, scale))
        if len(groups) > 1:
            parts = [part(group, dict.fromkeys(names, in_series)) for group in groups]
            return gate(len(parts) if in_series else 1, parts)
    modules: dict[str, Structure] = {}
    shrinking: dict[str, bool] = {}
    for group in _largest_modules(first, second):
        states = _critical_states(function, names[group[0]]) if group[1:] else {}
        modules[names[group[0]]] = part(group, states)
        shrinking |= {names[i]: states[names[i]] for i in group[1:]}
    return _assembled(*_given(function, stated, shrinking), modules, stated)


def _assembled(
    function: Bdd, core: Structure | None, modules: dict[str, Structure], stated: Structure | None
) -> Structure:
    if (plain := _threshold(function)) is not None:
        return Gate(function.smallest, tuple(modules.values())) if isinstance(plain, Gate) else plain
    core = _from_sets(function) if core is None else core
    whole = replaced(core, modules) if stated is None or is_gates_only(core) else stated
    return Complex(whole, core, tuple(modules.items()))


def decomposed(function: Bdd, stated: Structure | None = None) -> Structure:
    """The simplest structure with this function. Its complex blocks keep the look of `stated`, if given."""
    found = _decomposed(function, stated)
    if function_of(found, function.names) != function:
        raise VerificationError("the modules that were found do not make up the system")
    return found


@lru_cache(maxsize=2_000)
def simplest(structure: Structure) -> Structure:
    """The same system with independent parts in every block, and without irrelevant components."""
    if isinstance(structure, str | Complex) or (is_gates_only(structure) and not repeated(structure)):
        return structure
    if isinstance(structure, Gate):
        members = [name for part in structure.parts for name in components(part)]
        if len(members) == len(set(members)):
            return gate(structure.k, map(simplest, structure.parts))
    return decomposed(function_of(structure), structure)


def in_name_order(structure: Structure) -> Structure:
    """For a system that was stated with no order of its own."""
    if not isinstance(structure, Gate):
        return structure
    parts = sorted(map(in_name_order, structure.parts), key=lambda p: min(map(natural_key, occurrences(p))))
    return Gate(structure.k, tuple(parts))


def conditioned(structure: Structure, name: str, works: bool) -> Structure:
    return simplest(replaced(structure, {name: WORKS if works else FAILS}))


def bridge_arms(core: Structure) -> Sequence[str] | None:
    """If this is a bridge: its upper two components, its lower two, and the one across."""
    names = components(core)
    if len(names) != 5 or (paths := minimal_sets(function_of(core))).sizes != {2: 2, 3: 2}:
        return None
    upper, lower, *crossing = map(set, paths.sets)
    for left, across in ((pair, name) for pair in combinations(names, 2) for name in names):
        starts = [side.intersection(left) for side in (upper, lower)]
        ends = [upper - starts[0], lower - starts[1]]
        routes = [starts[0] | {across} | ends[1], starts[1] | {across} | ends[0]]
        if len(upper | lower | {across}) == 5 and crossing in (routes, routes[::-1]):
            return [*starts[0], *ends[0], *starts[1], *ends[1], across]
    return None
