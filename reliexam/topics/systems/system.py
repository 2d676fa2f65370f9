"""`type: system`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import sympy
from sympy import Expr

from reliexam.derivation import Model, Work, literal
from reliexam.derivation.arguments import Phrase, Probability
from reliexam.derivation.model import M
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, equal, latex, resolve
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.working.named_laws import law_latex
from reliexam.topics.catalogue import model_type
from reliexam.topics.systems.design import Design, Statement
from reliexam.topics.systems.drawing.figures import as_given, draw_checked
from reliexam.topics.systems.lifetimes.component_kinds import name_parts
from reliexam.topics.systems.lifetimes.model import SystemLifetime
from reliexam.topics.systems.logic.modules import decomposed, in_name_order
from reliexam.topics.systems.logic.structure import components, from_sets
from reliexam.topics.systems.names import component_name, in_prose, sets_in_prose
from reliexam.topics.systems.reading.function import read_function
from reliexam.topics.systems.reading.gates import read_gates
from reliexam.topics.systems.reading.networks import read_edges, read_links
from reliexam.topics.systems.structure.minimal_sets import word

T = TypeVar("T")
MOST_COMPONENTS = 500
MOST_GIVEN_SETS = 2_000
WIDEST_DATA_TABLE = 8


@dataclass(eq=False)
class System(Model):
    """The data are by component, as they were typed."""

    noun = "a system"

    design: Design
    reliabilities: dict[str, Expr]
    failure_probabilities: dict[str, Expr]
    lifetimes: dict[str, Lifetime]
    repairs: dict[str, Lifetime]

    @property
    def has_probabilities(self) -> bool:
        return bool(self.reliabilities or self.failure_probabilities)

    @property
    def has_time_formulas(self) -> bool:
        """Whether time enters through the probabilities alone, as in `reliability: exp(-0.01 t)`."""
        chances = (*self.reliabilities.values(), *self.failure_probabilities.values())
        return not self.lifetimes and any(chance.has(TIME) for chance in chances)

    @property
    def is_mixed(self) -> bool:
        """Whether some components have a lifetime, and the others only a fixed probability."""
        return bool(self.lifetimes) and not set(self.design.relevant) <= set(self.lifetimes)

    @property
    def in_prose(self) -> str:
        return f"the system {literal(self.name.replace('_', ' '))}" if self.name else "the system"

    @property
    def notes_on_repairs(self) -> list[str]:
        """For an answer in which nothing is repaired."""
        sentence = (
            f"Nothing is repaired here: a component of {self.in_prose} that has failed stays failed, so the"
            " repair times play no part."
        )
        return [sentence] * bool(self.repairs)

    @property
    def notes_on_probabilities(self) -> list[str]:
        """For an answer that rests on the components' lifetimes."""
        sentence = (
            f"This follows from the lifetimes of the components of {self.in_prose}; the probabilities that"
            " are given beside them play no part."
        )
        return [sentence] * (self.has_probabilities and not self.is_mixed)

    @property
    def lifetime(self) -> SystemLifetime:
        if self.is_mixed:
            raise Refusal(
                "a component with a fixed probability has no time to failure, so nor has the system; ask for"
                " reliability(...), which is a formula in t, and use integral, derivative or solve on that"
            )
        return self.timed_part

    @cached_property
    def timed_part(self) -> SystemLifetime:
        """Of a mixed system, only its components' working can be used."""
        if not self.lifetimes:
            raise Refusal(
                "this needs the components' lifetimes; give the system a 'lifetime', such as"
                " exponential(rate=0.01)"
            )
        timed = SystemLifetime(self.design, self.lifetimes, self.name)
        timed.notes = (*self.notes_on_repairs, *self.notes_on_probabilities)
        return timed

    def view(self, kind: type[M]) -> M | None:
        if isinstance(self, kind):
            return self
        return self.lifetime.view(kind) if issubclass(SystemLifetime, kind) else None

    def show(self, work: Work) -> None:
        design = self.design
        if design.formula is not None:
            work.display(rf"\phi(\underline{{X}}) = {latex(design.formula)}")
        elif design.is_drawn:
            draw_checked(work, design, as_given(design), design.is_fault_tree)
        else:
            cuts = design.statement == "cut_sets"
            work.say(f"The minimal {word(cuts)} sets are {sets_in_prose(design.minimal(cuts).sets)}.")
        for title, data in (
            ("Reliability", self.reliabilities),
            ("Failure probability", self.failure_probabilities),
        ):
            show_by_component(work, design, title, {name: resolve(x) for name, x in data.items()})
        for title, lifetimes in (("Lifetime", self.lifetimes), ("Repair time", self.repairs)):
            laws = {name: Label(law_latex(own.law)) for name, own in lifetimes.items() if own.law}
            show_by_component(work, design, title, laws)


def show_by_component(work: Work, design: Design, title: str, data: Mapping[str, Expr]) -> None:
    header = design.part.capitalize()
    if len(set(data.values())) == 1 and len(data) == len(design.names):
        work.say(f"{title} of each {design.part}: ${latex(next(iter(data.values())), small=True)}$.")
    elif len(data) > WIDEST_DATA_TABLE:
        work.table([header, title], [[in_prose(name), x] for name, x in data.items()])
    elif data:
        work.table([header, *map(in_prose, data)], [[title, *data.values()]])


def _sets(key: str, sets: list[list[str]]) -> list[list[str]]:
    if not 0 < len(sets) <= MOST_GIVEN_SETS:
        raise Refusal(f"{key} takes from 1 to {MOST_GIVEN_SETS} sets, such as [[1, 2], [3]]")
    if [] in sets:
        raise Refusal(
            "an empty set leaves nothing for the components to decide; remove it", at=(key, sets.index([]))
        )
    return [list(dict.fromkeys(map(component_name, names))) for names in sets]


def _design(key: Statement, stated: Any) -> Design:
    if key == "structure_function":
        function, formula = read_function(stated)
        return Design(key, in_name_order(decomposed(function)), function.names, formula)
    if key in ("path_sets", "cut_sets"):
        structure = from_sets(_sets(key, stated), cuts=key == "cut_sets")
    elif key in ("links", "edges"):
        structure = (read_links if key == "links" else read_edges)(stated)
    else:
        structure = read_gates(stated.text, key == "fault_tree", stated.whole_number)
    order = tuple(components(structure))
    if len(order) > MOST_COMPONENTS:
        raise Refusal(f"the system has {len(order)} components; the limit is {MOST_COMPONENTS}")
    return Design(key, structure, order)


def _by_number(design: Design, key: str, given: list[T]) -> dict[str, T]:
    numbered = {str(number): item for number, item in enumerate(given, 1)}
    if set(numbered) != set(design.names):
        raise Refusal(
            f"a list of {len(given)} suits only components numbered 1 to {len(given)}; give {key} by name, as"
            f" in {{{design.names[0]}: ..., others: ...}}",
            at=(key,),
        )
    return numbered


def _is_rest(design: Design, typed: str) -> bool:
    return typed.lower() == "others" and typed not in design.order


def _by_component(design: Design, key: str, given: T | list[T] | dict[str, T] | None) -> dict[str, T]:
    if isinstance(given, list):
        return _by_number(design, key, given)
    if not isinstance(given, dict):
        return {} if given is None else dict.fromkeys(design.names, given)
    found: dict[str, T] = {}
    rest = [typed for typed in given if _is_rest(design, typed)]
    for typed, item in given.items():
        if typed not in rest:
            name = design.component(typed, at=(key, typed))
            if name in found:
                raise Refusal(f"{key} is given twice for {name}; remove one", at=(key, typed))
            found[name] = item
    return {
        name: found[name] if name in found else given[rest[0]]
        for name in design.names
        if rest or name in found
    }


def _check_complete(design: Design, key: str, *data: Mapping[str, object]) -> None:
    missing = [name for name in design.relevant if not any(name in some for some in data)]
    if missing and any(data):
        listing = ", ".join(missing[:8]) + ", ..." * (len(missing) > 8)
        raise Refusal(f"{key} is missing for {listing}; add it, or give 'others' a value", at=(key,))


def _named(design: Design, given: object) -> set[str]:
    """The components that a mapping mentions itself, not through `others`."""
    mentioned = given if isinstance(given, dict) else {}
    return {design.component(typed) for typed in mentioned if not _is_rest(design, typed)}


def _share_out(
    chances: set[str], lives: set[str], fixed: Sequence[dict[str, Expr]], timed: dict[str, Lifetime]
) -> None:
    """Leave each component a probability or a lifetime: the one under which it is named."""
    for name in list(timed):
        if name in chances and name in lives:
            raise Refusal(
                f"{name} has a probability and a lifetime, but not all components have both; remove one",
                at=("lifetime",),
            )
        for data in [timed] if name in chances else fixed:
            data.pop(name, None)


@model_type("system")
def system(
    *,
    structure: Phrase | None = None,
    path_sets: list[list[str]] | None = None,
    cut_sets: list[list[str]] | None = None,
    structure_function: str | None = None,
    links: list[list[str]] | None = None,
    edges: dict[str, list[str]] | None = None,
    fault_tree: Phrase | None = None,
    reliability: Probability | list[Probability] | dict[str, Probability] | None = None,
    failure_probability: Probability | list[Probability] | dict[str, Probability] | None = None,
    lifetime: Lifetime | dict[str, Lifetime] | None = None,
    repair: Lifetime | dict[str, Lifetime] | None = None,
) -> System:
    """A coherent system of components, each of which works or has failed.

    State it in one way: `structure`, nested `series(...)`, `parallel(...)` and `k_out_of_n(k, [...])`, where
    k components must work; `fault_tree`, nested `and(...)`, `or(...)` and `at_least(k, [...])` of failures;
    `path_sets`; `cut_sets`; `structure_function`, in the states `X_1`, `X_2`...; `links`, pairs of components
    that are joined, from `in` to `out`; or `edges`, the two junctions that each component joins. A component
    may occur more than once, and `1..20` stands for twenty of them.

    `reliability`, `failure_probability`, `lifetime` and `repair` (the repair time's distribution) each take
    one value for all components, or a mapping by component, in which `others` covers the rest. The
    probabilities of components 1 to n may also be a list. With mappings, some components may have a lifetime
    and the others a fixed probability.
    """
    ways: dict[Statement, Any] = {
        "structure": structure, "path_sets": path_sets, "cut_sets": cut_sets, "links": links, "edges": edges,
        "structure_function": structure_function, "fault_tree": fault_tree,
    }  # fmt: skip
    used = [key for key, stated in ways.items() if stated is not None]
    if not used:
        raise Refusal(f"a system needs one of {', '.join(ways)}")
    if used[1:]:
        raise Refusal(
            f"a system is stated in one way, but this has {' and '.join(used)}; keep one", at=(used[1],)
        )
    try:
        design = _design(used[0], ways[used[0]])
        design.function  # noqa: B018 (a system that is too hard is refused at its own line)
    except Refusal as refusal:
        raise Refusal(refusal.message, at=refusal.at or (used[0],)) from None
    working: dict[str, Expr] = _by_component(design, "reliability", reliability)
    failing: dict[str, Expr] = _by_component(design, "failure_probability", failure_probability)
    lives: dict[str, Lifetime] = _by_component(design, "lifetime", lifetime)
    repairs: dict[str, Lifetime] = _by_component(design, "repair", repair)
    chance_key = "reliability" if working else "failure_probability"
    by_name = all(isinstance(given, dict | None) for given in (reliability, failure_probability, lifetime))
    if (
        by_name
        and lives
        and (working or failing)
        and set(design.relevant) - (lives.keys() & (working | failing))
    ):
        chances = _named(design, reliability) | _named(design, failure_probability)
        _share_out(chances, _named(design, lifetime), (working, failing), lives)
        _check_complete(design, "lifetime", working, failing, lives)
    else:
        _check_complete(design, chance_key, working, failing)
        _check_complete(design, "lifetime", lives)
    _check_complete(design, "repair", repairs)
    for name in design.names:
        if name in working and name in failing and not equal(working[name] + failing[name], sympy.S.One):
            raise Refusal(
                f"the reliability and the failure probability of {name} do not add up to 1; give only one",
                at=("failure_probability", name),
            )
    name_parts(design, "T", lives)
    name_parts(design, "D", repairs)
    return System(design, working, failing, lives, repairs)
