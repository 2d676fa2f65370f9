"""What a spec's formula stands for: its names looked up, and its queries run with their working."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import sympy
from sympy import Basic

from reliexam.derivation import Result
from reliexam.derivation.arguments import Free, Variable
from reliexam.errors import Refusal, suggestion
from reliexam.formula import TIME, parse, symbol, value
from reliexam.formula.conditions import remaining
from reliexam.formula.print.style import styled
from reliexam.formula.read.parse import CONSTANTS, MEMBER
from reliexam.formula.read.tokens import canonical_name
from reliexam.formula.tree import written as w
from reliexam.formula.tree.functions import BINDERS, FUNCTIONS
from reliexam.solver.evaluation import definitions
from reliexam.solver.evaluation.applied import applied, is_applied
from reliexam.solver.evaluation.calls import choose, converted, with_time
from reliexam.solver.evaluation.earlier_answers import earlier_answer, in_authors_letters
from reliexam.solver.evaluation.environment import Environment
from reliexam.solver.evaluation.labels import told_apart
from reliexam.solver.evaluation.scope import Declared, Fixed, Found, Scope, Usage, reading_of, seen_by
from reliexam.solver.evaluation.variables import free_symbols, free_variable, time_range, with_conditions
from reliexam.spec.convert import describe, word
from reliexam.spec.nodes import Node
from reliexam.spec.scalars import read_number
from reliexam.topics.catalogue import CALLABLES

DEEPEST_DEFINITION = 40
_QUERIES_BY_OTHER_NAMES = {
    "mttf": "mean", "mtbf": "mean", "survival": "reliability_function", "failure_rate": "hazard",
    "pdf": "density", "cdf": "failure_probability", "var": "variance", "std": "sd", "percentile": "quantile",
}  # fmt: skip
_AMBIGUOUS_DIVISION = re.compile(r"/\s*[0-9.]+(?![eE][-+]?[0-9])([^\W\d_]\w*)")


class Evaluator(Environment):
    def parsed(self, node: Node) -> Basic:
        if isinstance(node.content, Basic):
            return node.content
        if (typed := read_number(node)) is not None:
            numeral = w.Numeral(typed.lstrip("+-"))
            return w.Minus(numeral) if typed[0] == "-" else numeral
        text = node.text("a formula")
        if not text.strip():
            raise node.error("a value is missing here")
        if found := _AMBIGUOUS_DIVISION.search(text):
            raise node.error(
                f"'{found[0]}' is ambiguous: is {found[1]} above or below the line? Add brackets"
            )
        if found := re.search(r"[0-9]+,0[0-9][0-9]\b", text):
            raise node.error(f"'{found[0]}' is ambiguous; write numbers without a thousands separator")
        with node.locating():
            return parse(text, partial(self._is_function, text), self.scope)

    def meaning(self, node: Node) -> Any:
        with node.locating():
            return self._meaning(self.parsed(node), node)

    def _is_function(self, text: str, name: str, touching: bool) -> bool:
        definition = self.scope.get(name)
        if name.lower() in CALLABLES:
            return name != "gamma" and (touching or definition is None)
        return touching and isinstance(definition, Found) and is_applied(name, definition, text)

    def _meaning(self, part: Basic, node: Node) -> Any:
        match part:
            case w.Numeral():
                if not part.text.isdigit():
                    self.usage.typed.add(value(part))
                return part
            case w.Name():
                return self._named(part.text)
            case w.Quoted():
                return part.text
            case w.Keyword():
                raise Refusal(f"'{part.text}=' is out of place: this function takes no named arguments")
            case w.Call() if part.text == MEMBER:
                return self._member(*part.operands, node=node)
            case w.Call() if self._is_query(part):
                return self._standing_for(self.call(part, node))
            case w.Call() if part.text not in FUNCTIONS and part.text != "and":
                return self._applied(part, node)
            case w.Call() if part.text in BINDERS and len(part.operands) > 1:
                return self._over_index(part, node)
            case w.Items():
                items = [self._meaning(item, node) for item in part.operands]
                if all(isinstance(i, w.Items) for i in items) and len({len(i.args) for i in items}) == 1:
                    return w.Grid(*items)
                return w.Items(part.text, *items) if all(isinstance(i, Basic) for i in items) else items
            case w.Tagged():
                return part.func(part.text, *(self.operand(p, node) for p in part.operands))
        return part.func(*(self.operand(p, node) for p in part.args)) if isinstance(part, w.Written) else part

    def operand(self, part: Basic, node: Node) -> Basic:
        meaning = self._meaning(part, node)
        if not isinstance(meaning, Basic):
            name = f"'{part.text}'" if isinstance(part, w.Tagged) else "this"
            raise Refusal(f"{name} cannot be used in a formula, since it is {describe(meaning)}")
        return meaning

    def _over_index(self, call: w.Call, node: Node) -> Basic:
        """A sum or a product, whose term must hold from its first index to its last."""
        name, own = word(node.holding(call.operands[1]), "the variable"), self.usage.apart()
        starts_above_zero = any(isinstance(end, w.Numeral) and value(end) > 0 for end in call.operands[2:3])
        index = symbol(name, "positive" if starts_above_zero else "real")
        inner = replace(self.within({index.name: Fixed(index)}), usage=own)
        parts = [inner.operand(part, node) for part in call.operands]
        for end in parts[2:]:
            self.usage.conditions += remaining(own.conditions, {index: end}, "the term", "change the limits")
            self.restrict(remaining(own.ranges, {index: end}, "the term", "change the limits"))
        return w.Call(call.text, *parts)

    def _is_query(self, call: w.Call) -> bool:
        named = any(isinstance(argument, w.Keyword) for argument in call.operands)
        return call.text.lower() in CALLABLES and (call.text != "Gamma" or named)

    def _standing_for(self, result: Result) -> Any:
        if isinstance(result.value, sympy.Expr) and result.label:
            return w.Label(told_apart(result, self), in_authors_letters(self.taken(result)[0], self))
        return self.taken(result)[0]

    def _member(self, call: w.Call, path: w.Quoted, *, node: Node) -> Any:
        members = path.text.split(".")[1:]
        meaning = definitions.member(self._meaning(call, node), f"{call.text}(...)", members)
        return in_authors_letters(meaning, self) if isinstance(meaning, sympy.Expr) else meaning

    def _applied(self, call: w.Call, node: Node) -> Basic:
        if call.text not in self.scope:
            known = [*CALLABLES, *FUNCTIONS]
            raise Refusal(f"'{call.text}' is not a query or a function{suggestion(call.text, known)}")
        return applied(call, node, self)

    def _named(self, name: str) -> Any:
        head, *members = name.split(".")
        definition = self.scope.get(head)
        self.usage.names[head] = definition
        if definition is None:
            meaning = self._built_in(head)
        elif isinstance(definition, Fixed):
            meaning = definition.meaning
            self.usage.typed |= definition.typed
        elif isinstance(definition, Found):
            return earlier_answer(name, definition, self)
        else:
            meaning = self.declared(definition)
        return definitions.member(meaning, head, members)

    def _built_in(self, name: str) -> Basic:
        if name in CONSTANTS or name == "t":
            return CONSTANTS.get(name, TIME)
        if re.fullmatch(r"[XT]_\w+", name):
            return symbol(name, "indicator" if name[0] == "X" else "positive")
        if name.lower() in CALLABLES and name != "gamma":
            raise Refusal(f"'{name}' is a query or a distribution: give its arguments in brackets")
        if query := _QUERIES_BY_OTHER_NAMES.get(name.lower()):
            raise Refusal(
                f"'{name}' is not defined; define it above this line, or use the query {query}(...)"
            )
        known = [*self.scope, *CALLABLES, *FUNCTIONS]
        hint = suggestion(name, known) if len(name) > 2 or name.swapcase() in self.scope else ""
        raise Refusal(
            f"'{name}' is not defined{hint or '; define it under parameters or given, above this line'}"
        )

    def declared(self, definition: Declared) -> Any:
        """The meaning here of a parameter or a model."""
        name = definition.name
        if definition in self.reading:
            circle = " -> ".join([*(d.name for d in self.reading[self.reading.index(definition) :]), name])
            raise definition.node.error(
                f"'{name}' is defined in terms of itself ({circle}); give one of them a value"
            )
        if len(self.reading) > DEEPEST_DEFINITION:
            raise definition.node.error(
                f"definitions are nested too deeply: the limit is {DEEPEST_DEFINITION}"
            )
        seen = seen_by(definition, self.scope)

        def read(usage: Usage) -> Any:
            scope = seen | ({name: definition.replaces} if definition.replaces else {})
            if definition.is_model:
                scope["t"] = Fixed(TIME)
            inner = Evaluator(scope, self.work.scratch(), self.digits, usage, (*self.reading, definition))
            reader = definitions.model if definition.is_model else definitions.parameter
            meaning = reader(name, definition.node, inner)
            usage.names = {n: d for n, d in usage.names.items() if seen.get(n) == d}
            if definition.is_model:
                usage.names.pop("t", None)
            return meaning

        meaning, usage = reading_of(definition, seen, read)
        self.usage.absorb(usage)
        return meaning

    def call(self, call: w.Call, node: Node) -> Result:
        """Run a query, or a constructor."""
        if call in self.results:
            return self.results[call]
        usage = self.usage
        before = len(usage.conditions), len(usage.ranges)
        entry, bound = choose(CALLABLES[call.text.lower()], call, node, self)
        names = [
            canonical_name(word(bound[n], n)) for n, p in entry.parameters.items() if p.annotation == Variable
        ]
        variables: Scope = {name: Fixed(free_variable(name, call, node, self)) for name in names}
        undefined = {name: variable for name, variable in variables.items() if name not in self.scope}
        readers = (self.within(variables), self.within(undefined)) if names else (self, self)
        positional, named = converted(entry, bound, *readers)
        conditions, ranges = usage.conditions[before[0] :], usage.ranges[before[1] :]
        positional = with_conditions(entry, positional, [*conditions, *ranges])
        with styled(self.style), node.locating():
            returned = entry.function(*([self.work] if entry.takes_work else []), *positional, **named)
        result = self.results[call] = returned if isinstance(returned, Result) else Result(returned)
        # Conditions on a variable mean nothing outside a result that no longer has it.
        gone = {v.symbol for v in positional if isinstance(v, Free)} - free_symbols(result)
        usage.conditions[before[0] :] = [c for c in conditions if not c.has(*gone)]
        usage.conditions += self.taken(result)[1]
        usage.ranges[before[1] :] = time_range(
            entry, positional, named, [c for c in ranges if not c.has(*gone)]
        )
        return result

    def result(self, node: Node, at_time: bool = False) -> Result:
        """The formula's result; a query at its top keeps its label and conditions.

        `at_time`: t has been given a value, which that query takes as its `t=`.
        """
        formula = self.parsed(node)
        if isinstance(formula, w.Call) and self._is_query(formula):
            with node.locating():
                return self.call(with_time(formula, node, self) if at_time else formula, node)
        return Result(self.meaning(node))
