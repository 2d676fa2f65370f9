"""A formula tree as LaTeX that needs only amsmath and amssymb."""

import re
from collections.abc import Callable

from reliexam.markup import commands as c
from reliexam.markup import tree as t

_SPACE_COMMANDS = {ems: name for name, ems in reversed(c.SPACES.items())}


def _symbol(text: str) -> str:
    return f"\\{c.COMMAND_OF[text]}" if text in c.COMMAND_OF else text.replace("−", "-")


def to_latex(node: t.Maths, words: Callable[[t.Words], str]) -> str:
    """`words` writes the text that stands inside the formula."""

    def inner(part: t.Maths) -> str:
        return to_latex(part, words)

    match node:
        case t.Atom(text, kind, tall):
            return (rf"\bigg{'l' if kind == 'open' else 'r'}" if tall else "") + _symbol(text)
        case t.Row(items):
            joined = ""
            for item in items:
                part = f"{{{inner(item)}}}" if isinstance(item, t.Row) else inner(item)
                part = f" {part} " if getattr(item, "kind", "") in ("binary", "relation") else part
                joined += part + " " if re.search(r"\\[A-Za-z]+$", part) else part
            return re.sub(r"(?<!\\) +$", "", joined.lstrip())
        case t.Words():
            return rf"\text{{{words(node)}}}"
        case t.Operator(name, limits):
            built_in = name in c.OPERATORS or name in c.OPERATORS_WITH_LIMITS
            return f"\\{name}" if built_in else rf"\operatorname{'*' * limits}{{{name}}}"
        case t.Space(ems):
            return f"\\{_SPACE_COMMANDS[ems]}"
        case t.Scripts(base, below, above):
            head = f"{{{inner(base)}}}" if isinstance(base, t.Row | t.Scripts) else inner(base)
            return head + "".join(
                f"{sign}{{{inner(part)}}}" for sign, part in (("_", below), ("^", above)) if part
            )
        case t.Stack(base, note, under):
            return rf"\{'under' if under else 'over'}set{{{inner(note)}}}{{{inner(base)}}}"
        case t.Fraction(top, bottom, binomial):
            return rf"\{'binom' if binomial else 'frac'}{{{inner(top)}}}{{{inner(bottom)}}}"
        case t.Root(body, index):
            return rf"\sqrt{f'[{{{inner(index)}}}]' if index else ''}{{{inner(body)}}}"
        case t.Fenced(opening, body, closing):
            return rf"\left{_symbol(opening) or '.'} {inner(body)} \right{_symbol(closing) or '.'}"
        case t.Marked(command, body):
            return f"\\{command}{{{inner(body)}}}"
        case t.Array(rows, columns):
            # The braces keep a row that starts with [ from being read as an argument of \\.
            lines = r" \\ {}".join(" & ".join(map(inner, row)) for row in rows).replace("{}-", "{-}")
            return rf"\begin{{array}}{{@{{}}{columns}@{{}}}} {lines} \end{{array}}"
