"""The working for a plan by attributes, stage by stage, at one quality of the lots."""

from collections.abc import Callable
from functools import cached_property, partial

import sympy
from sympy import Expr

from reliexam.derivation import Result, Work, as_number, rule, rules, stated
from reliexam.errors import Refusal
from reliexam.formula import Known, Label, Minus, decimal, latex, terms, value
from reliexam.probability.laws.discrete import CountLaw
from reliexam.theorems.events import COMPLEMENT, INDEPENDENCE, TOTAL_PROBABILITY
from reliexam.topics.sampling.acceptance.counts import LONGEST_SYMBOLIC_SUM, Count, by_law
from reliexam.topics.sampling.acceptance.products import (
    MOST_INLINE_MASSES,
    Factor,
    collected,
    conclude_sum,
    list_factors,
)
from reliexam.topics.sampling.notation import Quality, acceptance_name, by_power, event
from reliexam.topics.sampling.plan import NO_ACCEPTANCE, AttributesPlan

ACCEPTANCE = rule("acceptance_probability", "the plan's rule for accepting a lot")
LATER_ACCEPTANCE = rule("later_stage_acceptance", "the plan's rule for accepting a lot at a later stage")
WRITTEN_OUT = rule("sum_written_out", "the sum written out")
NO_ACCEPTANCE_AT_STAGE = rule("no_acceptance_at_stage", "the plan cannot accept a lot at this stage")
MOST_WORKED_STATES = 6  # undecided counts that get a chain each, rather than a cell in a table
NEARLY_ALL = 1 - 1e-5  # two larger c.d.f.s leave too few digits of their difference
MOST_STATES = 120
STATES_IN_A_ROW = 3
LONGEST_FACTOR = 3  # terms of a c.d.f. that is written out inside a product


class Stages:
    def __init__(self, work: Work, plan: AttributesPlan, p: Quality) -> None:
        self.work, self.plan, self.p = work, plan, p
        self._first = self._count(0)
        self._later_states = sum(len(self._counts(stage)) for stage in range(1, plan.stages - 1))
        too_long = plan.accept[-1] >= LONGEST_SYMBOLIC_SUM and (plan.stages > 1 or plan.discrete_lot)
        if p.symbolic and (too_long or (plan.stages > 2 and not plan.has_power_terms)):
            raise Refusal("this plan's formula in p is too long to be of use; give p a value")
        if self._later_states > MOST_STATES:
            raise Refusal(
                f"this plan leaves over {MOST_STATES} counts undecided; bring each r closer to its c"
            )

    def accepted(self, stage: int) -> Result:
        """The probability that the lot is accepted at this very stage."""
        if self.plan.accept[stage] == NO_ACCEPTANCE:
            self.work.say("The plan cannot accept a lot at this stage.")
            chain = self.p.chain(self.work, acceptance_name(self.plan, stage))
            return self.work.conclude(chain.equals(0, NO_ACCEPTANCE_AT_STAGE))
        return self._accepted_later(stage) if stage else self._accepted_first()

    def continued(self, stage: int) -> Result:
        """The probability that this stage leaves the lot undecided."""
        count, (c, r) = self._first, (self.plan.accept[0], self.plan.reject[0])
        head = rf"\text{{sample {stage + 2} is taken}}" if stage else self._first_undecided
        chain = self.work.chain(f"P({head})", self.p.assume)
        cancels = count.law and count.law.at_most(c) > NEARLY_ALL
        if stage or ((cancels or len(self._counts(0)) <= MOST_INLINE_MASSES) and not count.by_cdf):
            states = [[self._state(stage, k)] for k in self._counts(stage)]
            return conclude_sum(self.work, chain, states, count, WRITTEN_OUT)

        def difference(cdf: Callable[[int], Expr]) -> Expr:
            return cdf(r - 1) if c < 0 else terms([cdf(r - 1), Minus(cdf(c))])

        def named(most: int) -> Label:
            return Label(count.named_at_most(most).text) if cancels else count.named_at_most(most)

        chain.equals(difference(named), COMPLEMENT)
        by_law(chain, difference(partial(count.at_most, longest=0)), self.plan)
        if self.plan.discrete_lot and not self.p.symbolic:
            chain.equals(difference(lambda k: decimal(value(count.at_most(k, 0)))), rules.NUMERICAL)
        return self.work.conclude(chain)

    def show_states(self, last: int) -> None:
        """Work out the chances q_i(k) of the undecided counts, from the second stage to `last`."""
        if self.p.symbolic or self._later_states <= MOST_WORKED_STATES:
            for stage in range(1, last + 1):
                self.work.once(
                    ("undecided", self.plan, self.p.value, stage), partial(self._work_states, stage)
                )
        elif last > 0:
            self.work.once(("undecided", self.plan, self.p.value), self._tabulate_states)

    @property
    def _first_undecided(self) -> str:
        return "D_1 < r_1" if self.plan.accept[0] == NO_ACCEPTANCE else "c_1 < D_1 < r_1"

    def _count(self, stage: int, found: int = 0) -> Count:
        return Count(self.plan, stage, self.p, self.work.settings.tables, found)

    def _counts(self, stage: int) -> range:
        return self.plan.undecided_counts(stage, self.p.number)

    def _truth(self, stage: int) -> float | None:
        # From the third stage on, the working carries rounded table entries in its q_i(k).
        if self.p.number is None or (self.work.settings.tables and stage > 1):
            return None
        return self.plan.accepted_by_stage(self.p.number)[stage]

    def _accepted_first(self) -> Result:
        plan, count, c = self.plan, self._first, self.plan.accept[0]
        chain, name = self.p.chain(self.work, acceptance_name(plan, 0)), f"c{plan.subscript(0)}"
        chain.equals(event(rf"{count.name} \leq {name}", self._truth(0)), ACCEPTANCE)
        if c == 0 and not count.by_cdf:
            chain.equals(count.named_exactly(0), rules.SUBSTITUTION)
        general = count.general(Known(name, c))
        if general is not None and self.work.first_time("general formula", plan, 0):
            by_law(chain, general, plan)
            mean = f"$n{plan.subscript(0)} p={latex(count.mean, small=True)}$"
            over = mean if plan.distribution == "poisson" and not self.p.symbolic and len(mean) < 16 else ""
            chain.equals(count.at_most(c), rules.SUBSTITUTION.marked(over))
        else:
            by_law(chain, count.at_most(c), plan)
        if self.p.symbolic and c > 1 and plan.has_power_terms:
            chain.equals(by_power(collected(plan, chain.value)))
        return self.work.conclude(chain)

    def _accepted_later(self, stage: int) -> Result:
        plan, i, c = self.plan, stage + 1, self.plan.accept[stage]
        counts = [k for k in self._counts(stage - 1) if k <= c]
        products = [[self._state(stage - 1, k), self._at_most(stage, k, c - k)] for k in counts]
        list_factors(self.work, products, self._first)
        accepts = (
            rf"{self._first_undecided},\ D_1 + D_2 \leq c_2"
            if stage == 1
            else rf"\text{{sample {i} is taken}},\ S_{{{i}}} \leq c_{{{i}}}"
        )
        chain = self.p.chain(self.work, acceptance_name(plan, stage))
        chain.equals(event(accepts, self._truth(stage)), LATER_ACCEPTANCE)
        if self.work.first_time("general formula", plan, stage):
            low = "0" if plan.accept[stage - 1] == NO_ACCEPTANCE else f"c_{stage}+1"
            before = "P(D_1 = k)" if stage == 1 else f"q_{stage}(k)"
            within = rf"P(D_{{{i}}} \leq c_{{{i}}} - k{self._count(stage).condition('k')})"
            reason = TOTAL_PROBABILITY if plan.discrete_lot else INDEPENDENCE
            chain.equals(rf"\sum_{{k={low}}}^{{r_{stage}-1}} {before} \times {within}", reason)
        return conclude_sum(self.work, chain, products, self._first, WRITTEN_OUT)

    def _carried(self, count: Count, written: Expr, entry: Callable[[CountLaw], float]) -> Expr:
        if count.law is None:
            return value(written)
        if count.tables and count.by_cdf:
            return sympy.Rational(round(entry(count.law) * 10**6), 10**6)
        return as_number(written)

    def _at_most(self, stage: int, found: int, most: int) -> Factor:
        count = self._count(stage, found)
        written = count.at_most(most, LONGEST_FACTOR)
        carried = self._carried(count, written, lambda law: law.at_most(most, tables=True))
        return Factor(count.named_at_most(most), written, carried, most + 1)

    def _exactly(self, stage: int, found: int, more: int) -> Factor:
        count = self._count(stage, found)
        written = count.exactly(more)
        carried = self._carried(count, written, lambda law: law.mass(more, tables=True))
        return Factor(count.named_exactly(more), written, carried)

    def _state(self, stage: int, count: int) -> Factor:
        if not stage:
            return self._exactly(0, 0, count)
        chance = self._states[stage][count]
        shown = by_power(chance) if self.p.symbolic else decimal(chance)
        return Factor(Label(f"q_{stage + 1}({count})", chance), shown, chance, masses=0)

    def _routes(self, stage: int, count: int) -> list[int]:
        """The undecided counts of the stage before from which `count` can be reached."""
        reach = count if self.plan.distribution == "poisson" else self.plan.sizes[stage]
        return [k for k in self._counts(stage - 1) if 0 <= count - k <= reach]

    @cached_property
    def _states(self) -> list[dict[int, Expr]]:
        return self.work.once(("states", self.plan, self.p.value), self._recursion).value

    def _recursion(self) -> list[dict[int, Expr]]:
        states = [{k: self._exactly(0, 0, k).carried for k in self._counts(0)}]
        for stage in range(1, self.plan.stages - 1):
            before, after = states[-1], {}
            for count in self._counts(stage):
                routes = self._routes(stage, count)
                total = sympy.Add(*(before[k] * self._exactly(stage, k, count - k).carried for k in routes))
                after[count] = collected(self.plan, total) if self.p.symbolic else total
            states.append(after)
        return states

    def _open_states(self, heading: str) -> None:
        self.work.heading(heading + self.p.aside)
        if self.work.first_time("recursion", self.plan):
            given = r" \mid S_{i-1} = j" * bool(self.plan.discrete_lot)
            self.work.say(
                "Let $q_i(k)$ be the probability that the lot is undecided after stage $i$ with $S_i = k$."
                " Summing over the undecided counts $j$ of the stage before,"
            )
            self.work.display(
                rf"q_1(k) = P(D_1 = k), \qquad q_i(k) = \sum_{{j}} q_{{i-1}}(j) \times P(D_i = k - j{given})"
            )

    def _work_states(self, stage: int) -> None:
        self._open_states(f"Lots still undecided after stage {stage + 1}")
        sums = {
            count: [
                [self._state(stage - 1, k), self._exactly(stage, k, count - k)]
                for k in self._routes(stage, count)
            ]
            for count in self._counts(stage)
        }
        list_factors(self.work, [product for products in sums.values() for product in products], self._first)
        for count, products in sums.items():
            chain = self.work.chain(f"q_{stage + 1}({count})", self.p.assume)
            conclude_sum(self.work, chain, products, self._first, WRITTEN_OUT)

    def _tabulate_masses(self) -> None:
        """The point probabilities that the recursion uses, for each distinct sample size."""
        stages = {size: stage for stage, size in enumerate(self.plan.sizes[:-1])}
        starts = [0, *(self._counts(stage).start for stage in range(self.plan.stages - 2))]
        most = max(self._counts(stage).stop - start for stage, start in enumerate(starts))
        self.work.table(
            ["$d$", *(f"$P(D_i = d)$ for $n_i = {size}$" for size in stages)],
            [[d, *(decimal(self._exactly(i, 0, d).carried) for i in stages.values())] for d in range(most)],
        )

    def _tabulate_states(self) -> None:
        self._open_states("Lots still undecided")
        if not self.plan.discrete_lot:
            self._tabulate_masses()
        rows = []
        for stage, states in enumerate(self._states, 1):
            cells = [f"${stated(f'q_{stage}({k})', chance)}$" for k, chance in states.items()]
            for i in range(0, len(cells), STATES_IN_A_ROW):
                rows.append(["" if i else stage, ", ".join(cells[i : i + STATES_IN_A_ROW])])
        self.work.table(["Stage", "Undecided counts and their probabilities"], rows)
