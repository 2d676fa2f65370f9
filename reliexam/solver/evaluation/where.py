"""Values for one answer only: `... where p = 0.9, t = 100`."""

import re
from collections.abc import Callable
from typing import TypeVar

from sympy import Basic, Expr, Tuple

from reliexam.derivation import Result, rules
from reliexam.errors import Refusal, suggestion
from reliexam.formula import Known, Label, equal, latex, named, number, plain, put, substituted, unknowns
from reliexam.formula.conditions import remaining
from reliexam.formula.tree import written as w
from reliexam.solver.evaluation.definitions import declared_domain
from reliexam.solver.evaluation.environment import Environment
from reliexam.solver.evaluation.scope import Fixed
from reliexam.spec.convert import convert
from reliexam.spec.nodes import Node

E = TypeVar("E", bound=Environment)

_WHERE = re.compile(r"(?i),?\s+where\s+")
_DOMAINS: dict[str, tuple[Callable[[float], bool], str]] = {
    "probability": (lambda x: 0 <= x <= 1, "from 0 to 1"),
    "positive": (lambda x: x >= 0, "that is not negative"),
    "integer": (lambda x: x >= 0 and x % 1 == 0, "that is a whole number"),
}


def check_domain(name: str, given: Basic, evaluator: Environment, place: str = "after 'where'") -> None:
    """A domain's end is allowed, since `where p = 1` is a natural check."""
    domain = "positive" if name == "t" else declared_domain(evaluator.scope.get(name))
    if domain in _DOMAINS and isinstance(given, Known) and not _DOMAINS[domain][0](number(given)):
        raise Refusal(f"{place}, {name} needs a value {_DOMAINS[domain][1]}, not {plain(given.known)}")


def without_where(node: Node) -> str:
    return _WHERE.split(node.text("a formula"), maxsplit=1)[0]


def split_where(node: Node, evaluator: E) -> tuple[Node, E, dict[str, Basic]]:
    """The formula before `where`, an evaluator that knows the values after it, and those values."""
    formula, *clause = _WHERE.split(node.text("a formula"), maxsplit=1)
    values: dict[str, Basic] = {}
    if not clause:
        return node.holding(formula), evaluator, values
    settings = "[" + re.sub(r"(?i),?\s+and\s+", ", ", clause[0]) + "]"
    for setting in evaluator.parsed(node.holding(settings)).operands:
        is_equation = isinstance(setting, w.Relation) and setting.text == "="
        if not is_equation or not isinstance(setting.operands[0], w.Name):
            raise node.error("after 'where', write name = value, with commas between several")
        name = setting.operands[0].text
        is_implicit = re.fullmatch(r"t|[XT]_\w+", name) or re.search(rf"\b{re.escape(name)}\b", formula)
        if name not in evaluator.scope and not is_implicit:
            raise node.error(f"'{name}' after 'where' is not defined{suggestion(name, evaluator.scope)}")
        with node.locating():
            values[name] = named(name, convert(node.holding(setting.operands[1]), Expr, name, evaluator))
            check_domain(name, values[name], evaluator)
        evaluator = evaluator.within({name: Fixed(values[name], frozenset(evaluator.usage.typed))})
    return node.holding(formula), evaluator, values


def set_free_symbols(result: Result, values: dict[str, Basic], evaluator: Environment) -> Result:
    """Values for symbols that the query itself kept free: `t`, or the variable of a derivative."""
    general, work = result.value, evaluator.work
    if not isinstance(general, Expr | Tuple):
        return result
    setting = {s: values[s.name] for s in unknowns(general) if s.name in values and values[s.name] != s}
    if not setting:
        return result
    shown = {s: v.known if isinstance(v, Known) else v for s, v in setting.items()}
    if not equal(put(general, shown), put(result.usable, shown)):
        general = result.usable
    conditions = remaining(result.needs, shown, "this result")
    evaluator.usage.ranges[:] = remaining(evaluator.usage.ranges, shown, "this result")
    at = ",\\ ".join(f"{latex(s)}={latex(v, small=True)}" for s, v in shown.items())
    only_time = [s.name for s in setting] == ["t"] and result.label.endswith("(t)")
    head = f"{result.label[:-3]}({at[2:]})" if only_time else rf"\left.{result.label}\right|_{{{at}}}"
    if not work.blocks:
        work.heading(f"Value of ${head}$")
    chain = work.chain(Label(head, put(general, shown)))
    chain.equals(substituted(general, shown), rules.SUBSTITUTION.marked(f"${at}$" if len(at) < 24 else ""))
    return work.conclude(chain, conditions)
