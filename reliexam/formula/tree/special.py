"""The distribution functions that students read from tables, as sympy functions.

Any sympy function with a static method `numeric` can be evaluated by `numeric.evaluate`: it is given
an mpmath context and its arguments. That is also how a topic adds a function with no closed form.
"""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import mpmath
import sympy
from sympy import Expr

from reliexam.formula.numeric.normal_range import range_above, range_below

FAR_TAIL = 5  # standard deviations
NEARLY_CERTAIN = 1e-6  # an order this close to 1 loses digits as a double
NUDGE = 1e-9  # so that a half which a double holds as 0.4999... still rounds up


class NumericFunction(sympy.Function):
    """A real function that stays unevaluated until its number is asked for."""

    is_real = True
    full_precision = False  # whether `numeric` is good to more than a double's digits
    numeric: Callable[..., Any]

    def _eval_evalf(self, precision: int) -> Expr | None:
        if not all(argument.is_number for argument in self.args):
            return None
        with mpmath.workprec(precision + 10):
            arguments = (argument._to_mpmath(precision + 10, allow_ints=False) for argument in self.args)
            return sympy.Float(mpmath.mpf(self.numeric(mpmath.mp, *arguments)), precision=precision)


def numeric_function(name: str, module: str, numeric: Callable[..., Any], **members: Any) -> Any:
    """A new `NumericFunction`, made in that module; `members` may give `fdiff` and sympy's assumptions."""
    return type(name, (NumericFunction,), {"__module__": module, "numeric": staticmethod(numeric), **members})


def _scipy(name: str, *arguments: Any) -> float:
    import scipy.special

    return float(getattr(scipy.special, name)(*map(float, arguments)))


class Phi(NumericFunction):
    """The standard normal c.d.f."""

    full_precision = True

    @classmethod
    def eval(cls, z: Expr) -> Expr | None:
        return {sympy.oo: sympy.S.One, -sympy.oo: sympy.S.Zero, sympy.S.Zero: sympy.S.Half}.get(z)

    @classmethod
    def _should_evalf(cls, z: Expr) -> int:
        """sympy turns Φ of a float into a float, which far out is lost beside 1."""
        return -1 if z.is_Float and abs(z) > FAR_TAIL else super()._should_evalf(z)

    @staticmethod
    def numeric(context: Any, z: Any) -> Any:
        return context.erfc(-z / context.sqrt(2)) / 2

    def fdiff(self, argindex: int = 1) -> Expr:
        return sympy.exp(-(self.args[0] ** 2) / 2) / sympy.sqrt(2 * sympy.pi)

    def complement(self) -> Expr:
        return Phi(-self.args[0])


class PhiInverse(NumericFunction):
    """The standard normal quantile of order p."""

    @classmethod
    def eval(cls, order: Expr) -> Expr | None:
        return sympy.S.Zero if order == sympy.S.Half else None

    @staticmethod
    def numeric(context: Any, order: Any) -> Any:
        # Close to 1, a double would keep too few digits of 1 − p.
        return -_scipy("ndtri", 1 - order) if order > 0.5 else _scipy("ndtri", order)


class Cdf(NumericFunction):
    """A c.d.f. that is computed from its smaller tail, so that 1 − F keeps its digits too."""

    tail: Callable[..., Any]  # of a context, whether the upper tail is meant, and the arguments

    @classmethod
    def numeric(cls, context: Any, *arguments: Any, upper: bool = False) -> Any:
        below = cls.tail(context, False, *arguments)
        if not below > 0.5:
            return 1 - context.convert(below) if upper else below
        above = cls.tail(context, True, *arguments)
        return above if upper else 1 - context.convert(above)

    def complement(self) -> Expr:
        """1 − F, for evaluating only: it has no notation."""
        return _complement_of(self.func)(*self.args)


@cache
def _complement_of(cdf: Any) -> Any:
    return numeric_function(f"{cdf.__name__}Complement", __name__, partial(cdf.numeric, upper=True))


class Chi2Cdf(Cdf):
    """The chi-square c.d.f.: (x, degrees of freedom)."""

    full_precision = True

    @staticmethod
    def tail(context: Any, upper: bool, x: Any, freedom: Any) -> Any:
        if x <= 0:
            return int(upper)
        if context is mpmath.fp or freedom > 500 or x > 5000:
            return _scipy("chdtrc" if upper else "chdtr", freedom, x)
        ends = (x / 2, context.inf) if upper else (0, x / 2)
        return context.gammainc(freedom / 2, *ends, regularized=True)

    def fdiff(self, argindex: int = 1) -> Expr:
        x, half = self.args[0], self.args[1] / 2
        if argindex != 1:
            return super().fdiff(argindex)
        return x ** (half - 1) * sympy.exp(-x / 2) / (2**half * sympy.gamma(half))


class Chi2Inverse(NumericFunction):
    """The chi-square quantile: (order, degrees of freedom)."""

    @staticmethod
    def numeric(context: Any, order: Any, freedom: Any) -> Any:
        if 1 - order < NEARLY_CERTAIN:
            return 2 * _scipy("gammainccinv", freedom / 2, 1 - order)
        if (half := _scipy("gammaincinv", freedom / 2, order)) == 0 and order > 0:
            # Below the range of a double, the first term of the series is the c.d.f.
            return 2 * (order * context.gamma(freedom / 2 + 1)) ** (2 / freedom)
        return 2 * half


class RangeCdf(Cdf):
    """The c.d.f. of the range of n standard normal observations: (w, n)."""

    @staticmethod
    def tail(context: Any, upper: bool, width: Any, n: Any) -> Any:
        return (range_above if upper else range_below)(float(width), int(n))


class BinomialCdf(Cdf):
    """The binomial c.d.f.: (k, n, p)."""

    @staticmethod
    def tail(context: Any, upper: bool, count: Any, trials: Any, chance: Any) -> Any:
        if not 0 <= chance <= 1:
            return math.nan
        if count < 0 or count >= trials:
            return int((count < 0) == upper)
        shapes = int(count) + 1, trials - int(count)
        if chance > 0.5:  # close to 1, a double would keep too few digits of 1 − p
            return _scipy("betaincc" if upper else "betainc", *reversed(shapes), 1 - chance)
        return _scipy("betainc" if upper else "betaincc", *shapes, chance)


class PoissonCdf(Cdf):
    """The Poisson c.d.f.: (k, mean)."""

    @staticmethod
    def tail(context: Any, upper: bool, count: Any, mean: Any) -> Any:
        return int(upper) if count < 0 else _scipy("pdtrc" if upper else "pdtr", int(count), mean)


class NoncentralTCdf(Cdf):
    """The noncentral t c.d.f.: (x, degrees of freedom, noncentrality)."""

    @staticmethod
    def tail(context: Any, upper: bool, x: Any, freedom: Any, centre: Any) -> Any:
        if upper:
            x, centre = -x, -centre
        chance = _scipy("nctdtr", freedom, centre, x)
        return float(x > centre) if math.isnan(chance) else chance  # scipy gives NaN far out in a tail


class Nearest(NumericFunction):
    """The nearest whole number, halves upwards: a count of units that a formula has as a product, like Np.

    Plots and equations take such a formula at its whole numbers.
    """

    full_precision = True

    @classmethod
    def eval(cls, count: Expr) -> Expr | None:
        return sympy.floor(count + sympy.S.Half) if count.is_Rational else None

    @staticmethod
    def numeric(context: Any, count: Any) -> Any:
        return context.floor(count + 0.5 + NUDGE)
