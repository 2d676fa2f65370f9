"""An exam with one variant's values in place of the parameters' choices.

A value depends only on the seed, the variant's key (a number or a student's id) and the parameter's name.
"""

import hashlib
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeVar

from reliexam.spec.exam import Exam, Question
from reliexam.spec.nodes import Node, Problems
from reliexam.spec.random_data import is_draw
from reliexam.spec.scalars import read_number

VARIANT_KEYS = ("value", "choose", "from", "to", "step")
MOST_STEPS = 10**12

Level = TypeVar("Level", Exam, Question)


@dataclass(frozen=True)
class Variant:
    key: str
    seed: str = "0"


@dataclass(frozen=True)
class Choice:
    """A parameter's values: those `listed`, or `count` steps from `first`. `label` is unique in the exam."""

    label: str
    node: Node
    default: Node
    count: int
    listed: Sequence[Node] = ()
    first: Decimal = Decimal()
    step: Decimal = Decimal()

    def option(self, index: int) -> Node:
        return self.listed[index] if self.listed else self.node.holding(f"{self.first + index * self.step:f}")


def _decimal(node: Node, what: str) -> Decimal:
    typed = read_number(node)
    if typed is None or len(typed) > 30 or abs(Decimal(typed.rstrip("%")).adjusted()) > 100:
        raise node.error(f"'{what}' must be a plain number")
    return Decimal(typed[:-1]).scaleb(-2) if typed.endswith("%") else Decimal(typed)


def _choice(label: str, node: Node) -> Choice:
    problems = Problems()
    keys = node.keyed("a parameter", VARIANT_KEYS, problems)
    problems.raise_any()
    ranged = [key for key in ("from", "to", "step") if key in keys]
    if not ranged:
        listed = (keys.get("choose") or keys.get("value") or node.holding("")).items()
        if not listed:
            raise node.error(
                "a parameter with variants needs values under 'choose', or 'from', 'to' and 'step'"
            )
        return Choice(label, node, keys.get("value", listed[0]), len(listed), listed)
    if "choose" in keys or "from" not in keys or "to" not in keys:
        raise node.error("give either 'choose', or all of 'from', 'to' and 'step'")
    first, last = _decimal(keys["from"], "from"), _decimal(keys["to"], "to")
    if "step" not in keys and (first != first.to_integral() or last != last.to_integral()):
        raise node.error("a range of decimals needs a 'step', such as 0.01")
    step = _decimal(keys["step"], "step") if "step" in keys else Decimal(1)
    if step <= 0 or last < first or (last - first) / step > MOST_STEPS:
        raise node.error(
            f"'step' must be positive, 'to' not below 'from', and the steps at most {MOST_STEPS:.0e}"
        )
    return Choice(
        label, node, keys.get("value", keys["from"]), int((last - first) / step) + 1, (), first, step
    )


def choices(exam: Exam, problems: Problems) -> list[Choice]:
    found, seen = [], Counter[str]()
    for level in exam.levels:
        for name, node in level.parameters.items():
            if isinstance(node.content, dict):
                seen[name] += 1
                with problems.collecting():
                    found.append(_choice(name if seen[name] == 1 else f"{name} ({seen[name]})", node))
    return found


def draws(exam: Exam) -> list[Node]:
    """The keys of models that are drawn at random; a YAML alias counts as the draw that it repeats."""
    return list({id(node.content): node for _, node in exam.model_keys if is_draw(node)}.values())


def count_variants(exam: Exam) -> float:
    """How many different variants there can be, at most."""
    return math.inf if draws(exam) else math.prod(choice.count for choice in choices(exam, Problems()))


def _index(count: int, *parts: object) -> int:
    return int.from_bytes(hashlib.sha256(repr(parts).encode()).digest()) % count


def attempts(options: Sequence[Choice], variant: Variant, most: int) -> Iterator[tuple[int, ...]]:
    """The variant's choice of an index for each parameter; then others, for when `require` refuses it."""
    for attempt in range(most):
        yield tuple(_index(c.count, variant.seed, variant.key, c.label, attempt) for c in options)


def with_values(exam: Exam, values: dict[Node, Node], stream: str) -> Exam:
    """The exam with those nodes as its parameters' values, and its random data taken from that stream."""
    streams = {id(node.content): f"{stream}/{number}" for number, node in enumerate(draws(exam))}

    def seeded(model: Node) -> Node:
        if not isinstance(model.content, dict):
            return model
        keys = {
            name: replace(key, content=key.content | {"stream": key.holding(streams[id(key.content)])})
            if is_draw(key)
            else key
            for name, key in model.content.items()
        }
        return replace(model, content=keys)

    def filled(level: Level) -> Level:
        parameters = {name: values.get(node, node) for name, node in level.parameters.items()}
        return replace(
            level, parameters=parameters, given={name: seeded(m) for name, m in level.given.items()}
        )

    questions = [
        replace(filled(question), parts=list(map(filled, question.parts))) for question in exam.questions
    ]
    return replace(filled(exam), questions=questions)
