"""A system as a lifetime: R_T(t) = r(R_1(t), ..., R_n(t))."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Result, Work, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, latex, put, resolve, substituted, symbol, unknowns, value
from reliexam.lifetime.ageing.classes import Ageing
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of
from reliexam.lifetime.numerics import is_closed
from reliexam.lifetime.pieces import Piece
from reliexam.lifetime.survival import reliability_at, reliability_of
from reliexam.lifetime.working.quadrature import by_quadrature
from reliexam.lifetime.working.sections import witness
from reliexam.theorems.events import INDEPENDENCE
from reliexam.theorems.expectation import MEAN_AS_INTEGRAL
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.drawing.figures import redraw
from reliexam.topics.systems.lifetimes import ageing_bounds
from reliexam.topics.systems.lifetimes.ageing_classes import ageing_of_large_vote, all_in, show_closure
from reliexam.topics.systems.lifetimes.component_kinds import Parts, survival_formula, survival_label
from reliexam.topics.systems.lifetimes.exponential_mean import exponential_mean
from reliexam.topics.systems.lifetimes.introduction import MOST_KINDS_STATED, state_reliabilities, state_times
from reliexam.topics.systems.names import in_maths, index_range
from reliexam.topics.systems.probability import methods
from reliexam.topics.systems.probability.block_formulas import shortened, size, tidy
from reliexam.topics.systems.probability.chances import RELIABILITY, Chances
from reliexam.topics.systems.probability.witness import FormulaTooLong, polynomial_of
from reliexam.topics.systems.slips import add_mean_slips

SYSTEM_SURVIVAL = rule(
    "system_reliability_function",
    "the system's reliability at its independent components' reliabilities at time t",
)
COMPONENT_SURVIVAL = rule("component_reliabilities", "the components' reliability functions put in")
EQUAL_RELIABILITIES = rule(
    "equal_reliabilities", "all components have the same reliability function", "i.i.d."
)
MOST_EXPONENTIALS = 12  # terms that are worth multiplying out
MOST_KINDS_EXPANDED = 8
MOST_KINDS_INTEGRATED = 12


class SystemLifetime(Lifetime):
    noun = "a system"

    def __init__(self, design: Design, lifetimes: Mapping[str, Lifetime], name: str) -> None:
        self.design = design
        self.parts = Parts(design, lifetimes)
        self.kinds = self.parts.kinds
        self.name = name
        self.estimated = any(kind.lifetime.estimated for kind in self.kinds)

    @property
    def ingredients(self) -> Sequence[Lifetime]:
        return [kind.lifetime for kind in self.kinds]

    @cached_property
    def _curves(self) -> Chances:
        return self.parts.by_component({kind: value(survival_formula(kind)) for kind in self.kinds})

    @cached_property
    def _formula(self) -> Expr | None:
        """None where it would be too long to write."""
        try:
            return value(self._curves.formula(self.design.simplest))
        except FormulaTooLong:
            return None

    @cached_property
    def survival(self) -> Expr:
        return self._curves.truth(self.design.simplest) if self._formula is None else self._formula

    @cached_property
    def support(self) -> tuple[Expr, Expr]:
        if self.kinds[0].is_only:
            return self.kinds[0].lifetime.support
        ends = self.parts.by_component({kind: resolve(kind.lifetime.support[1]) for kind in self.kinds}).of
        if not all(end.is_number for end in ends.values()):
            return sympy.S.Zero, sympy.oo
        function = self.design.function
        return sympy.S.Zero, function.lifetime([ends.get(n) for n in function.names], sympy.S.Zero, sympy.oo)

    def introduce_parts(self, work: Work) -> None:
        """Say what T_i and T stand for, and how the T_i are distributed."""
        work.once(
            ("component lifetimes", self),
            lambda: state_times(work, self.parts, self.variable(work), self.name),
        )
        self.say_notes(work)

    def introduce(self, work: Work) -> None:
        self.introduce_parts(work)
        self.note_negative_values(work, "The system's mean and variance count a negative lifetime as zero.")
        for lifetime in self.ingredients:
            if lifetime.law is None:  # a named law is quoted, and needs no working
                reliability_of(work, lifetime)

    def components_at(self, work: Work, t: Expr) -> dict[str, Expr]:
        """Each component's reliability at a time, worked out as its p_i."""

        def derive() -> dict[str, Expr]:
            self.introduce_once(work)
            at = "time $t$" if t == TIME else f"$t = {latex(resolve(t), small=True)}$"
            work.heading(f"Reliabilities of the components at {at}")
            found = {}
            for number, kind in enumerate(self.kinds):
                sheet = work if number < MOST_KINDS_STATED else work.scratch()
                line, source, needs = reliability_at(
                    work if kind.lifetime.law is None else work.scratch(), kind.lifetime, t
                )
                own = Label(
                    survival_label(work, kind, kind.index, t).text, put(kind.lifetime.curve, {TIME: t})
                )
                if set(needs) - set(kind.lifetime.conditions):  # the time may lie outside the support
                    line = kind.lifetime.written(t)
                chain = sheet.chain(f"p_{{{kind.index}}}", kind.lifetime.conditions)
                chain.equals(own, rules.DEFINITION).equals(substituted(line), source)
                found[kind] = sheet.conclude(
                    chain.where(index_range(kind.names)) if kind.names[1:] else chain
                ).value
            if len(self.kinds) > MOST_KINDS_STATED:
                work.say("The others follow in the same way.")
            return dict(self.parts.by_component(found).of)

        return work.once(("components at", self, t), derive).value

    def _from_diagram(self, work: Work, chain: Chain) -> Expr:
        """The formula in each R_i(t), and then in one R(t) if they are alike; returns it in their labels."""
        each = {
            name: survival_label(work, kind, in_maths(name)) for kind in self.kinds for name in kind.names
        }
        formula = Chances(RELIABILITY, each).formula(self.design.simplest)
        chain.equals(formula, INDEPENDENCE if len(each) > 1 else rules.DEFINITION)
        if not self.kinds[0].is_only or len(each) == 1:
            return formula
        p, common = symbol("p", "probability"), survival_label(work, self.kinds[0], "")
        polynomial = self.parts.by_component({self.kinds[0]: p}).formula(self.design.simplest)
        in_p = work.scratch().chain("r").equals(polynomial, rules.DEFINITION)
        tidy(in_p)
        reason = EQUAL_RELIABILITIES
        for step in in_p.block.steps:
            chain.equals(formula := substituted(step.formula, {p: common}), reason)
            reason = rules.ALGEBRA
        return formula

    def _simplify(self, chain: Chain) -> None:
        """Powers of an exponential are worked out, and a short sum of exponentials is multiplied out."""
        if not all(isinstance(curve, sympy.exp) for curve in self._curves.of.values()):
            return
        if self.kinds[0].is_only and size(chain.value) < size(chain.line):
            chain.equals(chain.value)
        if len(self.kinds) <= MOST_KINDS_EXPANDED:
            try:
                expanded = polynomial_of(self.design.function, self._curves.of)
            except FormulaTooLong:
                return
            if len(sympy.Add.make_args(expanded)) <= MOST_EXPONENTIALS:
                chain.equals(expanded)

    def derive_reliability(self, work: Work) -> Chain:
        state_reliabilities(work, self.parts)
        head = self.reliability_label(work)
        inside = Piece(*self.support, self.survival).around() if self.kinds[0].is_only else ()
        truth = self._curves.truth(self.design.simplest)
        surviving = Label(f"P({self.variable(work)} > t)", truth)
        labels = {
            kind: survival_label(work, kind, "" if kind.is_only else in_maths(kind.names[0]))
            for kind in self.kinds
        }
        formulas = {kind: survival_formula(kind) for kind in self.kinds}
        has_polynomial = self.kinds[0].is_only and work.recall(methods.polynomial_key(self.design))

        def opened() -> Chain:
            return work.chain(head, inside).equals(surviving, rules.DEFINITION)

        if self._formula is None:
            work.say(
                "Written out, $r$ would have hundreds of terms, so it is evaluated from the structure at"
                " each time."
            )
            return opened().equals(self.parts.r_of(formulas), SYSTEM_SURVIVAL)
        if methods.has_one_line(self.design) and not has_polynomial:
            redraw(work, self.design, as_tree=False, in_words_too=True)
            chain = opened()
            in_labels = self._from_diagram(work, chain)
            by_value = {value(formula): formula for formula in formulas.values()}
            chain.equals(
                substituted(in_labels, {label: by_value[label.meaning] for label in in_labels.atoms(Label)}),
                COMPONENT_SURVIVAL,
            )
        else:
            polynomial, symbols, citation = self.parts.polynomial(work)
            chain = opened().equals(self.parts.r_of(labels), SYSTEM_SURVIVAL)
            for values, reason in ((labels, citation), (formulas, COMPONENT_SURVIVAL)):
                line = substituted(polynomial, {symbols[kind]: values[kind] for kind in self.kinds})
                chain.equals(shortened(line), reason)
        self._simplify(chain)
        return chain

    def _means(self, work: Work) -> Mapping[str, Expr]:
        return self.parts.by_component(
            {k: resolve(mean_of(work, k.lifetime).value.value) for k in self.kinds}
        ).of

    def derive_mean(self, work: Work) -> Result | None:
        head = self.moment_label(work, "E")
        add_mean_slips(work, self.design, lambda: self._means(work.scratch()))
        if len(self.kinds) <= MOST_KINDS_INTEGRATED or unknowns(self.survival) != [TIME]:
            return exponential_mean(work, self.parts, head)
        area = rf"\int_0^\infty {reliability_of(work, self).value.label}\,dt"
        return by_quadrature(
            work,
            work.chain(head),
            area,
            MEAN_AS_INTEGRAL,
            lambda cut: self.numerics.integral(self.numerics.reliability, 0, cut=cut),
            "There are too many terms to integrate one by one",
        )

    def derive_ageing(self, work: Work) -> Ageing | None:
        return ageing_of_large_vote(work, self.parts, self.variable(work))

    def inherited_class(self, work: Work) -> str | None:
        if not all_in(work, self.parts, "IHRA"):
            return None
        show_closure(work, self.parts, self.variable(work))
        return "IHRA"

    def component_bound(self, work: Work, on: str, side: str, t: Expr | None) -> Result:
        if any(kind.lifetime.support[0] == -sympy.oo for kind in self.kinds):
            raise Refusal("ageing bounds are for lifetimes that cannot be negative, which a normal one can")
        self.introduce_once(work)
        if t is not None:
            head = self.function_label(work, work.notation.reliability, t, put(self.curve, {TIME: t}))
            return ageing_bounds.reliability_bound(work, self.parts, head, side, t)
        if on == "mean":
            return ageing_bounds.mean_bound(work, self.parts, self.moment_label(work, "E", self._area), side)
        if side == "lower":
            raise Refusal(
                "no theorem bounds a system's variance from below by its components' ageing; try side=upper"
            )
        show_closure(work, self.parts, self.variable(work))
        mean = mean_of(work, self)
        return ageing_bounds.variance_bound(
            work, self.moment_label(work, work.notation.variance), mean.value, mean.rule
        )

    @property
    def _area(self) -> Expr | None:
        """The mean by quadrature, to test a bound against."""
        return witness(sympy.Integral(self.curve, (TIME, 0, sympy.oo))) if is_closed(self.survival) else None
