"""Kolmogorov's equations solved in closed form: directly for one equation, else by Laplace transforms."""

from functools import cache
from typing import Any

import sympy
from sympy import Expr

from reliexam.calculus.lines import flat_sum
from reliexam.derivation import Chain, Work, listed, rule, rules
from reliexam.formula import (
    TIME,
    Label,
    Minus,
    NoValue,
    arrange,
    evaluate,
    form,
    latex,
    put,
    terms,
    unknowns,
    value,
)
from reliexam.formula.numeric.points import typical_point
from reliexam.topics.markov import numerics, theorems
from reliexam.topics.markov.algebra.cramer import Cramer
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE, length, spare_symbol
from reliexam.topics.markov.algebra.substitution import LinearEquation, LinearSystem, Substitution, Unwieldy
from reliexam.topics.markov.algebra.writing import decay, scaled, tidy
from reliexam.topics.markov.continuous_time.forward_equations import Evolution, Method
from reliexam.topics.markov.continuous_time.partial_fractions import Spectrum

MOST_SUBSTITUTIONS = 5
LONGEST_COEFFICIENT = 45  # terms
LONGEST_TRANSFORM = 130
LARGEST_WEIGHT = 1e5  # of an exponential; larger ones cancel, because two roots almost coincide
INTEGRATING_FACTOR = rule("integrating_factor", "multiplied by the integrating factor")
INTEGRATED = rule("integrated_over_time", "integrated from 0 to t")
AGREEMENT = rule("agrees_with_matrix_exponential", "the formula agrees with the matrix exponential")


class ClosedForm(Method):
    def confirm(self, work: Work, chain: Chain, targets: frozenset[int]) -> Chain:
        """Test the formula against the matrix exponential, at times from the fastest jump to the slowest."""
        import numpy

        evolution, process = self.evolution, self.evolution.process
        possible = (*self.conditions, *process.restrictions())
        point = typical_point(evolution.entries, possible)
        rates = numpy.zeros((process.size, process.size))
        for i in evolution.states:
            for j, rate in process.rows[i].items():
                rates[i, j] = evaluate(rate, point)
        law = numpy.array([float(evaluate(p, point)) for p in process.vector(evolution.start)])
        flow, slowest = numerics.Flow(rates), rates[rates > 0].min(initial=rates.max() or 1)
        gaps = [
            float(evaluate(chain.value, point | {TIME: time})) - flow.at(law, time)[sorted(targets)].sum()
            for time in (0, 1 / flow.pace, 3 / flow.pace, 1 / slowest)
        ]
        work.establish(latex(chain.head), AGREEMENT, max(map(abs, gaps)) < TOLERANCE, "numeric")
        return chain


class FirstOrder(ClosedForm):
    """One state, or two whose probabilities sum to 1: each obeys P′ = gain − pace × P."""

    def _constants(self, j: int) -> tuple[Expr, Expr, Expr]:
        gain = sympy.Add(*self.evolution.inflow(j).values())
        return gain, gain + self.evolution.process.leaving(j), self.evolution.start.get(j, sympy.S.Zero)

    def _written(self, j: int) -> Expr:
        gain, pace, first = self._constants(j)
        if pace == 0:
            return arrange(first)
        parts = [(gain / pace, []), (sympy.cancel(first - gain / pace), decay(pace))]
        return terms(scaled(tidy(weight), *rest) for weight, rest in parts if weight != 0)

    def formula(self, targets: frozenset[int], letter: str) -> Expr:
        return sympy.Add(*(value(self._written(j)) for j in targets))

    def derive(self, work: Work, head: Any, targets: frozenset[int], letter: str) -> Chain:
        evolution = self.evolution
        if len(targets) > 1:
            chain = work.chain(head).equals(evolution.sum_of(targets), rules.DEFINITION)
            return chain.equals(1, theorems.NORMALISATION)
        (j,) = targets
        other = next((i for i in evolution.states if i != j), None)
        own = Label(f"{evolution.name(j)}(t)", self._written(j))
        if other is not None and (known := work.recall((evolution, "solved", other))):
            rest = terms([1, Minus(Label(f"{evolution.name(other)}(t)", known.value))])
            chain = work.chain(head).equals(own, rules.DEFINITION).equals(rest, theorems.NORMALISATION)
        else:
            work.once((evolution, "solved", j), lambda: self._solve(work, j, other))
            chain = work.chain(head).equals(own, rules.DEFINITION)
        return self.confirm(work, chain.equals(self._written(j), theorems.FORWARD), targets)

    def _solve(self, work: Work, j: int, other: int | None) -> Expr:
        gain, pace, first = self._constants(j)
        name, solution = self.evolution.name(j), value(self._written(j))
        if other is None or pace == 0:
            work.say("This is the equation of exponential decay, so" if pace != 0 else "Nothing moves, so")
            return solution
        parts = {
            "P": Label(f"{name}(t)", solution),
            "D": Label(f"{name}'(t)", solution.diff(TIME)),
            "k": arrange(pace),
            "G": form("exp(k t)", k=arrange(pace), t=TIME)
            if pace.is_Add
            else arrange(sympy.exp(pace * TIME)),
        }
        work.say(
            f"Put ${self.evolution.name(other)}(t) = 1 - {name}(t)$ into the equation for ${name}$, multiply"
            f" by the integrating factor ${latex(parts['G'])}$, and integrate from $0$ to $t$:"
        )
        times = [20 / pace > TIME] if not unknowns(pace) else []
        block = work.equations(assume=times, tolerance=TOLERANCE)
        block.state(terms([parts["D"], scaled(parts["k"], parts["P"])]), gain, theorems.NORMALISATION)
        growing = scaled(arrange(gain), parts["G"]) if gain != 0 else 0
        block.so(form("derivative(G P, t)", t=TIME, **parts), growing, INTEGRATING_FACTOR)
        gained = scaled(tidy(gain / pace), form("G - 1", **parts)) if gain != 0 else 0
        block.so(terms([form("G P", **parts), *([Minus(first)] if first != 0 else [])]), gained, INTEGRATED)
        return solution


class Laplace(ClosedForm):
    """Raises `Unwieldy` where there is no closed form of a readable size."""

    def __init__(self, evolution: Evolution, numbers: bool) -> None:
        super().__init__(evolution)
        self.s = spare_symbol(evolution.entries)
        self._rows = {
            j: LinearEquation(
                self.s + evolution.process.leaving(j),
                evolution.start.get(j, sympy.S.Zero),
                evolution.inflow(j),
            )
            for j in evolution.states
        }
        equations = LinearSystem(self._rows, numbers, self.s)
        self.solver: Substitution | Cramer
        try:
            self.solver = Substitution(equations, LONGEST_COEFFICIENT, most=MOST_SUBSTITUTIONS)
        except Unwieldy:
            self.solver = Cramer(equations, evolution.process.states, LONGEST_TRANSFORM)
        self.field, self.transforms = equations.field, self.solver.solution
        self.length = max(map(length, self.transforms.values()))
        self.spectrum = Spectrum(self.field, self.transforms.values())
        self._modes = cache(lambda targets: self.spectrum.modes(self._transform(targets)))
        self.spectrum.keep_apart(mode for j in evolution.states for mode in self._modes(frozenset([j])))
        self.conditions = self.spectrum.conditions
        if not all(map(self._is_well_conditioned, evolution.states)):
            raise Unwieldy

    def _transform(self, targets: frozenset[int]) -> Any:
        return sum(self.transforms[j] for j in targets)

    def _is_well_conditioned(self, j: int) -> bool:
        weights = sympy.Tuple(*(put(mode.wave, {TIME: 0}) for mode in self._modes(frozenset([j]))))
        point = typical_point(weights, self.conditions)
        try:
            return all(abs(evaluate(weight, point)) < LARGEST_WEIGHT for weight in weights)
        except NoValue:
            return False

    def _written(self, targets: frozenset[int]) -> Expr:
        return flat_sum(mode.wave for mode in self._modes(targets))

    def formula(self, targets: frozenset[int], letter: str) -> Expr:
        return value(self._written(targets))

    def _labels(self) -> dict[int, Expr]:
        return {
            j: Label(f"{self.evolution.name(j)}^{{*}}({latex(self.s)})", transform.as_expr())
            for j, transform in self.transforms.items()
        }

    def prepare(self, work: Work) -> None:
        super().prepare(work)
        s, labels = latex(self.s), self._labels()
        work.say(
            rf"Take Laplace transforms, $f^{{*}}({s}) = \int_0^\infty e^{{-{s}t}} f(t)\,dt$, under"
            f" which $f'(t)$ becomes ${s} f^{{*}}({s}) - f(0)$:"
            if work.first_time("Laplace transform", s)
            else "Take Laplace transforms again:"
        )
        block = work.equations(tolerance=TOLERANCE)
        for j, row in self._rows.items():
            own = flat_sum([self.s, arrange(row.own - self.s)]) if row.own != self.s else self.s
            right = [arrange(row.constant)] if row.constant != 0 else []
            right += [scaled(arrange(rate), labels[i]) for i, rate in row.others.items()]
            block.state(scaled(own, labels[j]), flat_sum(right), theorems.TRANSFORM)
        self.solver.show(work, labels)
        self.spectrum.show(work)
        if self.conditions:
            stated = listed([f"${latex(condition)}$" for condition in self.conditions])
            work.say(
                f"What follows assumes {stated}; otherwise the roots are of another kind, and so is the"
                f" formula."
            )
        names = f", with $N({s})$ for the numerator and $c_i$ for the weight of the root ${s}_i$"
        work.say(
            f"Split into partial fractions{names * self.spectrum.is_implicit}, and invert them one by one:"
        )

    def derive(self, work: Work, head: Any, targets: frozenset[int], letter: str) -> Chain:
        labels, transform = self._labels(), self._transform(targets)
        chain = work.chain(terms(labels[j] for j in sorted(targets)), self.conditions, TOLERANCE)
        chain.equals(self.field.written(transform))
        modes = self._modes(targets)
        chain.equals(flat_sum(mode.general or mode.fraction for mode in modes), theorems.PARTIAL_FRACTIONS)
        chain.equals(flat_sum(mode.fraction for mode in modes), rules.ARITHMETIC)
        chain = work.chain(head, self.conditions, TOLERANCE)
        chain.equals(self.evolution.sum_of(targets), rules.DEFINITION)
        return self.confirm(work, chain.equals(self._written(targets), theorems.INVERSION), targets)
