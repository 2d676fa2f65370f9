"""Names as LaTeX: `lambda_a` is λ with a subscript, `x_bar` has a bar, `MTTF` stands upright."""

import re
from functools import lru_cache

from reliexam.formula.tree.symbols import GREEK

_ACCENTS = {"hat": r"\hat", "bar": r"\bar", "tilde": r"\tilde"}
_QUANTITY = re.compile("n|c|k|shape|scale|rate|mu|sigma|mean|sd|statistic|cp|cpk|cpm")
_ESCAPES = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}


def text_latex(text: str) -> str:
    """Any text, such as a component's name, as LaTeX for use inside maths."""
    if re.fullmatch(r"[A-Za-z]|[0-9]+", text):
        return text
    escaped = re.sub(r"[\\^~{}$&#%_]", lambda found: _ESCAPES.get(found[0], "\\" + found[0]), text)
    return rf"\text{{{escaped}}}"


def _word(word: str) -> str:
    if word in GREEK.values():
        return f"\\{word}"
    if re.fullmatch("[0-9]+[a-z]", word):
        return word
    return rf"\mathrm{{{word}}}" if re.fullmatch(r"[A-Za-z][A-Za-z0-9]+", word) else text_latex(word)


@lru_cache(maxsize=5_000)
def name_latex(name: str) -> str:
    if name.endswith("^*"):
        return name_latex(name[:-2]) + "^{*}"
    owner, _, member = name.rpartition(".")
    if owner and _QUANTITY.fullmatch(member):  # plan.n is the plan's n, but steady.up is no "up"
        return f"{_word(member)}_{{{text_latex(owner.replace('_', ' '))}}}"
    base, *subscripts = [part for part in re.split(r"[_.]", name) if part] or [name]
    if numbered := re.fullmatch(r"([A-Za-z]+)([0-9]+[a-z]?)", base):
        base, subscripts = numbered[1], [numbered[2], *subscripts]
    is_word = len(base) > 1 and base not in GREEK.values() and not base.isupper()
    if is_word and any(len(part) > 2 and part not in _ACCENTS for part in subscripts):
        return text_latex(" ".join([base, *subscripts]))
    head = _word(base)
    for accent in [part for part in subscripts if part in _ACCENTS]:
        head = f"{_ACCENTS[accent]}{{{head}}}"
    lowered = ",".join(_word(part) for part in subscripts if part not in _ACCENTS)
    return f"{head}_{{{lowered}}}" if lowered else head
