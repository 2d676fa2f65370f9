"""Proving where the derivative of a hazard rate is positive, and where negative."""

from collections.abc import Mapping, Sized
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

import sympy
from sympy import Expr

from reliexam.calculus import Undecided, length, limit_of, sign_of
from reliexam.calculus.simplify import attempt, expanded, exponent_of, merged
from reliexam.formula import TIME, NoValue, evaluate, latex, number, put, resolve, unknowns
from reliexam.formula.numeric.points import typical_point
from reliexam.lifetime.ageing.classes import Directions, collapsed
from reliexam.lifetime.ageing.exponential_sums import exponential_sum
from reliexam.lifetime.pieces import Piece, spare_variable

HIGHEST_DEGREE = 300
HIGHEST_EXPONENTIAL_DEGREE = 60  # beyond it, the terms are better taken as exponentials
SECONDS = 4.0
BY_SIGN: dict[int, Directions] = {1: (1,), 0: (), -1: (-1,)}


@dataclass(frozen=True)
class Signs:
    """The signs that a derivative takes in turn, the times at which they change, and why, in prose.

    Where a free parameter matters, `cases` gives the signs for each sign of `deciding`.
    """

    directions: Directions
    reason: str = ""
    turns: tuple[Expr, ...] = ()
    deciding: Expr | None = None
    cases: Mapping[int, Directions] = field(default_factory=dict)


def _sampled_sign(expression: Expr, piece: Piece) -> int | None:
    try:
        return 1 if evaluate(expression, typical_point(expression, piece.around())) > 0 else -1
    except NoValue:
        return None


def _open_factors(slope: Expr, piece: Piece) -> tuple[int, list[Expr]]:
    """The sign of the factors whose sign is plain, and the other factors."""
    sign, others = 1, []
    for factor in sympy.Mul.make_args(slope):
        base, exponent = factor.as_base_exp()
        own = 1 if exponent.is_even else sign_of(factor, piece.around())
        if own is None and exponent.is_negative and base.has(TIME):
            own = _sampled_sign(factor, piece)  # a hazard rate has no pole, so this never changes sign
        if own is None:
            others.append(base if exponent.is_odd else factor)
        else:
            sign *= own
    return sign, others


def _substitution(expression: Expr) -> Expr | None:
    """The function of t, e^(−ct) or t^r, in which the expression may be a polynomial."""
    summands = sympy.Add.make_args(expression)
    rates = [rate for term in summands if (rate := sympy.cancel(exponent_of(term) / TIME)) != 0]
    if rates:
        multiples = [sympy.cancel(rate / rates[0]) for rate in rates]
        if rates[0].has(TIME) or not all(m.is_Rational for m in multiples) or not (sign := sign_of(rates[0])):
            return None
        return sympy.exp(-sign * rates[0] * abs(sympy.gcd([*multiples, multiples[0]])) * TIME)
    exponents = [term.as_coeff_exponent(TIME)[1] for term in summands]
    return TIME ** sympy.Rational(1, sympy.ilcm(1, *(e.q for e in exponents if e.is_Rational)))


def _polynomial(expression: Expr, stands_for: Expr, x: sympy.Symbol) -> sympy.Poly | None:
    """The expression over a positive factor, as a polynomial in x with rational coefficients."""
    by_degree: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(expression):
        if isinstance(stands_for, sympy.exp):
            degree = sympy.cancel(exponent_of(term) / stands_for.args[0])
            coefficient = sympy.powsimp(term * sympy.exp(-exponent_of(term)))
        else:
            coefficient, exponent = term.as_coeff_exponent(TIME)
            degree = exponent / stands_for.as_base_exp()[1]
        if coefficient.has(TIME) or not degree.is_Integer:
            return None
        by_degree[degree] = by_degree.get(degree, 0) + coefficient
    lowest = min(by_degree)
    unit = by_degree[lowest] * (sign_of(by_degree[lowest]) or sympy.nan)
    ratios = {degree - lowest: sympy.cancel(c / unit) for degree, c in by_degree.items()}
    highest = HIGHEST_EXPONENTIAL_DEGREE if isinstance(stands_for, sympy.exp) else HIGHEST_DEGREE
    if max(ratios) > highest or not all(ratio.is_number and ratio.is_real for ratio in ratios.values()):
        return None
    exact = {d: r if r.is_Rational else sympy.Rational(str(r.evalf(30))) for d, r in ratios.items()}
    return sympy.Poly(sympy.Add(*(c * x**d for d, c in exact.items())), x)


def _changes(roots: Sized) -> str:
    counts = {0: "never changes sign", 1: "changes sign exactly once"}
    return counts.get(len(roots), f"changes sign {len(roots)} times")


def _by_roots(factor: Expr, piece: Piece, name: str) -> Signs | None:
    """Isolate the real roots exactly, after a substitution that leaves a polynomial."""
    expression, x = expanded(resolve(factor)), spare_variable(factor, letters="xyz")
    stands_for = _substitution(expression)
    polynomial = None if stands_for is None else _polynomial(expression, stands_for, x)
    if stands_for is None or polynomial is None:
        return None
    falls = isinstance(stands_for, sympy.exp)
    ends = [resolve(put(stands_for, {TIME: end})) for end in (piece.start, piece.end)]
    if any(end.free_symbols for end in ends):
        return None
    low, high = sorted(ends)
    reach = 1 + max(map(abs, polynomial.all_coeffs())) / abs(polynomial.LC())
    isolated = polynomial.intervals(inf=0, sup=1 if falls else None, eps=sympy.Rational(1, 10**24))
    roots = [(a + b) / 2 for (a, b), times in isolated if times % 2 and low < a and b < high]
    edges = [low.evalf(30), *roots, min(high, reach + low + 1).evalf(30)]
    # An even root could sit at a midpoint, but hardly at this share of the way.
    probes = [
        sympy.Rational(str((a + (b - a) * sympy.Rational(389, 997)).evalf(30))) for a, b in pairwise(edges)
    ]
    signs = [int(sympy.sign(polynomial.eval(probe))) for probe in probes]
    if falls:
        turns = [(-sympy.log(root)).evalf(20) * -TIME / stands_for.args[0] for root in reversed(roots)]
    else:
        turns = [(root ** (1 / stands_for.as_base_exp()[1])).evalf(20) for root in roots]
    variable = "$t$" if stands_for == TIME else f"${x} = {latex(stands_for)}$"
    reason = (
        f"Up to a positive factor, {name} is a polynomial of degree {polynomial.degree()} in {variable}."
        f" Isolating its real roots shows that it {_changes(roots)} for ${piece.span}$."
    )
    return Signs(tuple(signs[::-1] if falls else signs), reason, tuple(turns))


def _by_exponentials(factor: Expr, piece: Piece, name: str) -> Signs | None:
    """Count the roots of a sum of exponentials, whose rates need not be small multiples of one."""
    total = exponential_sum(expanded(resolve(factor)))
    if total is None or unknowns(piece.start, piece.end) or piece.start == -sympy.oo:
        return None
    signs, roots = total.course(number(piece.start), number(piece.end))
    opening = f"Up to a positive factor, {name} is a sum of {len(total.terms)} exponentials in $t$."
    if len(total.alternations) == 1:
        method = (
            "In the order of their rates, their coefficients change sign once, so by Descartes' rule of signs"
            " it has at most one root. Its signs at the two ends show that it"
            f" {_changes(roots)} for ${piece.span}$."
        )
    else:
        method = (
            "Rolle's theorem separates its roots, which are then found numerically:"
            f" it {_changes(roots)} for ${piece.span}$."
        )
    return Signs(tuple(signs), f"{opening} {method}", tuple(map(sympy.Float, roots))) if signs else None


def _by_monotony(factor: Expr, piece: Piece, name: str) -> Signs | None:
    """A factor that only rises or only falls changes sign at most once, as its two ends tell."""
    way = sign_of(factor.diff(TIME), piece.around())
    if not way:
        return None
    try:
        limits = [limit_of(factor, TIME, piece.start), limit_of(factor, TIME, piece.end, side=-1)]
    except Undecided:
        return None
    if None in limits:
        return None
    first, last = (sign_of(limit) for limit in limits)
    start, end = (latex(limit, small=True) for limit in limits)
    reason = f"Now {name} {'rises' if way > 0 else 'falls'} steadily, from ${start}$ to ${end}$."
    if first in (way, 0) or last in (-way, 0):
        return Signs((way if first in (way, 0) else -way,), reason)
    if first is None and last is not None:
        return Signs((), reason, (), limits[0], {-way: (-way, way), 0: (way,), way: (way,)})
    if last is None and first is not None:
        return Signs((), reason, (), limits[1], {way: (-way, way), 0: (-way,), -way: (-way,)})
    if first is None:
        return None
    roots = attempt(lambda: sympy.solve(factor, TIME), 1) if unknowns(factor) != [TIME] else None
    return Signs((-way, way), reason, tuple(roots) if roots and len(roots) == 1 else ())


def _rescaled(total: Expr) -> list[Expr]:
    """A sum and, if it is short, its quotients by its terms' positive parts: one may be monotone."""
    total = expanded(total)
    summands = sympy.Add.make_args(total)
    varying = dict.fromkeys(term.as_independent(TIME, as_Add=False)[1] for term in summands)
    divisors = [part for part in varying if part != 1 and sign_of(part) == 1] if len(varying) <= 3 else []
    quotients = [sympy.Add(*(merged(term / divisor) for term in summands)) for divisor in divisors]
    quotients = [each.replace(sympy.exp, lambda x: sympy.exp(sympy.factor(x))) for each in quotients]
    return sorted([total, *quotients], key=length)


def signs_of(slope: Expr, piece: Piece, name: str = "") -> Signs | None:
    """The signs of a factorised derivative on a piece, or None if they are not proved.

    With a `name`, the prose calls the whole of it that, and shows none of its factors.
    """
    if (sign := sign_of(slope, piece.around())) is not None:
        return Signs(collapsed([sign]))
    sign, others = _open_factors(slope, piece)
    factor = sign * sympy.Mul(*others)
    if not others:
        return Signs((sign,))
    if not factor.has(TIME):
        return Signs((), "", (), factor, BY_SIGN)
    for candidate in _rescaled(factor) if len(others) == 1 else [factor]:
        is_whole = sympy.expand(candidate - slope) == 0 if len(others) == 1 and not name else False
        lead = "" if name or is_whole else f"It has the sign of $g(t) = {latex(candidate)}$. "
        called = name or ("this derivative" if is_whole else "$g$")
        for method in (_by_monotony, _by_roots, _by_exponentials):
            is_scaled = name and method is _by_monotony and expanded(candidate - slope) != 0
            subject = f"a positive multiple of {name}" if is_scaled else called
            if found := attempt(partial(method, candidate, piece, subject), SECONDS):
                return replace(found, reason=lead + found.reason)
    return None
