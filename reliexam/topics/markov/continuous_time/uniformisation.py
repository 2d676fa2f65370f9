"""Kolmogorov's equations solved numerically, as functions of time that can be differentiated."""

from functools import cache, lru_cache
from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Work, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, decimal, latex, unknowns
from reliexam.formula.tree.special import numeric_function
from reliexam.topics.markov.continuous_time.forward_equations import Evolution, Method
from reliexam.topics.markov.model import as_float
from reliexam.topics.markov.numerics import Array, Flow

STIFF = 1e4  # ratio of the fastest rate to the slowest
MATRIX_EXPONENTIAL = rule(
    "matrix_exponential", "the solution of the forward equations is the matrix exponential"
)


class Uniformisation(Method):
    def __init__(self, evolution: Evolution) -> None:
        import numpy

        super().__init__(evolution)
        process = evolution.process
        self._rates = process.array.copy()
        self._rates[sorted(evolution.stopped)] = 0
        if free := unknowns(evolution.entries):
            raise Refusal(f"this process is solved numerically, so {free[0]} in 'initial' needs a value")
        start, flow = numpy.array([as_float(p) for p in process.vector(evolution.start)]), Flow(self._rates)
        self.law_at = lru_cache(maxsize=4096)(lambda time: flow.at(start, time))
        self._function = cache(self._function_for)

    def _function_for(self, targets: frozenset[int], letter: str) -> Any:
        import numpy

        weights = numpy.zeros(len(self._rates))
        weights[sorted(targets)] = 1
        return self._curve(letter, weights)

    def _curve(self, letter: str, weights: Array) -> Any:
        """The function t ↦ p(t)·weights. Its derivative is p(t)·Q·weights, a function of the same kind."""

        exactly = {sympy.oo: sympy.S.Zero} if letter in ("R", "f") and self._fails() else {}
        exactly |= {sympy.S.Zero: sympy.S.One} if letter == "R" else {}

        @cache
        def slope() -> tuple[int, Any]:
            change = (self._rates * (weights[None, :] - weights[:, None])).sum(axis=1)
            return (
                (-1, self._curve("f", -change)) if letter == "R" else (1, self._curve(f"d{letter}", change))
            )

        def numeric(context: Any, time: Any) -> Any:
            law = self.law_at(float(time))
            direct = float(law @ weights)
            # Near 1, a probability's digits are in its complement.
            return 1 - context.convert(float(law @ (1 - weights))) if 0.5 < direct <= 1.1 else direct

        members = {
            "fdiff": lambda function, argindex=1: slope()[0] * slope()[1](*function.args),
            "eval": classmethod(lambda cls, time: exactly.get(time)),
        }
        name = letter if "_" in letter else f"{letter}_{self.evolution.process.name or 'M'}"
        return numeric_function(name, __name__, numeric, **members)

    def _fails(self) -> bool:
        evolution = self.evolution
        return set(evolution.states) <= evolution.process.graph.leading_to(evolution.stopped)

    def formula(self, targets: frozenset[int], letter: str) -> Expr:
        return self._function(targets, letter)(TIME)

    def prepare(self, work: Work) -> None:
        super().prepare(work)
        rates = self._rates[self._rates > 0]
        stiff = ""
        if rates.size and rates.max() > STIFF * rates.min():
            span = " to ".join(f"${latex(decimal(rate, 3))}$" for rate in (rates.min(), rates.max()))
            stiff = f" The system is stiff, with rates from {span}; this method is stable there."
        generator = (
            "the generator with the down states made absorbing" if self.evolution.stopped else "the generator"
        )
        work.say(
            r"The solution is the row vector $\mathbf{p}(t) = \mathbf{p}(0)\,e^{\mathbf{Q}t}$, where"
            rf" $\mathbf{{Q}}$ is {generator}. It has no convenient closed form here, so the matrix"
            f" exponential is evaluated numerically, by uniformisation and repeated squaring.{stiff}"
        )

    def derive(self, work: Work, head: Any, targets: frozenset[int], letter: str) -> Chain:
        states = self.evolution.process.states
        entries = r"\left[\mathbf{p}(0)\,e^{\mathbf{Q}t}\right]"
        if len(targets) == 1:
            entries += f"_{{{states.latex(*targets)}}}"
        else:
            entries = rf"\sum_{{j \text{{ up}}}} {entries}_{{j}}"
        chain = work.chain(head).equals(self.evolution.sum_of(targets), rules.DEFINITION)
        return chain.equals(Label(entries, self.formula(targets, letter)), MATRIX_EXPONENTIAL)
