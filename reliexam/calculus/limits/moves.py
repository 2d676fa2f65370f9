"""The moves of a limit. Each returns the lines that it adds, or None where it does not apply."""

from dataclasses import dataclass, replace

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus import lines
from reliexam.calculus.growth import decided_limit
from reliexam.calculus.signs import sign_of
from reliexam.calculus.simplify import expanded, gathered, length, merged, one_fraction, simplified
from reliexam.derivation import Rule, rule
from reliexam.derivation.conclude import substitution_rule
from reliexam.formula import Known, arrange, form, latex, put, resolve, substituted, value
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import Phi

CONTINUITY = rule("limit_by_continuity", "the formula is continuous at the point", "continuity")
HOPITAL = rule("limit_l_hopital", "l'Hôpital's rule", "l'Hôpital")
OF_THE_PARTS = rule("limit_of_parts", "the limit of each part")
DOMINANT = rule("limit_dominant_term", "numerator and denominator divided by the dominant term")
LAST_PIECE = rule("limit_nearest_piece", "only the piece next to the point matters")
AS_QUOTIENT = rule("limit_as_quotient", "the product written as a quotient")
AS_EXPONENTIAL = rule(
    "limit_power_as_exponential", "the power written as an exponential, which is continuous"
)
SIMPLIFIED = rule("limit_simplified", "the formula simplified")
ONE_DENOMINATOR = rule("limit_common_denominator", "the terms brought over one denominator")
UNBOUNDED = rule("limit_unbounded", "the dominant term grows without bound")
OF_CONSTANT = rule("limit_of_constant", "the limit of a constant")
MOST_MOVES = 5
LONGEST_DIFFERENTIATED = 45


@dataclass(frozen=True)
class LimitStep:
    formula: Expr
    rule: Rule
    note: str = ""


@dataclass(frozen=True)
class Approach:
    """The limit of f as x tends to a point from the right, or to infinity."""

    f: Expr
    x: Symbol
    point: Expr
    assume: tuple[Basic, ...] = ()
    depth: int = 0

    def limit(self, formula: Expr) -> Expr | None:
        return decided_limit(formula, self.x, self.point, self.assume)

    def written(self, formula: Expr) -> Expr:
        return form("limit(f, x, a)", f=lines.short(formula), x=self.x, a=self.point)

    def through(self, formula: Expr, reason: Rule, note: str = "") -> list[LimitStep] | None:
        """The lines that follow from rewriting f as this formula, if they reach the end."""
        rest = moves_of(replace(self, f=value(formula), depth=self.depth + 1))
        return None if rest is None else [LimitStep(self.written(formula), reason, note), *rest]


def _has_value(formula: Basic) -> bool:
    return not resolve(formula).has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.AccumBounds)


def by_continuity(approach: Approach) -> list[LimitStep] | None:
    f, x = approach.f, approach.x
    if not f.has(x):
        return [LimitStep(arrange(f), OF_CONSTANT)]
    if approach.point.is_infinite or f.has(sympy.Piecewise, sympy.floor, sympy.ceiling):
        return None
    bases = [
        put(p.base, {x: approach.point}) for p in f.atoms(sympy.Pow) if p.has(x) and not p.exp.is_positive
    ]
    direct = put(f, {x: approach.point})
    if any(resolve(base) == 0 for base in bases) or not _has_value(direct):
        return None
    if sign_of(direct - (approach.limit(f) or 0)) != 0 and simplified(direct) != approach.limit(f):
        return None
    if f == -x:
        return [LimitStep(arrange(direct), CONTINUITY)]
    return [LimitStep(lines.short(w.rewrite(arrange(f), {x: arrange(approach.point)}.get)), CONTINUITY)]


def exponents_put_in(approach: Approach) -> list[LimitStep] | None:
    """The value of an exponent, such as a Weibull shape, decides the limit, so it goes in first."""
    powers = (p for p in approach.f.atoms(sympy.Pow) if p.base.has(approach.x))
    knowns = {known for p in powers for known in p.exp.atoms(Known)}
    if not knowns:
        return None
    return approach.through(substituted(approach.f, {k: k.known for k in knowns}), substitution_rule(knowns))


def last_piece(approach: Approach) -> list[LimitStep] | None:
    chosen = {}
    for pieces in approach.f.atoms(sympy.Piecewise):
        index = approach.limit(sympy.Piecewise(*((i + 1, test) for i, (_, test) in enumerate(pieces.args))))
        if not index:
            return None
        chosen[pieces] = pieces.args[index - 1].expr
    return approach.through(approach.f.xreplace(chosen), LAST_PIECE) if chosen else None


def _is_basic(part: Expr, x: Symbol) -> bool:
    """Whether a reader sees its limit at once: a power, an exponential, or such a term's multiple."""
    varying = [factor for factor in sympy.Mul.make_args(part) if factor.has(x)]
    if len(varying) == 2 and any(isinstance(factor, sympy.exp) for factor in varying):
        return all(_is_basic(factor, x) for factor in varying)  # an exponential outweighs any power
    if len(varying) != 1 or varying[0].is_Add:
        return False
    inner = [argument for argument in varying[0].args if argument.has(x)]
    return len(inner) <= 1 and all(_is_basic(t, x) for i in inner for t in sympy.Add.make_args(i) if t.has(x))


def of_the_parts(approach: Approach) -> list[LimitStep] | None:
    """Each basic part replaced by its finite limit, as in λ(16 − 15 × 0)/(4 − 3 × 0)."""
    x, ends = approach.x, {}
    if approach.f.has(sympy.Piecewise):
        return None

    def change(part: Basic) -> Basic | None:
        if not isinstance(part, Expr) or not part.has(x) or isinstance(part, w.Minus | w.Terms):
            return None
        constant, varying = value(part).as_independent(x, as_Add=False)
        if not _is_basic(varying, x) or (end := approach.limit(varying)) is None or end.is_infinite:
            return None
        if varying.has(sympy.Add) and not isinstance(varying, sympy.exp) and end != 0:
            return None
        ends[varying] = end
        return constant * end if constant == 1 or value(part) == approach.f else w.Times(constant, end)

    line = w.rewrite(arrange(approach.f), change)
    if line.has(x) or not _has_value(line) or sign_of(value(line) - approach.limit(approach.f)) != 0:
        return None
    (first, end), *others = ends.items()
    over = lines.over_sign(first, r"\to ", end) if first != approach.f and not others else ""
    note = _outweighed_note([part for part in ends if part.is_Mul], approach)
    return [LimitStep(lines.short(line), OF_THE_PARTS.marked(over), note)]


def _outweighed_note(products: list[Expr], approach: Approach) -> str:
    for product in products:
        if any((end := approach.limit(factor)) is not None and end.is_infinite for factor in product.args):
            return f"Here ${latex(product, small=True)} \\to 0$, since an exponential outweighs any power."
    return ""


def _quotient(approach: Approach) -> tuple[Expr, Expr, Expr]:
    """(constant, numerator, denominator), where a lone exponential stays above the line."""
    constant, varying = approach.f.as_independent(approach.x, as_Add=False)
    below = [p for p in sympy.Mul.make_args(varying) if p.is_Pow and p.exp.could_extract_minus_sign()]
    return constant, varying / sympy.Mul(*below), 1 / sympy.Mul(*below)


def _fraction(constant: Expr, top: Expr, bottom: Expr) -> Expr:
    if not top.is_Add or constant.is_Number:
        constant, top = sympy.S.One, constant * top
    return lines.scaled(constant, arrange(top) if bottom == 1 else w.Ratio(top, bottom))


def _dominant(total: Expr, approach: Approach) -> Expr | None:
    parts = [term.as_independent(approach.x, as_Add=False)[1] for term in sympy.Add.make_args(total)]
    best = parts[0]
    for part in parts[1:]:
        if (ratio := approach.limit(merged(part / best))) is None:
            return None
        best = part if ratio.is_infinite else best
    return best


def _by_powers(total: Expr, x: Symbol) -> Expr:
    """Multiplied out, with one term for each function of x."""
    return gathered(list(sympy.Add.make_args(expanded(total, x))), x)


def divide_by_the_dominant_term(approach: Approach) -> list[LimitStep] | None:
    constant, top, bottom = _quotient(approach)
    top, bottom = (_by_powers(side, approach.x) for side in (top, bottom))
    dominant = (
        _dominant(bottom, approach) if bottom.is_Add or (top.is_Add and approach.point.is_infinite) else None
    )
    if dominant is None or dominant == 1:
        return None
    above, below = (sympy.Add(*(merged(t / dominant) for t in sympy.Add.make_args(s))) for s in (top, bottom))
    ends = [approach.limit(term) for term in sympy.Add.make_args(above)]
    if approach.point.is_finite and sum(end is not None and bool(end.is_infinite) for end in ends) > 1:
        return None  # 0/0 would only have become ∞ − ∞
    over = lines.over_sign(w.Label("", 0), r"\div ", dominant)
    note = "" if over else f"Numerator and denominator are divided by ${latex(dominant, small=True)}$."
    return approach.through(_fraction(constant, above, below), DOMINANT.marked(over), note)


def l_hopital(approach: Approach) -> list[LimitStep] | None:
    """For 0/0 and ∞/∞; a product 0 × ∞ is first written as a quotient."""
    x = approach.x
    constant, top, bottom = _quotient(approach)
    if length(approach.f) > LONGEST_DIFFERENTIATED or approach.f.diff(x).has(sympy.Derivative):
        return None
    first = []
    tails = [factor for factor in sympy.Mul.make_args(bottom) if factor.has(Phi, sympy.uppergamma)]
    if len(tails) == 1 and tails[0] != bottom:  # alone below the line, a tail differentiates to a density
        top, bottom = top * tails[0] / bottom, tails[0]
        first = [LimitStep(approach.written(_fraction(constant, top, bottom)), AS_QUOTIENT)]
    if bottom == 1 and top.is_Mul:
        logs = [factor for factor in top.args if factor.has(sympy.log)]
        kept = logs[0] if logs else min(top.args, key=length if not top.has(sympy.exp) else _has_exponential)
        top, bottom = kept, kept / top
        first = [LimitStep(approach.written(_fraction(constant, top, bottom)), AS_QUOTIENT)]
    ends = [approach.limit(top), approach.limit(bottom)]
    if ends != [0, 0] and not all(end is not None and end.is_infinite for end in ends):
        return None
    kind = "0/0" if ends[0] == 0 else r"\infty/\infty"
    note = f"The quotient has the form ${kind}$, so l'Hôpital's rule applies."
    above, below = (simplified(part.diff(x)) for part in (top, bottom))
    divisor = (constant * above).as_independent(x, as_Add=False)[0].as_numer_denom()[1]
    slopes = _fraction(constant * divisor, above, below * divisor)
    simple = simplified(slopes)
    if length(simple) >= length(slopes):
        rest = approach.through(slopes, HOPITAL, note)
    else:
        first.append(LimitStep(approach.written(slopes), HOPITAL, note))
        rest = approach.through(simple, SIMPLIFIED)
    if rest is None:
        return None
    later = [line for line in first + rest if line.rule == HOPITAL][1:]
    again = "It applies again, as the form is still indeterminate."
    return [replace(line, note=again) if line in later else line for line in first + rest]


def _has_exponential(factor: Expr) -> int:
    return factor.has(sympy.exp)


def as_an_exponential(approach: Approach) -> list[LimitStep] | None:
    """lim f^g = exp(lim g ln f), for the forms 1^∞, 0⁰ and ∞⁰."""
    f = approach.f
    if not f.is_Pow or not f.base.has(approach.x) or not f.exp.has(approach.x):
        return None
    rest = approach.through(f.exp * sympy.log(f.base), AS_EXPONENTIAL)
    return rest and [replace(line, formula=w.Call("exp", line.formula)) for line in rest]


def simplify_first(approach: Approach) -> list[LimitStep] | None:
    simple = simplified(approach.f)
    return approach.through(simple, SIMPLIFIED) if length(simple) < length(approach.f) else None


def over_one_denominator(approach: Approach) -> list[LimitStep] | None:
    """For ∞ − ∞, and for a fraction inside a fraction."""
    sums = [part for part in sympy.Mul.make_args(approach.f) if part.is_Add]
    inner = [_quotient(replace(approach, f=term))[2] for total in sums for term in total.args]
    if all(bottom == 1 for bottom in inner) or approach.point.is_infinite:
        return None
    return approach.through(w.Ratio(*one_fraction(approach.f)), ONE_DENOMINATOR)


def unbounded(approach: Approach) -> list[LimitStep] | None:
    """An infinite limit that needs no rewriting: no part of the formula pulls the other way."""
    end = approach.limit(approach.f)
    _, top, bottom = _quotient(approach)
    below = approach.limit(bottom)
    if (
        end is None
        or not end.is_infinite
        or below is None
        or below.is_infinite
        or below == 0 == approach.limit(top)
    ):
        return None
    return [LimitStep(arrange(end), UNBOUNDED)]


MOVES = (
    by_continuity,
    last_piece,
    exponents_put_in,
    of_the_parts,
    unbounded,
    divide_by_the_dominant_term,
    simplify_first,
    over_one_denominator,
    as_an_exponential,
    l_hopital,
)


def moves_of(approach: Approach) -> list[LimitStep] | None:
    """The lines from this limit to its value, or None if the moves of a course do not reach it."""
    if approach.depth > MOST_MOVES or approach.limit(approach.f) is None:
        return None
    return next(filter(None, (move(approach) for move in MOVES)), None)
