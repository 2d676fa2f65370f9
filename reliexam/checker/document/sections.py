"""A text, Markdown or LaTeX file as headed sections of rows; a row is a line with those that complete it."""

import re
from dataclasses import dataclass, field

from reliexam.errors import input_error
from reliexam.formula.read.typed.spelling import BRACED, respelled

MOST_LINES = 5_000
LONGEST_ROW = 60  # lines

_HEADING = re.compile(r"\s*(?:%\s*)?(#+)\s*([^#\s].*?)[\s#]*$")
_SECTION = re.compile(rf"\s*\\(?:(?:sub)*section|paragraph)\*?\s*{BRACED}(.*)")
_COMMENT = re.compile(r"(?:(?<![\d\\])(?<!\d )%|(?<=\d )%(?=\s*[A-Za-z]{3})|\s#\s|\s//|\s<--?\s|←|<!--).*")
_MACRO = re.compile(rf"\\(?:(?:re)?newcommand\*?|def)\s*\{{?\\([A-Za-z]+)\}}?(?:\[(\d)\])?\s*{BRACED}")
_OPERATOR = re.compile(rf"\\DeclareMathOperator\*?\{{\\([A-Za-z]+)\}}{BRACED}")
_LAYOUT = re.compile(
    r"\s*(?:```|~~~|[-=*_]{3,}\s*$|\|[-:| ]+\|\s*$|!\["
    r"|\\(?:documentclass|usepackage|title|author|date|maketitle"
    r"|(?:re)?newcommand|def|DeclareMathOperator|includegraphics|caption|newpage|setlength|pagestyle)\b)"
)
_PROSE_ENVIRONMENT = re.compile(
    r"\\(?:begin|end)\{(?:document|itemize|enumerate|center|proof|solution|figure|table|tabular|quote)\*?\}"
    r"(?:\[[^\]]*\])?(?:\{[lcr| ]*\})?|\\item\s*\[[^\]]*\]"
)
_DELIMITER = re.compile(r"\$+|(?<!\\)\\[\[\]()]")
_MARKER = re.compile(
    r"^\s*(?:>\s(?=\s*[^\W\d]{3})|•|\(?(?:[a-h]|[ivx]{1,4}|\d{1,2})\)(?=\s+[^-+*/^=≈×(\s])|\d{1,2}\.\s)"
)
_RELATION = "[=≈≠<≤>≥⇔⇒∴]"


@dataclass
class WorkRow:
    """`continued` holds the numbers of the further lines that are part of it."""

    line: int
    text: str
    continued: list[int] = field(default_factory=list)


@dataclass
class WorkSection:
    """`firm` is false under `##` or `\\section`, which may be a mere subtitle."""

    name: str
    line: int
    firm: bool = True
    rows: list[WorkRow] = field(default_factory=list)
    typed: dict[int, str] = field(default_factory=dict)


def _expanded(line: str, macros: dict[str, tuple[int, str]]) -> str:
    """The writer's own commands replaced once each, which bounds their growth."""
    for name, (count, body) in reversed(macros.items()):

        def filled(found: re.Match[str], body: str = body) -> str:
            return re.sub(r"#(\d)", lambda place: (found.groups() + ("",) * 9)[int(place[1]) - 1], body) + " "

        if len(line) < 2_000:
            line = re.sub(rf"\\{name}(?![A-Za-z])" + rf"\s*{BRACED}" * count, filled, line, count=40)
    return line


def _bare(line: str) -> str:
    """The line without Markdown's and LaTeX's marks around its mathematics."""
    line = _PROSE_ENVIRONMENT.sub(" ", _COMMENT.sub("", line))
    line = re.sub(r"(?<![\w)\]}])(\*\*|__)(?=\S)(.+?)(?<=\S)\1(?![\w(])", r"\2", line)
    line = re.sub(r"(?<![^\s])\*([A-Za-z][A-Za-z .,:]+)\*(?!\w)", r"\1", line)
    line = re.sub(rf"\\(?:textbf|emph|textit)\s*{BRACED}", r"\1", line)
    line = re.sub(r"\b(?:i\.e|e\.g)\.,?", " so ", _MARKER.sub("", line))
    if re.fullmatch(r"\s*\| .* \|\s*", line):
        cells = line.strip(" |").split("|")
        line = (":" if len(cells) == 2 else ";").join(cells)
    stretches = _DELIMITER.split(line)
    if len(stretches) > 2:
        # Words outside the dollars are prose, whatever they look like.
        for index in range(0, len(stretches), 2):
            if re.fullmatch(r"[A-Za-z ]*[A-Za-z][A-Za-z ]*", stretches[index]):
                stretches[index] = f" \\text{{{stretches[index]} }} "
            elif not stretches[index].strip():
                stretches[index] = "\t"
    return " ".join(stretches).strip(" ")


def _depth(text: str) -> int:
    opened = len(re.findall(r"[(\[{]|\\begin(?=\{(?:\w*matrix|cases|array))", text))
    return opened - len(re.findall(r"[)\]}]|\\end(?=\{(?:\w*matrix|cases|array))", text))


def _shape(text: str) -> str:
    return respelled(text[:200] + text[200:][-200:]).strip(" \t\n&")


def _completes(above: str, text: str) -> bool:
    """Whether a line carries on the formula above it, as after a break at an operator."""
    start, end = _shape(text), _shape(above)
    if not start or not end or re.match(_RELATION, start):
        return False
    is_prose = re.match(r"[-+*]?\s*(?!exp|sqrt|lambda|min|max)[A-Za-z][a-z]{2,}\s", start)
    if re.search(rf"(?:{_RELATION}|[-+×/]|\s\*)$", end):
        return not is_prose
    is_bullet = start[0] in "-*" and "&" not in text and re.search(_RELATION, start)
    in_chain = re.search(_RELATION, end) and not re.match(r"\s*[-*] ", above)
    return start[0] in "+-×*" and bool(in_chain) and not is_bullet and not is_prose


def _closing(rows: list[WorkRow], at: int) -> int:
    """The row that closes the brackets which this one leaves open, or this one."""
    depth = _depth(rows[at].text)
    for end in range(at + 1, min(at + LONGEST_ROW, len(rows))):
        if depth <= 0 or re.match(_RELATION, _shape(rows[end].text)):
            break
        depth += _depth(rows[end].text)
        if depth <= 0:
            return end
    return at


def _joined(rows: list[WorkRow]) -> list[WorkRow]:
    done: list[WorkRow] = []
    at = 0
    while at < len(rows):
        row = rows[at]
        if (
            done
            and row.line == max(done[-1].line, *done[-1].continued, 0) + 1
            and _completes(done[-1].text, row.text)
        ):
            above = done.pop()
            row = rows[at] = WorkRow(above.line, f"{above.text} {row.text}", [*above.continued, row.line])
        end = _closing(rows, at)
        for other in rows[at + 1 : end + 1]:
            is_plain_row = (
                re.search(r"\d$", row.text) and re.match(r"-?\d", other.text) and "\\" not in row.text
            )
            row.text += ("\n" if is_plain_row else " ") + other.text
            row.continued.append(other.line)
        done.append(row)
        at = end + 1
    return done


def _title(typed: str) -> str:
    return re.sub(r"\\(?:texttt|text|mathrm)\b|[*`${}]|\\(?=_)", "", typed).strip(" :.")


def sections(text: str, file: str) -> list[WorkSection]:
    """The first section, which has no name, holds what stands before any heading."""
    lines = re.split(r"\r\n|[\r\n]", text.lstrip("\ufeff"))
    if len(lines) > MOST_LINES:
        raise input_error(file, None, f"the work is too long: the limit is {MOST_LINES} lines")
    found = [WorkSection("", 0)]
    macros: dict[str, tuple[int, str]] = {}
    body = next((number for number, line in enumerate(lines, 1) if r"\begin{document}" in line), 0)
    for number, typed in enumerate(lines, 1):
        line = typed.replace("\u00a0", " ")
        if macro := _MACRO.search(line):
            macros[macro[1]] = (int(macro[2] or 0), macro[3][:200])
        elif macro := _OPERATOR.search(line):
            macros[macro[1]] = (0, macro[2][:200])
        if heading := _HEADING.match(line[:300]):
            found.append(WorkSection(_title(heading[2]), number, heading[1] == "#"))
            continue
        if heading := _SECTION.match(line):
            found.append(WorkSection(_title(heading[1]), number, firm=False))
            line = heading[2]
        if line.strip():
            found[-1].typed[number] = typed
        if number >= body and not _LAYOUT.match(line) and (bare := _bare(_expanded(line, macros))).strip():
            found[-1].rows.append(WorkRow(number, bare))
    for section in found:
        section.rows = _joined(section.rows)
    return found
