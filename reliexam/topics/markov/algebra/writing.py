"""Written sums, products and ratios as they stand in Markov working."""

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Chain
from reliexam.formula import TIME, Minus, arrange, factors, latex
from reliexam.formula.tree import written as w

LONGEST_TIDIED = 400  # operations


def tidy(expression: Expr) -> Expr:
    """The shorter of its factored and its expanded form, written."""
    if expression.is_Atom:
        return arrange(expression)
    forms = [sympy.factor(expression)]
    if sympy.denom(forms[0]).is_number:
        forms.insert(0, sympy.expand(expression))
    return min(map(arrange, forms), key=lambda form: len(latex(form)))


def shorten(chain: Chain) -> Chain:
    """Add the tidied formula to a chain, unless that is no shorter or would take long to find."""
    if chain.line.free_symbols and sympy.count_ops(chain.value) < LONGEST_TIDIED:
        tidied = tidy(chain.value)
        if not tidied.free_symbols or len(latex(tidied)) < len(latex(chain.line)):
            chain.equals(tidied)
    return chain


def scaled(coefficient: Expr, *rest: Basic) -> Expr:
    """A written coefficient times something, with its sign in front and no factor of 1."""
    if isinstance(coefficient, Minus):
        return Minus(scaled(coefficient.args[0], *rest))
    own = coefficient.args if isinstance(coefficient, w.Factors) else (coefficient,)
    return factors(part for part in (*own, *rest) if part not in (1, w.Numeral("1")))


def over(top: Expr, bottom: Expr) -> Expr:
    """A written ratio with its sign in front and a single fraction bar."""
    if isinstance(top, Minus):
        return Minus(over(top.args[0], bottom))
    if isinstance(top, w.Ratio):
        return w.Ratio(top.args[0], scaled(top.args[1], bottom))
    return top if bottom in (1, w.Numeral("1")) else w.Ratio(top, bottom)


def decay(rate: Expr) -> list[Expr]:
    """e^{−rate t} as a list of written factors."""
    return [] if rate == 0 else [w.Call("exp", Minus(scaled(tidy(rate), TIME)))]
