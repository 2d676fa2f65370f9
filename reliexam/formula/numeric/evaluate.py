"""The number that an expression has at a point. Nothing is turned into Python source."""

import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import Any

import mpmath
import sympy
from sympy import Basic, Expr, Symbol

from reliexam.formula.numeric.quadrature import integrate
from reliexam.formula.numeric.remainders import SATURATING, Remainders
from reliexam.formula.tree.special import Cdf, Phi
from reliexam.formula.tree.symbols import TIME, Known
from reliexam.formula.tree.values import value
from reliexam.formula.tree.written import as_sympy

Point = Mapping[Symbol, Any]
Compiled = Callable[[Point], Any]


def _context(digits: int) -> Any:
    context = mpmath.mp.clone()
    context.dps = digits
    return context


FAST = mpmath.fp
PRECISE = _context(50)
EXTREME = _context(400)

NEAR_END = 1e-15
ALL_ROUNDING = EXTREME.mpf(10) ** -380
LONGEST_LOOP = 100_000
KEPT_DIGITS = 20  # of a sum whose terms cancel
_COSTLY = (sympy.Integral, sympy.Sum, sympy.Product, sympy.Limit)
_ELEMENTARY = {
    sympy.log: "log", sympy.sin: "sin", sympy.cos: "cos", sympy.tan: "tan", sympy.atan: "atan",
    sympy.sinh: "sinh", sympy.cosh: "cosh", sympy.tanh: "tanh", sympy.erf: "erf", sympy.erfc: "erfc",
    sympy.gamma: "gamma", sympy.factorial: "factorial", sympy.floor: "floor", sympy.ceiling: "ceil",
}  # fmt: skip
_RARE = {
    sympy.binomial: "binomial", sympy.uppergamma: "gammainc", sympy.expint: "expint", sympy.Ei: "ei",
    sympy.LambertW: "lambertw", sympy.loggamma: "loggamma", sympy.polygamma: "psi", sympy.beta: "beta",
    sympy.erfinv: "erfinv", sympy.harmonic: "harmonic", sympy.sign: "sign", sympy.besselk: "besselk",
}  # fmt: skip
_PLAIN: dict[Any, Callable[..., Any]] = {
    sympy.Abs: abs, sympy.Min: min, sympy.Max: max, sympy.Eq: operator.eq, sympy.Ne: operator.ne,
    sympy.Lt: operator.lt, sympy.Le: operator.le, sympy.Gt: operator.gt, sympy.Ge: operator.ge,
    sympy.And: lambda *parts: all(parts), sympy.Or: lambda *parts: any(parts), sympy.Not: operator.not_,
}  # fmt: skip


class NoValue(ArithmeticError):
    """The expression has no real value at that point, or none that can be computed."""


def _exp(context: Any, x: Any) -> Any:
    if abs(x) > 1e300:  # mpmath would work on such a number for ever
        return context.inf if x > 0 else context.zero
    return context.exp(x)


def _power(context: Any, base: Any, exponent: Any) -> Any:
    if context is not FAST and base > 0 and abs(exponent) > 1e15:
        return _exp(context, exponent * context.log(base))
    return base**exponent


def _incomplete_gamma(upper: bool, shape: float, x: float) -> Any:
    """In doubles, for quadrature, which would spend most of its time on mpmath's series."""
    from scipy.special import gammainc, gammaincc

    if 0 < shape < 100 and x >= 0:
        return float((gammaincc if upper else gammainc)(shape, x)) * math.gamma(shape)
    return FAST.convert(PRECISE.gammainc(shape, *((x,) if upper else (0, x))))


def _operation(node: Basic, context: Any) -> Callable[..., Any]:
    kind = type(node)
    if node.is_Pow:
        return lambda base, exponent: _power(context, base, exponent)
    if kind is sympy.exp:
        return math.exp if context is FAST else lambda x: _exp(context, x)
    if kind in _PLAIN:
        return _PLAIN[kind]
    if kind in _ELEMENTARY:
        return getattr(context, _ELEMENTARY[kind])
    if hasattr(kind, "numeric"):
        return lambda *parts: context.convert(kind.numeric(context, *parts))
    if context is FAST and kind in (sympy.uppergamma, sympy.lowergamma):
        return partial(_incomplete_gamma, kind is sympy.uppergamma)
    careful = PRECISE if context is FAST else context
    if kind is sympy.lowergamma:
        return lambda shape, x: context.convert(careful.gammainc(shape, 0, x))
    if kind in _RARE:
        return lambda *parts: context.convert(getattr(careful, _RARE[kind])(*parts))
    raise NoValue(f"{kind.__name__} cannot be evaluated")


def _constant(node: Basic, context: Any) -> Any:
    if node in (sympy.true, sympy.false):
        return bool(node)
    if node.is_Number and node.is_zero:
        return context.zero
    if node.is_Rational:
        return node.p / node.q if context is FAST else context.mpf(node.p) / node.q
    if node in (sympy.oo, -sympy.oo):
        return context.inf if node > 0 else -context.inf
    if node.is_extended_real is not True:
        raise NoValue(f"{node} is not a real number")
    return float(node) if context is FAST else context.make_mpf(node.evalf(context.dps)._mpf_)


def _corners(integrand: Expr, variable: Symbol) -> list[Expr]:
    """Where the integrand may kink or peak: the roots of its parts that are linear in the variable."""
    parts = [r.lhs - r.rhs for r in integrand.atoms(sympy.Rel)] + list(integrand.atoms(sympy.Add))
    parts += [m.args[0] - m.args[1] for m in integrand.atoms(sympy.Min, sympy.Max)]
    roots = set()
    for part in parts:
        constant, rest = part.as_independent(variable, as_Add=True)
        slope, bare = rest.as_independent(variable, as_Add=False)
        if bare == variable and slope != 0:
            roots.add(-constant / slope)
    bound = {v for inner in integrand.atoms(sympy.Integral, sympy.Sum) for v in inner.variables}
    return [root for root in roots if not root.free_symbols & bound]


def _integral(node: sympy.Integral, context: Any) -> Compiled:
    if len(node.limits[-1]) != 3:
        raise NoValue("an integral without limits has no single value")
    variable, *ends = node.limits[-1]
    body = sympy.Integral(node.function, *node.limits[:-1]) if node.limits[:-1] else node.function
    integrand = compiled(body, context)
    lower, upper, *corners = (compiled(e, context) for e in (*ends, *_corners(body, variable)))

    free = tuple(node.free_symbols)

    @lru_cache(maxsize=64)  # a line is compared with the one above, and again with the one below
    def area(*values: Any) -> Any:
        point = {name: number for name, number in zip(free, values, strict=True) if number is not None}
        inner = dict(point)

        def at(x: Any) -> Any:
            inner[variable] = x
            return integrand(inner)

        return integrate(at, lower(point), upper(point), [corner(point) for corner in corners], context)

    return lambda point: area(*map(point.get, free))


def _limit(node: sympy.Limit, context: Any) -> Compiled:
    formula, variable, target, side = node.args
    function, where = compiled(formula, EXTREME), compiled(target, EXTREME)

    def approached(point: Point) -> Any:
        exact = {name: EXTREME.convert(number) for name, number in point.items()}
        goal = where(exact)
        direction = -1 if str(side) == "-" else 1
        distances = map(EXTREME.mpf, (10**40, 10**40 + 1, 10**80))
        places = (EXTREME.sign(goal) * x if EXTREME.isinf(goal) else goal + direction / x for x in distances)
        near, beside, nearer = (function(exact | {variable: place}) for place in places)
        if 1e-9 < abs(near - beside) < 1e9 and abs(near - beside) > 1e-9 * abs(near):
            raise NoValue("the formula keeps oscillating")
        if near == nearer or abs(near - nearer) < 1e-9 * abs(near):
            return context.convert(nearer)
        if abs(nearer) < 0.75 * abs(near):
            return context.zero
        if abs(nearer) > 1.3 * abs(near):
            return context.inf if nearer > 0 else -context.inf
        raise NoValue("the limit is approached too slowly to be found numerically")

    return approached


def _repeated(node: sympy.Sum | sympy.Product, context: Any) -> Compiled:
    index, *ends = node.limits[-1]
    body = node.func(node.function, *node.limits[:-1]) if node.limits[:-1] else node.function
    term, first, last = (compiled(part, context) for part in (body, *ends))
    is_sum = isinstance(node, sympy.Sum)

    def total(point: Point) -> Any:
        start, stop = first(point), last(point)
        if context.isinf(stop) and is_sum:
            return context.nsum(lambda i: term({**point, index: i}), [start, stop])
        if stop - start > LONGEST_LOOP or start != int(start) or stop != int(stop):
            raise NoValue("the sum or product is too long, or its limits are not whole numbers")
        parts = (term({**point, index: context.convert(i)}) for i in range(int(start), int(stop) + 1))
        return sum(parts) if is_sum else math.prod(parts)

    return total


def _pieces(node: sympy.Piecewise, context: Any) -> Compiled:
    pieces = [(compiled(formula, context), compiled(test, context)) for formula, test in node.args]

    def chosen(point: Point) -> Any:
        for formula, test in pieces:
            if test(point):
                return formula(point)
        raise NoValue("no piece applies")

    return chosen


def _upper_tail(total: sympy.Add) -> Expr | None:
    """The sum with c − cF(x) as c times the upper tail, which does not cancel to zero far out."""
    for term in total.args:
        for call in (factor for factor in sympy.Mul.make_args(term) if isinstance(factor, Phi | Cdf)):
            if (weight := -term / call) in total.args:
                return total - term - weight + weight * call.complement()
    return None


def _folded(parts: list[Compiled], is_sum: bool) -> Compiled:
    """A sum or a product, two at a time: quadrature spends most of its time here."""
    if len(parts) == 1:
        return parts[0]
    a, b = _folded(parts[: len(parts) // 2], is_sum), _folded(parts[len(parts) // 2 :], is_sum)
    return (lambda point: a(point) + b(point)) if is_sum else (lambda point: a(point) * b(point))


def with_remainders(formula: Basic, point: Point, context: Any) -> Any:
    """The value of an evaluated formula, in which 1 − e^−x and the like keep their digits."""
    remainders = Remainders(lambda part: compiled(part, context)(point), point, context)
    return remainders.joined(remainders.split(formula))


def _checked_sum(total: sympy.Add, plain: Compiled, context: Any) -> Compiled:
    """The sum, added up again where its terms may have cancelled every digit."""
    lost = context.mpf(10) ** (KEPT_DIGITS - context.dps)

    def added(point: Point) -> Any:
        return found if abs(found := plain(point)) > lost else with_remainders(total, point, context)

    return added


@lru_cache(maxsize=20_000)
def compiled(node: Basic, context: Any) -> Compiled:
    """An evaluated expression as a function of a point whose numbers belong to `context`."""
    match node:
        case Known():
            known = compiled(node.known, context)({})
            return lambda point: point.get(node, known)
        case Symbol():
            return operator.itemgetter(node)
        case sympy.Add() if (tail := _upper_tail(node)) is not None:
            return compiled(tail, context)
        case sympy.Integral():
            return _integral(node, context)
        case sympy.Limit():
            return _limit(node, context)
        case sympy.Sum() | sympy.Product():
            return _repeated(node, context)
        case sympy.Piecewise():
            return _pieces(node, context)
    if not node.args:
        constant = _constant(node, context)
        return lambda point: constant
    parts = [compiled(part, context) for part in node.args]
    if node.is_Add and context is not FAST and node.has(*SATURATING) and not node.has(*_COSTLY):
        return _checked_sum(node, _folded(parts, is_sum=True), context)
    if node.is_Add or node.is_Mul:
        return _folded(parts, is_sum=node.is_Add)
    operation = _operation(node, context)
    if len(parts) == 1:
        (only,) = parts
        return lambda point: operation(only(point))
    return lambda point: operation(*[part(point) for part in parts])


def evaluate(formula: Any, point: Point | None = None, context: Any = PRECISE) -> Any:
    """The formula's real value (or truth) at a point. Raises `NoValue` if there is none."""
    try:
        numbers = {name: context.convert(number) for name, number in (point or {}).items()}
        result = compiled(value(formula), context)(numbers)
        if not isinstance(result, bool) and (result.imag != 0 or context.isnan(result)):
            raise NoValue("the value is not a real number")
    except (ArithmeticError, ValueError, TypeError, KeyError, mpmath.libmp.NoConvergence) as error:
        raise NoValue(str(error)) from error
    return result if isinstance(result, bool) else result.real


def as_float(formula: Any) -> Expr:
    """The value to 30 digits, also where nearly equal terms cancel, as in 1 − e^(−10^−40).

    Very near to 0 or 1 it has more, so that a later formula can still take it from 1.
    """
    found, expression = evaluate(formula), value(formula)
    is_small = abs(found) < NEAR_END
    if not (is_small or abs(1 - found) < NEAR_END):
        return as_sympy(found)
    if expression.has(sympy.Integral) or (is_small and expression.has(sympy.Sum)):
        return as_sympy(found)
    finer = evaluate(formula, context=EXTREME)
    if abs(finer) < ALL_ROUNDING and abs(found - finer) > abs(finer) / 2:
        return sympy.S.Zero
    gap = abs(finer if is_small else 1 - finer)
    if gap < ALL_ROUNDING:
        return as_sympy(finer)
    known = (mpmath.libmp.prec_to_dps(x._prec) for x in expression.atoms(sympy.Float) if abs(x) > NEAR_END)
    return sympy.Float(finer, max(30, min([30 - int(EXTREME.log10(gap)), EXTREME.dps, *known])))


def number(formula: Any) -> float:
    """The value of a formula that has no unknown symbol."""
    return float(evaluate(formula))


def function_of(formula: Any, variable: Symbol = TIME) -> Callable[[float], float]:
    """The formula as a quick function of one variable, for plots and root finding; NaN where undefined."""
    expression = value(formula)
    return lambda x: at(expression, {variable: float(x)})


def at(formula: Basic, point: Point) -> float:
    """The value as a double, or NaN."""
    for context in (FAST, PRECISE):
        try:
            return float(evaluate(formula, point, context))
        except NoValue:
            continue
    return math.nan
