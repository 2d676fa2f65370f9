"""Inclusion-exclusion over the minimal path sets, or over the minimal cut sets for a failure."""

from itertools import combinations

from reliexam.derivation import Chain, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import Binding, Label, Minus, factors, natural_key, terms, value
from reliexam.theorems.events import INCLUSION_EXCLUSION, INDEPENDENCE
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.probability.block_formulas import all_of
from reliexam.topics.systems.probability.calculation import Calculation
from reliexam.topics.systems.structure.minimal_sets import letter, minimal_sets_of, word

RARE_EVENT = rule(
    "rare_event", "the probability of a union is at most the sum of the probabilities", "rare events"
)

MOST_SETS = 12
MOST_NAMED_TERMS = 6


def check_few_sets(design: Design, cuts: bool) -> None:
    count = design.minimal(cuts).count
    if count > MOST_SETS:
        raise Refusal(
            f"inclusion-exclusion over {count} minimal {word(cuts)} sets has 2^{count} - 1 terms (the limit"
            f" is {MOST_SETS} sets); use method=decomposition"
        )


def _introduce(calc: Calculation) -> list[tuple[str, ...]]:
    cuts = calc.chances.terms.of_failure
    sets = minimal_sets_of(calc.work, calc.design, cuts)
    happens = "events of" if calc.as_tree else "components of"
    verb = "occur" if calc.as_tree else "have failed" if cuts else "work"
    outcome = "top event occurs" if calc.as_tree else "system has failed" if cuts else "system works"
    calc.work.say(
        f"Let $E_j$ be the event that all {happens} the minimal {word(cuts)} set ${letter(cuts)}_j$"
        f"{f' of {sets.place}' if sets.place else ''} {verb}. The {outcome} when at least one $E_j$ does."
    )
    return sets.value


def _sum_of_order(calc: Calculation, sets: list[tuple[str, ...]], order: int) -> Label:
    chosen = list(combinations(range(len(sets)), order))
    unions = [sorted({name for j in some for name in sets[j]}, key=natural_key) for some in chosen]
    products = [all_of([calc.chances.of[name] for name in union], factors) for union in unions]
    chain = calc.work.chain(f"S_{{{order}}}")
    if len(chosen) <= MOST_NAMED_TERMS:
        events = (r" \cap ".join(f"E_{{{j + 1}}}" for j in some) for some in chosen)
        chain.equals(terms(Label(f"P({event})") for event in events), rules.DEFINITION)
    written = terms(products) if len(chosen) <= 4 * MOST_NAMED_TERMS else value(terms(products))
    return calc.result(calc.carry_on(chain, written, INDEPENDENCE))


def _union(calc: Calculation, count: int) -> Chain:
    head = calc.chances.head(calc.design.simplest)
    events = [f"E_{{{j}}}" for j in range(1, count + 1)]
    union = r" \cup ".join(events if count <= 4 else [events[0], r"\cdots", events[-1]])
    return calc.work.chain(head).equals(Label(f"P({union})", head.meaning), rules.DEFINITION)


def by_inclusion_exclusion(calc: Calculation) -> Chain:
    sets = _introduce(calc)
    calc.work.say(
        "Let $S_k$ add up the probabilities of all intersections of $k$ of these events. In an intersection,"
        f" {'an event' if calc.as_tree else 'a component'} that several sets share counts once."
    )
    sums = [_sum_of_order(calc, sets, order) for order in range(1, len(sets) + 1)]
    alternating = terms(Minus(total) if index % 2 else total for index, total in enumerate(sums))
    return calc.carry_on(_union(calc, len(sets)), alternating, INCLUSION_EXCLUSION)


def by_rare_events(calc: Calculation) -> Chain:
    """The first term alone: an upper bound, and close when failures are rare."""
    sets = _introduce(calc)
    calc.work.say(
        "If these events are rare, two of them hardly ever occur together, and their sum is a close upper"
        " bound."
    )
    chain = _union(calc, len(sets))
    total = terms(all_of([calc.chances.of[name] for name in names], factors) for names in sets)
    chain.at_most(Label(rf"\sum_{{j=1}}^{{{len(sets)}}} P(E_j)", total, Binding.OPERATOR), RARE_EVENT)
    return calc.carry_on(chain, total, INDEPENDENCE)
