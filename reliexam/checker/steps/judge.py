"""The chains of one block, judged in order."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial

from reliexam.checker.document.chains import is_condition
from reliexam.checker.document.statements import Statement
from reliexam.checker.meaning.assumptions import conditions_of, restrict
from reliexam.checker.meaning.expressions import plain_meaning
from reliexam.checker.meaning.labels import is_label
from reliexam.checker.meaning.readings import readings
from reliexam.checker.meaning.scope import Scope
from reliexam.checker.steps.equations import ARROWS, Premises, TypedEquation
from reliexam.checker.steps.explain import at_point
from reliexam.checker.steps.inference import substitution
from reliexam.checker.steps.labelling import DENSITY, define, mark_labels
from reliexam.checker.steps.ranges import measure
from reliexam.checker.steps.rearranging import TO_SOLVE, Ahead, Rearranger
from reliexam.checker.steps.step import Judgement, best_match, judge_step
from reliexam.checker.steps.typed_chain import Link, TypedChain
from reliexam.checker.time_limit import SECONDS_FOR_A_STEP, TOO_HARD, in_time
from reliexam.errors import Refusal, TooLarge
from reliexam.formula import OutOfTime, unknowns, within
from reliexam.formula.tree import written as w

# Given a chain, a way to read it again and the names that are still to be solved for, it may give meanings
# to the other names that the chain leaves undefined.
Adopt = Callable[[TypedChain, Callable[[], None], Collection[str]], None]


def _is_a_reason(statement: Statement) -> bool:
    return bool({"since", "because"} & set(statement.words.split()))


class Judge:
    """`secrets` are numbers that no message may show."""

    def __init__(self, scope: Scope, secrets: Sequence[float] = (), adopt: Adopt | None = None) -> None:
        self.scope, self.secrets, self.adopt = scope, secrets, adopt
        self.chains: list[TypedChain] = []
        self.rearranger = Rearranger(scope, is_discreet=bool(secrets))

    def statement(self, statement: Statement, ahead: Ahead) -> None:
        """Judge a statement, after the asides that give it values and conditions."""
        standing = list(self.scope.conditions), dict(self.scope.domains)
        for aside in statement.asides:
            self.statement(aside, Ahead())
        chain = TypedChain(statement, [Link(side) for side in statement.sides])
        self.scope.adopted = {}
        self._read_chain(chain)
        in_time(partial(self._end_earlier_case, chain), None)
        if statement.role != "note":
            self.chains.append(chain)
        if not self._takes_as_condition(chain):
            mark_labels(chain, self.scope, ahead.sought)
            if self.adopt:
                in_time(partial(self.adopt, chain, partial(self._read_chain, chain), ahead.solved_for), None)
            self._judge_links(chain, ahead)
            if statement.role != "mention":
                in_time(partial(define, chain, self.scope), None)
        chain.scope = self.scope.frozen()
        if any(map(is_condition, statement.asides)) and not chain.name.startswith(DENSITY):  # a support stays
            self.scope.conditions, self.scope.domains = standing

    def _read(self, link: Link, is_head: bool = False, masked: Collection[str] = ()) -> Link:
        try:
            link.readings = within(
                SECONDS_FOR_A_STEP, partial(readings, link.side.pieces, self.scope, is_head, masked)
            )
        except TooLarge as refusal:
            link.judge("undecided", f"This cannot be decided: {refusal.message}.")
        except Refusal as refusal:
            link.judge("unreadable", f"This cannot be read: {refusal.message}.")
        except (OutOfTime, RecursionError, MemoryError):
            link.judge("undecided", TOO_HARD)
        return link

    def _read_chain(self, chain: TypedChain) -> None:
        for index, link in enumerate(chain.links):
            if link.verdict == "ok":
                self._read(link, is_head=index == 0 and len(chain.links) > 1)
            if link.is_label and index and link.reading.used:
                link.is_label = is_label(link.reading.written)

    def _end_earlier_case(self, chain: TypedChain) -> None:
        """`k > 1` beside a formula ends the case `k = 1` of an earlier line."""
        statement, links = chain.statement, chain.links
        is_case = statement.role == "aside" and is_condition(statement) and not _is_a_reason(statement)
        if not is_case or not all(link.readings for link in links):
            return
        own, line = self.scope.own, links[0].side.line
        earlier = {key for link in links for key in link.reading.used if key in own and own[key].line < line}
        if earlier and not self._holds(links[0], links[1].side.relation, links[1]):
            self.scope.forget(earlier)
            self.rearranger.premises = Premises()
            self._read_chain(chain)

    def _takes_as_condition(self, chain: TypedChain) -> bool:
        statement, links = chain.statement, chain.links
        is_main = statement.role == "main"
        if not is_condition(statement) or not all(link.readings for link in links):
            return is_condition(statement) and not is_main
        free = [symbol for link in links for symbol in link.reading.unknowns]
        names = [link.reading.value for link in links if link.reading.is_name]
        is_claim = not names or len(links) > max(3, len(names)) or any(free.count(name) > 1 for name in names)
        if is_main and (is_claim or self.rearranger.premises.unknowns.intersection(free)):
            return False
        if not free:  # "for t > 10" says nothing of a value that t had before
            return not _is_a_reason(statement)
        in_time(lambda: restrict(self.scope, conditions_of(statement, self.scope)), None)
        for link in links:
            is_value = (
                link is not links[0] and link.reading.value in self.scope.symbols.values() and len(links) < 4
            )
            link.is_label = link.reading.is_name and is_main and not is_value
        chain.is_condition, links[0].message = True, "Taken as a condition."
        return True

    def _judge_links(self, chain: TypedChain, ahead: Ahead) -> None:
        valued: list[Link] = []
        relation = "="
        for link in chain.links:
            relation = link.side.relation if relation in "=≈" and link.side.relation else relation
            if not link.has_value:
                continue
            judge = partial(self._step, valued) if valued else self._opening
            step = in_time(partial(judge, chain, relation, link, ahead), Judgement("undecided", TOO_HARD))
            match step.finding:
                case "given" | "approximation":
                    link.judge("ok", step.message)
                case "unknown":  # a spec's answer will show whether it was right
                    link.judge("ok" if self.scope.has_spec else "undecided", step.message)
                case verdict:
                    link.judge(verdict, step.message)
            link.is_tested = bool(valued) and step.finding in ("ok", "rounded", "wrong")
            link.fault = link.fault or link.reading.fault
            valued.append(link)
            relation = "="
        faults = (link.side.line if link.verdict == "wrong" else link.fault for link in valued)
        chain.fault.line = next(filter(None, faults), None)

    def _opening(self, chain: TypedChain, relation: str, link: Link, ahead: Ahead) -> Judgement:
        """The first formula of a chain is a definition, unless its label is the unknown of an equation."""
        head, new, rearranger = chain.links[0], link.reading, self.rearranger
        if head is link or not chain.name or chain.statement.role in ("note", "mention"):
            return Judgement("given")
        variable, old = self.scope.variable(chain.name), head.reading
        if variable in rearranger.premises.unknowns | new.unknowns:
            if measure(variable, relation, new.value, new.literal, self.scope.conditions).holds:
                return Judgement("ok")
            equation = TypedEquation(variable, relation, new.value, link.side.line, new.fault)
            if step := rearranger.first_step(chain, equation, link, ahead):
                return step
            if chain.statement.lead in ARROWS and new.used:
                return self._inverted(head, relation, link)
            rearranger.premises.add(equation)
        elif old.used and (step := rearranger.restated(old, relation, link)):
            return step
        elif old.used and not new.unknowns and old.names & ahead.sought:
            rearranger.premises.add(
                TypedEquation(old.value, relation, new.value, link.side.line, old.fault or new.fault)
            )
            head.is_label, chain.name = False, ""
            return TO_SOLVE
        elif not old.unknowns and any(
            key in rearranger.solved or (meaning.is_aside and meaning.line == link.side.line)
            for key, meaning in old.used.items()
            if key != chain.name
        ):
            return self._compare(head, relation, link)
        return Judgement("given")

    def _inverted(self, head: Link, relation: str, link: Link) -> Judgement:
        """`R = e^{-λt} ⇒ t = -ln(R)/λ`: with R put in, the other names must cancel."""
        step = self._compare(head, relation, link)
        used = {key: meaning for key, meaning in link.reading.used.items() if key in self.scope.own}
        if step.finding != "unknown" or not used:
            return step
        defined = {name for key in used for name in unknowns(plain_meaning(w.Name(key), self.scope))}
        if not head.reading.unknowns <= link.reading.unknowns <= defined:
            return step
        outcome = best_match(head.readings, relation, link.readings, self.scope.conditions).outcome
        if outcome.finding != "fails":
            return step
        line = max(meaning.line for meaning in used.values())
        return Judgement(
            "wrong", f"This does not follow from line {line}. The two disagree at {at_point(outcome.point)}."
        )

    def _compare(self, above: Link, relation: str, link: Link) -> Judgement:
        return judge_step(above, relation, link, self.scope, self.secrets)

    def _holds(self, above: Link, relation: str, link: Link) -> bool:
        return bool(best_match(above.readings, relation, link.readings, self.scope.conditions).outcome.holds)

    def _step(
        self, earlier: list[Link], chain: TypedChain, relation: str, link: Link, ahead: Ahead
    ) -> Judgement:
        above = earlier[-1]
        reused = above.reading.used.keys() & ahead.sought_next - self.scope.given.keys()
        is_bare_equation = len(chain.links) == 2 and not chain.name and not link.reading.used
        if reused and is_bare_equation and not self._holds(above, relation, link):
            self.scope.forget(reused)  # the unknown of a new equation has the name of an old result
            self._read(above, is_head=True)
        left, right = self._in_general(above, link)
        fault = above.reading.fault or link.reading.fault
        equation = TypedEquation(above.reading.value, relation, link.reading.value, link.side.line, fault)
        is_first, is_last = len(earlier) == 1, link is chain.links[-1]
        if equation.unknowns and (is_first or is_last) and not self._holds(left, relation, right):
            if is_first:
                found = self.rearranger.first_step(chain, equation, link, ahead)
            else:
                found = self.rearranger.last_step(equation, ahead)
            if found:
                return found
        step = self._compare(left, relation, right)
        if step.finding == "wrong" and not self.scope.has_spec:
            step = self._renamed(above, link) or step
        return self._further_back(step, chain.equal_before(above), relation, link)

    def _further_back(self, step: Judgement, equals: list[Link], relation: str, link: Link) -> Judgement:
        """Notation or an error in between does not part two formulas that can be compared."""
        peers = [other for other in equals[:-1] if other.reading.unknowns == link.reading.unknowns]
        if peers and step.finding in ("given", "unknown"):
            again = self._compare(peers[-1], relation, link)
            step = again if again.holds or again.finding == "wrong" else step
        slip = next((index for index, other in enumerate(equals) if other.verdict == "wrong"), 0)
        if step.finding == "wrong" and slip:
            sound = equals[slip - 1]
            if (again := self._compare(sound, relation, link)).holds:
                link.recovers = True
                message = f"This agrees with line {sound.side.line} again, though not with the last formula."
                return replace(again, message=message)
        return step

    def _in_general(self, above: Link, link: Link) -> tuple[Link, Link]:
        """A value that prose gave in passing is not put into algebra that keeps its name."""
        kept = {*above.reading.used, *above.reading.names}
        used = link.reading.used
        passing = {
            key for key in kept & used.keys() if used[key].is_aside and used[key].line != link.side.line
        }
        if passing:
            left, right = (self._read(Link(old.side), masked=passing) for old in (above, link))
            if left.readings and right.readings and left.reading.unknowns == right.reading.unknowns:
                return left, right
        return above, link

    def _renamed(self, above: Link, link: Link) -> Judgement | None:
        """A name from another block may mean something else here, as the values put in for it suggest."""
        stale = (above.reading.used.keys() & self.scope.inherited) - {*link.reading.used, *self.scope.own}
        general = self._read(Link(above.side), masked=stale)
        if not stale or not general.readings or general.reading.is_name or general.reading.opaque:
            return None
        if not substitution(general.reading, link.reading, self.scope):
            return None
        return Judgement(
            "undecided", "This puts in another value than an earlier block gave; if that is meant, say so."
        )
