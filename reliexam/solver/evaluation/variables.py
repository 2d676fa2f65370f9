"""The variable of a derivative, an integral or an equation: free in that call, whatever value it has."""

from dataclasses import replace
from typing import Any, get_args

from sympy import Basic, Ge, Symbol, oo

from reliexam.derivation import Result
from reliexam.derivation.arguments import Free, Range, Variable
from reliexam.errors import InputError
from reliexam.formula import TIME, Known, domain_of, symbol, unknowns
from reliexam.formula.tree.symbols import Domain
from reliexam.formula.tree.written import Call, Keyword, Name
from reliexam.solver.evaluation.definitions import declared_domain
from reliexam.solver.evaluation.environment import Environment
from reliexam.solver.evaluation.scope import Declared, Fixed, Found, Usage
from reliexam.spec.convert import alternatives
from reliexam.spec.nodes import Node, keyword
from reliexam.topics.catalogue import CALLABLES, Entry


def _is_bounded(name: str, call: Call, evaluator: Environment) -> bool:
    """Whether a model in the call refuses a value above 1, so that the parameter is a probability."""
    trial = replace(evaluator.within({name: Fixed(Known(name, 2))}), usage=Usage())
    try:
        named = [evaluator.scope.get(other.text) for other in call.atoms(Name)]
        for definition in (*named, *(m for d in named if isinstance(d, Found) for m in d.usage.models)):
            if isinstance(definition, Declared) and definition.is_model:
                trial.declared(definition)
    except InputError:
        return True
    return False


def _domain_from_use(name: str, call: Call) -> Domain:
    """A new name that stands for `p=` or `t=` of a query can only have that argument's values."""
    annotations = (
        entry.parameters[keyword(given.text)].annotation
        for inner in call.atoms(Call)
        if inner.text.lower() in CALLABLES
        for entry in CALLABLES[inner.text.lower()]
        for given in inner.operands
        if isinstance(given, Keyword) and given.operands == (Name(name),)
        if keyword(given.text) in entry.parameters
    )
    marks = [mark for a in annotations for option in alternatives(a) for mark in get_args(option)]
    ranges = [mark for mark in marks if isinstance(mark, Range) and not mark.test(-1)]
    if not ranges:
        return "real"
    return "positive" if all(allowed.test(2) for allowed in ranges) else "probability"


def free_variable(name: str, call: Call, node: Node, evaluator: Environment) -> Symbol:
    if name == "t":
        return TIME
    current = evaluator.look_up(name, node) if name in evaluator.scope else None
    if not isinstance(current, Known):
        return current if isinstance(current, Symbol) else symbol(name, _domain_from_use(name, call))
    if domain := declared_domain(evaluator.scope[name]):
        return symbol(name, domain)
    if domain_of(current) == "probability" and _is_bounded(name, call, evaluator):
        return symbol(name, "probability")
    return symbol(name, "positive" if current.is_positive else "real")


def with_conditions(entry: Entry, arguments: list[Any], conditions: list[Basic]) -> list[Any]:
    """The arguments, with the variable among them holding the conditions that are on it."""
    places = [at for at, p in enumerate(entry.parameters.values()) if p.annotation == Variable]
    return [
        Free(x, tuple(dict.fromkeys(c for c in conditions if c.has(x)))) if at in places else x
        for at, x in enumerate(arguments)
    ]


def free_symbols(result: Result) -> set[Symbol]:
    return result.value.free_symbols if isinstance(result.value, Basic) else set()


def time_range(entry: Entry, models: list[Any], named: dict[str, Any], ranges: list[Basic]) -> list[Basic]:
    """The ranges of a query's arguments. Its time starts at 0, unless its law covers the whole line."""
    time = named.get("t", TIME)
    if "t" not in entry.parameters or not isinstance(time, Basic) or not unknowns(time):
        return ranges
    started = Ge(time, 0, evaluate=False)
    is_signed = any(getattr(model, "support", (0,))[0] == -oo for model in models)
    return [condition for condition in ranges if condition != started] + [started] * (not is_signed)
