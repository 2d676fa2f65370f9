"""The catalogue in words: what `reliexam queries` prints, and the reference page of the manual."""

from dataclasses import dataclass
from inspect import Parameter
from itertools import groupby
from typing import Literal, get_args, get_origin

from reliexam.derivation.rules import RULES
from reliexam.spec.convert import alternatives
from reliexam.topics.catalogue import CALLABLES, MODELS, Entry
from reliexam.topics.discovery import import_all_topics


@dataclass(frozen=True)
class Description:
    topic: str
    name: str
    usage: str
    text: str


def usage(entry: Entry, with_choices: bool = False) -> str:
    """The call as a user types it: `quantile(lifetime, p)`, `weibull(shape=, scale=)`."""
    parts = []
    for name, parameter in entry.parameters.items():
        kinds = alternatives(parameter.annotation) if with_choices else []
        words = "|".join(word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind))
        if parameter.kind is Parameter.VAR_POSITIONAL:
            parts.append(f"{name}...")
        else:
            parts.append(f"{name}={words}" if parameter.kind is Parameter.KEYWORD_ONLY else words or name)
    return f"{entry.name}({', '.join(parts)})"


def descriptions(word: str = "") -> list[Description]:
    """Model types first in each topic; with `word`, only those whose name, topic or text has it."""
    listed = [
        Description(entry.topic, name, f"type: {name} ({', '.join(entry.parameters)})", entry.description)
        for name, entry in MODELS.items()
    ]
    calls = sorted(
        (entry for entries in CALLABLES.values() for entry in entries),
        key=lambda e: (e.takes_work, e.name),
    )
    listed += [Description(e.topic, e.name, usage(e, with_choices=True), e.description) for e in calls]
    wanted = word.lower().replace("_", " ")
    matching = [d for d in listed if wanted in f"{d.topic} {d.usage} {d.text}".lower().replace("_", " ")]
    return sorted(matching, key=lambda description: description.topic)


def rule_names(word: str = "") -> dict[str, str]:
    """The rules that `references` can label, with the reason that each gives."""
    import_all_topics()
    return {
        key: rule.reason
        for key, rule in sorted(RULES.items())
        if word.lower() in f"{key} {rule.reason}".lower()
    }


def reference_page() -> str:
    lines = [
        "# Query reference",
        "",
        "Generated from the code by `make reference`; `reliexam queries WORD` searches it.",
    ]
    for topic, group in groupby(descriptions(), lambda description: description.topic):
        lines += ["", f"## {topic.capitalize()}"]
        for description in group:
            lines += ["", f"### `{description.usage}`", "", description.text]
    lines += ["", "## Rules", "", "The keys of `references`.", "", "| rule | reason |", "| --- | --- |"]
    lines += [f"| `{key}` | {reason.replace('|', '∣')} |" for key, reason in rule_names().items()]
    return "\n".join(lines) + "\n"
