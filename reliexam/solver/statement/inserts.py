"""The value of a `{{ formula }}` as LaTeX, fitted to what stands around it."""

import re
from typing import Any

from sympy import Basic

from reliexam.formula import Known, decimal, latex, resolve, substituted, text_latex, value
from reliexam.formula.tree import written as w
from reliexam.markup.commands import KINDS, SYMBOLS

_JOINING = r"\\(times|cdot|div)\b"


def as_latex(meaning: Any) -> str:
    if meaning == []:
        return text_latex("none")
    if isinstance(meaning, list):
        items = ", ".join(map(as_latex, meaning))
        if all(isinstance(item, str) for item in meaning):
            return rf"\{{{items}\}}"
        return items if isinstance(meaning[0], list | int) else f"[{items}]"
    if not isinstance(meaning, Basic):
        return latex(meaning) if isinstance(meaning, float) else text_latex(str(meaning))
    if isinstance(meaning, w.Numeral):
        return latex(meaning)
    number = resolve(meaning)
    if number.is_number and not number.is_Number:
        return latex(decimal(number))
    return latex(
        substituted(value(meaning)) if number.free_symbols and meaning.atoms(Known) else number, small=True
    )


def _is_factor(edge: str) -> bool:
    """Whether the sign or the command next to an insert multiplies it."""
    if edge.startswith("\\"):
        return bool(re.match(_JOINING, edge)) or KINDS.get(SYMBOLS.get(edge[1:], "")) == "letter"
    return edge.isalnum()


def fitted(shown: str, before: str, after: str) -> str:
    """With brackets or a × where `3{{ p }}` or `{{ -p }}^2` would otherwise say something else."""
    before, after = before.rstrip(), after.lstrip()
    if before.endswith(("^", "_")):
        return f"{{{shown}}}"
    left = "1" if before.endswith("}}") else re.findall(r"\\[A-Za-z]+$|.?$", before[-20:])[0]
    right = re.findall(r"^(?:\\[A-Za-z]+|.?)", after)[0]
    outer = re.sub(r"\{[^{}]*\}|\([^()]*\)", "", shown)
    is_negative, is_sum = shown.startswith("-"), bool(re.search(r" [-+] ", outer))
    is_compound = is_negative or is_sum or bool(re.search(r"[/^ ]", outer))
    bound_left = _is_factor(left) or left in (")", "-") or (is_negative and left == "+")
    bound_right = _is_factor(right) or right in ("(", "/")
    if (
        (is_compound and (left == "/" or right in ("^", "!")))
        or ((is_negative or is_sum) and bound_left)
        or ((is_sum or "/" in outer) and bound_right)
    ):
        return f"({shown})"
    return r" \times " * (left.isdigit() and shown[0].isdigit()) + shown + r" \times " * right.isdigit()
