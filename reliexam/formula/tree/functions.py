"""The functions that a formula may call: what each means and how it is printed."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy
from sympy import Expr, Symbol

from reliexam.errors import TooLarge
from reliexam.formula.tree import special
from reliexam.formula.tree.symbols import known_values

LARGEST_FACTORIAL = 20_000
LONGEST_SUM = 2_000


@dataclass(frozen=True)
class Function:
    """`pattern` is LaTeX with #0, #1... for the arguments and #( for the first one in brackets.

    Functions without a pattern have a layout of their own in `latex.py`.
    """

    meaning: Callable[..., Expr]
    arguments: range
    pattern: str = ""


def _bounded(function: Callable[..., Expr], order: int = -1) -> Callable[..., Expr]:
    """`order` is the place of the argument whose factorial is taken."""

    def checked(*arguments: Expr) -> Expr:
        if arguments[order].is_Number and abs(arguments[order]) > LARGEST_FACTORIAL:
            raise TooLarge(f"a factorial past {LARGEST_FACTORIAL}! is too large to compute")
        return function(*arguments)

    return checked


def _extreme(kind: type[Expr]) -> Callable[..., Expr]:
    # sympy compares all pairs of arguments, which takes seconds for a wide system.
    return lambda *parts: kind(*parts, evaluate=all(part.is_number for part in parts))


def _at(formula: Expr, variable: Symbol, point: Expr, side: str) -> Expr:
    if point.is_infinite is not True:
        direct = formula.xreplace({variable: point})
        if not direct.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
            return direct
    return sympy.Limit(formula, variable, point, side)


def _between(formula: Expr, variable: Symbol, lower: Expr, upper: Expr) -> Expr:
    return _at(formula, variable, upper, "-") - _at(formula, variable, lower, "+")


def _repeated(written_out: type[Expr], held: type[Expr]) -> Callable[..., Expr]:
    def meaning(term: Expr, index: Symbol, first: Expr, last: Expr) -> Expr:
        start, stop = (end.xreplace(known_values(end)) for end in (first, last))
        if start.is_Integer and stop.is_Integer and stop - start < LONGEST_SUM:
            return written_out(*(term.xreplace({index: sympy.Integer(i)}) for i in range(start, stop + 1)))
        return held(term, (index, first, last))

    return meaning


ONE, TWO, THREE, FOUR, MANY = range(1, 2), range(2, 3), range(3, 4), range(4, 5), range(1, 10_000)

FUNCTIONS = {
    "exp": Function(sympy.exp, ONE),
    "ln": Function(sympy.log, ONE, r"\ln#("),
    "log10": Function(lambda x: sympy.log(x) / sympy.log(10), ONE, r"\log_{10}#("),
    "sqrt": Function(sympy.sqrt, ONE, r"\sqrt{#0}"),
    "abs": Function(sympy.Abs, ONE, r"\left|#0\right|"),
    "floor": Function(sympy.floor, ONE, r"\left\lfloor #0\right\rfloor"),
    "ceil": Function(sympy.ceiling, ONE, r"\left\lceil #0\right\rceil"),
    "nearest_whole": Function(special.Nearest, ONE, r"\left\lfloor #0\right\rceil"),
    "sin": Function(sympy.sin, ONE, r"\sin#("),
    "cos": Function(sympy.cos, ONE, r"\cos#("),
    "tan": Function(sympy.tan, ONE, r"\tan#("),
    "sinh": Function(lambda x: (sympy.exp(x) - sympy.exp(-x)) / 2, ONE, r"\sinh#("),
    "cosh": Function(lambda x: (sympy.exp(x) + sympy.exp(-x)) / 2, ONE, r"\cosh#("),
    "tanh": Function(lambda x: 1 - 2 / (sympy.exp(2 * x) + 1), ONE, r"\tanh#("),
    "arctan": Function(sympy.atan, ONE, r"\arctan#("),
    "erf": Function(sympy.erf, ONE, r"\operatorname{erf}#("),
    "erfc": Function(sympy.erfc, ONE, r"\operatorname{erfc}#("),
    "min": Function(_extreme(sympy.Min), MANY),
    "max": Function(_extreme(sympy.Max), MANY),
    "factorial": Function(_bounded(sympy.factorial), ONE),
    "binomial": Function(_bounded(sympy.binomial), TWO, r"\binom{#0}{#1}"),
    "Gamma": Function(_bounded(sympy.gamma), ONE, r"\Gamma#("),
    "uppergamma": Function(_bounded(sympy.uppergamma, 0), TWO, r"\Gamma\left(#0, #1\right)"),
    "lowergamma": Function(_bounded(sympy.lowergamma, 0), TWO, r"\gamma\left(#0, #1\right)"),
    "Phi": Function(special.Phi, ONE, r"\Phi#("),
    "Phi_inv": Function(special.PhiInverse, ONE, r"\Phi^{-1}#("),
    "chi2_cdf": Function(special.Chi2Cdf, TWO, r"F_{\chi^2_{(#1)}}#("),
    "chi2_inv": Function(special.Chi2Inverse, TWO, r"F^{-1}_{\chi^2_{(#1)}}#("),
    "binomial_cdf": Function(special.BinomialCdf, THREE, r"F_{\mathrm{Bin}(#1,\,#2)}#("),
    "poisson_cdf": Function(special.PoissonCdf, TWO, r"F_{\mathrm{Poi}(#1)}#("),
    "range_cdf": Function(special.RangeCdf, TWO, r"F_{W_{#1}}#("),
    "nct_cdf": Function(special.NoncentralTCdf, THREE, r"F_{t}\left(#0;\ #1,\ #2\right)"),
    "derivative": Function(lambda formula, variable: formula.diff(variable), TWO),
    "integral": Function(lambda formula, *limits: sympy.Integral(formula, limits), FOUR),
    "limit": Function(lambda formula, variable, point: sympy.Limit(formula, variable, point), THREE),
    "between": Function(_between, FOUR),
    "sum": Function(_repeated(sympy.Add, sympy.Sum), FOUR),
    "product": Function(_repeated(sympy.Mul, sympy.Product), FOUR),
}

# These may go without brackets in a student's work, as in `ln 2`.
PREFIXES = (
    "ln", "log10", "sqrt", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arctan", "erf", "erfc",
)  # fmt: skip

# These take (formula, variable, ...), and the variable means nothing outside them.
BINDERS = ("integral", "limit", "between", "sum", "product")

_SPELLINGS = {name.lower(): name for name in FUNCTIONS}
_SPELLINGS |= {"log": "ln", "lg": "log10", "binom": "binomial", "atan": "arctan"}


def function_named(name: str) -> str | None:
    """The function that a typed name means, in any letter case; `gamma` and `phi` are ordinary names."""
    return None if name in ("gamma", "phi") else _SPELLINGS.get(name.lower())
