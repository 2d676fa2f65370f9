"""From an exam to its solution, one question after another."""

import re
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any

from sympy import Basic

from reliexam.derivation import Work
from reliexam.derivation.blocks import Heading
from reliexam.derivation.citations import Place
from reliexam.derivation.solution import Answer, Section, Solution
from reliexam.errors import InputError
from reliexam.formula import NoValue, OutOfTime, name_latex, unknowns, within
from reliexam.formula.read.tokens import canonical_name
from reliexam.solver.answer import find
from reliexam.solver.citations import Citations
from reliexam.solver.comparisons import is_met
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.evaluation.scope import Declared, Fixed, Found, Scope, Usage
from reliexam.solver.statement.prose import paragraphs, prose
from reliexam.solver.statement.show import shown
from reliexam.spec.exam import Exam, Question
from reliexam.spec.nodes import Node, Problems
from reliexam.spec.random_data import is_draw

SECONDS_FOR_AN_ANSWER = 60


class UnmetRequirement(InputError):
    """The parameters' values fail a condition of `require`."""

    def __init__(self, condition: Node) -> None:
        message = f"the requirement '{condition.content}' is not met; change the values, or the requirement"
        super().__init__(condition.error(message).problems)
        self.condition = condition


def _name(key: str, node: Node) -> str:
    name = canonical_name(key.strip())
    if not re.fullmatch(r"[^\W\d]\w*", name):
        raise node.key_error(f"'{key}' cannot be a name; use letters, digits and _, starting with a letter")
    return name


def _points(question: Question) -> Decimal | None:
    parts = [part.points for part in question.parts if part.points is not None]
    return question.points if question.points is not None or not parts else sum(parts, Decimal())


class _Solver:
    def __init__(self, exam: Exam) -> None:
        self.exam = exam
        self.problems = Problems()
        self.scope: Scope = {}
        self.memory: dict[Hashable, tuple[Any, Place]] = {}
        self.answered: dict[str, Node] = {}
        self.citations = Citations()

    def evaluator(self, place: Place | None = None) -> Evaluator:
        return Evaluator(dict(self.scope), Work(self.exam.settings, place, self.memory), self.exam.digits)

    def declare(self, parameters: dict[str, Node], given: dict[str, Node]) -> dict[str, Declared]:
        declared: dict[str, Declared] = {}
        for entries, is_model in ((parameters, False), (given, True)):
            for key, node in entries.items():
                with self.problems.collecting():
                    name = _name(key, node)
                    if name in declared:
                        raise node.key_error(f"'{key}' is defined twice here; rename one")
                    declared[name] = Declared(name, node, is_model, self.scope.get(name))
        self.scope |= declared
        for definition in declared.values():
            if isinstance(keys := definition.node.content, dict) and any(map(is_draw, keys.values())):
                with suppress(InputError):  # data are drawn here, before any `where`; a fault is met again
                    self.evaluator().declared(definition)
        return declared

    def validate(self, declared: dict[str, Declared]) -> None:
        """Read the definitions that nothing has used, so that their faults are reported too."""
        for definition in declared.values():
            if not definition.readings:
                with self.problems.collecting():
                    self.timed(definition.node, lambda d=definition: self.evaluator().declared(d))

    def timed(self, node: Node, compute: Any) -> Any:
        try:
            with node.locating():
                return within(SECONDS_FOR_AN_ANSWER, compute)
        except OutOfTime:
            raise node.error(
                f"this is too large to work out within {SECONDS_FOR_AN_ANSWER} s; simplify it"
            ) from None
        except (RecursionError, MemoryError, OverflowError):
            raise node.error("this is too large or too deeply nested to work out; simplify it") from None
        except NoValue:
            raise node.error(
                "this has no real value that can be computed; check the numbers that go into it"
            ) from None
        except InputError:
            raise
        except Exception as error:
            error.add_note(f"at {node.file}:{node.line}")
            raise

    def answer(self, key: str, node: Node, section: Section) -> None:
        name = canonical_name(key.strip())  # any key will do, though only a name can stand in a formula
        if (first := self.answered.setdefault(name, node)) is not node:
            raise node.key_error(f"the answer '{key}' is named on line {first.line} already; rename one")
        evaluator, found = self.evaluator(section.place), Found(node, section.place)
        if isinstance(earlier := self.scope.get(name), Declared):
            found.hides = earlier
            found.older = frozenset(d for d in self.scope.values() if isinstance(d, Declared))
        self.scope[name] = found
        found.result, used = self.timed(node, lambda: find(name, node, evaluator, self.citations))
        if isinstance(evaluator.usage.names.get(name), Fixed) and used is evaluator:
            found.hides = None  # in `lambda: solve(..., lambda)` the answer is the parameter's value
        found.usage, work = evaluator.usage, evaluator.work
        section.working += work.blocks
        section.answers.append(
            Answer(
                key,
                section.place,
                found.result.value,
                found.result.label,
                found.result.conditions,
                work.steps,
                work.slips,
                _symbols(used) | _unknown(found),
                frozenset(found.usage.typed),
            )
        )

    def section(self, question: Question) -> Section:
        section = Section(question.place, "" if question.points is None else f"{question.points:f}")
        declared = self.declare(question.parameters, question.given)
        before = dict(self.scope)
        for node in question.show:  # so that the working does not repeat a model's data under them
            self.memory.setdefault(("shown", str(node.content).strip()), (True, question.place))
        for key, node in question.find.items():
            with self.problems.collecting():
                self.answer(key, node, section)
        # The statement may quote an answer, but its own parameters and models come first.
        stating = Evaluator(self.scope | before, Work(self.exam.settings, question.place), self.exam.digits)
        with self.problems.collecting():
            if text := question.text:
                section.statement += self.timed(text, lambda: paragraphs(text, "text", stating))
        for node in question.show:
            with self.problems.collecting():
                blocks = self.timed(node, lambda node=node: shown(node, replace(stating, usage=Usage())))
                section.statement += [block for block in blocks if block not in section.statement]
        section.parts = [self.section(part) for part in question.parts]
        last = section.parts[-1] if section.parts else section
        with self.problems.collecting():
            if own := question.answer:
                words = self.timed(own, lambda: paragraphs(own, "answer", self.evaluator(question.place)))
                last.working += [Heading("Comment"), *words] if last.working else words
        self.validate(declared)
        return section

    def header(self, solution: Solution) -> None:
        for key, node in self.exam.header.items():
            with self.problems.collecting():
                if key == "instructions":
                    texts = (prose(item, key, self.evaluator()) for item in node.items())
                    lines = (line.strip() for text in texts for line in text.split("\n"))
                    solution.instructions = [line.removeprefix("- ") for line in lines if line]
                else:
                    setattr(solution, key, prose(node, key, self.evaluator()))

    def check_requirement(self, node: Node) -> None:
        if not self.timed(node, lambda: is_met(node, self.evaluator())):
            raise UnmetRequirement(node)

    def solve(self) -> Solution:
        with self.problems.collecting():
            self.exam.problems.raise_any()
        declared = self.declare(self.exam.parameters, self.exam.given)
        solution = Solution()
        self.header(solution)
        solution.questions = [self.section(question) for question in self.exam.questions]
        self.validate(declared)
        self.problems.raise_any()
        for node in self.exam.require:
            self.check_requirement(node)
        points = [total for question in self.exam.questions if (total := _points(question)) is not None]
        solution.total_points = f"{sum(points):f}" if len(points) == len(self.exam.questions) else ""
        return solution


def _symbols(evaluator: Evaluator) -> dict[str, Basic]:
    """The parameters that can be read where an answer was found, and the values of its `where`."""
    symbols = {}
    for name, own in evaluator.scope.items():
        if isinstance(own, Found) or (isinstance(own, Declared) and own.is_model):
            continue
        quiet = Evaluator(evaluator.scope, evaluator.work.scratch(), evaluator.digits)
        with suppress(InputError):  # it rests on a later answer; if not, `validate` reports it
            symbols[name] = own.meaning if isinstance(own, Fixed) else quiet.declared(own)
    return symbols


def _unknown(found: Found) -> dict[str, Basic]:
    """A parameter that the answer solves for has no value there, whatever the spec gives it elsewhere."""
    variables = {n: d.meaning for n, d in found.usage.names.items() if isinstance(d, Fixed)}
    label = found.result.label if found.result else ""
    return {n: x for n, x in variables.items() if name_latex(n) == label and unknowns(x) == [x] and n != "t"}


def check_parameters(exam: Exam) -> None:
    """Test those of the requirements that need no answer, which is much quicker than solving."""
    solver = _Solver(exam)
    for level in exam.levels if exam.require else ():
        solver.declare(level.parameters, {})
        for name in (*level.given, *getattr(level, "find", ())):
            solver.scope.pop(canonical_name(name), None)
    for node in exam.require:
        try:
            solver.check_requirement(node)
        except UnmetRequirement:
            raise
        except InputError:
            continue  # it names an answer or a model, or has a fault that solving reports


def solve_exam(exam: Exam) -> Solution:
    """Solve an exam whose variants are settled (see `editions.py`). Reports every fault at once."""
    return _Solver(exam).solve()
