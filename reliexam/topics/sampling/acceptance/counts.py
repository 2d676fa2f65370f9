"""The probabilities of one sample's count, written as a student writes them."""

from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.derivation import Chain, rule
from reliexam.formula import Known, Label, Minus, decimal, factors, form, power, symbol, terms, times
from reliexam.formula.tree import written as w
from reliexam.probability.laws.discrete import CountLaw, Poisson
from reliexam.topics.sampling.laws import sample_law, units_in_lot
from reliexam.topics.sampling.notation import Quality, event, sample_size
from reliexam.topics.sampling.plan import AttributesPlan, Plan

LONGEST_WRITTEN_SUM = 6  # terms, beyond which a c.d.f. keeps its name
LONGEST_SYMBOLIC_SUM = 26
LONGEST_GENERAL_SUM = 60  # terms that verifying a Σ may cost
LARGEST_WRITTEN_DRAW = 1_000  # beyond which binomial coefficients of the lot have thousands of digits

LAW_RULES = {
    "binomial": rule("binomial_count", "the count of nonconforming units is binomial"),
    "hypergeometric": rule("hypergeometric_count", "the count of nonconforming units is hypergeometric"),
    "poisson": rule("poisson_count", "Poisson approximation to the count of nonconforming units"),
    "normal": rule("normal_count", "normal approximation, without continuity correction"),
}


def by_law(chain: Chain, formula: Expr, plan: Plan) -> None:
    """A line that is verified under the plan's law, and marked ≈ if that law is an approximation."""
    relate = chain.nearly if plan.distribution in ("poisson", "normal") else chain.equals
    relate(formula, LAW_RULES[plan.distribution])


def _poisson_term(mean: Expr, count: int) -> Expr:
    if count < 2:
        return mean if count else sympy.S.One
    return form("m^d/d!", m=mean, d=count)


def poisson_sum(mean: Expr, most: int) -> Expr:
    """P(D ≤ most) with e^(−m) taken out."""
    series = [terms(_poisson_term(mean, d) for d in range(most + 1))] if most else []
    return factors([form("exp(-m)", m=mean), *series])


def summed(law: CountLaw, c: Expr) -> Expr:
    """P(D ≤ c) as a Σ, over a letter that the author has not used."""
    taken = {name.name for part in (c, *vars(law).values()) for name in w.as_sympy(part).free_symbols}
    d = symbol(next((name for name in "djxy" if name not in taken), "d_0"), "real")
    return form("sum(mass, d, 0, c)", mass=law.formula("mass", d=d), d=d, c=c)


@dataclass(frozen=True)
class Count:
    """The nonconforming units in one stage's sample, after `found` of them in the samples before it."""

    plan: AttributesPlan
    stage: int
    p: Quality
    tables: bool
    found: int = 0

    @property
    def name(self) -> str:
        return f"D{self.plan.subscript(self.stage)}"

    @property
    def size(self) -> int:
        return self.plan.sizes[self.stage]

    @property
    def by_cdf(self) -> bool:
        """Whether every probability comes from the c.d.f., point probabilities as its differences."""
        looked_up = self.tables and not self.p.symbolic and not self.plan.discrete_lot
        return looked_up or self.plan.distribution == "normal"

    @property
    def law(self) -> CountLaw | None:
        return None if self.p.number is None else self.plan.law(self.stage, self.p.number, self.found)

    def condition(self, found: int | str) -> str:
        """What a probability is conditional on, if earlier samples have depleted the lot."""
        if not self.plan.discrete_lot or not self.stage:
            return ""
        return rf" \mid {'D_1' if self.plan.stages == 2 else f'S_{self.stage}'} = {found}"

    def named_at_most(self, count: int) -> Label:
        truth = self.law.at_most(count) if self.law else None
        return event(rf"{self.name} \leq {count}{self.condition(self.found)}", truth)

    def named_exactly(self, count: int) -> Label:
        truth = self.law.mass(count) if self.law else None
        return event(f"{self.name} = {count}{self.condition(self.found)}", truth)

    def general(self, c: Known) -> Expr | None:
        """P(D ≤ c) for the first sample, in the plan's symbols; None if only a numerical value is at hand."""
        lot, units = self.plan.discrete_lot, self._lot_left()[1]
        drawn_from = (Known("N", lot), units if self.p.symbolic else Known("M", units)) if lot else ()
        law = sample_law(self.plan.distribution, sample_size(self.plan), self.p.symbol, *drawn_from)
        underflows = self.law and self.law.at_most(int(c.known)) < 1e-250 and c.known >= LONGEST_WRITTEN_SUM
        if self.by_cdf or c.known > LONGEST_GENERAL_SUM or underflows:
            return None if lot else law.formula("cdf", c=c)
        return law.formula("none") if c.known == 0 else summed(law, c)

    def at_most(self, count: int, longest: int = LONGEST_WRITTEN_SUM) -> Expr:
        """P(D ≤ count) with the numbers in: a sum of at most `longest` terms, or else the c.d.f. by name."""
        distribution = self.plan.distribution
        if count < 0 or (count >= self.size and distribution != "poisson"):
            return sympy.Integer(count >= 0)
        if self.p.symbolic:
            longest = LONGEST_SYMBOLIC_SUM if distribution != "hypergeometric" else count + 1
        if self.by_cdf or count >= longest or self._too_large:
            return self._cdf(count)
        if distribution == "poisson" and count:
            return poisson_sum(self.mean, count)
        return terms(mass for d in range(count + 1) if (mass := self.exactly(d)) != 0)

    def exactly(self, count: int) -> Expr:
        """P(D = count) with the numbers in."""
        n, p = self.size, self.p.value
        if count > n and self.plan.distribution != "poisson":
            return sympy.S.Zero
        if self.by_cdf:
            return terms([self.at_most(count), Minus(self.at_most(count - 1))]) if count else self.at_most(0)
        if self.plan.distribution == "hypergeometric":
            return self._hypergeometric_mass(count)
        if self.plan.distribution == "poisson":
            return factors([*[_poisson_term(self.mean, count)] * bool(count), form("exp(-m)", m=self.mean)])
        ways = [] if count in (0, n) else [n] if count == 1 else [form("binomial(n, d)", n=n, d=count)]
        powers = [power(base, exponent) for base, exponent in ((p, count), (1 - p, n - count)) if exponent]
        return (factors if self.p.symbolic else times)([*ways, *powers])

    @property
    def mean(self) -> Expr:
        mean = self.size * self.p.value
        return mean if self.p.symbolic else decimal(mean)

    @property
    def _too_large(self) -> bool:
        return bool(self.plan.discrete_lot) and self.size > LARGEST_WRITTEN_DRAW and not self.p.symbolic

    def _lot_left(self) -> tuple[int, Expr]:
        """The size of the lot when this sample is drawn, and its nonconforming units."""
        lot = self.plan.discrete_lot
        units = lot * self.p.value if self.p.number is None else units_in_lot(lot, self.p.number)
        return lot - self.plan.inspected[self.stage] + self.size, w.as_sympy(units - self.found)

    def _hypergeometric_mass(self, count: int) -> Expr:
        lot, units = self._lot_left()
        if self.law and not self.size - (lot - units) <= count <= units:
            return sympy.S.Zero
        if self.law and self._too_large:
            return Label(f"P_{{{self._hypergeometric_name}}}({count})", self.law.mass(count))
        ways = "(binomial(M, d) binomial(G, g))" if count else "binomial(G, g)"
        template = f"{ways}/binomial(N, n)"
        return form(template, M=units, d=count, G=lot - units, g=self.size - count, N=lot, n=self.size)

    @property
    def _hypergeometric_name(self) -> str:
        lot, units = self._lot_left()
        return rf"\mathrm{{HG}}({lot},\,{units},\,{self.size})"

    def _cdf(self, count: int) -> Expr:
        distribution = self.plan.distribution
        if self.law and distribution == "hypergeometric":
            return Label(f"F_{{{self._hypergeometric_name}}}({count})", self.law.at_most(count))
        if distribution == "poisson":
            return Poisson(self.mean).formula("cdf", c=count)
        return sample_law(distribution, self.size, self.p.value).formula("cdf", c=count)
