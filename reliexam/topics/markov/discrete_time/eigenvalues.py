"""The terms that a matrix's eigenvalues contribute to its nth power."""

from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.formula import Label, decimal, latex, power
from reliexam.formula.tree import written as w
from reliexam.topics.markov.algebra.rational_functions import Element
from reliexam.topics.markov.algebra.writing import scaled, tidy

LONGEST_SURD = 4  # operations


def neat(constant: Expr) -> Expr:
    """Written exactly, unless it is an irrational number that reads better as a decimal."""
    exact = tidy(constant)
    if constant.free_symbols or constant.is_Rational:
        return exact
    is_awkward = constant.has(sympy.atan) or sympy.count_ops(constant) > LONGEST_SURD
    return decimal(constant) if is_awkward or "." in latex(exact) else exact


@dataclass(frozen=True)
class Single:
    """The term n^k r^n of an eigenvalue r that is rational in the entries."""

    root: Element
    degree: int = 0

    def roots(self) -> list[str]:
        return [latex(tidy(self.root.as_expr()), small=True)]

    def basis(self, n: Expr) -> list[list[Expr]]:
        """Each of its terms as a list of written factors."""
        rising = [power(n, self.degree)] if self.degree else []
        return [rising + ([w.Power(tidy(self.root.as_expr()), n)] if self.root != 1 else [])]

    def rational(self, m: int) -> list[Element]:
        """At step m, rational sequences that span the same terms."""
        return [m**self.degree * self.root**m]

    def values(self, m: int) -> list[Expr]:
        return [x.as_expr() for x in self.rational(m)]

    def weights(self, found: list[Expr]) -> list[Expr]:
        """Those of `basis`, from those of `rational`."""
        return found


@dataclass(frozen=True)
class Pair:
    """The terms of the eigenvalues a ± √d, with the methods of `Single`. (a + √d)^m is u + v√d."""

    a: Element
    d: Element
    is_real: bool

    @property
    def _radical(self) -> Expr:
        return sympy.sqrt(sympy.factor(self.d.as_expr() * (1 if self.is_real else -1)))

    def _real_roots(self) -> list[Expr]:
        return [neat(self.a.as_expr() + sign * self._radical) for sign in (1, -1)]

    def roots(self) -> list[str]:
        if self.is_real:
            return [latex(root, small=True) for root in self._real_roots()]
        centre = latex(tidy(self.a.as_expr()), small=True) if self.a else ""
        return [rf"{centre} \pm {latex(scaled(neat(self._radical), Label('i')))}"]

    def basis(self, n: Expr) -> list[list[Expr]]:
        if self.is_real:
            return [[w.Power(root, n)] for root in self._real_roots()]
        modulus = sympy.sqrt(sympy.factor((self.a**2 - self.d).as_expr()))
        angle = scaled(neat(sympy.pi / 2 - sympy.atan(self.a.as_expr() / self._radical)), n)
        shrinking = [w.Power(neat(modulus), n)] if modulus != 1 else []
        return [[*shrinking, w.Call(name, angle)] for name in ("cos", "sin")]

    def rational(self, m: int) -> list[Element]:
        u, v = self.a.field.one, self.a.field.zero
        for _ in range(m):
            u, v = u * self.a + v * self.d, u + v * self.a
        return [u, v]

    def values(self, m: int) -> list[Expr]:
        u, v = (x.as_expr() for x in self.rational(m))
        return [u + v * self._radical, u - v * self._radical] if self.is_real else [u, v * self._radical]

    def weights(self, found: list[Expr]) -> list[Expr]:
        even, odd = found[0], found[1] / self._radical
        return [(even + odd) / 2, (even - odd) / 2] if self.is_real else [even, odd]
