"""From a formula as typed to the sympy expression that it stands for in a scope."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import combinations
from typing import Any

import sympy
from sympy import Basic, S, Symbol

from reliexam.checker.meaning.decimals import inexact
from reliexam.checker.meaning.labels import (
    BINDERS,
    BUILT_IN,
    is_label,
    key_of,
    renamed,
    scientific,
    variable_of,
    whole_number,
)
from reliexam.checker.meaning.matrices import with_matrices
from reliexam.checker.meaning.scope import Definition, Scope
from reliexam.errors import Refusal, TooLarge
from reliexam.formula import Known, domain_of, put, resolve, symbol, unknowns, value
from reliexam.formula.read.parse import CONSTANTS, TypedLabel
from reliexam.formula.tree import written as w
from reliexam.formula.tree.values import RELATIONS, numeral_value

CARRIED = "~"  # among the masked names: a rounded result may be read as the formula that it came from
MOST_UNROLLED = 300
MOST_EXPANSIONS = 2_000
MOST_NESTED_INTEGRALS = 2
_ORDER_STATISTIC = re.compile(r"T_\(?([-+\d]+)(?::(\d+))?\)?")


class Meaning:
    """One expansion of a formula. Afterwards it holds what that used and what it lacked.

    `missing` are the keys without a meaning, `opaque` the symbols that stand for notation, and `literal` the
    inexact decimals typed in the formula itself.
    """

    def __init__(
        self, scope: Scope, choose: Callable[[str, Sequence[str]], int], masked: Collection[str]
    ) -> None:
        self.scope, self.choose, self.masked = scope, choose, masked
        self.used: dict[str, Definition] = {}
        self.missing: set[str] = set()
        self.opaque: set[Symbol] = set()
        self.literal: set[Known] = set()
        self._expanding: list[Definition] = []
        self._expansions = self._labels = 0
        self._names: set[str] = set()

    def of(self, written: Basic) -> Basic:
        self._names = {name.text for name in written.atoms(w.Name)}
        if isinstance(written, w.Items) and all(isinstance(item, w.Numeral) for item in written.operands):
            return sympy.Tuple(*map(self.of, written.operands))
        if isinstance(written, w.Numeral) and re.search("[.eE%]", written.text):
            # A number that stands alone is a result, even if the spec happens to give the same one.
            return self._decimal(written.text, may_be_given=False)
        return self._of(written, {})

    def _of(self, node: Basic, bound: dict[str, Basic]) -> Any:
        match node:
            case w.Numeral():
                return self._decimal(node.text) if "." in node.text else numeral_value(node.text)
            case w.Name():
                return self._name(node.text, bound)
            case TypedLabel():
                return self._label(node, bound)
            case w.Call():
                return self._call(node, bound)
            case w.Items():
                return sympy.Tuple(*(self._of(item, bound) for item in node.operands))
            case w.Relation() if node.text in RELATIONS:
                return RELATIONS[node.text](*(self._of(side, bound) for side in node.operands))
            case w.Tagged():
                raise Refusal("a relation sign stands inside a bracket")
            case w.Times() | w.Factors() if (text := scientific(node)) is not None:
                return self._decimal(text)
            case w.Written():
                return self._arithmetic(node, bound)
        return node.xreplace({s: bound[s.name] for s in node.free_symbols if s.name in bound})

    def _decimal(self, text: str, may_be_given: bool = True) -> Basic:
        number = numeral_value(text)
        if may_be_given and number in self.scope.exact:
            return number
        if self._expanding:
            return inexact(text)
        if origin := self.scope.carried.get(number):
            self.used[text] = origin
            if CARRIED in self.masked and self.choose(f"carried {text}", ("", "")):
                return self._expanded(origin, origin.forms[-1], {})
        self.literal.add(inexact(text))
        return inexact(text)

    def _expanded(self, definition: Definition, form: Basic, bound: dict[str, Basic]) -> Basic:
        self._expansions += 1
        if self._expansions > MOST_EXPANSIONS:
            raise Refusal("the labels that it uses are nested too deeply")
        self._expanding.append(definition)
        try:
            return self._of(form, bound)
        finally:
            self._expanding.pop()

    def _defined(self, key: str, bound: dict[str, Basic], arguments: Sequence[Basic] = ()) -> Basic | None:
        """The key's meaning. `p_3` falls back on what was said of `p_i`."""
        found = self.scope.meanings(key)
        generic = None if found else re.fullmatch(r"([^_(]+)_(\d+|[A-Z])(\(\))?", key)
        if generic:
            found = [*filter(None, [self.scope.own.get(f"{generic[1]}_i{generic[3] or ''}")])]
        found = [d for d in found if d not in self._expanding and len(d.parameters) == len(arguments)]
        if not found or key in self.masked:
            return None
        forms = [(definition, form) for definition in found for form in definition.forms]
        definition, form = forms[self.choose(key, [""] * len(forms))]
        if generic and generic[2].isdigit():
            form = renamed(form, "i", int(generic[2]))
        self.used[key] = definition
        return self._expanded(
            definition, form, bound | dict(zip(definition.parameters, arguments, strict=True))
        )

    def _name(self, name: str, bound: dict[str, Basic]) -> Basic:
        if name in bound:
            return bound[name]
        if (meaning := self._defined(name, bound)) is not None:
            return meaning
        if name in CONSTANTS or name == "otherwise":
            return CONSTANTS.get(name, sympy.true)
        found = _ORDER_STATISTIC.fullmatch(name) if ":" in name or "(" in name else None
        if found and (ranked := self._order_statistic(whole_number(found[1]), found[2])) is not None:
            return ranked
        if name not in self.scope.symbols:
            self.missing.add(name)
            alike = [
                s for known, s in self.scope.symbols.items() if known.lower() == name.lower() and "_" in name
            ]
            if alike and name not in self.scope.domains:
                return alike[0]
        return self.scope.variable(name)

    def _order_statistic(self, rank: int | None, count: str | None) -> Basic | None:
        """`T_(2:4)` is the second smallest of the four lifetimes that the formula does not name otherwise."""
        pool = [
            s for name, s in self.scope.symbols.items() if name.startswith("T_") and name not in self._names
        ]
        if count and len(pool) != int(count):
            pool = [symbol(f"T_{index}") for index in range(1, min(int(count), 9) + 1)]
        if rank is None or not 1 <= rank <= len(pool) <= 8:
            return None
        return sympy.Min(
            *(sympy.Max(*some, evaluate=False) for some in combinations(pool, rank)), evaluate=False
        )

    def _unknown(self, key: str, is_opaque: bool) -> Symbol:
        self.missing.add(key)
        self._labels += 1
        variable = self.scope.variable(key)
        if is_opaque:
            self.opaque.add(variable)
        return variable

    def _label(self, node: Basic, bound: dict[str, Basic]) -> Basic:
        key = key_of(node)
        is_shadowed = isinstance(node, w.Call) and any(name.text in bound for name in node.atoms(w.Name))
        if (
            not (is_shadowed and self.scope.meanings(f"{node.text}()"))
            and (meaning := self._defined(key, bound)) is not None
        ):
            return meaning
        if isinstance(node, TypedLabel):
            return self._unknown(key, is_opaque=True)
        name, mark = node.text.removesuffix("^'"), node.text.endswith("^'")
        if self.scope.meanings(f"{name}()"):
            arguments = [self._of(part, bound) for part in node.operands]
            x = sympy.Dummy(positive=True)
            if (meaning := self._defined(f"{name}()", bound, [x] if mark else arguments)) is not None:
                return put(meaning.diff(x), {x: arguments[0]}) if mark else meaning
        if name == "E" and (meaning := self._expectation(node.operands[0], bound)) is not None:
            return meaning
        self.missing.add(f"{name}()")
        return self._unknown(key, is_opaque=name in ("E", "P"))

    def _expectation(self, written: Basic, bound: dict[str, Basic]) -> Basic | None:
        """The mean of a polynomial in independent states, in terms of each state's mean."""
        names = {name.text for name in written.atoms(w.Name)}
        has_labels = any(map(is_label, written.atoms(w.Call, TypedLabel)))
        if isinstance(written, w.Name) or not 0 < len(names) <= 12 or has_labels:
            return None
        if any(domain_of(self.scope.variable(name)) != "indicator" for name in names):
            return None

        formula = self._of(written, bound)
        states = [s for s in unknowns(formula) if domain_of(s) == "indicator"]
        return mean_over_states(formula, lambda s: self._label(w.Call("E", w.Name(s.name)), bound), states)

    def _call(self, node: w.Call, bound: dict[str, Basic]) -> Basic:
        name = node.text
        if name not in BUILT_IN:
            return self._label(node, bound)
        if name in BINDERS:
            return self._binder(node, bound)
        operands = map(w.as_equation, node.operands) if name == "cases" else node.operands
        parts = [self._of(part, bound) for part in operands]
        match name:
            case "row":
                return sympy.Tuple(*parts)
            case "set":
                return sympy.Tuple(*(sorted(set(parts)) if all(part.is_Integer for part in parts) else parts))
            case "matrix":
                if len({len(row) for row in parts}) != 1:
                    raise Refusal("the rows of the matrix differ in length")
                return sympy.ImmutableMatrix([list(row) for row in parts])
            case "cases":
                return sympy.Piecewise(*zip(parts[::2], parts[1::2], strict=True))
            case "and":
                return sympy.And(*parts)
            case "min" | "max" if len(parts) == 1 and isinstance(parts[0], sympy.Tuple):
                parts = list(parts[0])
        return value(w.Call(name, *parts))

    def _binder(self, node: w.Call, bound: dict[str, Basic]) -> Basic:
        if len(node.operands) < 2 or not isinstance(node.operands[1], w.Name):
            return self._unknown(key_of(node), is_opaque=True)
        if (meaning := self._defined(key_of(node), bound)) is not None:
            return meaning
        name, body, index = node.text, node.operands[0], node.operands[1].text
        ends = [self._of(end, bound) for end in node.operands[2:]]
        if index == "?":
            is_by_parts = all(self.scope.meanings(part) and body.has(w.Name(part)) for part in "uv")
            index = "t" if is_by_parts else variable_of(body, node.operands[2:])
        if name in ("sum", "product") and all(resolve(end).is_Integer for end in ends):
            first, last = map(resolve, ends)
            if last - first < MOST_UNROLLED and not body.has(TypedLabel):
                parts = [self._of(renamed(body, index, i), bound) for i in range(max(first, 0), last + 1)]
                if first >= 0:
                    return (sympy.Add if name == "sum" else sympy.Mul)(*parts)
        stays_free = name in ("derivative", "antiderivative")
        x = self.scope.variable(index) if stays_free else sympy.Dummy(index, real=True)
        x = symbol(index, "real") if domain_of(x) == "indicator" else x
        labels = self._labels
        formula = self._of(body, bound | {index: x})
        is_indexed = name in ("sum", "product") and renamed(body, index, 1).atoms(w.Name) - body.atoms(w.Name)
        is_hidden = (
            not formula.has(x) and isinstance(body, w.Name) and formula.is_Symbol and bool(unknowns(formula))
        )
        if self._labels > labels or is_indexed or is_hidden:
            return self._unknown(key_of(node), is_opaque=True)
        match name:
            case "integral" if _nested_integrals(formula) >= MOST_NESTED_INTEGRALS:
                raise TooLarge(f"an integral in more than {MOST_NESTED_INTEGRALS} variables is too large")
            case "derivative":
                return put(formula.diff(x), {x: self._name(index, bound)})
            case "antiderivative":
                return sympy.Integral(formula, x)
            case "left_limit":
                return sympy.Limit(formula, x, ends[0], "-")
            case "at":
                return put(formula, {x: ends[0]})
        return value(w.Call(name, formula, x, *ends))

    def _arithmetic(self, node: Basic, bound: dict[str, Basic]) -> Basic:
        parts = [self._of(part, bound) for part in node.args]
        if not any(isinstance(part, sympy.Tuple | sympy.MatrixBase) for part in parts):
            return value(node.func(*parts))
        parts = [sympy.ImmutableMatrix([list(p)]) if isinstance(p, sympy.Tuple) else p for p in parts]
        try:
            return with_matrices(node, parts)
        except (TypeError, ValueError, NotImplementedError):
            if any(not part.is_Matrix and unknowns(part) for part in parts):
                return self._unknown(key_of(node), is_opaque=True)
            raise Refusal("the sizes of its lists or matrices do not fit together") from None


def mean_over_states(formula: Basic, chance: Callable[[Symbol], Basic], states: Sequence[Symbol]) -> Basic:
    """The formula's mean, if each of these independent states is 1 with its chance."""
    state = next((state for state in states if formula.has(state)), None)
    if state is None:
        return formula
    p = chance(state)
    up, down = (mean_over_states(formula.xreplace({state: x}), chance, states) for x in (S.One, S.Zero))
    return p * up + (1 - p) * down


def _nested_integrals(formula: Basic) -> int:
    depths = (len(part.limits) + _nested_integrals(part.function) for part in formula.atoms(sympy.Integral))
    return max(depths, default=0)


def plain_meaning(written: Basic, scope: Scope) -> Basic:
    """The value of a formula in its likeliest reading."""
    return Meaning(scope, lambda ambiguity, readings: 0, ()).of(written)
