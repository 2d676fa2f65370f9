"""Probabilities straight from the decision diagram: the route against which all working is checked."""

import types
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, ClassVar

import sympy
from sympy import Expr

from reliexam.errors import Refusal
from reliexam.formula import evaluate, resolve, unknowns, value
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import NumericFunction
from reliexam.topics.systems.logic.bdd import Bdd

MOST_TERMS = 400


class FormulaTooLong(Refusal):
    """A formula that nobody could read."""


class _Chance(NumericFunction):
    """A structure's reliability polynomial, left unexpanded."""

    full_precision = True
    function: ClassVar[Bdd]

    @classmethod
    def numeric(cls, context: Any, *arguments: Any) -> Any:
        return cls.function.probability(arguments)

    def fdiff(self, argindex: int = 1) -> Expr:
        before, after = self.args[: argindex - 1], self.args[argindex:]
        return self.func(*before, 1, *after) - self.func(*before, 0, *after)


class _Lifetime(NumericFunction):
    """A structure's time to failure, from its components'."""

    full_precision = True
    function: ClassVar[Bdd]

    @classmethod
    def numeric(cls, context: Any, *arguments: Any) -> Any:
        return cls.function.lifetime(arguments, 0, context.inf)


@lru_cache(maxsize=500)
def _applied_to(kind: type[NumericFunction], function: Bdd) -> type[NumericFunction]:
    return types.new_class("r", (kind,), exec_body=lambda members: members.update(function=function))


def lifetime_of(function: Bdd, times: Mapping[str, Expr]) -> Expr:
    return _applied_to(_Lifetime, function)(*(times[name] for name in function.names))


def chance_of(function: Bdd, chances: Mapping[str, Any]) -> Expr:
    """That the function is 1. It costs nothing until its number is asked for."""
    if not function.relevant:
        return sympy.Integer(function.root)
    relevant = set(function.relevant)
    return _applied_to(_Chance, function)(
        *(value(chances[n]) if n in relevant else 0 for n in function.names)
    )


def polynomial_of(function: Bdd, chances: Mapping[str, Any]) -> Expr:
    """The same, multiplied out in the distinct chances."""
    values = {name: value(chances[name]) for name in function.relevant}
    distinct = list(dict.fromkeys(values.values()))
    if len(distinct) <= 1:
        return sympy.Add(
            *(c * distinct[0] ** k if k else c for k, c in enumerate(function.coefficients) if c)
        )
    ring, *unknown = sympy.ring([sympy.Dummy() for _ in distinct], sympy.ZZ)

    def combine(level: int, low: Any, high: Any) -> Any:
        result = low + unknown[distinct.index(values[function.names[level]])] * (high - low)
        if len(result) > MOST_TERMS:
            raise FormulaTooLong(
                f"the formula for this system has over {MOST_TERMS} terms; give the components numbers, or"
                " one common symbol"
            )
        return result

    polynomial = function.fold(ring.zero, ring.one, combine)
    return sympy.Add(*(sympy.Mul(int(c), *map(pow, distinct, powers)) for powers, c in polynomial.terms()))


def computed(function: Bdd, chances: Mapping[str, Any]) -> Expr:
    """A number where every chance has one, otherwise the polynomial."""
    unexpanded = chance_of(function, chances)
    if unknowns(unexpanded):
        return polynomial_of(function, chances)
    return resolve(unexpanded) if unexpanded.is_Number else w.as_sympy(evaluate(unexpanded))
