"""Integrals whose value is known: densities, and the gamma and beta functions."""

import sympy
from sympy import Expr, oo

from reliexam.calculus.integrals.records import ONE, Area, Finder, Move, Term
from reliexam.calculus.lines import fresh_name, in_reading_order
from reliexam.calculus.patterns import coefficients, power_of_line, root_of, split_exponential
from reliexam.calculus.signs import all_positive
from reliexam.calculus.simplify import merged, simplified
from reliexam.derivation import Rule, rule
from reliexam.formula import Label, arrange, form, latex, power, put, symbol, value
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import Phi

COMPLETED = rule("integral_density_constant", "a density's constant multiplied in and divided out")
EXPONENTIAL = rule("integral_exponential_density", "the integrand is an exponential density")
GAMMA = rule("integral_gamma_density", "the integrand is a gamma density")
NORMAL = rule("integral_normal_density", "the integrand is a normal density")
SQUARE = rule("integral_completed_square", "the square completed in the exponent", "compl. square")
TOTAL_ONE = rule("density_integrates_to_one", "a density integrates to 1")
NORMAL_AREA = rule("integral_normal_area", "the area under a normal density")
GAMMA_FUNCTION = rule("integral_gamma_function", "definition of the gamma function", r"def. of $\Gamma$")
INCOMPLETE_GAMMA = rule("integral_incomplete_gamma", "definition of the incomplete gamma function", "def.")
HALF_WHOLE = rule("integral_gamma_of_half", "Γ(s + 1) = sΓ(s) and Γ(1/2) = √π", r"$\Gamma(1/2)=\sqrt{\pi}$")
TERM_FORMULA = rule(
    "integral_exponential_terms", "term by term, with the integral of each exponential term", "term by term"
)
BETA_FUNCTION = rule("integral_beta_function", "the beta integral", "beta integral")
GEOMETRIC = rule(
    "integral_geometric_sum", "sum of a geometric progression, integrated term by term", "geom. sum"
)
HARMONIC_SUM = rule("integral_harmonic_sum", "term by term")
MOST_DENSITIES = 4  # more terms than this are done by formula, to keep the lines short


def _gamma_shape(term: Expr, area: Area) -> tuple[Expr, Expr, Expr] | None:
    """(c, s, a) for a term c·x^(s−1)·e^(−ax)."""
    rest, exponent = split_exponential(term, area.x)
    line, monomial = coefficients(exponent, area.x, 1), power_of_line(rest, area.x)
    if not line or line[1] == 0 or not monomial or root_of(monomial[0], area.x) != 0:
        return None
    return put(rest, {area.x: 1}) * sympy.exp(line[0]), monomial[1] + 1, -line[1]


def _is_fraction(rate: Expr) -> bool:
    """A rate such as 1/50 comes from a mean, and is not put under another line."""
    return isinstance(arrange(rate), w.Ratio)


def _decay(rate: Expr, area: Area) -> Expr:
    return arrange(sympy.exp(-rate * area.x)) if _is_fraction(rate) else form("exp(-(a x))", a=rate, x=area.x)


def _density(area: Area, name: str, parameters: list[Expr], formula: Expr) -> Expr:
    inside = r",\,".join(latex(parameter, small=True) for parameter in parameters)
    return area.written(Label(rf"f_{{\mathrm{{{name}}}({inside})}}({latex(area.x)})", formula))


def _through_density(area: Area, front: Expr, density: Expr, named: Expr, reason: Rule) -> Term:
    whole = Move(TOTAL_ONE, (Term(shown=(front, ONE)),))
    recognised = Move(reason, (Term(shown=(front, named), then=whole),))
    return Term(shown=(front, area.written(density)), then=recognised)


def exponential_density(area: Area, find: Finder) -> Move | None:
    """∫₀^∞ e^(−ax) dx = (1/a) ∫₀^∞ f_Exp(a)(x) dx = 1/a."""
    shape = _gamma_shape(area.f, area) if area.is_half_line else None
    if not shape or shape[1] != 1 or shape[2] == 1:
        return None
    constant, _, rate = shape
    if (conditions := all_positive([rate], area.assume)) is None:
        return None
    density = form("a g", a=rate, g=_decay(rate, area))
    named = _density(area, "Exp", [rate], density)
    front = arrange(1 / rate) if _is_fraction(rate) else w.Ratio(1, rate)
    term = _through_density(area, front, density, named, EXPONENTIAL)
    return Move(COMPLETED, (term.scaled(constant),), conditions)


def _gamma_value(shape: Expr) -> Term:
    """Γ(s), and on the next line its value if s is half a whole number."""
    call = form("Gamma(s)", s=shape)
    is_half = shape.is_Rational and shape.q == 2
    return Term(shown=(call,), then=Move(HALF_WHOLE, (Term(shown=(value(call),)),)) if is_half else None)


def _incomplete_gamma(area: Area, shape: Expr) -> Expr:
    if area.a == 0:
        return form("lowergamma(s, b)", s=shape, b=area.b)
    tail = "uppergamma(s, a)" if area.b is oo else "uppergamma(s, a) - uppergamma(s, b)"
    return form(tail, s=shape, a=area.a, b=area.b)


def gamma_integral(area: Area, find: Finder) -> Move | None:
    """∫₀^∞ x^(s−1) e^(−ax) dx = Γ(s)/a^s, and the incomplete gamma functions for other limits."""
    found = _gamma_shape(area.f, area)
    if not found or found[1] == 1 or area.sign(area.a) == -1:
        return None
    constant, shape, rate = found
    conditions = all_positive([rate, shape], area.assume)
    if conditions is None:
        return None
    if not area.is_half_line:
        if rate != 1 or shape.is_Integer:
            return None
        return Move(INCOMPLETE_GAMMA, (Term(constant, (_incomplete_gamma(area, shape),)),), conditions)
    if rate == 1:
        return Move(GAMMA_FUNCTION, (_gamma_value(shape).scaled(constant),), conditions)
    parts = {"s": shape, "a": rate, "p": power(area.x, shape - 1), "g": _decay(rate, area)}
    front, density = form("Gamma(s)/a^s", **parts), form("(a^s/Gamma(s)) p g", **parts)
    if _is_fraction(rate):
        front = form("m^s Gamma(s)", m=arrange(1 / rate), s=shape)
        density = form("(1/c) p g", c=front, **parts)
    named = _density(area, "Gamma", [shape, rate], density)
    term = _through_density(area, front, density, named, GAMMA)
    return Move(COMPLETED, (term.scaled(constant),), conditions)


def many_gamma_integrals(area: Area, find: Finder) -> Move | None:
    """A long sum, each of whose terms is done at once by ∫₀^∞ xⁿ e^(−ax) dx = n!/aⁿ⁺¹."""
    if not area.is_half_line or not area.f.is_Add:
        return None
    # After a substitution, no term is a density of x.
    if len(area.f.args) <= MOST_DENSITIES and area.variables < 2:
        return None
    terms, orders = [], set()
    for part in in_reading_order(area.f):
        found = _gamma_shape(part, area)
        if not found or all_positive(found[1:], area.assume) != ():
            return None
        constant, shape, rate = found
        orders.add(shape)
        top = sympy.gamma(shape) if shape.is_Integer else form("Gamma(s)", s=shape)
        terms.append(Term(constant, (top if rate == 1 else w.Ratio(top, power(rate, shape)),)))
    x, a, n = area.x, symbol(fresh_name([area.f], "acr")), symbol(fresh_name([area.f], "nmj"))
    if orders == {1}:
        identity = area.written(sympy.exp(-a * x)), 1 / a
    else:
        identity = area.written(x**n * sympy.exp(-a * x)), form("Gamma(n + 1)/a^(n + 1)", n=n, a=a)
    note = f"Each term uses ${latex(identity[0])} = {latex(identity[1], small=True)}$."
    return Move(TERM_FORMULA, tuple(terms), note=note)


def normal_shape(exponent: Expr, area: Area) -> tuple[Expr, Expr, Expr] | None:
    """(μ, σ, c) for an exponent c − (x − μ)²/(2σ²)."""
    square = coefficients(exponent, area.x, 2)
    if not square or area.sign(square[2]) != -1:
        return None
    mean = simplified(-square[1] / (2 * square[2]))
    return mean, sympy.sqrt(-1 / (2 * square[2])), simplified(square[0] - square[2] * mean**2)


def normal_density(area: Area, find: Finder) -> Move | None:
    """∫ e^(−(x−μ)²/(2σ²)) dx = σ√(2π) [Φ((b−μ)/σ) − Φ((a−μ)/σ)]."""
    constant, exponent = split_exponential(area.f, area.x)
    found = None if constant.has(area.x) else normal_shape(exponent, area)
    # Over the half line, a Weibull shape of 2 goes through the gamma function like any other.
    if not found or (area.b is oo and found[0] == area.a):
        return None
    mean, sd, peak = found
    width = sd * sympy.sqrt(2 * sympy.pi)
    density = sympy.exp(-((area.x - mean) ** 2) / (2 * sd**2)) / width

    def below(end: Expr) -> Expr:
        if end.is_infinite:
            return Phi(end)
        centred = form("x - m", x=end, m=mean) if mean != 0 and end != 0 else end - mean
        return w.Call(
            "Phi", w.Ratio(centred, sd) if sd.is_Atom and sd != 1 else simplified((end - mean) / sd)
        )

    share = below(area.b) if area.a is -oo else form("b - a", b=below(area.b), a=below(area.a))
    chance = Move(TOTAL_ONE if share == 1 else NORMAL_AREA, (Term(shown=(share,)),))
    normal = Term(width, (_density(area, "N", [mean, sd**2], density),), chance)
    front = merged(constant * sympy.exp(peak))
    if mean == 0 or any(p.base.is_Add and p.has(area.x) for p in exponent.atoms(sympy.Pow)):
        return Move(NORMAL, (normal.scaled(front),))
    square = form("exp(-(d^2)/(2 × v))", d=w.terms([area.x, arrange(-mean)]), v=sd**2)
    return Move(SQUARE, (Term(front, (area.written(square),), Move(NORMAL, (normal,))),))


def beta_integral(area: Area, find: Finder) -> Move | None:
    """∫₀¹ x^(r−1) (1−x)^(s−1) dx = ∫₀^∞ x^(r−1)/(1+x)^(r+s) dx = Γ(r)Γ(s)/Γ(r+s)."""
    if area.a != 0 or area.b not in (1, oo):
        return None
    x = area.x
    other = 1 - x if area.b == 1 else 1 + x
    powers = dict(factor.as_base_exp() for factor in sympy.Mul.make_args(area.f))
    if set(powers) != {x, other} or any(k.has(x) for k in powers.values()):
        return None
    r = powers[x] + 1
    s = powers[other] + 1 if area.b == 1 else -powers[other] - r
    conditions = all_positive([r, s], area.assume)
    ratio = form("(Gamma(r) Gamma(s))/Gamma(n)", r=r, s=s, n=r + s)
    return None if conditions is None else Move(BETA_FUNCTION, (Term(shown=(ratio,)),), conditions)


def geometric_sum(area: Area, find: Finder) -> Move | None:
    """∫₀¹ (1 − xⁿ)/(1 − x) dx = Σ 1/i, the mean of a parallel system of any size n."""
    counts = [p.exp for p in area.f.atoms(sympy.Pow) if p.base == area.x and p.exp.is_integer]
    if (area.a, area.b) != (0, 1) or len(counts) != 1 or not counts[0].is_positive:
        return None
    constant = sympy.cancel(area.f * (1 - area.x) / (1 - area.x ** counts[0]))
    if constant.has(area.x):
        return None
    parts = {"x": area.x, "n": counts[0], "i": symbol(fresh_name([area.f], "ijm"), "integer")}
    harmonic = Move(HARMONIC_SUM, (Term(shown=(form("sum(1/i, i, 1, n)", **parts),)),))
    powers = area.written(form("sum(x^(i - 1), i, 1, n)", **parts))
    return Move(GEOMETRIC, (Term(constant, (powers,), harmonic),))
