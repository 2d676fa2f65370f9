"""Reading one entry of `parameters` or `given`."""

from collections.abc import Sequence
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Model
from reliexam.errors import Refusal, closest, suggestion
from reliexam.formula import named, symbol
from reliexam.formula.read.tokens import canonical_name
from reliexam.formula.tree.symbols import DOMAINS, Domain
from reliexam.solver.evaluation.environment import Environment
from reliexam.solver.evaluation.scope import Declared, Definition, Fixed
from reliexam.spec.convert import build, convert, describe
from reliexam.spec.nodes import Node, keyword
from reliexam.topics.catalogue import MODELS


def _domain(node: Node) -> Domain | None:
    typed = keyword(node.content) if isinstance(node.content, str) else ""
    return next((domain for domain in DOMAINS if domain == typed), None)


def declared_domain(definition: Definition | None) -> Domain | None:
    """The domain that a parameter was declared with, also if a later question has given it a value."""
    while isinstance(definition, Declared):
        if domain := _domain(definition.node):
            return domain
        definition = definition.replaces
    return None


def parameter(name: str, node: Node, reader: Environment) -> Basic:
    if domain := _domain(node):
        return symbol(name, domain)
    if isinstance(node.content, str) and len(node.content) > 5 and closest(node.content, DOMAINS):
        raise node.error(f"'{node.content}' is not a kind of parameter{suggestion(node.content, DOMAINS)}")
    with node.locating():
        return named(name, convert(node, Expr, name, reader))


def model(name: str, node: Node, reader: Environment) -> Model:
    if isinstance(node.content, str) and node.content:
        law = convert(node, Model, name, reader)
        law.name = law.name or name
        return law
    keys = dict(node.mapping(f"the model '{name}'"))
    stated = next((keys.pop(key) for key in list(keys) if keyword(key) == "type"), None)
    if stated is None:
        raise node.key_error(f"the model '{name}' needs a type{suggestion('', MODELS)}")
    entry = MODELS.get(keyword(stated.text("type")))
    if entry is None:
        raise stated.error(f"'{stated.content}' is not a type of model{suggestion(stated.content, MODELS)}")
    if entry.binds and (bound := node.at([entry.binds])) is not node:
        names = map(canonical_name, bound.mapping(entry.binds))
        reader = reader.within({variable: Fixed(symbol(variable)) for variable in names})
    built = build(entry, Node(keys, node.file, node.key_line or node.line), f"a {entry.name}", reader)
    built.name = name
    reader.restrict(built.restrictions())
    return built


def member(meaning: Any, name: str, members: Sequence[str]) -> Any:
    """`test.p_value` reaches into a mapping, and `bounds.lower` or `bounds.1` into a list."""
    for wanted in members:
        whole = meaning.summary() if isinstance(meaning, Model) else meaning
        if isinstance(whole, list | sympy.Tuple):
            ends = dict(zip(("lower", "upper"), whole, strict=True)) if len(whole) == 2 else {}
            whole = ends | {str(index): item for index, item in enumerate(whole, 1)}
        if not isinstance(whole, dict):
            raise Refusal(f"'{name}' has no part '{wanted}', since it is {describe(meaning)}")
        by_text = {str(key).lower(): item for key, item in whole.items()} | {
            str(k): v for k, v in whole.items()
        }
        if wanted not in by_text and wanted.lower() not in by_text:
            raise Refusal(f"'{name}' has no part '{wanted}'{suggestion(wanted, map(str, whole))}")
        meaning, name = by_text.get(wanted, by_text.get(wanted.lower())), f"{name}.{wanted}"
    return meaning
