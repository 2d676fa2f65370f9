"""Derivatives: one rule for each line, from the outside in, and a factored form at the end."""

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus import lines
from reliexam.calculus.patterns import power_of_line, signed_scale, slope_of, split_exponential
from reliexam.calculus.simplify import absorbed, expanded, factored, length, merged, simplified
from reliexam.derivation import Chain, Rule, Work, rule
from reliexam.errors import Refusal
from reliexam.formula import arrange, form, latex, power, value
from reliexam.formula.tree import written as w

SUM = rule("derivative_of_sum", "sum rule")
PRODUCT = rule("derivative_of_product", "product rule", "product rule")
QUOTIENT = rule("derivative_of_quotient", "quotient rule", "quotient rule")
CHAIN = rule("derivative_chain_rule", "chain rule", "chain rule")
TERM_BY_TERM = rule("derivative_term_by_term", "each term differentiated")
BY_PIECE = rule("derivative_piece_by_piece", "each piece differentiated")
FUNDAMENTAL = rule("derivative_of_integral", "differentiation of an integral")
AS_EXPONENTIAL = rule("derivative_power_as_exponential", "the power written as an exponential")
DIRECT = rule("derivative_remaining", "the remaining derivatives, by the same rules")
MOST_ROUNDS = 3  # of rules that leave further derivatives to be taken
LONGEST_SHOWN = 90  # a longer formula would fill the page with one rule
SMALLEST_SCALE = 10  # 0.25t² was hardly typed as (t/2)²
FACTORING_ALLOWANCE = 3  # how much longer a factored form may be, for the sake of its signs


def _scaled_power(f: Expr, x: Symbol) -> tuple[Expr, Expr, Expr, Expr] | None:
    typed = signed_scale(f, x)
    return typed if typed and (typed[2] >= SMALLEST_SCALE or not typed[3].is_Integer) else None


def _d(f: Expr, x: Symbol) -> Expr:
    typed = _scaled_power(f, x)
    shown = lines.scaled(typed[0], w.Power(typed[1], typed[3])) if typed else lines.short(f)
    return form("derivative(f, x)", f=shown, x=x)


def _is_elementary(f: Expr, x: Symbol) -> bool:
    """A sum of multiples of powers of x and of exponentials e^(ax)."""

    def is_simple(term: Expr) -> bool:
        rest, exponent = split_exponential(term, x)
        if exponent.has(x):
            return not rest.has(x) and slope_of(exponent, x) is not None
        found = power_of_line(term, x)
        varying = term.as_independent(x, as_Add=False)[1]
        if found is not None:
            return not found[0].is_Add or (slope_of(found[0], x) == 1 and found[0] in varying.args)
        return varying.is_Function and varying.args == (x,)

    return all(map(is_simple, sympy.Add.make_args(f)))


def _direct(f: Expr, x: Symbol) -> Expr:
    return sympy.Add(*(absorbed(merged(term.diff(x))) for term in sympy.Add.make_args(f)))


def _elementary(f: Expr, x: Symbol, spelt_out: bool) -> Expr:
    """The derivative term by term; `spelt_out` shows each rate as it comes down."""
    if not spelt_out and (typed := _scaled_power(f, x)):
        sign, base, scale, k = typed
        return lines.scaled(sign, w.Ratio(k, scale), power(base, k - 1))
    if not spelt_out or not f.has(sympy.exp):
        return lines.short(_direct(f, x))
    parts = []
    for term in lines.in_reading_order(f):
        constant, varying = term.as_independent(x, as_Add=False)
        if isinstance(varying, sympy.exp) and abs(constant) != 1:
            parts.append(lines.scaled(constant, arrange(varying.args[0].diff(x)), varying))
        elif term.has(x):
            parts.append(arrange(_direct(term, x)))
    return lines.short(lines.flat_sum(parts))


def _outer_derivative(f: Expr, inner: Expr) -> Expr:
    if f.is_Pow and inner == f.base and not f.exp.is_negative and f.exp != sympy.S.Half:
        return lines.scaled(f.exp, power(inner, f.exp - 1))
    if isinstance(f, sympy.exp):
        return arrange(f)
    stand_in = sympy.Dummy(real=True)
    outer = f.func(*(stand_in if part == inner else part for part in f.args))
    return merged(outer.diff(stand_in)).xreplace({stand_in: arrange(inner)})


def _product(f: Expr, x: Symbol) -> tuple[Expr, Rule]:
    below = [p for p in f.args if p.is_Pow and p.exp.could_extract_minus_sign() and not p.exp.has(x)]
    bottom = 1 / sympy.Mul(*below)
    if below and len(below) < len(f.args):
        top = f * bottom
        parts = {"u": top, "v": bottom, "a": _d(top, x), "b": _d(bottom, x)}
        return form("(v × a - u × b)/v^2", **parts), QUOTIENT
    factors = sorted(f.args, key=lambda factor: (factor.has(sympy.exp), length(factor)))
    terms = (w.Times(*(other for other in factors if other != one), _d(one, x)) for one in factors)
    return w.terms(terms), PRODUCT


def _one_rule(f: Expr, x: Symbol) -> tuple[Expr, Rule]:
    """The derivative after the rule for the outermost operation of f."""
    constant, varying = f.as_independent(x, as_Add=False)
    if f.is_Add and not (moving := f.as_independent(x, as_Add=True)[1]).is_Add:
        return _one_rule(moving, x)
    if f.is_Add:
        pairs = (term.as_independent(x, as_Add=False) for term in lines.in_reading_order(f) if term.has(x))
        return w.terms(lines.scaled(c, _d(rest, x)) for c, rest in pairs), SUM
    if constant != 1:
        inner, reason = _one_rule(varying, x) if not _is_elementary(varying, x) else (_d(varying, x), SUM)
        return lines.scaled(constant, inner), reason
    if isinstance(f, sympy.Piecewise):
        return w.Cases(*([_d(piece, x), arrange(test)] for piece, test in f.args)), BY_PIECE
    if f.is_Mul:
        return _product(f, x)
    holding = [part for part in f.args if part.has(x)]
    if f.is_Pow and len(holding) == 2:
        return w.Factors(f, _d(f.exp * sympy.log(f.base), x)), AS_EXPONENTIAL
    if len(holding) == 1 and (f.is_Pow or f.is_Function) and holding[0] != x:
        return w.Times(_outer_derivative(f, holding[0]), _d(holding[0], x)), CHAIN
    return _direct(f, x), FUNDAMENTAL if isinstance(f, sympy.Integral) else TERM_BY_TERM


def _next_line(call: w.Call, rounds: int) -> tuple[Expr, Rule]:
    f, x = map(value, call.operands)
    if f.diff(x).has(sympy.Derivative, sympy.Subs):
        raise Refusal(f"{latex(f, small=True)[:100]} has no derivative that can be written as a formula")
    if _is_elementary(f, x):
        return _elementary(f, x, spelt_out=rounds == 0), TERM_BY_TERM
    if rounds >= MOST_ROUNDS or length(f) > LONGEST_SHOWN:
        return lines.short(_direct(f, x)), DIRECT
    return _one_rule(f, x)


def _numerator_multiplied_out(line: Basic) -> Basic:
    def change(part: Basic) -> Basic | None:
        if isinstance(part, w.Ratio) and isinstance(part.args[0], w.Terms):
            top = expanded(value(part.args[0]))
            return w.Ratio(top, part.args[1]) if length(top) < length(part.args[0]) else part
        return None

    return w.rewrite(line, change)


def _finish(chain: Chain) -> None:
    if chain.line.has(w.UNDEFINED):
        return
    result = chain.value
    simple, product = simplified(result), factored(result)
    best = product if length(product) <= length(simple) + FACTORING_ALLOWANCE else simple
    if isinstance(arrange(best), w.Minus) and length(simple) <= length(best):
        best = simple
    if result.is_Add and best.is_Add and len(best.args) > len(result.args):
        best = result  # (1 − p) e^(−bt) stays one term
    is_sum = result.is_Add and all(not term.has(sympy.Add) for term in result.args)
    middle = lines.short(result) if is_sum else _numerator_multiplied_out(chain.line)
    is_a_move = length(middle) < length(chain.line) or isinstance(chain.line, w.Minus) or best == result
    if is_a_move and len(latex(middle)) != len(latex(best)):
        chain.equals(middle)
    chain.equals(lines.short(best))


def differentiate(work: Work, chain: Chain) -> None:
    """Work out every `derivative(...)` in the chain's last line, and leave the result tidy."""
    lines.open_labels(chain, "derivative")
    rounds = 0
    while calls := lines.innermost(chain, "derivative"):
        moves = {call: _next_line(call, rounds) for call in calls}
        reason = lines.together([reason for _, reason in moves.values()])
        chain.by_theorem(lines.spliced(chain.line, {call: line for call, (line, _) in moves.items()}), reason)
        rounds += 1
    _finish(chain)
