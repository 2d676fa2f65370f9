"""The keys that shape all of a sheet's working: `tables`, `digits`, `references` and `notation`."""

import re
from dataclasses import fields

from reliexam.derivation.rules import RULES
from reliexam.derivation.work import Settings
from reliexam.errors import suggestion
from reliexam.formula.print.notation import Notation
from reliexam.formula.print.style import Style
from reliexam.formula.read.tokens import canonical_name
from reliexam.spec.nodes import Node, Problems, keyword
from reliexam.spec.scalars import read_truth
from reliexam.topics.discovery import import_all_topics

DIGITS = range(2, 16)
NOTATION_KEYS = tuple(key.name for key in fields(Notation))


def read_digits(keys: dict[str, Node], problems: Problems) -> int:
    with problems.collecting():
        if "digits" in keys:
            typed = keys["digits"].text("digits")
            if not re.fullmatch("[0-9]{1,3}", typed) or int(typed) not in DIGITS:
                raise keys["digits"].error(f"digits must be a whole number from {DIGITS[0]} to {DIGITS[-1]}")
            return int(typed)
    return Style().digits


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
    tables, references, notation = False, {}, Notation()
    with problems.collecting():
        if "tables" in keys:
            tables = read_truth(keys["tables"], keys["tables"].text("tables"), "tables")
    with problems.collecting():
        if "references" in keys:
            references = _references(keys["references"], problems)
    with problems.collecting():
        if "notation" in keys:
            notation = _notation(keys["notation"], problems)
    return Settings(tables, notation, references)
