"""Undoing what word processors and web pages do to YAML's own punctuation. Prose is left as it is."""

import re

_CURLY = r"(?:[“„]([^“”]*)[”“]|‘([^‘]*?)’)"
_WHOLE_VALUE = re.compile(rf"^(\s*(?:- +)*(?:[^\s:#'\"“‘][^:#]*: +)?){_CURLY}(?=\s*$|\s+#|: )")
_IN_BRACKETS = re.compile(rf"([\[{{,:] *){_CURLY}(?= *[,\]}}:])")
_OPENS_BRACKETS = re.compile(r"\s*(?:- +)*(?:[^\s:#'\"][^:#]*: +)?[\[{]")
_OPENS_BLOCK = re.compile(r"(\s*(?:- +)*)(?:[^:#]+: +)?[|>][-+0-9]*\s*(#.*)?$")


def _quoted(found: re.Match[str]) -> str:
    text = (found[2] or found[3] or "").replace("'", "''")
    return f"{found[1]}'{text}'"


def straightened(text: str) -> str:
    """With ordinary spaces as indentation, and straight quotes around quoted values."""
    lines = re.sub(r"(?m)^[ \xa0]+|(?<=[:,-])\xa0", lambda run: " " * len(run[0]), text).split("\n")
    block_indent = None
    for index, line in enumerate(lines):
        if block_indent is not None and (not line.strip() or len(line) - len(line.lstrip()) > block_indent):
            continue
        opened = len(line) < 200 and _OPENS_BLOCK.match(line)
        block_indent = (len(opened[1]) - 2 * (":" not in line)) if opened else None
        if re.search("[“„‘]", line):
            pattern = _IN_BRACKETS if _OPENS_BRACKETS.match(line) else _WHOLE_VALUE
            lines[index] = pattern.sub(_quoted, line)
    return "\n".join(lines)
