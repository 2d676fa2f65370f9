"""Every method against a sum over all states, on random coherent systems stated in every way."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, permutations

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliexam.formula import evaluate, symbol

NAMES = list("123456")
few = settings(max_examples=10)


def subsets(names):
    return [frozenset(some) for size in range(len(names) + 1) for some in combinations(names, size)]


def minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}


@dataclass
class Example:
    keys: dict
    names: list
    paths: set  # all of them
    p: dict

    @classmethod
    def of(cls, keys, names, works, draw):
        percent = st.integers(1, 99).map(lambda x: Fraction(x, 100))
        names = sorted(set(names))
        p = dict.fromkeys(names, draw(percent)) if draw(st.booleans()) else {n: draw(percent) for n in names}
        data = {"type": "system", "reliability": {name: float(x) for name, x in p.items()}}
        return cls(keys | data, names, {up for up in subsets(names) if works(up)}, p)

    @property
    def cuts(self):
        return {down for down in subsets(self.names) if frozenset(self.names) - down not in self.paths}

    def chance(self, states, **changed):
        p = self.p | changed
        return sum(math.prod(p[n] if n in up else 1 - p[n] for n in self.names) for up in states)

    def r(self, **changed):
        return self.chance(self.paths, **changed)


def written(tree, of_failures):
    if isinstance(tree, str):
        return tree
    k, parts = tree
    n, inside = len(parts), ", ".join(written(part, of_failures) for part in parts)
    if of_failures:
        return (
            f"or({inside})"
            if k == n
            else f"and({inside})"
            if k == 1
            else f"at_least({n - k + 1}, [{inside}])"
        )
    return (
        f"series({inside})" if k == n else f"parallel({inside})" if k == 1 else f"k_out_of_n({k}, [{inside}])"
    )


def tree_works(tree, up):
    return tree in up if isinstance(tree, str) else sum(tree_works(part, up) for part in tree[1]) >= tree[0]


def gate_of(parts):
    return st.tuples(st.integers(1, len(parts)), st.just(parts))


def gates(inner):
    return st.lists(inner, min_size=2, max_size=3).flatmap(gate_of)


@st.composite
def trees(draw):
    tree, of_failures = (
        draw(gates(st.recursive(st.sampled_from(NAMES), gates, max_leaves=3))),
        draw(st.booleans()),
    )
    names = [name for name in NAMES if name in written(tree, False).replace("(2, [", "")]
    keys = {"fault_tree" if of_failures else "structure": written(tree, of_failures)}
    return Example.of(keys, names, lambda up: tree_works(tree, up), draw)


@st.composite
def families(draw):
    sets = draw(
        st.lists(st.sets(st.sampled_from(NAMES), min_size=2, max_size=3).map(sorted), min_size=2, max_size=5)
    )
    names, way = [name for names in sets for name in names], draw(st.integers(0, 2))
    if way == 0:
        return Example.of({"cut_sets": sets}, names, lambda up: all(up & set(cut) for cut in sets), draw)
    formula = "1 - " + "".join(f"(1 - {' '.join(f'X_{name}' for name in path)})" for path in sets)
    keys = {"path_sets": sets} if way == 1 else {"structure_function": formula}
    return Example.of(keys, names, lambda up: any(up >= set(path) for path in sets), draw)


@st.composite
def networks(draw):
    def connects(pairs):
        graph = networkx.Graph(list(pairs))
        return "in" in graph and "out" in graph and networkx.has_path(graph, "in", "out")

    if draw(st.booleans()):
        pairs = draw(st.permutations(list(combinations(["in", "a", "b", "c", "out"], 2))))[:7]
        edges = {str(number): list(pair) for number, pair in enumerate(pairs, 1)}
        return Example.of({"edges": edges}, edges, lambda up: connects(edges[name] for name in up), draw)
    inner = draw(st.permutations(list(combinations(NAMES, 2))))[:6]
    links = [
        list(pair)
        for pair in dict.fromkeys(
            [("in", "1"), ("in", "2"), ("5", "out"), ("6", "out"), ("1", "3"), ("3", "6"), *inner]
        )
    ]
    names = [end for link in links for end in link if end in NAMES]
    return Example.of(
        {"links": links},
        names,
        lambda up: connects(ab for ab in links if set(ab) <= up | {"in", "out"}),
        draw,
    )


systems = st.one_of(trees(), families(), networks())


def close(number):
    return pytest.approx(float(number), rel=1e-11, abs=1e-15)


@pytest.mark.slow
@few
@given(systems, st.sampled_from(["reliability", "failure_probability"]))
def test_every_method_gives_the_sum_over_all_states(answers, system, query):
    methods = ["reduction", "decomposition", "structure", "inclusion_exclusion"]
    pivot = max(max(minimal(system.paths), key=sorted))
    find = {"plain": f"{query}(S)", "pivoted": f"{query}(S, pivot={pivot})"}
    found = answers(
        given={"S": system.keys}, find=find | {f"by_{m}": f"{query}(S, method={m})" for m in methods}
    )
    wanted = system.r() if query == "reliability" else 1 - system.r()
    assert found == dict.fromkeys(found, close(wanted))


@few
@given(systems)
def test_sets_are_those_of_the_truth_table(answers, system):
    queries = ("path_sets", "cut_sets", "minimal_path_sets", "minimal_cut_sets")
    find = {f"all_{query}": f"{query}(S)" for query in queries}
    find |= {
        "diagram": "block_diagram(S)",
        "simple": "block_diagram(S, form=simplest)",
        "tree": "fault_tree_diagram(S)",
    }
    found = answers(given={"S": system.keys}, find=find)
    wanted = (system.paths, system.cuts, minimal(system.paths), minimal(system.cuts))
    for query, sets in zip(queries, wanted, strict=True):
        assert sorted(map(sorted, found[f"all_{query}"])) == sorted(map(sorted, sets))


@pytest.mark.slow
@few
@given(systems)
def test_structure_functions_and_lifetimes_follow_the_truth_table(solved, system):
    find = {f"phi_{form}": f"structure_function(S, form={form})" for form in ("paths", "cuts", "reduction")}
    find |= {"phi": "structure_function(S)", "life": "time_to_failure(S)"}
    found = solved(given={"S": system.keys}, find=find).answers
    for up in subsets(system.names):
        point = {symbol(f"X_{n}", "indicator"): int(n in up) for n in system.names}
        point |= {symbol(f"T_{n}"): int(n in up) for n in system.names}
        assert {evaluate(answer.value, point) for answer in found.values()} == {up in system.paths}


@pytest.mark.slow
@few
@given(systems)
def test_importance_measures_follow_their_definitions(answers, system):
    measures = (
        "birnbaum",
        "structural",
        "criticality",
        "fussell_vesely",
        "achievement_worth",
        "reduction_worth",
    )
    found = answers(given={"S": system.keys}, find={m: f"importance(S, measure={m})" for m in measures})
    failure, halves = 1 - system.r(), dict.fromkeys(system.names, Fraction(1, 2))
    for name in system.names:
        up, down = system.r(**{name: 1}), system.r(**{name: 0})
        cuts = [cut for cut in minimal(system.cuts) if name in cut]
        through = [state for state in subsets(system.names) if any(not state & cut for cut in cuts)]
        assert [found[measure][name] for measure in measures] == [
            close(up - down),
            close(system.r(**halves | {name: 1}) - system.r(**halves | {name: 0})),
            close((up - down) * (1 - system.p[name]) / failure),
            close(system.chance(through) / failure),
            close((1 - down) / failure),
            "oo" if up == 1 else close(failure / (1 - up)),
        ]


@pytest.mark.slow
@few
@given(systems)
def test_bounds_follow_their_formulas_and_hold(answers, system):
    methods = ("min_max", "path_cut", "series_parallel")
    found = answers(given={"S": system.keys}, find={m: f"reliability_bounds(S, method={m})" for m in methods})
    paths = [math.prod(system.p[n] for n in path) for path in minimal(system.paths)]
    cuts = [1 - math.prod(1 - system.p[n] for n in cut) for cut in minimal(system.cuts)]
    assert found["min_max"] == [close(max(paths)), close(min(cuts))]
    assert found["path_cut"] == [close(math.prod(cuts)), close(1 - math.prod(1 - x for x in paths))]
    for lower, upper in found.values():
        assert lower - 1e-12 <= system.r() <= upper + 1e-12


@few
@given(systems.filter(lambda system: len(system.names) < 7))
def test_the_signature_counts_orders_of_failure(answers, system):
    orders = list(permutations(system.names))
    fatal = [
        next(k for k in range(len(order)) if frozenset(order[k + 1 :]) not in system.paths)
        for order in orders
    ]
    wanted = [close(Fraction(fatal.count(k), len(orders))) for k in range(len(system.names))]
    assert answers(given={"S": system.keys}, find={"s": "signature(S)"})["s"] == wanted


@pytest.mark.slow
@few
@given(systems, st.booleans())
def test_a_lifetime_is_the_structure_at_its_components_reliabilities(answers, system, alike):
    rates = {name: 1 if alike else 1 + int(name) % 2 for name in system.names}
    keys = system.keys | {"lifetime": {name: f"exponential(rate={rate})" for name, rate in rates.items()}}
    find = {
        "first": "reliability(S, t=0.4)",
        "R": "reliability_function(S)",
        "again": "R(0.4)",
        "m": "mean(S)",
    }
    found = answers(given={"S": keys}, find=find)
    wanted = system.r(**{name: math.exp(-0.4 * rate) for name, rate in rates.items()})
    assert [found["first"], found["again"]] == [close(wanted)] * 2

    def remaining(up):  # the first step of the process of failures
        total = sum(rates[name] for name in up)
        return (
            (1 + sum(rates[name] * remaining(up - {name}) for name in up)) / total
            if up in system.paths
            else 0
        )

    assert found["m"] == close(remaining(frozenset(system.names)))
