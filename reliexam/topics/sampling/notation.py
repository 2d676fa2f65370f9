"""The symbols and phrases that every sampling answer shares."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Earlier, Result, Work, as_number, percent
from reliexam.derivation.citations import putting_in
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.formula import Known, Label, decimal, latex, number, terms, unknowns
from reliexam.formula.tree import written as w
from reliexam.topics.sampling.plan import Plan

ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
LONGEST_DENOMINATOR = 10**15
SMALLEST_TRUSTED = 1e-6  # below this, a difference of doubles has too few digits to check a step by


class Quality:
    """The fraction nonconforming of the incoming lots: a number, or a formula in free symbols."""

    def __init__(self, p: Expr) -> None:
        self.symbolic = bool(unknowns(p))
        self.value = p if self.symbolic else as_number(p)
        self.symbol = p if self.symbolic else Known("p", self.value)
        self.number = None if self.symbolic else number(self.value)
        as_is = self.symbolic or rounded_parts(decimal(self.value))
        self.text = latex(self.value if as_is else decimal(self.value), small=True)
        self.aside = "" if self.symbolic else f", for $p = {self.text}$"
        self.assume = (p > 0, p < 1) if self.symbolic else ()

    def chain(self, work: Work, name: str) -> Chain:
        """Start the chain for a function of p, such as `P_a`."""
        return work.chain(f"{name}({self.text})", self.assume)

    def lots(self) -> str:
        """`lots with 3% nonconforming`."""
        return f"lots with ${percent(self.value)}$ nonconforming"


def acceptance_name(plan: Plan, stage: int | None = None) -> str:
    return "P_a" if stage is None or plan.stages == 1 else f"P_a^{{{ROMAN[stage]}}}"


def _named(name: str, quantity: Any) -> Expr:
    return quantity if unknowns(w.as_sympy(quantity)) else Known(name, quantity)


def sample_size(plan: Plan, stage: int = 0) -> Expr:
    return _named(f"n{plan.subscript(stage)}", plan.sizes[stage])


def lot_size(plan: Plan) -> Expr:
    return _named("N", plan.lot)


def event(text: str, truth: float | None) -> Label:
    """`P(text)`, with its value where that is good enough to test the next line by."""
    return Label(f"P({text})", truth if truth is not None and truth > SMALLEST_TRUSTED else None)


def figure(x: Any, digits: int = 4) -> str:
    """A number for prose."""
    return f"${latex(decimal(x, digits))}$"


def cell(chance: float) -> Expr:
    """A probability for a table. A sum of doubles may miss 1 by its last bits."""
    return decimal(1 if chance > 1 - 1e-12 else chance or 0, 4)


def by_power(expression: Expr) -> Expr:
    """A sum of terms p^d (1 − p)^(n − d) in the order of d; any other formula as it is."""

    def degree(term: Expr) -> float:
        powers = term.as_powers_dict().items()
        return sum(float(d) for base, d in powers if base.is_Symbol and w.as_sympy(d).is_Number)

    parts = sympy.Add.make_args(expression)
    distinct = len(set(map(degree, parts))) == len(parts) and expression.atoms(sympy.Add) != {expression}
    positive = not any(part.could_extract_minus_sign() for part in parts)
    return terms(sorted(parts, key=degree)) if distinct and positive else expression


def keeps_its_name(result: Expr) -> bool:
    """Once evaluated, a hypergeometric formula in p has factors like 10⁻⁴⁸, which help no reader."""
    return result.has(sympy.binomial) and any(x.q > LONGEST_DENOMINATOR for x in result.atoms(sympy.Rational))


def _shown(result: Expr) -> Expr:
    return by_power(result) if result.free_symbols else decimal(result)


def as_label(earlier: Earlier[Result]) -> Label:
    return earlier.value.notation


def put_results(chain: Chain, used: Iterable[Earlier[Result]]) -> None:
    """Put earlier results, and the plan's numbers, into the last line, citing where they were found."""
    used = list(used)
    values = {as_label(e): _shown(e.value.value) for e in used if not keeps_its_name(e.value.value)}
    chain.put_in(values, putting_in((e.place for e in used), "the data and earlier results put in"))
    if chain.line.free_symbols and not chain.value.free_symbols:  # p cancels, as when the sample is the lot
        chain.equals(chain.value)


def answered(work: Work, key: Hashable, heading: str, derive: Callable[[], Earlier[Result]]) -> Result:
    """What `derive` finds; or, if the sheet has it under `key` already, a line that cites it."""
    earlier = work.recall(key)
    if earlier is None:
        return derive().value
    work.heading(heading)
    return work.conclude(work.chain(earlier.value.label).equals(earlier.value.value, earlier.rule))
