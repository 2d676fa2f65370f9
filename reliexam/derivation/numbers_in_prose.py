"""Numbers inside a sentence, as LaTeX, in one way for all topics."""

import math
from typing import Any

from sympy import Expr

from reliexam.derivation.guard_digits import rounded_parts
from reliexam.formula import arrange, decimal, latex, number, resolve, unknowns
from reliexam.formula.print.style import current_style

SHARE_DIGITS, TYPED_DIGITS = 3, 12
PRACTICALLY_NOTHING = 1e-9


def written(quantity: Any, digits: int | None = None) -> Expr:
    exact = resolve(quantity)
    return arrange(exact) if unknowns(exact) else decimal(exact, digits)


def tex(quantity: Any, digits: int | None = None) -> str:
    return latex(written(quantity, digits), small=True)


def stated(symbol: Any, quantity: Any = None, digits: int | None = None) -> str:
    """`n = 4` or `d_2 ≈ 2.32593`. A known symbol or a label brings its own value."""
    quantity = symbol if quantity is None else quantity
    sign = r"\approx" if rounded_parts(written(quantity, digits)) else "="
    return f"{symbol if isinstance(symbol, str) else latex(symbol)} {sign} {tex(quantity, digits)}"


def percent(share: Any) -> str:
    """A typed share keeps its digits. Others get more close to 1, since 99.996% must not read as 100%."""
    digits = TYPED_DIGITS if resolve(share) in current_style().typed else SHARE_DIGITS
    rest = number(1 - resolve(share))
    if 0 < rest < PRACTICALLY_NOTHING:
        return r"\text{practically } 100\%"
    nines = int(-math.log10(rest)) if 0 < rest < 0.01 else 0
    return tex(100 * resolve(share), digits + nines) + r"\%"
