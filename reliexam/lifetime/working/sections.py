"""What the working of all lifetime queries shares: headings, citations and the last lines of a chain."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import sympy
from sympy import Basic, Expr

from reliexam.calculus import finish, integrate
from reliexam.derivation import Chain, Earlier, Result, Work, rule, rules
from reliexam.derivation.blocks import Heading
from reliexam.derivation.conclude import substitution_rule
from reliexam.formula import (
    Known,
    Label,
    NoValue,
    arrange,
    decimal,
    evaluate,
    latex,
    resolve,
    substituted,
    terms,
    times,
    unknowns,
)
from reliexam.formula.numeric.evaluate import FAST
from reliexam.formula.numeric.points import sample_points
from reliexam.formula.tree.written import Call, Factors, Power, factors, is_call, rewrite
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.pieces import Piece, integral_over

T = TypeVar("T")

INVARIANCE = rule("ml_invariance", "the ML estimate of a function is that function of the ML estimates")
GAMMA_VALUES = rule("gamma_values", "values of the gamma function")
GAMMA_RECURRENCE = rule("gamma_step", "Γ(x + 1) = x Γ(x)")
PIECE_BY_PIECE = rule("integral_piece_by_piece", "the integral split where the formula changes")
MOST_GAMMA_STEPS = 3
QUADRATURE_TOLERANCE = 1e-6
TITLES = {
    "reliability": "Reliability function", "density": "Density", "hazard": "Hazard rate function",
    "cumulative_hazard": "Cumulative hazard", "mean": "Mean", "variance": "Variance",
    "sd": "Standard deviation", "mean_residual_life": "Mean residual life", "ageing": "Ageing",
}  # fmt: skip


def ahead(work: Work, derive: Callable[[], T]) -> T:
    """Working that is needed first: a heading that is still empty moves down, to follow it."""
    waiting = work.blocks.pop() if work.blocks and isinstance(work.blocks[-1], Heading) else None
    result = derive()
    if waiting:
        work.blocks.append(waiting)
    return result


def titled(
    work: Work, lifetime: Lifetime, title: str, derive: Callable[[], T], is_estimate: bool = True
) -> T:
    """Working under a heading of its own, after the lifetime's introduction."""
    is_estimate = is_estimate and lifetime.estimated

    def written() -> T:
        lifetime.introduce_once(work)
        work.heading(title, "ML estimate" if is_estimate else "")
        result = derive()
        if is_estimate:
            work.once(("invariance", lifetime, work.place), lambda: cite_invariance(work))
        return result

    return ahead(work, written)


def cite_invariance(work: Work) -> None:
    principle = work.reference(INVARIANCE, "the invariance property of ML estimators")
    work.say(f"By {principle}, putting the estimates in place of the parameters gives the ML estimate.")


def section(work: Work, lifetime: Lifetime, quantity: str, derive: Callable[[], T]) -> Earlier[T]:
    """One of `TITLES`: derived once for the whole exam, and recalled as `(quantity, lifetime)`."""
    heading = f"{TITLES[quantity]} of ${lifetime.variable(work)}$"
    return work.once(
        (quantity, lifetime), lambda: titled(work, lifetime, heading, derive, quantity != "ageing")
    )


def state_range(chain: Chain, inside: Iterable[Basic]) -> None:
    """After a formula at a time such as x, say where it was taken to lie."""
    if undecided := [test for test in inside if isinstance(resolve(test), sympy.Rel)]:
        chain.where(r",\ ".join(latex(test, small=True) for test in undecided))


def sum_of_areas(work: Work, chain: Chain, pieces: Sequence[Piece], certain: Sequence[Expr] = ()) -> Result:
    """End a chain whose integral falls into pieces: each is worked out apart, and then they are added."""
    used: list[Label] = work.once(("named integrals", work.place), list).value
    names = [Label(f"I_{{{k}}}", integral_over([piece])) for k, piece in enumerate(pieces, len(used) + 1)]
    used += names
    chain.by_theorem(terms([*certain, *names]), PIECE_BY_PIECE)
    work.say("with one integral for each piece:")
    areas, conditions = [], list[Basic]()
    for name in names:
        own = work.chain(name.text, chain.assume).equals(name.meaning, rules.DEFINITION)
        conditions += integrate(work, own)
        areas.append(work.conclude(own).value)
    work.say("Adding up,")
    total = work.chain(chain.head, (*chain.assume, *conditions))
    total.equals(terms([*certain, *areas]), rules.EARLIER_RESULT.worded("the integrals above"))
    return finish(work, total, conditions)


def in_decimals(chain: Chain) -> Chain:
    """Put the values in and work out the arguments of Γ and the exponents, as one does for a Weibull law."""
    if unknowns(chain.value):
        return chain
    if knowns := chain.line.atoms(Known):
        filled = substituted(chain.line)
        if isinstance(filled, Factors):  # a scale of 1 is not written
            filled = factors(part for part in filled.args if resolve(part) != 1)
        chain.equals(filled, substitution_rule(knowns))

    def worked(part: Basic) -> Expr:
        exact = resolve(part)
        return exact if (2 * exact).is_Integer else decimal(exact)

    def inside(part: Basic) -> Basic | None:
        if is_call(part, "Gamma"):
            return Call("Gamma", worked(part.operands[0]))
        if isinstance(part, Power) and not resolve(part.args[1]).is_Integer and not part.args[0].is_Atom:
            return Power(decimal(resolve(part.args[0])), worked(part.args[1]))
        return None

    def tabulated(part: Basic) -> Basic | None:
        if not is_call(part, "Gamma"):
            return None
        exact = resolve(part)
        return decimal(exact) if exact.has(sympy.gamma) else exact

    def stepped_down(part: Basic) -> Basic | None:
        """Γ(5/2) as 3/2 × 1/2 × Γ(1/2)."""
        if not is_call(part, "Gamma"):
            return None
        steps = resolve(part.operands[0]) - sympy.S.Half
        if not steps.is_Integer or not 0 < steps <= MOST_GAMMA_STEPS:
            return None
        return times(
            [*(sympy.S.Half + k for k in reversed(range(steps))), Call("Gamma", arrange(sympy.S.Half))]
        )

    chain.equals(rewrite(chain.line, inside), rules.ARITHMETIC)
    worked_out = rewrite(chain.line, tabulated)
    return chain.equals(rewrite(chain.line, stepped_down), GAMMA_RECURRENCE).equals(worked_out, GAMMA_VALUES)


def witness(expression: Expr, assume: Sequence[Basic] = ()) -> Any:
    """An integral to test a quoted formula against, or None if quadrature cannot settle it."""
    try:
        points = sample_points(unknowns(expression, *assume), assume, 2)
        heights = [abs(evaluate(expression, point, FAST)) for point in points]
    except NoValue:
        return None
    return expression if heights and all(1e-200 < height < 1e200 for height in heights) else None


def is_infinite(result: Result) -> bool:
    return resolve(result.value) == sympy.oo
