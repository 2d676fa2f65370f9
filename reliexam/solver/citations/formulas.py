"""An answer that was found in letters and is asked for again with numbers: the formula is enough."""

from collections.abc import Iterator

from sympy import Expr

from reliexam.derivation import Result, citation
from reliexam.derivation.blocks import Heading, Paragraph, Working
from reliexam.formula import TIME, Known, Label, NoValue, equal, substituted, unknowns
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.evaluation.scope import Found
from reliexam.solver.evaluation.where import without_where
from reliexam.spec.nodes import Node


def _formulas(node: Node, evaluator: Evaluator) -> Iterator[tuple[Found, Expr]]:
    """Earlier answers to the same query, with their symbols as they stand now."""
    for found in evaluator.scope.values():
        if not isinstance(found, Found) or not found.result or not isinstance(found.result.value, Expr):
            continue
        general = found.result.value
        is_same = (
            without_where(found.node) == without_where(node) and found.usage.models == evaluator.usage.models
        )
        if not is_same or not unknowns(general) or general.has(TIME):
            continue
        if all(s.name in evaluator.usage.names for s in general.free_symbols):
            values = {s: evaluator.look_up(s.name, node) for s in general.free_symbols}
            if all(isinstance(known, Known) for known in values.values()):
                yield found, substituted(general, values)


def _gives(formula: Expr, result: Result) -> bool:
    """At values for which the formula does not hold, as with equal rates, the full working stays."""
    try:
        return equal(formula, result.value)
    except NoValue:
        return False


def use_earlier_formula(node: Node, result: Result, evaluator: Evaluator) -> None:
    """Replace the working of the result, which has verified it, by the values put into such a formula."""
    work = evaluator.work
    chains = [at for at, block in enumerate(work.blocks) if isinstance(block, Working) and block.steps]
    is_number = isinstance(result.value, Expr) and not unknowns(result.value)
    if len(chains) < 2 or not is_number or not result.label or work.settings.tables:
        return
    source = next((pair for pair in _formulas(node, evaluator) if _gives(pair[1], result)), None)
    if source is None:
        return
    headings = [block for block in work.blocks[: chains[-1]] if isinstance(block, Heading)]
    closing = [b for b in work.blocks[chains[-1] + 1 :] if not (isinstance(b, Paragraph) and b.on_method)]
    work.clear()
    work.blocks += headings[-1:]
    chain = work.chain(Label(result.label, result.value))
    work.conclude(chain.equals(source[1], citation(source[0].place.cited_from(work.place))))
    work.blocks += closing
