"""An earlier answer, as it stands in a later formula."""

from typing import Any

import sympy
from sympy import Basic

from reliexam.derivation import Result
from reliexam.errors import InputError
from reliexam.formula import TIME, Known, Label, latex, name_latex, put, resolve, substituted, unknowns, value
from reliexam.formula.conditions import remaining
from reliexam.formula.print.style import styled
from reliexam.solver.evaluation.definitions import member
from reliexam.solver.evaluation.environment import Environment
from reliexam.solver.evaluation.labels import shares_label
from reliexam.solver.evaluation.scope import Declared, Fixed, Found, Scope, Usage
from reliexam.solver.evaluation.variables import free_symbols
from reliexam.solver.evaluation.where import set_free_symbols, split_where


def _is_outdated(found: Found, result: Result, scope: Scope) -> bool:
    """Whether a `where` alters what the answer was computed from, and cannot just be put into it."""
    used = found.usage.names
    changed = {name for name in used if isinstance(scope.get(name), Fixed) and scope[name] != used[name]}
    free = {s.name for s in free_symbols(result)}
    free -= {s.name for condition in result.conditions for s in condition.free_symbols}
    return bool(changed - free - {"t"})


def _awaits_time(result: Result, scope: Scope) -> bool:
    """Whether a `where` gives the time for a mapping or a list of formulas in t."""
    time, whole = scope.get("t"), result.value
    entries = whole.values() if isinstance(whole, dict) else whole if isinstance(whole, list) else ()
    in_time = any(isinstance(entry, Basic) and entry.has(TIME) for entry in sympy.flatten(entries))
    return in_time and isinstance(time, Fixed) and time.meaning != TIME


def authors_names(usage: Usage) -> set[str]:
    """The spec's names on which a result rests, also through earlier answers.

    Any other symbol with a value is a letter of the sheet's own, even if the spec uses that name too.
    """
    names, waiting, seen = set[str](), [usage], set[Found]()
    while waiting:
        consulted = waiting.pop().names
        names |= set(consulted)
        earlier = {d for d in consulted.values() if isinstance(d, Found)} - seen
        seen |= earlier
        waiting += [found.usage for found in earlier]
    return names


def _current(variable: sympy.Symbol, found: Found, evaluator: Environment) -> Basic:
    """What a symbol of an earlier formula has become, if it was free then or a `where` sets it."""
    definition = evaluator.scope.get(variable.name)
    declared_since = isinstance(definition, Declared) and not isinstance(variable, Known)
    if variable == TIME or not (declared_since or isinstance(definition, Fixed)):
        return variable
    if isinstance(variable, Known) and variable.name not in authors_names(found.usage):
        return variable
    meaning = evaluator.look_up(variable.name, found.node)
    return meaning if isinstance(meaning, sympy.Expr) else variable


def _inherited(name: str, conditions: list[Basic], found: Found, evaluator: Environment) -> list[Basic]:
    """What an earlier answer's conditions ask of the symbols as they stand here."""
    symbols = {s for condition in conditions for s in condition.free_symbols}
    values = {s: _current(s, found, evaluator) for s in symbols}
    if isinstance(time := evaluator.scope.get("t"), Fixed):
        values[TIME] = time.meaning
    return remaining(conditions, values, f"'{name}'", "ask its query again for these values")


def _asked_again(found: Found, evaluator: Environment, at_time: bool) -> Result:
    """With the values that hold here, but of the models that it was about, and with its own `where`."""
    models = {d.name: d for d in found.usage.models if isinstance(evaluator.scope.get(d.name), Declared)}
    formula, inner, values = split_where(found.node, evaluator.within(dict(models)))
    result = inner.result(formula, at_time or "t" in values)
    with styled(inner.style):
        return set_free_symbols(result, values, inner) if result.label else result


def earlier_answer(name: str, found: Found, evaluator: Environment) -> Any:
    """A number becomes a known symbol, and a formula a label. `name` may reach into it, as in `fit.shape`."""
    if found.result is None:
        raise InputError([])  # its own fault has been reported
    head, *members = name.split(".")
    at_time = not members and _awaits_time(found.result, evaluator.scope)
    outdated = at_time or _is_outdated(found, found.result, evaluator.scope)
    result = _asked_again(found, evaluator, at_time) if outdated else found.result
    whole, conditions = evaluator.taken(result)
    evaluator.usage.conditions += _inherited(head, list(conditions), found, evaluator)
    meaning = member(whole, head, members)
    if not isinstance(meaning, sympy.Float):  # a rounded number says nothing of how fractions are written
        evaluator.usage.typed |= found.usage.typed
    if not isinstance(meaning, sympy.Expr):
        return meaning
    ranges = [c for c in found.usage.ranges if not outdated and set(unknowns(c)) & meaning.free_symbols]
    evaluator.restrict(_inherited(head, list(dict.fromkeys(ranges)), found, evaluator))
    current = {s: _current(s, found, evaluator) for s in meaning.free_symbols}
    meaning = put(meaning, current)
    if not isinstance(meaning, sympy.Expr):  # a comparison
        return meaning
    if not unknowns(meaning) and not meaning.atoms(Known):
        return Known(name, meaning)
    is_same = all(now.is_Symbol and now.name == before.name for before, now in current.items())
    keeps_label = result.label and not members and (is_same or meaning.has(TIME))
    if TIME in meaning.free_symbols and not result.label.endswith("(t)"):
        keeps_label = keeps_label and not isinstance(evaluator.scope.get("t"), Fixed)  # y(3), not d/dt f(3)
    own_name = name_latex(name)
    if keeps_label and shares_label(found.result, evaluator):
        keeps_label, own_name = False, own_name + "(t)" * result.label.endswith("(t)")
    label = Label(result.label if keeps_label else own_name, in_authors_letters(meaning, evaluator))
    time = evaluator.scope.get("t")
    if isinstance(time, Fixed) and TIME in meaning.free_symbols and (moment := time.meaning) != TIME:
        with styled(evaluator.style):
            return value_at(label, TIME, moment.known if isinstance(moment, Known) else moment)
    return label


def in_authors_letters(formula: sympy.Expr, evaluator: Environment) -> sympy.Expr:
    """A law's own letters, like β for a shape of 2, become numbers.

    They stay where that is tidier: for an estimate, and for an exponent that is not whole.
    """
    authors = authors_names(evaluator.usage)
    own = {k: k.known for k in formula.atoms(Known) if k.name.split(".")[0] not in authors}
    exponents = {k for power in formula.atoms(sympy.Pow) for k in power.exp.atoms(Known)}
    is_tidy = all(x.is_Integer if k in exponents else x.is_Rational for k, x in own.items())
    return put(formula, own) if is_tidy and unknowns(formula) else formula


def value_at(function: Basic, variable: sympy.Symbol, argument: Basic) -> Label:
    """`R(100)`, which stands for the piece of the formula that applies, with 100 written in for t."""

    def applying(pieces: sympy.Piecewise) -> Basic:
        for formula, test in pieces.args:
            there = resolve(put(test, {variable: argument}))
            if there != sympy.false:
                return formula if there == sympy.true else pieces
        return pieces

    general = value(function).replace(lambda part: isinstance(part, sympy.Piecewise), applying)
    return Label(label_at(function, variable, argument), substituted(general, {variable: argument}))


def label_at(function: Basic, variable: sympy.Symbol, argument: Basic) -> str:
    stem = latex(function).removesuffix(f"({latex(variable)})")
    if stem.endswith(")"):  # E(T)(0.5) would look like a product
        return rf"\left.{stem}\right|_{{{latex(variable)} = {latex(argument, small=True)}}}"
    return f"{stem}({latex(argument, small=True)})"
