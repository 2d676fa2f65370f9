"""Citing, in place of repeating, what an earlier answer has shown.

A query skips a result that the sheet has (`Work.once`). With new values, though, its model is a new one, so
it derives and verifies everything again; `Citations` then takes off the sheet what the reader has seen.
"""

from collections.abc import Hashable

from sympy import Expr

from reliexam.derivation import Model, Result, Work, citation, literal
from reliexam.formula import TIME, name_latex
from reliexam.solver.citations.formulas import use_earlier_formula
from reliexam.solver.citations.repeats import Passage, cite_repeats, passages
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.evaluation.where import without_where
from reliexam.spec.nodes import Node


def _restate(name: str, result: Result, work: Work) -> None:
    """An answer that the sheet has already, or that is part of one."""
    found = result.value.summary() if isinstance(result.value, Model) else result.value
    if isinstance(found, Expr):
        head = result.label or name_latex(name)
        work.heading(f"{'Formula for' if found.has(TIME) else 'Value of'} ${head}$")
        work.conclude(work.chain(head).equals(found, citation(work.last_recalled)))
    elif found is not None:
        word = str(found).lower() if isinstance(found, bool) else found
        work.say(
            f"This was found above: {literal(word)}." if isinstance(word, str) else "This was found above."
        )
        work.cite(name_latex(name))


class Citations:
    """The working of an exam so far, by the formula and the models that each passage is about."""

    def __init__(self) -> None:
        self._worked: dict[Hashable, list[Passage]] = {}

    def shorten(self, name: str, node: Node, result: Result, evaluator: Evaluator) -> None:
        work, models = evaluator.work, evaluator.usage.models
        use_earlier_formula(node, result, evaluator)
        if not work.steps:
            _restate(name, result, work)
        # Only a model with new values, or a formula asked for again, can have been worked before.
        formula = (without_where(node), *models)
        again: list[Hashable] = [formula, *(model for model in models if len(model.readings) > 1)]
        earlier, own = [p for key in again for p in self._worked.get(key, ())], passages(work)
        cite_repeats(work, earlier)
        for subject in (formula, *models):
            self._worked.setdefault(subject, []).extend(own)
