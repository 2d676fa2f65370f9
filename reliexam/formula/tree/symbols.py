"""Symbols, each with its domain, and symbols whose value is known."""

from typing import Any, Literal, get_args

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.formula.tree.written import as_sympy

Domain = Literal["positive", "probability", "real", "integer", "indicator"]
DOMAINS: tuple[Domain, ...] = get_args(Domain)[:-1]  # those that a spec can declare

_ASSUMPTIONS: dict[Domain, dict[str, bool]] = {
    "indicator": {"indicator": True, "integer": True, "nonnegative": True},
    "probability": {"probability": True, "positive": True},
    "integer": {"integer": True, "positive": True},
    "positive": {"positive": True},
    "real": {"real": True},
}

GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ζ": "zeta", "η": "eta",
    "θ": "theta", "ι": "iota", "κ": "kappa", "λ": "lambda", "μ": "mu", "ν": "nu", "ξ": "xi", "π": "pi",
    "ρ": "rho", "σ": "sigma", "τ": "tau", "υ": "upsilon", "φ": "phi", "χ": "chi", "ψ": "psi", "ω": "omega",
    "Γ": "Gamma", "Δ": "Delta", "Θ": "Theta", "Λ": "Lambda", "Ξ": "Xi", "Π": "Pi", "Σ": "Sigma",
    "Φ": "Phi", "Ψ": "Psi", "Ω": "Omega", "µ": "mu", "ϕ": "phi", "ϵ": "epsilon", "ϑ": "theta",
}  # fmt: skip


def symbol(name: str, domain: Domain = "positive") -> Symbol:
    """The symbol of that name. A probability lies in (0, 1), an integer counts from 1."""
    return Symbol(name, **_ASSUMPTIONS[domain])


def domain_of(variable: Symbol) -> Domain:
    stated = variable.assumptions0
    for domain, assumptions in _ASSUMPTIONS.items():
        if all(stated.get(key) for key in assumptions):
            return domain
    return "real"


TIME = symbol("t")


class Known(Symbol):
    """A symbol that stands for a number: algebra keeps the name, and the number goes in last."""

    __slots__ = ("known",)
    known: Expr

    def __new__(cls, name: str, known: Expr | int | float) -> "Known":
        number = sympy.Float(known) if isinstance(known, float) else sympy.S.One * known
        assumptions = {"positive": True} if number.is_positive else {"extended_real": True}
        if number.is_positive and (1 - number).is_positive:
            assumptions["probability"] = True
        instance = Symbol.__xnew__(cls, name, **assumptions)
        instance.known = number
        return instance

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), self.known)

    def __getnewargs_ex__(self) -> tuple[tuple[str, Expr], dict[str, Any]]:
        return (self.name, self.known), {}


def unknowns(*formulas: Any) -> list[Symbol]:
    """The symbols that have no value, in a fixed order."""
    free = {s for formula in formulas for s in as_sympy(formula).free_symbols}
    return sorted((s for s in free if not isinstance(s, Known)), key=str)


def known_values(formula: Basic) -> dict[Basic, Any]:
    return {known: known.known for known in formula.atoms(Known)}
