"""One entry of `find`: its query or formula, with working in every case."""

from dataclasses import replace

from sympy import Basic, Expr, exp, oo

from reliexam.derivation import Model, Result
from reliexam.errors import InputError, Refusal
from reliexam.formula import resolve, unknowns
from reliexam.formula.print.style import styled
from reliexam.solver.citations import Citations
from reliexam.solver.comparisons import decide, is_comparison
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.evaluation.labels import words_in
from reliexam.solver.evaluation.scope import Declared
from reliexam.solver.evaluation.where import set_free_symbols, split_where
from reliexam.solver.own_formulas import show_formula_parameters, work_out
from reliexam.solver.trials.sheet import solved_by_trial
from reliexam.spec.nodes import Node


def _with_conditions(result: Result, inherited: list[Basic]) -> Result:
    """An answer also needs what the results inside it need, on the symbols that it still has."""
    free = set(unknowns(result.value)) if isinstance(result.value, Basic) else set()
    kept = [condition for condition in inherited if set(unknowns(condition)) <= free]
    return replace(result, conditions=tuple(dict.fromkeys([*result.conditions, *kept])))


def _refuse_open_infinity(result: Result) -> None:
    """Putting oo for t leaves exp(oo (a - b)) standing where the sign of the letters is not plain."""
    powers = resolve(result.value).atoms(exp) if isinstance(result.value, Expr) else ()
    if any(power.has(oo, -oo) for power in powers):
        raise Refusal("oo cannot simply be put into this formula; ask for limit(..., t, oo)")


def _result(formula: Node, evaluator: Evaluator, at_time: bool) -> Result:
    try:
        return evaluator.result(formula, at_time)
    except InputError:
        if (found := solved_by_trial(formula, evaluator)) is None:
            raise
        return found


def _is_a_querys(result: Result, evaluator: Evaluator) -> bool:
    """Only formulas are compared: sympy cannot compare one with a mapping that has an empty entry."""
    return any(isinstance(own.value, Basic) and own == result for own in evaluator.results.values())


def find(name: str, node: Node, evaluator: Evaluator, citations: Citations) -> tuple[Result, Evaluator]:
    """The answer, whose working is now on the evaluator's sheet, and the evaluator that found it."""
    formula, evaluator, values = split_where(node, evaluator)
    evaluator.usage.mentioned = words_in(formula)
    work = evaluator.work
    try:
        result = _result(formula, evaluator, at_time="t" in values)
    except InputError as error:
        note = f" (with the values after 'where' on line {node.line})" * bool(values)
        raise InputError(
            replace(p, message=p.message + note * (p.line != node.line)) for p in error.problems
        ) from None
    with styled(evaluator.style), node.locating():
        if is_comparison(result.value):
            result = decide(result.value, work)
        elif isinstance(result.value, Basic) and not _is_a_querys(result, evaluator):
            result = work_out(name, result.value, work, evaluator)
        result = _with_conditions(result, evaluator.usage.conditions)
        variables = {n: evaluator.look_up(n, node) for n in _valued(result, evaluator)}
        result = set_free_symbols(result, variables | values, evaluator)
        _refuse_open_infinity(result)
        citations.shorten(name, node, result, evaluator)
        show_formula_parameters(evaluator)
    if isinstance(result.value, Model):
        with node.locating():
            result.value.summary()
        result.value.name = result.value.name or name
    return result, evaluator


def _valued(result: Result, evaluator: Evaluator) -> list[str]:
    """The result's free symbols that the spec declares: a derivative is taken first and evaluated after."""
    free = unknowns(result.value) if isinstance(result.value, Expr) else []
    return [s.name for s in free if s.name != "t" and isinstance(evaluator.scope.get(s.name), Declared)]
