"""Random systems, each as a spec and as the list of all its states."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise, product

from tests.differential import lifetime_models as lifetimes


@dataclass
class Structure:
    """`keys` state it in a spec, and `works` tells whether a set of working components is enough."""

    keys: dict
    names: list[str]
    works: object

    @cached_property
    def states(self):
        choices = product((True, False), repeat=len(self.names))
        sets = (frozenset(name for name, up in zip(self.names, ups, strict=True) if up) for ups in choices)
        return {working: bool(self.works(working)) for working in sets}

    def chance(self, holds, up, down):
        """Of the states for which `holds`, from each component's chances of working and of having failed."""
        return sum(
            math.prod(up[name] if name in working else down[name] for name in self.names)
            for working in self.states
            if holds(working)
        )

    def reliability(self, up, down):
        return self.chance(self.states.get, up, down)

    def unreliability(self, up, down):
        return self.chance(lambda working: not self.states[working], up, down)

    def critical(self, name, up, down):
        def decides(working):
            return self.states[working] and not self.states[working - {name}]

        return self.chance(decides, up | {name: 1}, down | {name: 0})

    def minimal(self, cuts):
        everything = frozenset(self.names)
        sets = [everything - s if cuts else s for s, works in self.states.items() if works != cuts]
        return {names for names in sets if not any(other < names for other in sets)}


def _gate(rng, names, depth, of_failures):
    """Its text, and whether its event follows from a set of the components' events."""
    if depth == 0 or len(names) == 1:
        name = rng.choice(names)
        return name, lambda events: name in events
    count = rng.randint(2, min(4, len(names)))
    shares = [names[start::count] for start in range(count)]
    parts = [_gate(rng, rng.choice([own, own, own, names]), depth - 1, of_failures) for own in shares]
    k, inputs = rng.randint(1, count), ", ".join(text for text, _ in parts)
    every, one, vote = ("and", "or", "at_least") if of_failures else ("series", "parallel", "k_out_of_n")
    text = {count: f"{every}({inputs})", 1: f"{one}({inputs})"}.get(k, f"{vote}({k}, [{inputs}])")
    return text, lambda events: sum(occurs(events) for _, occurs in parts) >= k


def gates(rng, names):
    text, works = _gate(rng, names, 3, of_failures=False)
    return Structure({"structure": text}, [name for name in names if name in text], works)


def fault_tree(rng, names):
    text, occurs = _gate(rng, names, 3, of_failures=True)
    used = [name for name in names if name in text]
    return Structure({"fault_tree": text}, used, lambda working: not occurs(set(used) - working))


def sets(rng, names):
    chosen = [rng.sample(names, rng.randint(1, min(3, len(names)))) for _ in range(rng.randint(2, 5))]
    used = sorted({name for some in chosen for name in some})
    if rng.random() < 0.5:
        return Structure({"path_sets": chosen}, used, lambda up: any(up >= set(some) for some in chosen))
    return Structure({"cut_sets": chosen}, used, lambda up: all(up & set(some) for some in chosen))


def network(rng, names):
    route = ["in", *"xyz"[: min(3, (len(names) - 1) // 2)], "out"]
    others = list(combinations(route, 2))
    ends = [*pairwise(route), *(rng.choice(others) for _ in names)]
    edges = dict(zip(names, map(list, ends), strict=False))

    def works(working):
        reached = {"in"}
        for _ in route:
            reached |= {end for name in working if reached & set(edges[name]) for end in edges[name]}
        return "out" in reached

    return Structure({"edges": edges}, names, works)


def structure(rng, most):
    names = list("ABCDEFGH"[: rng.randint(2, most)])
    return rng.choice([gates, gates, fault_tree, sets, network])(rng, names)


def timed(rng, scale):
    """A system as a lifetime. Its components are alike, exponential at unround rates, or of any law."""
    kind = rng.choice(["alike", "exponential", "any"])
    system = structure(rng, {"alike": 6, "exponential": 4, "any": 3}[kind])
    common = lifetimes.law(rng, scale)
    draw = {
        "alike": lambda: common,
        "exponential": lambda: lifetimes.exponential(rng, scale * lifetimes.spread(rng, 1e-3, 1e3), False),
        "any": lambda: lifetimes.law(rng, scale * lifetimes.spread(rng, 0.1, 10)),
    }[kind]
    units = {name: draw() for name in system.names}

    def chances(t):
        return [
            {name: getattr(unit, way)(t) for name, unit in units.items()} for way in ("survival", "failure")
        ]

    def density(t):
        return sum(unit.density(t) * system.critical(name, *chances(t)) for name, unit in units.items())

    paths = system.minimal(cuts=False)
    return lifetimes.Model(
        {"type": "system", **system.keys, "lifetime": {name: unit.spec for name, unit in units.items()}},
        lambda t: system.reliability(*chances(t)),
        lambda t: system.unreliability(*chances(t)),
        density,
        max(min(units[name].start for name in path) for path in paths),
        max(min(units[name].end for name in path) for path in paths),
        [mark for unit in units.values() for mark in unit.marks],
    )
