"""Samaniego's signature, from the numbers of path sets of each size (Boland's formula)."""

from math import comb

import sympy

from reliexam.derivation import Result, Work, rule
from reliexam.formula import Items, elided, latex
from reliexam.formula.tree import written as w
from reliexam.topics.catalogue import query
from reliexam.topics.systems.system import System

SIGNATURE = rule("signature", "the signature from the shares of path sets of each size")
LONGEST_COUNT = 10**9


def _fraction(number: sympy.Rational) -> sympy.Expr:
    return w.Ratio(number.p, number.q) if 1 < number.q < 10**6 else number


@query
def signature(work: Work, system: System, /) -> Result:
    """The list whose k-th entry is the probability that the k-th component failure stops the system.

    It assumes independent lifetimes with one continuous distribution, and depends on the structure alone.
    """
    design = system.design
    n, counts = len(design.names), design.function.counts
    work.heading("Signature")
    design.note_irrelevant(work)
    work.say(
        f"Let $s_k$ be the probability that the system stops at the $k$-th of the {n} component failures."
        " With independent lifetimes from one continuous distribution, all orders of failure are equally"
        " likely. So the chance $a_k$ that it still works after $k$ failures is the share of path sets among"
        f" the sets of ${n} - k$ components, and $s_k = a_{{k-1}} - a_k$."
    )
    curves = {system.lifetimes[name].curve for name in design.relevant if name in system.lifetimes}
    if len(curves) > 1 or system.is_mixed:
        work.say(
            "The lifetimes given here are not all alike, and they play no part: the signature describes the"
            " structure, not the order in which these components fail."
        )
    for sentence in system.notes_on_repairs:
        work.note(sentence)
    working = [sympy.Rational(counts[n - k], comb(n, k)) for k in range(n + 1)]
    drops = [working[k - 1] - working[k] for k in range(1, n + 1)]
    changing = [k for k, drop in enumerate(drops, 1) if drop]
    shown = range(n + 1) if n <= 10 else range(changing[0] - 1, changing[-1] + 1)
    rows = [
        [
            k,
            *(x if x < LONGEST_COUNT else sympy.Float(x) for x in (counts[n - k], comb(n, k))),
            _fraction(working[k]),
            _fraction(drops[k - 1]) if k else "",
        ]
        for k in shown
    ]
    work.table(["Failures $k$", "Path sets", rf"All sets, $\binom{{{n}}}{{k}}$", "$a_k$", "$s_k$"], rows)
    if len(shown) <= n:
        work.say("For every other $k$, $s_k = 0$.")
    # The mixture of order statistics must give back the reliability polynomial; here at p = 1/3.
    p = sympy.Rational(1, 3)
    tails = [comb(n, j) * (1 - p) ** j * p ** (n - j) for j in range(n)]
    mixture = sum(drop * sum(tails[:k]) for k, drop in enumerate(drops, 1) if drop)
    polynomial = sum(c * p**degree for degree, c in enumerate(design.function.coefficients))
    vector = latex(elided(Items("(", *map(_fraction, drops)), 3, 24), small=True)
    work.claim(r"\underline{s}", "=", vector, SIGNATURE, mixture == polynomial)
    likeliest = [k for k in changing if drops[k - 1] == max(drops)]
    if changing[1:]:
        work.say(
            f"The system stops at failure number {changing[0]} at the earliest and number {changing[-1]} at"
            " the latest" + (f"; number {likeliest[0]} is the likeliest." if len(likeliest) == 1 else ".")
        )
    else:
        work.say(f"The system always stops at failure number {changing[0]}.")
    work.slip(
        "The entries are in reverse order: this is the signature of the dual system.", lambda: drops[::-1]
    )
    return Result(drops, r"\underline{s}")
