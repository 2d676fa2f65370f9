"""An antiderivative between the limits: ∫f = [F] = F(b) − F(a)."""

import sympy
from sympy import Basic, Expr

from reliexam.calculus.growth import finite_limit
from reliexam.calculus.integrals.records import Area, Finder, Move, Term
from reliexam.calculus.lines import short
from reliexam.calculus.patterns import coefficients, power_of_line, slope_of, split_exponential, typical
from reliexam.calculus.signs import nonzero, positive
from reliexam.calculus.simplify import absorbed, attempt, expanded, length, merged, simplified
from reliexam.derivation import Rule, rule
from reliexam.formula import compare, form, put, resolve, substituted, value
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import NumericFunction

ANTIDERIVATIVE = rule("integral_antiderivative", "an antiderivative, between the limits")
CHAIN_RULE_BACKWARDS = rule("integral_chain_rule", "an antiderivative, by the chain rule read backwards")
COMPUTER_ALGEBRA = rule("integral_computer_algebra", "integration by computer algebra", "CAS")
ENDS = rule("integral_between_limits", "the value at the upper limit less that at the lower")
DIVERGES = "The antiderivative is unbounded at a limit, so the integral diverges."
LONGEST_PUT_IN = 16  # an end is shown with its number put in, up to this length
_UNTAUGHT = (
    sympy.Integral,
    sympy.meijerg,
    sympy.hyper,
    sympy.RootSum,
    sympy.Piecewise,
    sympy.I,
    sympy.exp_polar,
)

Primitive = tuple[Expr, tuple[Basic, ...]]  # an antiderivative and its conditions


def _logarithm(inner: Expr, area: Area) -> Expr:
    """ln|inner|, for an inner function that keeps its sign between the limits."""
    ends = [end for end in (area.a, area.b) if not end.is_infinite]
    sign = area.sign_inside(inner) or sum(typical(put(inner, {area.x: end})) for end in ends)
    return sympy.log(-inner if sign < 0 else inner)


def _short_of_the_pole(line: Expr, area: Area) -> tuple[Basic, ...]:
    """The condition that a variable upper limit stops before the line reaches 0."""
    sign = area.sign(put(line, {area.x: area.a})) if not area.a.is_infinite else None
    last = put(line, {area.x: area.b})
    is_open = sign and not area.b.is_infinite and area.sign(last) is None
    return (positive(sign * last, area.assume),) if is_open else ()


def from_table(term: Expr, area: Area) -> Primitive | None:
    """For a power, an exponential, a sine or a cosine of a linear function, and for 1/(x² + c)."""
    x = area.x
    constant, varying = term.as_independent(x, as_Add=False)
    if found := power_of_line(term, x):
        line, k = found
        if area.sign(k + 1) == 0:
            primitive = simplified(term * line) / slope_of(line, x) * _logarithm(line, area)
            return primitive, _short_of_the_pole(line, area)
        primitive = absorbed(merged(constant / (slope_of(line, x) * (k + 1)) * varying * line))
        return primitive, nonzero(k + 1, area.assume)
    rest, exponent = split_exponential(term, x)
    if not rest.has(x) and (rate := slope_of(exponent, x)) is not None:
        decays = all(part.could_extract_minus_sign() for part in sympy.Add.make_args(rate))
        return -term / -rate if decays else term / rate, nonzero(rate, area.assume)
    if isinstance(varying, sympy.sin | sympy.cos) and (rate := slope_of(varying.args[0], x)) is not None:
        return -term.diff(x) / rate**2, nonzero(rate, area.assume)
    square = coefficients(1 / varying, x, 2)
    if square and square[1] == 0 and area.sign(square[0] * square[2]) == 1:
        scale = sympy.sqrt(square[2] / square[0])
        return constant * sympy.atan(scale * x) / (scale * square[0]), ()
    return None


def from_chain_rule(term: Expr, area: Area) -> Primitive | None:
    """For g′e^g, g′gᵏ and g′/g."""
    for factor in sympy.Mul.make_args(term):
        base, k = factor.as_base_exp()
        inner = k if base is sympy.E else base
        if not inner.has(area.x) or (base is not sympy.E and k.has(area.x)) or inner.has(sympy.Integral):
            continue
        constant = simplified(merged(term / factor / inner.diff(area.x)))
        if constant.has(area.x):
            continue
        if base is sympy.E:
            return constant * factor, ()
        if area.sign(k + 1) == 0:
            return constant * _logarithm(base, area), ()
        return constant * base ** (k + 1) / (k + 1), nonzero(k + 1, area.assume)
    return None


def _end(primitive: Expr, area: Area, point: Expr, side: int) -> Primitive | None:
    """The written value that the antiderivative approaches at one of the limits."""
    if not resolve(point).is_infinite:
        direct = put(primitive, {area.x: point})
        if not resolve(direct).has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) and not _has_zero_base(direct):
            worth_showing = point.is_Number and point not in (0, 1) and length(primitive) <= LONGEST_PUT_IN
            return substituted(primitive, {area.x: point}) if worth_showing else short(direct), ()
    found = finite_limit(primitive, area.x, point, area.assume, side)
    return (short(found[0]), found[1]) if found else None


def _has_zero_base(expression: Expr) -> bool:
    return any(power.base == 0 for power in expression.atoms(sympy.Pow))


def between(primitive: Expr, area: Area) -> Term | None:
    """[F] between the limits, followed by F(b) − F(a)."""
    upper, lower = _end(primitive, area, area.b, -1), _end(primitive, area, area.a, 1)
    if upper is None or lower is None:
        return None
    difference = upper[0] if lower[0] == w.Numeral("0") else form("b - a", b=upper[0], a=lower[0])
    note = DIVERGES if value(difference).is_infinite else ""
    ends = Move(ENDS, (Term(shown=(difference,)),), upper[1] + lower[1], note)
    bracket = form("between(F, x, a, b)", F=short(primitive), x=area.x, a=area.a, b=area.b)
    return Term(shown=(bracket,), then=ends)


def _by_antiderivative(area: Area, found: list[Primitive | None], reason: Rule) -> Move | None:
    parts = [part for part in found if part is not None]
    term = between(sympy.Add(*(f for f, _ in parts)), area) if len(parts) == len(found) else None
    return Move(reason, (term,), tuple(c for _, conditions in parts for c in conditions)) if term else None


def from_the_table(area: Area, find: Finder) -> Move | None:
    constant, rest = area.f.as_independent(area.x, as_Add=False)
    terms = [constant * term for term in sympy.Add.make_args(rest)]
    if area.is_half_line and len(terms) > 1 and all(term.has(sympy.exp) for term in terms):
        return None  # each term is a density but for a constant
    return _by_antiderivative(area, [from_table(term, area) for term in terms], ANTIDERIVATIVE)


def chain_rule_backwards(area: Area, find: Finder) -> Move | None:
    found = [from_table(term, area) or from_chain_rule(term, area) for term in sympy.Add.make_args(area.f)]
    return _by_antiderivative(area, found, CHAIN_RULE_BACKWARDS)


def after_a_substitution(area: Area, find: Finder) -> Move | None:
    """z·e^(−z²/2) needs no second new variable."""
    return chain_rule_backwards(area, find) if "z" in area.history[1:] else None


def _is_worth_asking(area: Area) -> bool:
    """Exponentials of curved functions that our moves miss have no closed form; sympy is slow to agree."""
    if area.f.has(NumericFunction, sympy.Float, sympy.Integral, sympy.Sum, sympy.Piecewise, sympy.uppergamma):
        return False
    exponents = [e.args[0] for e in area.f.atoms(sympy.exp) if e.has(area.x)]
    return sympy.count_ops(area.f) < 40 and all(slope_of(e, area.x) is not None for e in exponents)


def by_computer_algebra(area: Area, find: Finder) -> Move | None:
    """sympy's antiderivative, kept only if the result agrees with quadrature."""
    if not _is_worth_asking(area):
        return None
    primitive = attempt(
        lambda: sympy.integrate(expanded(area.f, area.x), area.x, conds="none", meijerg=False)
    )
    if primitive is None or primitive.has(*_UNTAUGHT):
        return None
    if any(isinstance(part, w.Foreign) for part in w.visible(short(primitive))):
        return None
    move = _by_antiderivative(area, [(simplified(primitive), ())], COMPUTER_ALGEBRA)
    if move is None:
        return None
    assume = (*area.assume, *(c for part in move.everything() for c in part.conditions))
    return move if compare(area.written(), move.result, assume=assume).holds is not False else None
