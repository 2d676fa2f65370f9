"""Writing the equations that lead to one root, each of them tested at that root."""

from collections.abc import Sequence

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus import lines
from reliexam.calculus.patterns import signed_scale
from reliexam.calculus.simplify import simplified
from reliexam.calculus.solving.domain import PosedEquation
from reliexam.derivation import Chain, Result, Rule, Work, rule, rules
from reliexam.derivation.equations import Equations
from reliexam.derivation.lookups import tabulated_calls
from reliexam.formula import decimal, latex, put, resolve, unknowns, value
from reliexam.formula.tree import written as w

POSED = rule("equation_stated", "the equation to be solved")
TOLERANCE = 1e-7


def names(head: str, count: int) -> list[str]:
    """The LaTeX for each root: t, or t₁, t₂, ..."""
    stem = f"{{{head}}}" if "_" in head else head
    return [head] if count == 1 else [f"{stem}_{{{i}}}" for i in range(1, count + 1)]


def _with_decimal_constant(chain: Chain, root: Expr) -> None:
    """t = −ln(0.68)/λ is easier to use as 0.38/λ."""
    constant, rest = resolve(root).as_independent(*unknowns(root), as_Add=False)
    if constant.has(sympy.log) and not rest.has(sympy.Add, sympy.Function):
        top, bottom = rest.as_numer_denom()
        product = w.factors([decimal(constant), top] if top != 1 else [decimal(constant)])
        chain.equals(product if bottom == 1 else w.Ratio(product, bottom), rules.ARITHMETIC)


class RootWorking:
    def __init__(
        self, work: Work, problem: PosedEquation, root: Expr, conditions: Sequence[Basic] = ()
    ) -> None:
        self.work, self.problem, self.root = work, problem, value(root)
        self.assume = (*conditions, *problem.given)
        self._equations: Equations | None = None
        self._as_posed: dict[Expr, Expr] = {}

    def start_afresh(self) -> None:
        """The next line does not claim to be equivalent to the last."""
        self._equations = None

    def say(self, text: str) -> None:
        self.work.say(text)
        self.start_afresh()

    def _spelt(self, left: Expr) -> Expr:
        if left in self._as_posed or isinstance(left, w.Written):
            return self._as_posed.get(left, left)
        typed = signed_scale(left, self.problem.x)
        return lines.scaled(typed[0], w.Power(typed[1], typed[3])) if typed else left

    def line(self, left: Expr, right: Expr, reason: Rule, values: dict[Symbol, Expr] | None = None) -> None:
        inexact = self.root.has(sympy.Float)
        sides = lines.short(self._spelt(left)), lines.short(right)
        if self._equations is not None:
            self._equations.so(*sides, reason)
            return
        solution = {u: put(inner, {self.problem.x: self.root}) for u, inner in (values or {}).items()}
        solution[self.problem.x] = self.root
        self._equations = self.work.equations(solution, self.assume, TOLERANCE if inexact else None)
        self._equations.state(*sides, reason)

    def pose(self, left: Expr, right: Expr) -> None:
        """State the equation. Its parts keep their spelling, which sympy would multiply out."""
        x = self.problem.x
        self.line(left, right, POSED)
        left, right = lines.opened(left, x), lines.opened(right, x)
        self.line(left, right, lines.FORMULA_PUT_IN)
        parts = (p for p in w.visible(left) if isinstance(p, w.Ratio | w.Power | w.Call) and p.has(x))
        self._as_posed = {value(part): part for part in parts if not value(part).is_Symbol}

    def conclude(self, name: str, formula: Expr, reason: Rule) -> Result:
        """The line in which the unknown stands alone, and below it the arithmetic."""
        if self._equations is None:
            chain = self.work.chain(name, self.assume).equals(formula, reason)
        else:
            self._equations.so(w.Label(name, self.problem.x), formula, reason)
            chain = self.work.chain(formula, self.assume)
        simple = simplified(formula)
        if (
            unknowns(simple)
            and not tabulated_calls(chain.line)
            and len(latex(simple)) < len(latex(chain.line))
        ):
            chain.equals(simple)
        root = self.work.conclude(chain).value
        if unknowns(root):
            _with_decimal_constant(chain, root)
        if self._equations is not None:  # the arithmetic lines up under the equations
            self.work.blocks.pop()
            for step in chain.block.steps:
                step.left = ""
                self._equations.block.steps.append(step)
        return Result(root, name)
