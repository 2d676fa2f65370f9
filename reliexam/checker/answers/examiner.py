"""What a spec adds to the check of each block: its parameters, its notation and the right answer."""

from collections.abc import Sequence
from functools import cached_property, partial

import sympy
from sympy import Basic

from reliexam.checker.answers.final_chains import judge_entries, last_chain
from reliexam.checker.answers.glossary import Adoption, Glossary
from reliexam.checker.answers.key import Key, leaves, told
from reliexam.checker.answers.sets import judge_sets
from reliexam.checker.answers.slips import Mistake
from reliexam.checker.answers.slips_of_the_pen import blame_slips_of_the_pen
from reliexam.checker.answers.values import Comparer
from reliexam.checker.answers.words import judge_kinds, judge_samples, judge_word
from reliexam.checker.document.chains import Draft
from reliexam.checker.meaning.scope import Definition, Scope
from reliexam.checker.steps.judge import Judge
from reliexam.checker.steps.ranges import entries, rounds_to
from reliexam.checker.steps.typed_chain import TypedChain
from reliexam.checker.time_limit import in_time
from reliexam.derivation.solution import Answer, Solution
from reliexam.formula import Known, unknowns, value
from reliexam.formula.read.typed.labels import canonical

_COUNTS = ("p^*", "q", "q^*")  # the usual names for how many path and cut sets there are
_SIGNAL_RULES = ("chart_signal", "never_signals", "two_sided_cusum")


class Examiner:
    """One for each piece of work, since it remembers the wrong answers that later parts may build on."""

    def __init__(self, solution: Solution | None, reveal: bool) -> None:
        self.answers = list(solution.answers.values()) if solution else []
        self.keys = {answer.name: Key(answer) for answer in self.answers}
        self.reveal = reveal
        self.mistakes: list[Mistake] = []
        self._terms: dict[str, dict[str, list[Basic]]] = {}

    @property
    def names(self) -> set[str]:
        return {name for answer in self.answers for name in (answer.name, *answer.symbols)}

    @cached_property
    def secrets(self) -> list[float]:
        """The numbers that no message may show."""
        return [] if self.reveal else [number for key in self.keys.values() for number in key.numbers]

    def _adoption(self, answer: Answer, scope: Scope) -> Adoption:
        glossary = Glossary(self.answers[: self.answers.index(answer) + 1], self._terms)
        truth = self.keys[answer.name].truth
        whole = [truth] if entries(truth) else []
        return Adoption(scope, glossary, whole + leaves(truth)[:6])

    def judge_for(self, answer: Answer, scope: Scope) -> Judge:
        """Set the scope up for the answer."""
        truth = self.keys[answer.name].truth
        scope.has_spec, scope.has_events = True, isinstance(truth, frozenset)
        scope.exact = answer.typed | {1 - chance for chance in answer.typed if 0 < chance < 1}
        for name, meaning in answer.symbols.items():
            if isinstance(meaning, sympy.Symbol) and not isinstance(meaning, Known) and meaning.name == name:
                scope.symbols[canonical(name)] = meaning
            elif isinstance(meaning, sympy.Expr):
                scope.given[canonical(name)] = Definition((value(meaning),))
        for symbol in unknowns(*leaves(truth)):
            scope.symbols[canonical(symbol.name)] = symbol
            scope.given.pop(canonical(symbol.name), None)
        scope.conditions = [*scope.conditions, *map(value, answer.conditions)]
        return Judge(scope, self.secrets, self._adoption(answer, scope))

    def conclude(self, answer: Answer, judge: Judge) -> str:
        """Mark the chains that give a formula or a number. Returns why the block cannot be judged, if so."""
        key, chains = self.keys[answer.name], judge.chains
        truth, adoption = key.truth, self._adoption(answer, judge.scope)
        comparer = Comparer(key, adoption, self.mistakes)
        in_time(lambda: blame_slips_of_the_pen(chains, answer, adoption.glossary), None)
        for chain in chains:
            in_time(partial(_blame_the_opening, chain, adoption), None)
        if truth is None:
            return "A figure or a proof is for a person to mark; only its steps are checked."
        if isinstance(truth, frozenset):
            _check_count(chains, len(truth))
        if not leaves(truth) or _is_samples(answer, truth):
            return ""
        if not any(chain.results or not all(link.readings for link in chain.links) for chain in chains):
            return "No formula or number is given as the answer."
        if isinstance(truth, dict) or entries(truth) is not None:
            return judge_entries(chains, truth, comparer)
        if last := last_chain(chains, truth, comparer):
            comparer.judge(last, truth)
        return ""

    def conclude_in_words(self, answer: Answer, draft: Draft) -> str:
        """Mark the lines that give sets or words. Returns why the block cannot be judged, if so."""
        key = self.keys[answer.name]
        match truth := key.truth:
            case frozenset():
                return judge_sets(draft, key)
            case bool() | str():
                return judge_word(draft, key)
            case dict() if not leaves(truth):
                return judge_kinds(draft, truth)
        return judge_samples(draft, set(map(int, truth))) if _is_samples(answer, truth) else ""

    def revealed(self, answer: Answer) -> str:
        truth = self.keys[answer.name].truth
        return f"The answer is {told(truth)}." if self.reveal and truth is not None else ""


def _is_samples(answer: Answer, truth: object) -> bool:
    """A list of the samples that signal, rather than of values that happen to be whole."""
    if not isinstance(truth, sympy.Tuple) or not all(item.is_Integer for item in truth):
        return False
    return all(isinstance(item, int) for item in answer.value) or any(
        step.rule.key in _SIGNAL_RULES for step in answer.steps[-1:]
    )


def _check_count(chains: Sequence[TypedChain], count: int) -> None:
    for chain in chains:
        if (chain.name in _COUNTS or "number_of" in chain.name.lower()) and chain.results:
            first = chain.results[0]
            said = first.reading.value
            if said.is_Integer and said != count and not first.side.pieces[0].is_bracket:
                chain.blame(first, "This is not the number of such sets.")


def _blame_the_opening(chain: TypedChain, adoption: Adoption) -> None:
    """If a step fails and yet leads to the true value of the chain's label, the fault lies before it."""
    links = [link for link in chain.results if not link.reading.missing]
    wrong = next((link for link in links if link.verdict == "wrong"), None)
    if wrong is None or wrong is links[0] or not chain.name:
        return
    opening = next(
        link for link in reversed(links[: links.index(wrong)]) if not link.is_tested or link is links[0]
    )
    for meaning in adoption.glossary.meanings(chain.name):
        first, later = (
            rounds_to(meaning.forms[0], link.reading.value, chain.scope.conditions)
            for link in (opening, wrong)
        )
        if later and first is False:
            chain.blame(
                opening, f"This is not what the chain arrives at on line {wrong.side.line}, which is right."
            )
            wrong.recover()
            return
