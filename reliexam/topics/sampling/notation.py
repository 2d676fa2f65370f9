"""The symbols and phrases that every sampling answer shares."""

from collections.abc import Sequence

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Earlier, Result, Work, as_number, percent
from reliexam.derivation.citations import putting_in
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.formula import Known, Label, decimal, latex, named, number, terms, unknowns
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


def sample_size(plan: Plan, stage: int = 0) -> Expr:
    return named(f"n{plan.subscript(stage)}", plan.sizes[stage])


def event(text: str, truth: float | None) -> Label:
    """`P(text)`, with its value where that is good enough to test the next line by."""
    return Label(f"P({text})", truth if truth is not None and truth > SMALLEST_TRUSTED else None)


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


def as_label(earlier: Earlier[Result]) -> Label:
    return earlier.value.notation


def _keeps_its_name(result: Expr) -> bool:
    """Once evaluated, a hypergeometric formula in p has factors like 10⁻⁴⁸, which help no reader."""
    return result.has(sympy.binomial) and any(x.q > LONGEST_DENOMINATOR for x in result.atoms(sympy.Rational))


def put_results(chain: Chain, used: Sequence[Earlier[Result]]) -> None:
    """Put earlier results, and the plan's numbers, into the last line, citing where they were found."""
    found = {as_label(e): e.value.value for e in used if not _keeps_its_name(e.value.value)}
    values = {name: by_power(x) if x.free_symbols else decimal(x) for name, x in found.items()}
    chain.put_in(values, putting_in((e.place for e in used), "the data and earlier results put in"))
    if chain.line.free_symbols and not chain.value.free_symbols:  # p cancels, as when the sample is the lot
        chain.equals(chain.value)
