"""Steps that are no identities and yet are right: equations to solve, and what follows from them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

import sympy

from reliexam.checker.document.statements import Statement
from reliexam.checker.meaning.expressions import plain_meaning
from reliexam.checker.meaning.readings import FormulaReading
from reliexam.checker.meaning.scope import Scope
from reliexam.checker.steps.equations import ARROWS, Consequence, Premises, TypedEquation, has_root
from reliexam.checker.steps.explain import at_point, names_in_words
from reliexam.checker.steps.step import Judgement
from reliexam.checker.steps.typed_chain import Link, TypedChain
from reliexam.formula.read.typed.labels import name_of, spelled
from reliexam.formula.tree import written as w
from reliexam.formula.tree.functions import function_named

TO_SOLVE = Judgement("given", "Taken as an equation to solve.")
_NOT_GIVEN = "This cannot be tested, since it rests on values that the work does not give."
_FLAWS = {"lost": "A solution is lost.", "gained": "This has a solution that the equation above has not."}
_SOLVING_WORDS = {"solve", "solving", "set", "setting", "need", "require", "want", "given", "let", "that"}


def _subject(statement: Statement) -> str:
    """The name that a statement isolates on its left."""
    head, *rest = statement.sides[0].pieces
    if len(statement.sides) < 2 or statement.role != "main" or head.kind not in ("name", "text"):
        return ""
    if not rest:
        return name_of(head)
    is_label = len(rest) == 1 and rest[0].is_bracket and not function_named(head.text)
    return spelled([head, *rest]) if is_label else ""


@dataclass(frozen=True)
class Ahead:
    """The statements that come after the one in hand."""

    statements: Sequence[Statement] = ()

    @property
    def sought(self) -> set[str]:
        return set(map(_subject, self.statements))

    @property
    def solved_for(self) -> set[str]:
        """The names that an equation is rearranged for, as against those that are merely defined."""
        return {_subject(statement) for statement in self.statements if statement.lead in ARROWS}

    @property
    def sought_next(self) -> set[str]:
        """What the next statement, or the run of arrows that starts there, solves for."""
        arrows = takewhile(lambda statement: statement.lead in ARROWS, self.statements)
        return set(map(_subject, (*self.statements[:1], *arrows)))

    @property
    def following(self) -> Statement | None:
        return next((statement for statement in self.statements if statement.role == "main"), None)

    @property
    def lead(self) -> str:
        return self.following.lead if self.following else ""


@dataclass
class Rearranger:
    """`solved` are the names that have been solved for. With `is_discreet`, no message gives a root."""

    scope: Scope
    is_discreet: bool
    premises: Premises = field(default_factory=Premises)
    solved: set[str] = field(default_factory=set)

    def first_step(
        self, chain: TypedChain, equation: TypedEquation, link: Link, ahead: Ahead
    ) -> Judgement | None:
        """The verdict on a chain's first step, if it follows from the premises or is a new one."""
        self._put_in_given_values()
        is_related = equation.unknowns & self.premises.unknowns
        if is_related and (step := self._derived(chain, equation, link, ahead)):
            return step
        if chain.links[0].is_label and equation.left == self.scope.variable(chain.name):
            return None
        left, right = equation.unknowns_by_side
        is_lopsided = left != right and (is_related or _is_stated(chain, bool(left and right)))
        return self._assume(equation) if is_lopsided or _is_solved(equation, ahead) else None

    def last_step(self, equation: TypedEquation, ahead: Ahead) -> Judgement | None:
        """A chain may end in an equation to solve, as `R(100) = e^{-100λ} = 0.5` does."""
        is_premise = not equation.unknowns_by_side[1] and _is_solved(equation, ahead)
        return self._assume(equation) if is_premise else None

    def restated(self, old: FormulaReading, relation: str, link: Link) -> Judgement | None:
        """A label that was defined by the premises' unknowns is given anew, with those eliminated."""
        premises, new = self.premises, link.reading
        eliminated = premises.unknowns - new.unknowns
        is_fixed = len(eliminated) == len(premises.system) and eliminated & old.unknowns
        if not is_fixed or not old.unknowns | new.unknowns <= premises.unknowns or relation not in "=≈":
            return None
        equation = TypedEquation(old.value, relation, new.value, link.side.line)
        found = premises.consequence(equation, "⇒", {s.name for s in eliminated}, self.scope.conditions)
        if not found or found.flaw == "lost":
            return None
        link.fault = (old.fault or found.source.fault) if found.finding != "fails" else None
        return self._verdict(replace(found, point={}))

    def _assume(self, equation: TypedEquation) -> Judgement:
        self.premises.add(equation)
        return TO_SOLVE if equation.is_equality else Judgement("given", "Taken as a condition to meet.")

    def _put_in_given_values(self) -> None:
        own = self.scope.own
        given = (
            s for s in self.premises.unknowns if s.name in own.keys() - self.solved and own[s.name].is_aside
        )
        self.premises.put_in({symbol: plain_meaning(w.Name(symbol.name), self.scope) for symbol in given})

    def _derived(
        self, chain: TypedChain, equation: TypedEquation, link: Link, ahead: Ahead
    ) -> Judgement | None:
        premises, lead = self.premises, chain.statement.lead
        sought = {_subject(chain.statement), *ahead.sought}
        premises.has_choice |= equation.has_several_roots or "∨" in (lead, ahead.lead)
        if premises.has_discarded_root(equation):
            chain.links[0].is_label, chain.name = False, ""  # so the name keeps the other root
            return Judgement("ok", f"This root lies outside the range of {names_in_words([equation.left])}.")
        found = premises.consequence(
            equation, "" if premises.has_choice else lead, sought, self.scope.conditions
        )
        if found:
            if self.scope.has_spec and found.flaw == "lost":  # the answer shows if the right root was kept
                found = replace(found, finding="exact")
            link.fault = found.source.fault if found.finding != "fails" else None
            self._advance(
                replace(equation, fault=equation.line if found.finding == "fails" else link.fault), ahead
            )
            return self._verdict(found)
        has_notation = any("(" in symbol.name for symbol in premises.unknowns)
        is_rearranged = (
            lead in ARROWS and len(premises.system) == 1 and equation.unknowns <= premises.unknowns
        )
        if is_rearranged and not has_notation and not self.scope.has_spec:
            premises.add(equation)
            return Judgement("unknown", _NOT_GIVEN)
        if not chain.name or not equation.left.is_Symbol or equation.left in link.reading.unknowns:
            return None
        if any(symbol.name in sought for symbol in link.reading.unknowns & premises.unknowns):
            premises.add(equation)
            return Judgement("given")
        if self.scope.has_spec:
            return Judgement("unknown", "Taken as given, since the equations above do not fix this value.")
        return Judgement("unknown", "This cannot be tested, since the equations above do not fix this value.")

    def _advance(self, equation: TypedEquation, ahead: Ahead) -> None:
        if equation.has_several_roots:
            return
        self.premises.latest = equation
        if equation.left.is_Symbol and equation.is_equality:
            self.solved.add(equation.left.name)
            if len(self.premises.system) == 1 and ahead.lead not in ("∨", *ARROWS):
                self.premises = Premises()

    def _verdict(self, found: Consequence) -> Judgement:
        if found.finding != "fails":
            return Judgement("ok" if found.finding == "exact" else "rounded")
        is_a_root = found.source.is_equality or len(found.point) == 1
        is_told = found.point and not (self.is_discreet and is_a_root)
        where = f" The two disagree at {at_point(found.point)}." if is_told else ""
        message = f"This does not follow from line {found.source.line}.{where} {_FLAWS.get(found.flaw, '')}"
        return Judgement("wrong", message.strip())


def _is_stated(chain: TypedChain, varies_on_both_sides: bool) -> bool:
    """Whether the words or the arrow before an equation present it as one to solve."""
    statement, head = chain.statement, chain.links[0]
    if head.side.pieces[0].text == "lim":
        return False
    if statement.role != "main" or _SOLVING_WORDS & set(statement.words.split()):
        return True
    if statement.lead in ARROWS:
        return not (varies_on_both_sides and head.readings and head.reading.used)
    return bool(statement.words) and not varies_on_both_sides


def _is_solved(equation: TypedEquation, ahead: Ahead) -> bool:
    """Whether the work goes on to solve it."""
    if not isinstance(equation.left, sympy.Expr | sympy.Tuple):
        return False
    names = {symbol.name for symbol in equation.unknowns}
    if ahead.following and ahead.lead in ARROWS and _subject(ahead.following) in ("", *names):
        return True
    left, right = equation.unknowns_by_side
    return bool(names & ahead.sought) and (left != right or has_root(equation))
