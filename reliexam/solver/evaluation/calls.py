"""Matching a call in a formula to the query or constructor that it means."""

from inspect import Parameter
from typing import Any

from reliexam.derivation import Model
from reliexam.derivation.arguments import Equation, Variable
from reliexam.errors import InputError, suggestion
from reliexam.formula import Known
from reliexam.formula.tree import written as w
from reliexam.spec.convert import Reader, alternatives, convert, describe, is_model
from reliexam.spec.nodes import Node, Problems, keyword
from reliexam.spec.reference import usage
from reliexam.topics.catalogue import CALLABLES, Entry


def bind(entry: Entry, call: w.Call, node: Node) -> dict[str, Any]:
    """The call's arguments by parameter: a node each, or a list of them for `*models`."""
    open_places = [(n, p) for n, p in entry.parameters.items() if p.kind is not Parameter.KEYWORD_ONLY]
    bound: dict[str, Any] = {}
    for argument in call.operands:
        name, parameter = open_places[0] if open_places else ("", None)
        if isinstance(argument, w.Keyword) and not (parameter and parameter.annotation == Equation):
            name = keyword(argument.text)
            if name not in entry.parameters:
                raise node.error(
                    f"{usage(entry)} has no argument '{argument.text}'{suggestion(name, entry.parameters)}"
                )
            if name in bound:
                raise node.error(f"{entry.name}(...) is given '{name}' twice")
            bound[name] = node.holding(argument.operands[0])
            open_places = [place for place in open_places if place[0] != name]
        elif parameter is None:
            raise node.error(f"{entry.name}(...) has too many arguments without a name; write {usage(entry)}")
        elif parameter.kind is Parameter.VAR_POSITIONAL:
            bound.setdefault(name, []).append(node.holding(argument))
        else:
            bound[name] = node.holding(argument)
            open_places.pop(0)
    for name, p in entry.parameters.items():
        if name not in bound and p.default is p.empty and p.kind is not p.VAR_POSITIONAL:
            raise node.error(f"{entry.name}(...) needs '{name}'; write {usage(entry)}")
    return bound


def _subject_kinds(entry: Entry) -> list[type[Model]]:
    first = next(iter(entry.parameters.values()), None)
    return [kind for kind in alternatives(first.annotation) if is_model(kind)] if first else []


def choose(entries: list[Entry], call: w.Call, node: Node, reader: Reader) -> tuple[Entry, dict[str, Any]]:
    """Of queries that share a name: one for the model's own kind whose arguments fit, then one for a view."""
    if len(entries) > 1 and call.operands and not isinstance(call.operands[0], w.Keyword):
        subject = reader.meaning(node.holding(call.operands[0]))
        own = [entry for entry in entries if isinstance(subject, tuple(_subject_kinds(entry)))]
        if not isinstance(subject, Model) and all(map(_subject_kinds, entries)):
            nouns = " or ".join(dict.fromkeys(kind.noun for e in entries for kind in _subject_kinds(e)))
            raise node.error(f"{call.text}(...) needs {nouns}, but this is {describe(subject)}")
        entries = own + [entry for entry in entries if entry not in own]
    else:
        subject, own = None, entries
    errors = []
    for entry in entries:
        try:
            bound = bind(entry, call, node)
            with node.locating():
                kinds = _subject_kinds(entry)
                views = map(subject.view, kinds) if isinstance(subject, Model) else ()
                if entry in own or not kinds or any(views):
                    return entry, bound
        except InputError as error:
            errors.append(error)
    raise errors[0] if errors else node.error(f"{call.text}(...) does not apply to {describe(subject)}")


def with_time(call: w.Call, node: Node, reader: Reader) -> w.Call:
    """The call with the value of t as its `t=`, if its query takes a time and the call gives none."""
    entry, bound = choose(CALLABLES[call.text.lower()], call, node, reader)
    if "t" not in entry.parameters or "t" in bound or call.has(w.Name("t")):
        return call
    time = reader.meaning(node.holding(w.Name("t")))
    return w.Call(call.text, *call.operands, w.Keyword("t", time.known if isinstance(time, Known) else time))


def converted(
    entry: Entry, bound: dict[str, Any], reader: Reader, outer: Reader
) -> tuple[list[Any], dict[str, Any]]:
    """The positional and the named arguments of the entry's function.

    What follows a variable, as an integral's limits do, is read by `outer`, where that name has its value.
    """
    problems, positional, named = Problems(), [], {}
    for name, parameter in entry.parameters.items():
        given = bound.get(name, [])
        for node in given if isinstance(given, list) else [given]:
            with problems.collecting():
                argument = convert(node, parameter.annotation, f"'{name}' in {entry.name}(...)", reader)
                if parameter.kind in (Parameter.POSITIONAL_ONLY, Parameter.VAR_POSITIONAL):
                    positional.append(argument)
                else:
                    named[parameter.name] = argument
        reader = outer if parameter.annotation == Variable else reader
    problems.raise_any()
    return positional, named
