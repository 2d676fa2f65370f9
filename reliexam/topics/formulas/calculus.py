"""Derivatives and integrals, for questions that no other query answers."""

from dataclasses import replace
from itertools import pairwise

import sympy
from sympy import Basic, Expr

from reliexam.calculus import differentiate, integrate, sign_of
from reliexam.calculus.lines import FORMULA_PUT_IN, fresh_name, opened
from reliexam.calculus.pieces import corners, in_pieces, piece_between
from reliexam.calculus.simplify import attempt
from reliexam.derivation import Result, Work, listed
from reliexam.derivation.arguments import Formula, Variable
from reliexam.formula import Label, domain_of, form, latex, put, symbol, unknowns, value
from reliexam.formula.tree import written as w
from reliexam.topics.catalogue import query
from reliexam.topics.formulas.labels import stem_of, titled
from reliexam.topics.formulas.rounded_counts import for_calculus
from reliexam.topics.formulas.validity import throughout


@query
def derivative(work: Work, f: Formula, x: Variable, /) -> Result:
    """The derivative of the formula `f` with respect to `x`, rule by rule.

    `f` may be an earlier answer or a query, as in `derivative(hazard(T), t)`. If `x` has a value, from
    `where` or as a parameter, it is put in after differentiating.
    """
    return _derivative(work, f, x.symbol)


def _derivative(work: Work, f: Expr, x: sympy.Symbol) -> Result:
    work.heading(titled("Derivative", f))
    f = for_calculus(work, f, x)
    stem, pieces = stem_of(f, x), in_pieces(value(f), x)
    call = form("derivative(f, x)", f=f if pieces == value(f) else sympy.piecewise_fold(pieces), x=x)
    if stem:
        name = f"{stem}'({latex(x)})" if "^" not in stem else f"({stem})'({latex(x)})"
        chain = work.chain(name).equals(opened(call, x), FORMULA_PUT_IN)
    else:
        chain = work.chain(call)
    differentiate(work, chain)
    kinks = _kinks(pieces, x) if pieces != value(f) else []
    result = work.conclude(chain, [sympy.Ne(x, kink) for kink in kinks])
    if kinks:
        places = listed([f"${latex(x)} = {latex(kink, small=True)}$" for kink in kinks])
        work.say(f"At {places} the slopes on the two sides differ, so there is no derivative there.")
    if remark := _on_the_sign(f, x, result.value):
        work.say(remark)
    return result


def _kinks(formula: Expr, x: sympy.Symbol) -> list[Expr]:
    """The corners of an abs, a min or a max, inside the domain of x, at which the slope jumps."""
    points = [p for p in corners(formula, x, ()) or [] if domain_of(x) == "real" or sign_of(p) not in (-1, 0)]
    pieces = [piece_between(formula, x, a, b, ()) for a, b in pairwise([-sympy.oo, *points, sympy.oo])]
    return [
        point
        for point, (left, right) in zip(points, pairwise(pieces), strict=True)
        if left is not None and right is not None and sign_of(put((left - right).diff(x), {x: point})) != 0
    ]


def _on_the_sign(f: Expr, x: sympy.Symbol, slope: Expr) -> str:
    sign = attempt(lambda: sign_of(slope)) if slope.has(x) and isinstance(f, Label) else None
    if not sign:
        return ""
    where = {"real": rf"\text{{every }} {latex(x)}", "probability": f"0 < {latex(x)} < 1"}.get(
        domain_of(x), f"{latex(x)} > 0"
    )
    words = ("positive", "increases") if sign > 0 else ("negative", "decreases")
    return f"This is {words[0]} for ${where}$, so ${latex(f)}$ {words[1]} with ${latex(x)}$."


def _renamed(f: Expr, x: sympy.Symbol, new: sympy.Symbol) -> Basic:
    def change(part: Basic) -> Basic | None:
        if isinstance(part, Label) and part.has(x):
            stem = stem_of(part, x)
            return Label(f"{stem}({latex(new)})", put(part, {x: new})) if stem else put(part, {x: new})
        return None if isinstance(part, w.Written) else part.xreplace({x: new})

    return w.rewrite(f, change)


@query
def integral(work: Work, f: Formula, x: Variable, a: Formula, b: Formula, /) -> Result:
    """The integral of the formula `f` over `x` from `a` to `b`, with the method shown.

    A limit may be `oo`, `-oo` or a formula. The answer is `oo` if the integral diverges, and it carries its
    conditions if it converges only for some values of a parameter. Without a closed form it is computed
    numerically, or left as an integral while a symbol has no value.
    """
    work.heading(titled("Integral", f))
    f = for_calculus(work, f, x.symbol)
    needed, running = throughout(x, a, b), x.symbol
    if a.has(running) or b.has(running):
        running = symbol(fresh_name([f, a, b]), domain_of(running))
        f = _renamed(f, x.symbol, running)
    chain = work.chain(form("integral(f, x, a, b)", f=f, x=running, a=a, b=b), needed)
    result = work.conclude(chain, [*needed, *integrate(work, chain)])
    return result if chain.block.steps and unknowns(result.value) else replace(result, label="")
