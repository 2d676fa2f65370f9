"""Polynomial equations, in the unknown itself or in one exponential or power of it."""

import math
from dataclasses import replace
from functools import partial

import sympy
from sympy import Expr, Symbol

from reliexam.calculus import lines
from reliexam.calculus.patterns import coefficients, in_one_exponential
from reliexam.calculus.roots import roots_of
from reliexam.calculus.signs import positive
from reliexam.calculus.simplify import attempt, expanded, factored, length, simplified
from reliexam.calculus.solving.records import Finder, OpenEquation, Solving, Ways, all_of, step
from reliexam.derivation import rule
from reliexam.derivation.rules import ALGEBRA
from reliexam.formula import domain_of, form, latex, put, resolve, symbol, unknowns, value
from reliexam.formula.tree import written as w

QUADRATIC = rule("quadratic_formula", "the quadratic formula")
ONE_SIGN = rule("equation_one_sign", "one of the two signs")
STANDARD_FORM = rule("equation_terms_to_one_side", "all terms brought to one side")
NEW_VARIABLE = rule("equation_new_variable", "in the new variable")
BACK = rule("equation_back_to_unknown", "back to the unknown")
NUMERICAL_ROOT = rule("equation_numerical_root", "the root found numerically", "num.")
HIGHEST_FACTORED = 12


def quadratic(equation: OpenEquation, find: Finder) -> Ways | None:
    """ax² + bx + c = 0 has the roots (−b ± √(b² − 4ac))/(2a)."""
    x = equation.x
    found = coefficients(equation.left - value(equation.right), x, 2)
    if not found or not equation.sign(found[2]):
        return None
    c, b, a = (equation.sign(found[2]) * k for k in found)
    sign = equation.sign(discriminant := b**2 - 4 * a * c)
    terms = lines.flat_sum(lines.short(k * x**i) for i, k in ((2, a), (1, b), (0, c)) if k != 0)
    if sign in (0, -1):
        double = step(equation.then(x, -b / (2 * a)), QUADRATIC, find) if sign == 0 else ()
        return (Solving(terms, sympy.S.Zero, STANDARD_FORM, double or ()),)
    conditions = () if sign else (positive(discriminant, equation.assume),)
    spread = form("sqrt(b^2 - 4 × a × c)", a=a, b=b, c=c)
    either = w.Label(latex(w.Ratio(w.Label(rf"{latex(-b)} \pm {latex(spread)}"), form("2 × a", a=a))))
    shortest = spread if discriminant.has(sympy.log) else w.Call("sqrt", discriminant)
    roots = [form(f"(m {s} r)/d", m=-b, r=shortest, d=2 * a) for s in "-+"]
    ends = all_of([step(equation.then(x, root), ONE_SIGN, find, conditions) for root in roots]) or ()
    return (Solving(terms, sympy.S.Zero, STANDARD_FORM, (Solving(x, either, QUADRATIC, ends),)),)


def factor_polynomial(equation: OpenEquation, find: Finder) -> Ways | None:
    """A polynomial that splits into simple factors."""
    difference = expanded(equation.left - value(equation.right), equation.x)
    if equation.right == 0 or not coefficients(difference, equation.x, HIGHEST_FACTORED):
        return None
    product = factored(difference).as_independent(equation.x, as_Add=False)[1]
    return None if product.is_Add else step(equation.then(product, sympy.S.Zero), ALGEBRA, find)


def _in_one_power(expression: Expr, x: Symbol, u: Symbol) -> tuple[Expr, Expr] | None:
    """(g, the expression with u for g), for the part g that holds every x: a bracket, a logarithm, a root."""
    parts = [p for p in sympy.preorder_traversal(expression) if p.has(x) and p != expression and p != x]
    for part in sorted(dict.fromkeys(parts), key=sympy.count_ops, reverse=True):
        if part.is_Mul:
            continue
        rewritten = (
            attempt(partial(expression.subs, part, u)) if part.is_Pow else expression.xreplace({part: u})
        )
        if part == sympy.sqrt(x) and rewritten is not None:
            rewritten = rewritten.xreplace({x: u**2})
        if rewritten is not None and not rewritten.has(x):
            return part, rewritten
    return None


def _numerical_roots(equation: OpenEquation) -> Ways | None:
    difference = resolve(equation.left - value(equation.right))
    if unknowns(difference) != [equation.x]:
        return None
    high = 1.0 if domain_of(equation.x) == "probability" else math.inf
    roots = [sympy.Float(root) for root in roots_of(difference, equation.x, 0.0, high)]
    return tuple(Solving(equation.x, root, NUMERICAL_ROOT, root=root) for root in roots)


def new_variable(equation: OpenEquation, find: Finder) -> Ways | None:
    """u = e^(−λt), or another part that repeats, turns the equation into a polynomial one."""
    x = equation.x
    name = lines.fresh_name([equation.left, equation.right])
    u = symbol(name, "real")
    found = in_one_exponential(equation.left, x, u)
    if found is None or found[1].has(x):
        found = _in_one_power(equation.left, x, u)
    if found is None or equation.right.has(x) or not found[1].is_rational_function(u):
        return None
    inner, left = found
    if isinstance(inner, sympy.exp) and equation.sign(inner.args[0]) == -1:
        u, left = symbol(name, "probability"), left.xreplace({u: symbol(name, "probability")})
    simpler = OpenEquation(left, equation.right, u, equation.assume, equation.depth + 1)
    ways = find(simpler)
    if ways is None and isinstance(inner, sympy.exp) and unknowns(inner) != [x]:
        ways = _numerical_roots(simpler)
    return None if ways is None else _through(simpler, ways, inner, equation, find)


def _through(
    simpler: OpenEquation, ways: Ways, inner: Expr, equation: OpenEquation, find: Finder
) -> Ways | None:
    """The working in u, with each of its roots carried on to x."""
    values = {simpler.x: inner}

    def continued(way: Solving) -> Ways | None:
        if way.root is None:
            branches = all_of([continued(branch) for branch in way.branches])
        else:
            exact = simplified(way.root)
            root = exact if length(exact) < length(way.root) - 2 else way.root
            branches = step(equation.then(inner, root), BACK, find)
        return None if branches is None else (replace(way, branches=branches, root=None, values=values),)

    note = f"Put ${latex(simpler.x)} = {latex(inner, small=True)}$."
    return continued(Solving(simpler.left, simpler.right, NEW_VARIABLE, ways, note=note))


def without_units(equation: OpenEquation, find: Finder) -> Ways | None:
    """u = λt leaves an equation with no parameter, which can be solved numerically once for every λ."""
    x = equation.x
    others = [s for s in unknowns(equation.left) if s != x]
    if len(others) != 1 or not x.is_positive or not others[0].is_positive:
        return None
    u = symbol(lines.fresh_name([equation.left, equation.right]))
    for unit in (others[0], 1 / others[0]):
        simpler = OpenEquation(put(equation.left, {x: u / unit}), equation.right, u)
        if (ways := _numerical_roots(simpler)) is not None:
            return _through(simpler, ways, unit * x, equation, find)
    return None
