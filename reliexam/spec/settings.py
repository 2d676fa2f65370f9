"""The keys that shape all of a sheet's working: `tables`, `digits`, `references` and `notation`."""

import re
from dataclasses import fields

from reliexam.derivation.rules import RULES
from reliexam.derivation.work import Settings
from reliexam.errors import suggestion
from reliexam.formula.print.notation import Notation
from reliexam.formula.read.tokens import canonical_name
from reliexam.spec.nodes import Node, Problems, keyword
from reliexam.spec.scalars import read_truth
from reliexam.topics.discovery import import_all_topics

DIGITS = range(2, 16)
NOTATION_KEYS = tuple(key.name for key in fields(Notation))


def read_digits(node: Node) -> int:
    typed = node.text("digits")
    if not re.fullmatch("[0-9]{1,3}", typed) or int(typed) not in DIGITS:
        raise node.error(f"digits must be a whole number from {DIGITS[0]} to {DIGITS[-1]}")
    return int(typed)


def _references(node: Node, problems: Problems) -> dict[str, str]:
    import_all_topics()  # topics declare their rules when they are imported
    by_wording = {keyword(rule.reason): key for key, rule in RULES.items()} | {key: key for key in RULES}
    labels = {}
    for name, label in node.mapping("references").items():
        with problems.collecting():
            if keyword(name) not in by_wording:
                hint = suggestion(keyword(name), RULES) or "; `reliexam queries --rules` lists them"
                raise label.key_error(f"'{name}' is not a rule{hint}")
            labels[by_wording[keyword(name)]] = label.text("a rule's label")
    return labels


def _notation(node: Node, problems: Problems) -> Notation:
    chosen = {}
    for name, choice in node.keyed("notation", NOTATION_KEYS, problems).items():
        text = canonical_name(choice.text(name).strip("$ "))
        if name == "ageing" and (text := text.upper()) not in ("IHR", "IFR"):
            raise choice.error("ageing must be IHR or IFR")
        if not re.fullmatch(r"[A-Za-z]\w*", text, re.ASCII):
            raise choice.error(f"{name} must be a symbol's name, such as z, lambda or F_bar")
        chosen[name] = text
    return Notation(**chosen)


def read_settings(keys: dict[str, Node], problems: Problems) -> Settings:
    tables = problems.optional(keys.get("tables"), lambda n: read_truth(n, n.text("tables"), "tables"), False)
    labels: dict[str, str] = problems.optional(keys.get("references"), lambda n: _references(n, problems), {})
    notation = problems.optional(keys.get("notation"), lambda n: _notation(n, problems), Notation())
    return Settings(tables, notation, labels)
