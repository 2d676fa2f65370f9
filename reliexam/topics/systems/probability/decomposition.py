"""Pivotal decomposition: condition on one component, and solve the two smaller systems."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from reliexam.derivation import Chain, rule
from reliexam.formula import Label
from reliexam.topics.systems.logic.structure import FAILS, WORKS, Structure, components
from reliexam.topics.systems.names import in_maths
from reliexam.topics.systems.probability.calculation import Calculation
from reliexam.topics.systems.probability.chances import MOST_PIVOTS, pivots_needed, total_probability
from reliexam.topics.systems.probability.witness import computed

DECOMPOSITION = rule(
    "pivotal_decomposition", "total probability, conditioning on one component", "total prob."
)
REPEATED = rule(
    "repeated_decomposition", "pivotal decomposition, repeated until only single components are left"
)
CERTAIN = rule("certain_state", "the state no longer depends on any component")


@dataclass(frozen=True)
class Goal:
    """The probability that is being found: of the system or a block, given the states of some pivots."""

    label: Label
    letter: str
    conditions: tuple[str, ...] = ()


Solve = Callable[[Calculation, Structure, Goal], Chain]


def _by_machine(calc: Calculation, structure: Structure, goal: Goal) -> Chain:
    function = calc.chances.function(structure)
    calc.work.say(
        f"These {len(components(structure))} parts still form a network. The same step is repeated on each in"
        f" turn, by computer; it meets {len(function.nodes) - 2} different subsystems, and gives"
    )
    return calc.work.chain(goal.label).equals(computed(function, calc.chances.of), REPEATED)


def _branch(
    calc: Calculation, structure: Structure, goal: Goal, pivot: str, occurs: bool, solve: Solve
) -> Label:
    work, chances = calc.work, calc.chances
    left = chances.given(structure, pivot, occurs)
    conditions = (*goal.conditions, f"{int(occurs)}_{{{in_maths(pivot)}}}")
    label = Label(f"{goal.letter}({', '.join(conditions)})", chances.truth(left))
    works = occurs != chances.terms.of_failure
    state = (
        ("does not occur" if works else "occurs") if calc.as_tree else ("works" if works else "has failed")
    )
    opening = f"**If {calc.mention(pivot)} {state}**{' as well' * bool(goal.conditions)},"
    if left in (WORKS, FAILS):
        outcomes = (
            ("the output event is certain", "the output event cannot occur")
            if calc.as_tree
            else ("the structure has failed", "the structure works")
        )
        work.say(f"{opening} {outcomes[left == WORKS]}, whatever the rest does:")
        return Label(label.text, work.chain(label).equals(chances.formula(left), CERTAIN).value)
    if isinstance(left, str):
        work.say(f"{opening} everything depends on {calc.mention(left)}:")
    else:
        work.say(f"{opening} the {'tree' if calc.as_tree else 'diagram'} becomes")
        calc.draw(left)
    smaller = replace(goal, label=label, conditions=conditions)
    by_hand = pivots_needed(left) == 0 or pivots_needed(structure) <= MOST_PIVOTS
    return calc.result((solve if by_hand else _by_machine)(calc, left, smaller))


def decompose(
    calc: Calculation, structure: Structure, goal: Goal, pivot: str, solve: Solve, why: str = ""
) -> Chain:
    """`solve` works out the two smaller systems; `why` is a clause that says why a pivot is needed."""
    lead = f"{why}, so we" if why else "We"
    if not goal.conditions:
        terms = calc.chances.terms
        states = ("has failed", "works") if terms.of_failure else ("works", "has failed")
        states = ("occurs", "does not") if calc.as_tree else states
        given = [f"${goal.letter}({state}_{{{in_maths(pivot)}}})$" for state in (1, 0)]
        calc.work.say(
            f"{lead} condition on {calc.mention(pivot)}: {given[0]} is the {terms.noun} given that"
            f" it {states[0]}, and {given[1]} given that it {states[1]}."
        )
    else:
        calc.work.say(f"{lead} condition on {calc.mention(pivot)} next.")
    if_so, if_not = (_branch(calc, structure, goal, pivot, occurs, solve) for occurs in (True, False))
    calc.work.say(f"The two cases for {calc.mention(pivot)} are weighted by their probabilities:")
    formula = total_probability(calc.chances.of[pivot], if_so, if_not)
    return calc.carry_on(calc.work.chain(goal.label), formula, DECOMPOSITION)
