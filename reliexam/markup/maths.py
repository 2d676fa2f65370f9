"""LaTeX maths to a tree. A command that is not allowed is refused."""

import re
from functools import lru_cache

from reliexam.errors import Refusal, suggestion
from reliexam.markup import commands as c
from reliexam.markup import tree as t

DEEPEST_NESTING = 60

_TOKEN = re.compile(r"\s*(\\[A-Za-z]+|\\.|[0-9]+(?:\.[0-9]+)?|\S)", re.DOTALL)
_TEXT_ESCAPES = {"textbackslash": "\\", "textasciicircum": "^", "textasciitilde": "~", ",": " ", ";": " "}
_STOPS = ("}", "&", "\\\\", r"\right", r"\end", "")
_NEGATED = {"=": "≠", "∈": "∉", "≤": "≰", "≥": "≱", "→": "↛"}
_BRACKETS = "()[]{}|‖⟨⟩⌊⌋⌈⌉"


def _atom(symbol: str) -> t.Maths:
    symbol = c.LOOKALIKES.get(symbol, symbol)
    if symbol[0] in "0123456789":
        return t.Atom(symbol, "number")
    if symbol in c.KINDS:
        return t.Atom(symbol, c.KINDS[symbol])
    if symbol.isascii() and symbol not in '"`@':
        return t.Atom(symbol, "letter" if symbol.isalpha() else "plain")
    return t.Words(symbol)


class _Parser:
    def __init__(self, source: str) -> None:
        self.source = source
        self.position = 0
        self.depth = 0

    def fault(self, what: str) -> Refusal:
        shown = self.source if len(self.source) < 60 else self.source[:50] + "..."
        return Refusal(f"in ${shown}$, {what}")

    def peek(self) -> str:
        found = _TOKEN.match(self.source, self.position)
        return found[1] if found else ""

    def take(self) -> str:
        found = _TOKEN.match(self.source, self.position)
        self.position = found.end() if found else len(self.source)
        return found[1] if found else ""

    def expect(self, token: str) -> None:
        if self.take() != token:
            raise self.fault(f"a {token} is missing; add it")

    def row(self, *stops: str) -> t.Row:
        items: list[t.Maths] = []
        while (token := self.peek()) not in (*_STOPS, *stops):
            if token in ("^", "_", "'"):
                items.append(self.scripts(items.pop() if items else t.Row()))
            elif (item := self.item()) != t.Row() or token == "{":
                items.append(item)
        return t.Row(tuple(items))

    def scripts(self, base: t.Maths) -> t.Scripts:
        below, above = None, None
        primes: list[t.Maths] = []
        while (token := self.peek()) == "'" or (token == "^" and not above) or (token == "_" and not below):
            self.take()
            if token == "'":
                primes.append(_atom(token))
            elif token == "^":
                above = self.argument()
            else:
                below = self.argument()
        if self.peek() in ("^", "_"):
            raise self.fault(f"{self.peek()} is used twice on one symbol; add braces")
        return t.Scripts(base, below, t.Row((*primes, *(above.items if above else ()))) if primes else above)

    def argument(self) -> t.Row:
        token = self.peek()
        if token in (*_STOPS, "^", "_"):
            raise self.fault("an argument is missing; add it in braces")
        if token[0] in "0123456789":  # as in TeX, \frac12 takes one digit at a time
            self.take()
            self.position -= len(token) - 1
            return t.Row((_atom(token[0]),))
        item = self.item()
        return item if isinstance(item, t.Row) else t.Row((item,))

    def item(self) -> t.Maths:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise self.fault(f"the nesting is too deep: the limit is {DEEPEST_NESTING}")
        token = self.take()
        item: t.Maths
        if token == "{":
            item = self.row()
            self.expect("}")
        elif token[0] == "\\":
            item = self.command(token[1:].replace("\n", " "))
        else:
            item = t.Space(c.SPACES[" "]) if token == "~" else _atom(token)
        self.depth -= 1
        return item

    def raw(self) -> str:
        """The text of a braced argument."""
        self.expect("{")
        start, depth = self.position, 1
        while depth:
            token = self.take()
            if not token:
                raise self.fault("a } is missing; add it")
            depth += (token == "{") - (token == "}")
        return self.source[start : self.position - 1]

    def words(self, command: str) -> t.Maths:
        def unescaped(found: re.Match[str]) -> str:
            name = found[1] or found[2] or ""
            if found[1] and name not in _TEXT_ESCAPES and name not in c.SYMBOLS:
                raise self.fault(f"\\{name} is not allowed in \\{command}; remove it")
            return _TEXT_ESCAPES.get(name) or c.SYMBOLS.get(name, name)

        parts: list[t.Maths] = []
        for index, piece in enumerate(re.split(r"(?<!\\)\$", self.raw())):
            if index % 2:
                parts.append(parse_maths(piece))
            else:
                text = re.sub(r"\\([A-Za-z]+)(?:\{\})?|\\(.)|[{}]", unescaped, piece)
                parts.append(t.Words(text, command == "textbf", command in ("textit", "emph")))
        return parts[0] if len(parts) == 1 else t.Row(tuple(parts))

    def bracket(self) -> str:
        token = self.take()
        symbol = c.SYMBOLS.get(token[1:], token) if token.startswith("\\") else token
        if len(symbol) != 1 or symbol not in _BRACKETS + ".":
            raise self.fault("\\left and \\right must each be followed by a bracket")
        return symbol.strip(".")

    def environment(self) -> t.Maths:
        name = self.raw()
        if name not in c.ENVIRONMENTS:
            raise self.fault(f"the environment {name} is not allowed{suggestion(name, c.ENVIRONMENTS)}")
        opening, closing, columns = c.ENVIRONMENTS[name]
        if name == "array":
            columns = re.sub(r"@\{[^}]*\}|[^lcr]", "", self.raw()) or columns
        rows: list[list[t.Row]] = [[self.row()]]
        while (token := self.take()) in ("&", "\\\\"):
            if token != "&":
                gap = re.compile(r"\[[0-9.]+(pt|ex|em|mm)\]").match(self.source, self.position)
                self.position = gap.end() if gap else self.position
                rows.append([])
            rows[-1].append(self.row())
        if token != r"\end" or self.raw() != name:
            raise self.fault(f"\\end{{{name}}} is missing; add it")
        count = max(map(len, rows))
        filled = tuple((*row, *[t.Row()] * (count - len(row))) for row in rows if row != [t.Row()])
        array = t.Array(filled or ((t.Row(),),), (columns * count)[:count])
        return t.Fenced(opening, t.Row((array,)), closing) if opening else array

    def command(self, name: str) -> t.Maths:
        if name in c.SYMBOLS:
            return _atom(c.SYMBOLS[name])
        if name in c.SPACES:
            return t.Space(c.SPACES[name])
        if name in c.OPERATORS or name in c.OPERATORS_WITH_LIMITS:
            return t.Operator(name, name in c.OPERATORS_WITH_LIMITS)
        if name in c.FRACTIONS:
            return t.Fraction(self.argument(), self.argument(), name.endswith("binom"))
        if name in c.FONTS or name in c.ACCENTS:
            return t.Marked(c.FONTS.get(name, name), self.argument())
        if name in c.TEXTS:
            return self.words(name)
        if name in c.IGNORED:
            return t.Row()
        return self.structure(name)

    def structure(self, name: str) -> t.Maths:
        match name:
            case "left":
                opening, body = self.bracket(), self.row()
                self.expect(r"\right")
                return t.Fenced(opening, body, self.bracket())
            case "sqrt":
                index = None
                if self.peek() == "[":
                    self.take()
                    index = self.row("]")
                    self.expect("]")
                return t.Root(self.argument(), index)
            case "overset" | "stackrel" | "underset":
                note = self.argument()
                return t.Stack(self.argument(), note, name == "underset")
            case "xrightarrow":
                return t.Stack(t.Row((_atom("⟶"),)), self.argument())
            case "operatorname":
                limits = self.peek() == "*" and bool(self.take())
                return t.Operator(re.sub(r"[^A-Za-z0-9 -]", "", self.raw()), limits)
            case "not":
                match self.argument().items:
                    case [t.Atom(text)] if text in _NEGATED:
                        return _atom(_NEGATED[text])
            case "begin":
                return self.environment()
        known = [*c.SYMBOLS, *c.OPERATORS, *c.FRACTIONS, *c.FONTS, *c.ACCENTS, "sqrt", "text"]
        hint = suggestion(name, known).replace("'", "'\\", 1) or "; use everyday maths commands only"
        raise self.fault(f"\\{name} is not an allowed command{hint}")


@lru_cache(maxsize=10_000)
def parse_maths(source: str) -> t.Row:
    parser = _Parser(source)
    row = parser.row()
    if stray := parser.peek():
        raise parser.fault(f"{stray} has nothing that it closes or separates; remove it")
    return row
