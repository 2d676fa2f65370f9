"""The mean life of a large system of like exponential components, with no long integral."""

from math import comb

import sympy

from reliexam.derivation import Result, Work, rule, rules
from reliexam.formula import Binding, Label, elided, form, latex, terms
from reliexam.formula.tree import written as w
from reliexam.probability.laws.continuous import Exponential
from reliexam.topics.systems.lifetimes.component_kinds import Parts

SPACINGS = rule(
    "exponential_spacings", "the mean times between failures, each weighted by the chance of reaching it"
)
LARGEST_BY_INTEGRAL = 8  # terms of the reliability polynomial


def exponential_mean(work: Work, parts: Parts, head: Label) -> Result | None:
    """None where integrating R(t) term by term is short, or where the components are not of this kind."""
    law, design = parts.kinds[0].lifetime.law, parts.design
    function = design.function.given(dict.fromkeys(design.irrelevant, False))
    if not parts.kinds[0].is_only or not isinstance(law, Exponential) or law.location != 0:
        return None
    if sum(map(bool, function.coefficients)) <= LARGEST_BY_INTEGRAL:
        return None
    n = len(function.names)
    shares = {j: sympy.Rational(count, comb(n, j)) for j, count in enumerate(function.counts) if count}
    work.say(
        r"While $j$ components work, each with the rate $\lambda$, the next failure takes $1/(j\lambda)$ on"
        " average. All sets of $j$ survivors are equally likely, so the system lives through that stage with"
        " probability $a_j$, the share of path sets among them."
    )
    if set(shares.values()) == {1}:
        work.say(rf"Here $a_j = 1$ for $j \geq {min(shares)}$, and $a_j = 0$ otherwise.")
    else:
        work.table(["$j$", "$a_j$"], list(map(list, shares.items())))
    by_integral = sum(sympy.Rational(c, k) for k, c in enumerate(function.coefficients) if c) / law.rate
    total = elided(terms(w.Ratio(share, j) for j, share in shares.items()))
    chain = work.chain(Label(head.text, by_integral))
    chain.equals(
        Label(rf"\sum_{{j=1}}^{{{n}}} \frac{{a_j}}{{j\lambda}}", total / law.rate, Binding.OPERATOR), SPACINGS
    )
    chain.equals(
        form("(1/rate) × total", rate=law.rate, total=Label(f"\\left({latex(total)}\\right)", total)),
        rules.SUBSTITUTION,
    )
    added = sum(share / j for j, share in shares.items())
    return work.conclude(chain.equals(w.Ratio(added, law.rate), rules.ARITHMETIC))
