"""Reduction: merge blocks from the inside out. A block that is no gate is decomposed on a pivot."""

from collections.abc import Sequence
from functools import partial

import sympy
from sympy import Expr

from reliexam.derivation import Chain, as_number, rule
from reliexam.formula import Label, decimal, elided, natural_key, resolve, terms
from reliexam.topics.systems.drawing.figures import gate_names
from reliexam.topics.systems.logic.reduction_rounds import Round, is_flat, rounds
from reliexam.topics.systems.logic.structure import Complex, Gate, Structure, components, is_gates_only
from reliexam.topics.systems.names import LONGEST_ROLL, grouped, in_prose, roll
from reliexam.topics.systems.probability.block_formulas import binomial_sum, size
from reliexam.topics.systems.probability.calculation import Calculation
from reliexam.topics.systems.probability.chances import best_pivot
from reliexam.topics.systems.probability.decomposition import Goal, decompose
from reliexam.topics.systems.probability.witness import computed
from reliexam.topics.systems.structure.descriptions import kind_of

COUNTING = rule("counting_recursion", "the distribution of the count, built up one part at a time")

MOST_BLOCKS_WORKED = 9  # more go into a table
LARGEST_IN_ONE_LINE = 8  # components
LARGEST_COUNT_TABLE = 8


def is_one_line(structure: Structure) -> bool:
    """Whether one nested formula is easy to follow."""
    return is_gates_only(structure) and len(components(structure)) <= LARGEST_IN_ONE_LINE


def _by_counting(calc: Calculation, gate: Gate, goal: Goal) -> Chain:
    """k-out-of-n with unlike parts and too many states to list."""
    work, chances = calc.work, calc.chances
    names, k = components(gate), chances.needed(gate)
    letter, verb = chances.terms.component, "fail" if chances.terms.of_failure else "work"
    work.say(
        f"The parts differ, so let $P_m(j)$ be the probability that exactly $j$ of the first $m$ {verb}. From"
        " $P_0(0) = 1$, each part in turn gives"
    )
    work.display(f"P_m(j) = {letter}_m P_{{m-1}}(j - 1) + (1 - {letter}_m) P_{{m-1}}(j)")
    chain_start = Label(rf"\sum_{{j={k}}}^{{{len(names)}}} P_{{{len(names)}}}(j)")
    if not chances.are_numbers:
        chain = work.chain(goal.label).equals(chain_start, calc.rule_for(gate))
        return chain.equals(computed(chances.function(gate), chances.of), COUNTING)
    rows: list[list[Expr]] = [[sympy.S.One]]
    for name in names:
        p, row = as_number(chances.of[name]), rows[-1]
        p = p if len(names) <= LARGEST_COUNT_TABLE else p.evalf(40)
        rows.append([p * fewer + (1 - p) * same for fewer, same in zip([0, *row], [*row, 0], strict=True)])
    if len(names) <= LARGEST_COUNT_TABLE:
        work.table(
            ["Part", *(f"$j = {j}$" for j in range(len(names) + 1))],
            [
                [in_prose(name), *(decimal(x, 4) for x in row), *[""] * (len(names) + 1 - len(row))]
                for name, row in zip(names, rows[1:], strict=True)
            ],
        )
    chain = work.chain(goal.label).equals(chain_start, calc.rule_for(gate))
    return chain.equals(elided(terms(map(decimal, rows[-1][k:]))), COUNTING)


def _flat(calc: Calculation, block: Structure, goal: Goal) -> Chain:
    """A block whose parts are all single."""
    work, chances = calc.work, calc.chances
    if isinstance(block, Complex):
        pivot = best_pivot(block.core)
        obstacle = (
            "No equivalent tree has each event just once"
            if calc.as_tree
            else "No two of its parts are simply in series or in parallel"
        )
        return decompose(calc, block, goal, pivot, solve, obstacle)
    if not isinstance(block, Gate):
        return calc.carry_on(work.chain(goal.label), chances.formula(block), calc.rule_for(block))
    parts, k = [chances.of[name] for name in components(block)], chances.needed(block)
    formula = chances.gate_formula(block, parts)
    if formula is None:
        return _by_counting(calc, block, goal)
    chain = work.chain(goal.label)
    if 1 < k < len(parts) and len({resolve(part) for part in parts}) == 1:
        chain.equals(binomial_sum(len(parts), parts[0], k, len(parts)), calc.rule_for(block))
    return calc.carry_on(chain, formula, calc.rule_for(block))


def _likeness(calc: Calculation, stage: Round, name: str) -> object:
    """Equal for a round's blocks of one shape with the same values."""
    block = stage.merged[name]
    values = tuple(resolve(calc.chances.of[part]) for part in components(block))
    return (block.k, values) if isinstance(block, Gate) else name


def _described(calc: Calculation, block: Structure) -> str:
    assert not isinstance(block, str)
    names = components(block) if isinstance(block, Gate) else sorted(components(block), key=natural_key)
    if isinstance(block, Gate) and not calc.as_tree and not block.is_vote:
        return f"{roll(names)} in {'series' if block.is_series else 'parallel'}"
    is_listed = isinstance(block, Gate) or len(names) <= LONGEST_ROLL
    members = calc.mention(*names) if is_listed else f"{len(names)} parts"
    return f"{kind_of(block, calc.as_tree)} {'over' if calc.as_tree else 'of'} {members}"


def _work_out(calc: Calculation, names: Sequence[str], block: Structure) -> None:
    first, noun = names[0], "Event" if calc.as_tree else "Block"
    ending = "." if isinstance(block, Complex) else ":"
    calc.work.say(
        f"{noun} {in_prose(first)} {'comes from' if calc.as_tree else 'is'} {_described(calc, block)}{ending}"
    )
    label = calc.block_label(first, block)
    result = calc.result(_flat(calc, block, Goal(label, label.text)))
    if names[1:]:
        verb = "are made like it, and have" if names[2:] else "is made like it, and has"
        calc.work.say(f"{roll(names[1:])} {verb} the same {calc.chances.terms.noun}.")
    calc.chances = calc.chances.including(dict.fromkeys(names, result))


def _row(calc: Calculation, names: Sequence[str], block: Structure) -> list[str | Expr]:
    chances, label = calc.chances, calc.block_label(names[0], block)
    formula = chances.formula(block)
    chain = calc.work.scratch().chain(label).equals(formula, calc.rule_for(block))
    found = as_number(chain.value) if calc.in_numbers else chain.value
    calc.chances = chances.including(dict.fromkeys(names, Label(label.text, found)))
    shown = elided(formula, 2, 5) if size(formula) < 40 else ""
    return [roll(names), _described(calc, block), shown, *([decimal(found)] if calc.in_numbers else [])]


def reduce(calc: Calculation, structure: Structure, goal: Goal) -> Chain:
    work = calc.work
    titles = (
        gate_names(calc.design, structure)
        if calc.as_tree and not goal.conditions and is_gates_only(structure)
        else {}
    )
    stages = list(rounds(structure, lambda block: titles.get(block) or calc.new_name()))
    worked = 0
    rows: list[list[str | Expr]] = []
    left = stages[-1].left if stages else structure
    for stage in stages:
        calc.merged |= stage.merged
        groups = list(grouped(stage.merged, partial(_likeness, calc, stage)).values())
        worked += len(groups)
        in_full = not rows and (worked + len(stages) - stages.index(stage) - 1 <= MOST_BLOCKS_WORKED)
        for names in groups:
            block = stage.merged[names[0]]
            if in_full or (not rows and (names is groups[0] and stage is stages[0])):
                _work_out(calc, names, block)
            else:
                rows.append(_row(calc, names, block))
        if in_full and stage.can_be_drawn and not titles:
            work.say("The tree reduces to" if calc.as_tree else "The diagram reduces to")
            calc.draw(stage.left)
    if rows:
        work.say("The other blocks follow in the same way, from the inside out:")
        header = ["Block", "Made of", "Formula", calc.chances.terms.noun.capitalize()]
        work.table(header[: len(rows[0])], rows)
    is_plain_to_see = not stages and (goal.conditions or (isinstance(left, Complex) and calc.as_tree))
    if not isinstance(left, str) and not is_plain_to_see:
        subject = (
            "The top event comes from"
            if calc.as_tree and not goal.conditions
            else "What is left is"
            if stages
            else "The system is"
        )
        work.say(f"{subject} {_described(calc, left)}{'.' if isinstance(left, Complex) else ':'}")
    return _flat(calc, left, goal)


def solve(calc: Calculation, structure: Structure, goal: Goal) -> Chain:
    """A smaller system met on the way: in one line if it is simple."""
    if is_one_line(structure) and not is_flat(structure):
        return calc.carry_on(
            calc.work.chain(goal.label), calc.chances.formula(structure), calc.rule_for(structure)
        )
    return reduce(calc, structure, goal)
