"""From a node to the Python value that an annotation asks for, or an error at the node's line."""

import dataclasses
import inspect
import re
from collections.abc import Iterable, Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Protocol, Union, get_args, get_origin
from weakref import WeakKeyDictionary

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Model
from reliexam.derivation.arguments import Exceeded, NonNegative, Phrase, Range, Reading
from reliexam.errors import InputError, suggestion
from reliexam.formula import NoValue, decimal, evaluate, parse, plain, resolve, unknowns, value
from reliexam.formula.numeric.points import sample_points
from reliexam.formula.tree import written as w
from reliexam.spec.data_files import data_table
from reliexam.spec.nodes import Node, Problems, keyword
from reliexam.spec.random_data import COUNTING_LAWS, Draw, drawn, is_draw
from reliexam.spec.scalars import read_truth
from reliexam.topics.catalogue import Entry

_already_drawn = WeakKeyDictionary[Node, Node]()


class Reader(Protocol):
    def meaning(self, node: Node) -> Any:
        """What the node's formula stands for: a written formula, a model, a word, a list or a mapping."""

    def restrict(self, conditions: Iterable[Basic]) -> None:
        """Note what the symbols must meet for that which is being read to make sense."""


def alternatives(annotation: Any) -> list[Any]:
    members = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    return [member for member in members if member is not NoneType]


def is_model(annotation: Any) -> bool:
    return get_origin(annotation) is None and inspect.isclass(annotation) and issubclass(annotation, Model)


def is_record(annotation: Any) -> bool:
    return dataclasses.is_dataclass(annotation) and not is_model(annotation) and annotation is not Phrase


@cache
def record_entry(record: type) -> Entry:
    """A dataclass that stands for a nested mapping, seen as the function that builds it."""
    return Entry(record.__name__, record)


def word(node: Node, what: str) -> str:
    """A name or a keyword as it was typed, also where the grammar has read it as a formula."""
    content = node.content
    if isinstance(content, w.Name | w.Numeral | w.Quoted):
        return content.text
    if isinstance(content, w.Factors | w.Terms | w.Minus):
        return re.sub(r"(?<=\d)\*| ", "", plain(content)).replace("*", " ")
    if isinstance(content, str) and content.strip():
        return content.strip()
    raise node.error(f"{what} must be a single name or word" if content != "" else f"{what} has no value")


def describe(meaning: Any) -> str:
    if isinstance(meaning, Model):
        return meaning.noun
    if isinstance(meaning, dict):
        return (
            f"a mapping; pick one of its values with a dot ({', '.join('.' + str(key) for key in meaning)})"
        )
    kinds = {
        list: "a list; pick one of its values with a dot (.1, .2, ...)",
        bool: "true or false",
        str: "a word",
        NoneType: "a figure or a proof",
    }
    return kinds.get(type(meaning), "a list" if isinstance(meaning, w.Items) else "a formula")


def _formula(node: Node, what: str, reader: Reader) -> Expr:
    if isinstance(node.content, list | dict):
        raise node.error(f"{what} must be a single number or formula, not a list or a mapping")
    meaning = reader.meaning(node)
    with node.locating():
        evaluated = value(meaning) if isinstance(meaning, Basic) else None
    if not isinstance(evaluated, Expr):
        raise node.error(f"{what} must be a number or a formula, but this is {describe(meaning)}")
    if not evaluated.is_Rational and evaluated.has(sympy.nan, sympy.zoo, sympy.I):
        raise node.error(
            f"{what} has no real value; look for a division by zero, or a root of a negative number"
        )
    return meaning


def _check_range(node: Node, found: Any, allowed: Range, what: str) -> None:
    expression = w.as_sympy(found)
    try:
        if expression.is_Rational:
            numbers = [expression.p / expression.q]
        else:
            numbers = [evaluate(expression, point) for point in sample_points(unknowns(expression), count=12)]
    except (NoValue, OverflowError):
        numbers = [expression] if expression.is_Rational else []
    if not any(map(allowed.test, numbers)):
        typed = node.content.strip() if isinstance(node.content, str) else plain(node.content)
        actual = "" if expression.is_Number or unknowns(expression) else f" = {plain(decimal(expression))}"
        raise node.error(f"{what} must be {allowed.wording}, not {typed}{actual}")


def _annotated(node: Node, annotation: Any, what: str, reader: Reader) -> Any:
    base, mark = get_args(annotation)
    if mark is Reading.WRITTEN:
        return _formula(node, what, reader)
    if mark is Reading.FILE:
        return data_table(node, what)
    if mark is Reading.OBSERVED:
        if isinstance(node.content, str) and node.content.rstrip().endswith(("+", "⁺")):
            return Exceeded(convert(node.holding(node.content.rstrip()[:-1]), NonNegative, what, reader))
        return convert(node, NonNegative, what, reader)
    if mark is Reading.EQUATION:
        content = w.as_equation(node.content)
        if not isinstance(content, w.Relation) or content.text not in "=<≤>≥":
            raise node.error(f"{what} must have the form left = right")
        return w.Relation(
            content.text, *(_formula(node.holding(side), what, reader) for side in content.operands)
        )
    found = convert(node, Expr if mark is Reading.VARIABLE else base, what, reader)
    if isinstance(mark, Range):
        _check_range(node, found, mark, what)
        if isinstance(found, Expr) and unknowns(found):
            reader.restrict(mark.conditions(found))
    return found


def _drawn(node: Node, reader: Reader) -> Node:
    """The list that a `draw` stands for. It stays as first drawn, since the student has seen it."""
    if (stream := node.at(["stream"])) not in _already_drawn:
        _already_drawn[stream] = _draw(node, reader)
    return _already_drawn[stream]


def _draw(node: Node, reader: Reader) -> Node:
    law, ready = node.at(["draw"]), {}
    with law.locating():
        call = parse(word(law, "draw"), lambda name, touching: True)
    if isinstance(call, w.Call) and call.text.lower() in COUNTING_LAWS:
        if not all(isinstance(argument, w.Keyword) for argument in call.operands):
            raise law.error("name the arguments: binomial(n=, p=) or poisson(mean=)")
        keys = law.holding({argument.text: law.holding(argument.operands[0]) for argument in call.operands})
        ready["draw"] = convert(keys, COUNTING_LAWS[call.text.lower()], call.text, reader)
    request = build(record_entry(Draw), node, "a draw", reader, ready)
    with node.locating():
        rows = drawn(request)
    return node.holding(
        [node.holding(row if isinstance(row, str) else list(map(node.holding, row))) for row in rows]
    )


def _list(node: Node, item: Any, what: str, reader: Reader) -> list[Any]:
    if is_draw(node):
        node = _drawn(node, reader)
    if isinstance(node.content, w.Items):
        nodes = [node.holding(part) for part in node.content.operands]
    elif isinstance(node.content, list):
        nodes = node.content
    else:
        raise node.error(f"{what} must be a list, such as [a, b]")
    problems, values, seen = Problems(), [], dict[str, Any]()
    for child in nodes:
        if isinstance(child.content, str) and child.content in seen:  # large matrices repeat their entries
            values.append(seen[child.content])
            continue
        with problems.collecting():
            values.append(convert(child, item, what, reader))
            if isinstance(child.content, str) and not isinstance(values[-1], Model):
                seen[child.content] = values[-1]
        if len(problems.found) >= 10:
            break
    problems.raise_any()
    return values


def _mapping(node: Node, item: Any, what: str, reader: Reader) -> dict[str, Any]:
    problems, values = Problems(), {}
    for key, child in node.mapping(what).items():
        with problems.collecting():
            values[key] = convert(child, item, f"{what} of {key}", reader)
    problems.raise_any()
    return values


def _shape(annotation: Any) -> str:
    if get_origin(annotation) is list:
        return "list"
    return "mapping" if get_origin(annotation) is dict or is_record(annotation) else "single"


def _union(node: Node, members: list[Any], what: str, reader: Reader) -> Any:
    is_list = isinstance(node.content, list | w.Items) or is_draw(node)
    shape = "list" if is_list else "mapping" if isinstance(node.content, dict) else "single"
    errors = []
    for member in [member for member in members if _shape(member) == shape] or members[:1]:
        try:
            return convert(node, member, what, reader)
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _model(node: Node, kind: type[Model], what: str, reader: Reader) -> Model:
    if isinstance(node.content, list | dict):
        raise node.error(f"{what} must be {kind.noun}: name one from `given`")
    meaning = reader.meaning(node)
    with node.locating():
        viewed = meaning.view(kind) if isinstance(meaning, Model) else None
    if viewed is None:
        raise node.error(f"{what} must be {kind.noun}, but this is {describe(meaning)}")
    return viewed


def convert(node: Node, annotation: Any, what: str, reader: Reader) -> Any:
    """`what` names the key or argument in messages."""
    origin, inner = get_origin(annotation), get_args(annotation)
    if annotation is Expr:
        return value(_formula(node, what, reader))
    if origin is Annotated:
        return _annotated(node, annotation, what, reader)
    if origin in (Union, UnionType):
        return _union(node, alternatives(annotation), what, reader)
    if origin is list:
        return _list(node, inner[0], what, reader)
    if origin is dict:
        return _mapping(node, inner[1], what, reader)
    if origin is Literal:
        choices = {keyword(choice): choice for choice in inner}
        if keyword(typed := word(node, what)) not in choices:
            raise node.error(f"{what} cannot be '{typed}'{suggestion(typed, inner)}")
        return choices[keyword(typed)]
    if annotation is str:
        return word(node, what)
    if annotation is Phrase:
        return Phrase(
            word(node, what), lambda piece: convert(node.holding(piece), int, f"'{piece}' in {what}", reader)
        )
    if annotation is bool:
        return read_truth(node, word(node, what), what)
    if annotation is int:
        number = resolve(_formula(node, what, reader))
        if free := unknowns(number):
            raise node.error(f"{what} must be a whole number; give {plain(free[0])} a value")
        if not number.is_Number or not number.is_finite or number % 1 != 0:
            raise node.error(f"{what} must be a whole number, not {plain(number)}")
        return int(number)
    if is_model(annotation):
        return _model(node, annotation, what, reader)
    return build(record_entry(annotation), node, what, reader)


def build(entry: Entry, node: Node, what: str, reader: Reader, ready: Mapping[str, Any] = {}) -> Any:
    """Call the entry's function with the keys of a mapping; those in `ready` are converted already."""
    problems = Problems()
    given = node.keyed(what, entry.parameters, problems)
    missing = [name for name, p in entry.parameters.items() if p.default is p.empty and name not in given]
    if missing and not problems.failed:
        problems.add(node.error(f"{what} needs {' and '.join(map(repr, missing))}"))
    values = dict(ready)
    for name, child in given.items():
        parameter = entry.parameters[name]
        if name not in ready:
            with problems.collecting():
                values[parameter.name] = convert(child, parameter.annotation, name, reader)
    problems.raise_any()
    with node.locating():
        return entry.function(**values)
