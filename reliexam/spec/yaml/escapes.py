"""LaTeX in double quotes, where YAML takes a backslash for the start of an escape."""

import re

from reliexam.markup.prose import marks

QUOTE_REMEDY = "in double quotes YAML takes \\ for an escape; use single quotes, or none"

_ESCAPE = re.compile(r"\\(?:[A-Za-z]+|.)", re.DOTALL)
# A line break before a word is usual, so outside maths only these commands are told from one.
_COMMAND_WITH_N = re.compile(
    r"\\n(?:u|e|eq|eg|ot|otin|abla|mid|[lg]eq|less|gtr|sim|subseteq|ew(?:line|page)|oindent|ormalsize)"
)


def _is_latex(escape: str, before: str, after: str, in_maths: bool) -> bool:
    letter, rest = escape[1], escape[2:]
    if letter == "n":
        return bool(_COMMAND_WITH_N.fullmatch(escape)) or (in_maths and (len(rest) > 1 or rest == "i"))
    if letter in "tr":
        return rest[:1].islower() or (not rest and after.startswith("{"))
    if letter == "_":  # YAML's no-break space, which is meant between a number and its unit
        return in_maths or not (re.search(r"\b\d+$", before) or after.startswith(tuple(":;?!%»")))
    if letter == '"':  # an umlaut, as in Schr\"odinger
        return before[-1:].isalpha() and bool(re.match(r"[aou]|\{[aouAOU]\}", after))
    return letter in "abefvLNP0"


def lost_command(typed: str) -> re.Match[str] | None:
    """The first LaTeX command that YAML would turn into something else, in a value as it was typed."""
    formulas = [range(start, end) for start, end, source in marks(typed) if source is not None]
    for escape in _ESCAPE.finditer(typed):
        start, end = escape.span()
        in_maths = any(start in formula for formula in formulas)
        if _is_latex(escape[0], typed[max(start - 20, 0) : start], typed[end : end + 3], in_maths):
            return escape
    return None
