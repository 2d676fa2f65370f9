"""A JSON Schema of specs, for editors. Its models come from the same signatures that validate them."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, get_args, get_origin

from reliexam.derivation.rules import RULES
from reliexam.formula.tree.symbols import DOMAINS
from reliexam.spec.convert import alternatives, is_record, record_entry
from reliexam.spec.exam import FORMAT
from reliexam.spec.settings import DIGITS, NOTATION_KEYS
from reliexam.topics.catalogue import MODELS, Entry
from reliexam.topics.discovery import import_all_topics

Schema = dict[str, Any]

# An editor's YAML turns 0.9 into a number and `on` into a boolean; reliexam reads all three as text.
_SCALAR: Schema = {"type": ["string", "number", "boolean"]}


def _reference(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _mapping(values: Schema, description: str = "") -> Schema:
    return {"type": "object", "additionalProperties": values, "description": description}


def _one_or_many(item: Schema, description: str) -> Schema:
    return {"anyOf": [item, {"type": "array", "items": item}], "description": description}


def _record(properties: Schema, required: Sequence[str] = ()) -> Schema:
    return {
        "type": "object",
        "properties": properties,
        "required": list(required),
        "additionalProperties": False,
    }


def _text(description: str) -> Schema:
    return _SCALAR | {"description": description}


def _of(annotation: Any) -> Schema:
    origin, inner = get_origin(annotation), get_args(annotation)
    if (members := alternatives(annotation)) != [annotation]:
        return {"anyOf": [_of(member) for member in members]}
    if origin is Annotated:
        return _of(inner[0])
    if origin is Literal:
        return {"enum": list(inner)}
    if origin is list:
        return {"anyOf": [{"type": "array", "items": _of(inner[0])}, _reference("draw")]}
    if origin is dict:
        return _mapping(_of(inner[1]))
    return _keys(record_entry(annotation)) if is_record(annotation) else _SCALAR


def _keys(entry: Entry, **more: Schema) -> Schema:
    required = [name for name, parameter in entry.parameters.items() if parameter.default is parameter.empty]
    properties = {name: _of(parameter.annotation) for name, parameter in entry.parameters.items()}
    return _record(more | properties, required) | {"description": entry.description}


def _model() -> Schema:
    cases = [
        {"if": {"properties": {"type": {"const": name}}}, "then": _keys(entry, type={"const": name})}
        for name, entry in MODELS.items()
    ]
    typed = {
        "type": "object",
        "required": ["type"],
        "properties": {"type": {"enum": sorted(MODELS)}},
        "allOf": cases,
    }
    return {"anyOf": [typed, {"type": "string"}]}


def spec_schema() -> Schema:
    import_all_topics()  # topics declare their rules when they are imported
    varying = _record(dict.fromkeys(("value", "from", "to", "step"), _SCALAR) | {"choose": {"type": "array"}})
    parameter = {"anyOf": [{"enum": list(DOMAINS)}, _SCALAR, varying]}
    shared = {
        "parameters": _mapping(
            parameter, "Numbers, formulas, symbols, and values that vary between students."
        ),
        "given": _mapping(_reference("model"), "Models, by name."),
    }
    part = shared | {
        "text": _text("The statement: prose with $...$ maths and {{ formula }} for a value."),
        "points": _text("Printed at the right margin."),
        "show": _one_or_many({"type": "string"}, "A model's data, a figure, or image(file.png)."),
        "find": _mapping(_SCALAR, "Answers, by name; `reliexam queries` lists what they can call."),
        "answer": _text("Your own prose, for what cannot be computed."),
    }
    file = shared | {
        **{key: _text("Printed in the header.") for key in ("title", "course", "date", "duration")},
        "instructions": _one_or_many(_SCALAR, "Printed under the header."),
        "require": _one_or_many(_SCALAR, "Conditions that every variant must meet."),
        "questions": {"type": "array", "items": _reference("question"), "minItems": 1},
        "tables": {"type": "boolean", "description": "Round what a student would look up in tables."},
        "digits": {"type": "integer", "minimum": DIGITS[0], "maximum": DIGITS[-1]},
        "references": _record({key: _text(rule.reason) for key, rule in sorted(RULES.items())}),
        "notation": _record(dict.fromkeys(NOTATION_KEYS, _SCALAR)),
        "include": _one_or_many({"type": "string"}, "Files of shared keys."),
        "format": {"const": int(FORMAT)},
    }
    sizes = _one_or_many(_SCALAR, "A count, or [samples, values in each].")
    definitions = {
        "question": _record(part | {"parts": {"type": "array", "items": _record(part)}}),
        "model": _model(),
        "draw": _record({"draw": {"type": "string"}, "size": sizes, "decimals": _SCALAR}, ["draw", "size"]),
    }
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "reliexam spec"}
    return head | _record(file) | {"definitions": definitions}
