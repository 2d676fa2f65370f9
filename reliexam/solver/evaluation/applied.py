"""An earlier formula that is called at a value, as in `R(100)`."""

import re
from dataclasses import replace

import sympy
from sympy import Basic, Symbol

from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, latex, named, plain, resolve, unknowns, value
from reliexam.formula.conditions import OutOfRange, remaining
from reliexam.formula.print.style import styled
from reliexam.formula.tree.functions import function_named
from reliexam.formula.tree.written import Call, Name
from reliexam.solver.evaluation.earlier_answers import label_at, value_at
from reliexam.solver.evaluation.environment import Environment
from reliexam.solver.evaluation.scope import Declared, Definition, Fixed, Found
from reliexam.solver.evaluation.where import check_domain
from reliexam.spec.nodes import Node

_NUMBER = r"(?:[0-9.]+(?:[eE][-+]?[0-9]+)?\s*%?)"
_BRACKETED = r"\(((?:[^()]|\([^()]*\))*)\)"


def _time_of(definition: Definition) -> Symbol | None:
    """The variable of a function of time. A constant hazard rate is one too, as only its label shows."""
    if not isinstance(definition, Found) or not definition.result:
        return None
    formula, label = definition.result.value, definition.result.label
    if not isinstance(formula, sympy.Expr):
        return None
    if TIME in formula.free_symbols or label.endswith("(t)"):
        return TIME
    used = (d for d in definition.usage.names.values() if isinstance(d, Declared) and not d.is_model)
    symbols = (x for d in used for x, _ in d.readings if isinstance(x, Symbol) and unknowns(x))
    return next((x for x in symbols if not formula.has(x) and label.endswith(f"({latex(x)})")), None)


def _is_argument(name: str, inside: str) -> bool:
    """Whether a product would need no brackets around this: a name, its multiple, or one term of numbers."""
    if lone := re.fullmatch(r"(?:[0-9.]+ ?[*×]? ?)?(\\?[^\W\d][\w.]*)(?: ?/ ?[0-9.]+)?", inside):
        return lone[1] != name
    bare = re.sub(
        _NUMBER, "1", re.sub(r"[^\W\d]\w*(?=\()", lambda f: "" if function_named(f[0]) else "f", inside)
    )
    return bool(re.fullmatch(r"[-+−]?(?:[1 */×^]|\^-|\bpi\b|\([-+1 */^]*\))+", bare))


def is_applied(name: str, found: Found, text: str) -> bool:
    """Whether `name(...)` in the text is a value of the answer, like `R(100)` or `r(0.9)`, or a product."""
    formula = found.result.value if found.result else None
    if not isinstance(formula, Basic) or not formula.free_symbols or _time_of(found):
        return _time_of(found) is not None
    for inside, power in re.findall(rf"\b{re.escape(name)}{_BRACKETED}\s*(\^|\*\*|!)?", text):
        inside = inside.strip()
        if re.fullmatch(r"[0-9.]+%?", inside) or (not power and re.fullmatch(rf"[-+−]?\s*{_NUMBER}", inside)):
            return True
        if not power and len(unknowns(formula)) == 1 and _is_argument(name, inside):
            return True
    return False


def _variable(call: Call, definition: Definition, function: Basic) -> Symbol:
    free = value(function).free_symbols
    variables = [time] if (time := _time_of(definition)) else unknowns(value(function)) or list(free)
    name, is_single = call.text, len(variables) == len(call.operands) == 1
    if not is_single or call.has(Name(name)) or not isinstance(definition, Found):
        raise Refusal(
            f"'{name}(...)' is unclear; write {name}*(...) for a product, or use 'where' for a value"
        )
    return variables[0]


def applied(call: Call, node: Node, evaluator: Environment) -> Basic:
    """An earlier formula at a value of t, or of its only symbol.

    Where the formula does not hold, its query is asked again at that value.
    """
    name, own = call.text, evaluator.usage.apart()
    reader = replace(evaluator.within({"t": Fixed(TIME)}), usage=own, calling=True)
    function = reader.operand(Name(name), node)
    variable = _variable(call, evaluator.scope[name], function)
    argument = evaluator.operand(call.operands[0], node)
    if variable.is_positive and resolve(argument).is_negative:
        raise Refusal(f"in {name}({plain(argument)}), {variable} cannot be negative")
    given, place = named(variable.name, argument), f"in {name}({plain(argument)})"
    check_domain(variable.name, given, evaluator, place)
    evaluator.restrict(remaining(own.ranges, {variable: argument}, f"'{name}'"))
    with styled(evaluator.style):
        try:
            evaluator.usage.conditions += remaining(own.conditions, {variable: argument}, f"'{name}'")
        except OutOfRange:
            there = evaluator.within({variable.name: Fixed(given, frozenset(evaluator.usage.typed))})
            return Label(label_at(function, variable, argument), resolve(there.operand(Name(name), node)))
        return value_at(function, variable, argument)
