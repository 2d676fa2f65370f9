"""Integration by substitution: a new variable for the awkward part of the integrand."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy
from sympy import Expr, Symbol

from reliexam.calculus.growth import decided_limit
from reliexam.calculus.integrals.recognise import normal_shape
from reliexam.calculus.integrals.records import ONE, Area, Finder, Move, continued, variable_between
from reliexam.calculus.lines import fresh_name, over_sign
from reliexam.calculus.patterns import (
    in_one_exponential,
    power_of_line,
    root_of,
    slope_of,
    split_exponential,
    typed_scale,
)
from reliexam.calculus.simplify import merged, simplified
from reliexam.derivation import rule
from reliexam.formula import form, latex, power, put, value
from reliexam.formula.tree import written as w
from reliexam.formula.tree.values import raised

SUBSTITUTED = rule("integral_substitution", "integration by substitution")

MOST_VARIABLES = 4
_NEW = sympy.Dummy("u", positive=True)


@dataclass(frozen=True)
class _Change:
    """The new variable stands for `inner`, and x is `inverse` (in `_NEW`) where that is known."""

    inner: Expr
    inverse: Expr | None = None
    shown: Expr | None = None
    letters: str = "uvwy"


def _scaled_power(inner: Expr, area: Area) -> _Change | None:
    """u = ((x − s)/η)^k, the substitution that leads to the gamma function."""
    x, found = area.x, power_of_line(inner, area.x)
    if not found or not area.sign(found[1]) or area.sign(slope_of(found[0], x)) != 1:
        return None
    start, k = root_of(found[0], x), found[1]
    height = put(inner, {x: start + 1})
    if area.sign(height) != 1 or (
        k != 1 and area.sign(area.a - start) not in (0, 1) and k.is_even is not False
    ):
        return None
    if typed := typed_scale(inner, x):
        return _Change(inner, start + typed[1] * _NEW ** (1 / k), power(w.Ratio(*typed[:2]), k))
    factors = sympy.Mul.make_args(height)
    scale = sympy.Mul(*(sympy.powdenest(raised(factor, -1 / k), force=True) for factor in factors))
    return _Change(inner, start + scale * _NEW ** (1 / k))


def _inverse(inner: Expr, area: Area) -> Expr | None:
    """x in terms of the new variable, for an inner function that can be undone step by step."""
    target: Expr = _NEW
    while inner != area.x:
        holding = [part for part in inner.args if part.has(area.x)]
        if len(holding) != 1:
            return None
        if inner.is_Add:
            target -= inner - holding[0]
        elif inner.is_Mul:
            target /= inner / holding[0]
        elif isinstance(inner, sympy.exp | sympy.log):
            target = inner.inverse()(target)
        elif inner.is_Pow and holding[0] == inner.base and area.sign_inside(inner.base) == 1:
            target **= 1 / inner.exp
        else:
            return None
        inner = holding[0]
    return target


def _changes(area: Area) -> Iterator[_Change | None]:
    x = area.x
    exponent = split_exponential(area.f, x)[1].as_independent(x, as_Add=True)[1]
    if exponent != 0:
        if (normal := normal_shape(exponent, area)) and normal[0] not in (0, area.a):
            mean, sd, _ = normal
            centred = form("x + m", x=x, m=-mean) if mean.is_negative else form("x - m", x=x, m=mean)
            shown = form("c/s", c=centred, s=sd) if sd != 1 else None
            yield _Change((x - mean) / sd, mean + sd * _NEW, shown, "zuvw")
        yield _scaled_power(-exponent, area)
    parts = sorted((p for p in sympy.preorder_traversal(area.f) if p.has(x)), key=sympy.default_sort_key)
    bases = [p.base for p in parts if p.is_Pow and not p.exp.has(x) and p.base.is_Add]
    for base in bases:  # 1 + (x/η)^k leads to the beta integral
        constant, rest = base.as_independent(x, as_Add=True)
        if area.is_half_line and constant != 0:
            yield _scaled_power(rest / constant, area)
    inners = [*bases, *(p for p in parts if isinstance(p, sympy.log))]
    if single := in_one_exponential(area.f, x, _NEW):
        inners.append(single[0])
    inners += [-exponent, *(p for p in parts if p.is_Pow and p.exp == sympy.S.Half)]
    for inner in dict.fromkeys(inners):
        if inner.has(x) and not inner.has(sympy.Integral):
            yield _Change(inner)
            if inverse := _inverse(inner, area):
                yield _Change(inner, inverse)


def _new_integrand(change: _Change, area: Area, u: Symbol) -> Expr:
    f = area.f.xreplace({change.inner: u, -change.inner: -u})
    if (single := in_one_exponential(area.f, area.x, _NEW)) and single[0] == sympy.exp(-change.inner):
        f = single[1].xreplace({change.inner: u, _NEW: sympy.exp(-u)})
    if change.inverse is None:
        return simplified(merged(f / change.inner.diff(area.x))).xreplace({change.inner: u})
    inverse = change.inverse.xreplace({_NEW: u})
    f = put(f, {area.x: inverse}) * inverse.diff(u)
    # Powers such as (η·u^(1/k))^m are opened, so that the powers of u can meet.
    return merged(sympy.Mul(*(_opened(factor) for factor in sympy.Mul.make_args(f))))


def _opened(factor: Expr) -> Expr:
    if isinstance(factor, sympy.exp):
        pairs = [
            term.as_independent(sympy.log, as_Add=False)
            for term in sympy.Add.make_args(sympy.expand(factor.args[0]))
        ]
        return sympy.Mul(
            *(g.args[0] ** c if isinstance(g, sympy.log) else sympy.exp(c * g) for c, g in pairs)
        )
    if not factor.is_Pow:
        return factor
    return sympy.powdenest(sympy.expand_power_base(sympy.factor_terms(factor.base) ** factor.exp, deep=False))


def _note(change: _Change, area: Area, u: Symbol) -> str:
    x, name = latex(area.x), latex(u)
    if change.inverse is None:
        slope = w.Factors(simplified(change.inner.diff(area.x)), w.Label(rf"\,d{x}"))
        consequence = f"$d{name} = {latex(slope, small=True)}$"
    else:
        inverse = change.inverse.xreplace({_NEW: u})
        slope = merged(inverse.diff(u))
        differential = w.Label(rf"\,d{name}") if slope == 1 else w.Factors(slope, w.Label(rf"\,d{name}"))
        consequence = f"${x} = {latex(inverse, small=True)}$ and $d{x} = {latex(differential)}$"
    return (
        f"The substitution ${name} = {latex(change.shown or change.inner, small=True)}$ gives {consequence}."
    )


def _substituted(change: _Change, area: Area, find: Finder) -> Move | None:
    start = decided_limit(change.inner, area.x, area.a, area.assume)
    end = decided_limit(change.inner, area.x, area.b, area.assume, side=-1)
    if start is None or end is None or start == end:
        return None
    name = fresh_name(
        [area.f, area.x, area.a, area.b], "".join(c for c in change.letters if c not in area.history)
    )
    u = variable_between(name, (start, end), area.assume)
    integrand = _new_integrand(change, area, u)
    if integrand.has(area.x, sympy.nan, sympy.zoo):
        return None
    falls = start is sympy.oo or end is -sympy.oo or area.sign(start - end) == 1
    lower, upper = (end, start) if falls else (start, end)
    new = Area(integrand, u, lower, upper, area.assume, (*area.history, name))
    term = continued(new, find, -ONE if falls else ONE)
    reason = SUBSTITUTED.marked(over_sign(u, "=", change.shown or change.inner, "subst."))
    return Move(reason, (term,), note=_note(change, area, u)) if term else None


def common_power(area: Area, find: Finder) -> Move | None:
    """One substitution for all the terms of a system whose Weibull parts share their shape."""
    single = in_one_exponential(area.f, area.x, _NEW) if len(area.f.atoms(sympy.exp)) > 1 else None
    if not single or slope_of(single[0].args[0], area.x) is not None:
        return None
    change = _scaled_power(-single[0].args[0], area)
    return _substituted(change, area, find) if change else None


def change_variable(area: Area, find: Finder) -> Move | None:
    if area.variables >= MOST_VARIABLES or (area.f.is_Add and not area.f.has(sympy.exp)):
        return None
    changes = (change for change in _changes(area) if change and value(change.inner) != area.x)
    return next(filter(None, (_substituted(change, area, find) for change in changes)), None)
