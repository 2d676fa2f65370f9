"""When a component decides: the events behind the importance measures, read off the structure."""

from collections.abc import Iterator

from sympy import Expr

from reliexam.formula import Minus, terms, times
from reliexam.topics.systems.logic.bdd import function_of
from reliexam.topics.systems.logic.modules import decomposed, simplest
from reliexam.topics.systems.logic.set_families import minimal_sets
from reliexam.topics.systems.logic.structure import (
    Complex,
    Gate,
    Structure,
    components,
    gate,
    parallel,
    replaced,
)
from reliexam.topics.systems.probability.block_formulas import exactly
from reliexam.topics.systems.probability.chances import Chances


def _ancestors(structure: Structure, name: str) -> Iterator[tuple[Gate | Complex, int]]:
    """The blocks that hold the component, outermost first, each with the place of the part that does."""
    while isinstance(structure, Gate | Complex):
        index = next(i for i, part in enumerate(structure.parts) if name in components(part))
        yield structure, index
        structure = structure.parts[index]


def _others(block: Gate, index: int) -> tuple[Structure, ...]:
    return block.parts[:index] + block.parts[index + 1 :]


def _difference(if_so: Expr, if_not: Expr) -> Expr:
    return if_so if if_not == 0 else terms([if_so, Minus(if_not)])


def critical_chance(structure: Structure, name: str, chances: Chances) -> Expr:
    """Birnbaum's measure by the chain rule: in each block that holds the component, its part must decide."""
    found = []
    for block, index in _ancestors(structure, name):
        if isinstance(block, Complex):
            inner = chances.including({own: chances.formula(module) for own, module in block.modules})
            cases = [inner.given(block.core, block.modules[index][0], occurs) for occurs in (True, False)]
            found.append(_difference(*map(inner.formula, cases)))
            continue
        others, k = _others(block, index), chances.needed(block)
        tie = exactly(range(k - 1, k), [chances.formula(part) for part in others])
        if tie is None:
            states = (False, True) if chances.terms.of_failure else (True, False)
            cases = [gate(block.k - works, others) for works in states]
            tie = _difference(*map(chances.formula, cases))
        found.append(tie)
    return times(found)


def cuts_through(structure: Structure, name: str) -> Structure:
    """The structure that has failed exactly when some minimal cut set with this component has."""
    needed: list[Structure] = [name]
    for block, index in _ancestors(structure, name):
        if isinstance(block, Gate):
            needed.append(gate(block.k, _others(block, index)))
        else:
            partners = minimal_sets(function_of(block.core).dual).partners(block.modules[index][0])
            needed.append(simplest(replaced(decomposed(partners.dual), dict(block.modules))))
    return parallel(needed)


def twins(structure: Structure, name: str) -> object:
    """Equal for components that are parts of one gate, and so can change places."""
    holders = list(_ancestors(structure, name))
    return holders[-1][0] if holders and isinstance(holders[-1][0], Gate) else name
