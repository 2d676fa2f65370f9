"""Numbers as a teacher writes them: short decimals and simple fractions exactly, the rest rounded."""

import math
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from typing import Any

from sympy import Expr, Rational

from reliexam.errors import TooLarge
from reliexam.formula.numeric.cancellation import DOUBLE_BITS
from reliexam.formula.numeric.compare import equal
from reliexam.formula.numeric.evaluate import PRECISE, as_float, evaluate
from reliexam.formula.print.style import current_style
from reliexam.formula.tree import written as w
from reliexam.formula.tree.values import MOST_DIGITS

_WIDE = Context(prec=500, rounding=ROUND_HALF_UP, Emax=MAX_EMAX, Emin=MIN_EMIN)
SMALLEST_PLAIN, LARGEST_PLAIN = -4, 8  # powers of ten that are written without an exponent
MOST_NINES = 9  # more could not be counted by eye
SMALLEST_EXPONENT = 10**15


def as_decimal(number: Any) -> Decimal:
    number = w.as_sympy(number)
    if number.is_Rational:
        return _WIDE.divide(Decimal(number.p), Decimal(number.q))
    found = evaluate(number)
    if found != 0 and not -SMALLEST_EXPONENT < PRECISE.log10(abs(found)) < MOST_DIGITS:
        raise TooLarge("this number is too large, or too close to zero, to write down; check the units")
    return Decimal(PRECISE.nstr(found, 45))


def _text(number: Decimal) -> str:
    if number == 0 or SMALLEST_PLAIN <= number.adjusted() <= LARGEST_PLAIN:
        return f"{number:f}"
    return f"{number:e}".replace("e+", "e")


def to_places(number: Any, places: int) -> Decimal:
    """Rounded to so many decimal places, halves upwards, as printed tables do."""
    return as_decimal(number).quantize(Decimal(1).scaleb(-places), context=_WIDE)


def rounded_text(number: Any, digits: int) -> str:
    """So many significant digits, or more where fewer would look like 1 or like a whole number."""
    exact = as_decimal(number)
    if 0 < 1 - abs(exact) < Decimal("0.01") and (nines := -(1 - abs(exact)).adjusted() - 1) <= MOST_NINES:
        digits = max(digits, nines + 2)
    if Decimal("1e-9") < abs(exact) - 1 < Decimal("0.01"):
        digits = max(digits, 1 - (abs(exact) - 1).adjusted())
    if 0 <= exact.adjusted() <= LARGEST_PLAIN:
        digits = max(digits, exact.adjusted() + 2)
    return _text(exact.quantize(Decimal(1).scaleb(exact.adjusted() + 1 - digits, _WIDE), context=_WIDE))


def _short_decimal(number: Expr, digits: int) -> w.Numeral | None:
    exact = as_decimal(number)
    short = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN).plus(exact).normalize(_WIDE)
    # A double that misses a short decimal only in its last bits is that decimal, unless that is 1.
    noise = abs(exact) * Decimal("1e-14") if number.is_Float and short != 1 else 0
    if abs(short - exact) > noise or abs(short.adjusted()) > 300:
        return None
    return w.Numeral(_text(short))


def _short_of_one(number: Expr, digits: int) -> Expr | None:
    """1 − 3.2 × 10⁻¹⁶ for a row of nines, with no more digits than the number has."""
    if not 0 < (gap := 1 - number) < 10.0 ** -(MOST_NINES + 1):
        return None
    if number.is_Float:
        bits = DOUBLE_BITS if Rational(float(number)) == Rational(number) else number._prec
        digits = min(digits, int(bits * math.log10(2)) + as_decimal(gap).adjusted() + 1)
    if digits < 1:
        return None
    return w.Terms(
        w.Numeral("1"), w.Minus(w.Rounded(gap, digits) if number.is_Float else decimal(gap, digits))
    )


def decimal(number: Any, digits: int | None = None) -> Expr:
    """A number written as a decimal: exactly if that is short or was typed so, otherwise rounded."""
    number, style = w.as_sympy(number), current_style()
    digits = digits or style.digits
    if number.is_infinite:
        return number
    if not number.is_Number:
        source, number = number, as_float(number)
        shown = decimal(number, digits)
        if number.is_infinite or shown.has(w.Rounded) or equal(shown, source):
            return shown
        rounded = w.Rounded(abs(number), digits)  # it only comes very close to a short decimal
        return w.Minus(rounded) if number < 0 else rounded
    if number < 0:
        return w.Minus(decimal(-number, digits))
    if number.is_Integer and number < 10**15:
        return w.Numeral(str(number))
    if number in style.typed:
        return _short_decimal(number, 60) or w.Rounded(number, digits)
    if (nearly_one := _short_of_one(number, digits)) is not None:
        return nearly_one
    # Close to 1, more digits are printed anyway, and they may be all that there are.
    printed = len(rounded_text(number, digits)) - 2 if number.is_Rational and 0.99 < number < 1 else digits
    return _short_decimal(number, printed) or w.Rounded(number, digits)


def is_simple_fraction(number: Expr) -> bool:
    """Whether the working keeps this number as a fraction."""
    if not number.is_Rational or number.is_Integer:
        return False
    style = current_style()
    if not style.typed:
        return number.q < 10**6 and abs(number.p) < 10**6 and abs(number.p) * number.q < 10**8
    terminates = 10**20 % number.q == 0
    return not terminates and number.q < 100 and abs(number.p) < 10**4
