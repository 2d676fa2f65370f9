"""Plain text, Unicode and LaTeX, cut into the one set of tokens that the grammar knows."""

import re
import unicodedata
from collections.abc import Callable, Container, Iterator

from lark import Token

from reliexam.errors import Refusal
from reliexam.formula.tree.functions import function_named
from reliexam.formula.tree.symbols import GREEK

LONGEST_FORMULA = 20_000
DEEPEST_NESTING = 40

# Asked of a name that a bracket follows, with whether the bracket touches it.
IsFunction = Callable[[str, bool], bool]

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SPELLINGS = str.maketrans(
    dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("·⋅∙∗", "*") | dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'") | {"÷": "/", "∞": " oo ", "√": " sqrt ", "\u200b": "", "\ufeff": ""}
)  # fmt: skip
_COMMANDS = {
    "times": "×", "cdot": "*", "infty": "oo", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠",
    "neq": "≠", "approx": "≈", "%": "%", "varphi": "phi", "dfrac": "frac", "tfrac": "frac",
}  # fmt: skip
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠", "==": "=", "**": "^"}
PUNCTUATION = {
    "+": "PLUS", "-": "MINUS", "*": "STAR", "×": "CROSS", "/": "SLASH", "^": "_CARET", "!": "_BANG",
    ",": "_COMMA", "(": "ROUND", ")": "_ROUND_END", "[": "SQUARE", "]": "_SQUARE_END", "{": "_BRACE",
    "}": "_BRACE_END", **dict.fromkeys("=≈≠<≤>≥", "RELATION"),
}  # fmt: skip
_GREEK = "".join(GREEK)
_LETTER = rf"[^\W\d_{_GREEK}]"
_SUFFIX = rf"(?:_+(?:{_LETTER}|[0-9])+|_[{_GREEK}]|_\{{\w+\}}|\.(?=\w)\w+)*"
_TOKEN = re.compile(
    rf"""(?P<space>\s+|\\[,;:! ]|\\(?:left|right|quad|qquad)\b)
    |(?P<members>(?<=\))(?:\.\w+)+)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:\s*\\?%)?)
    |(?P<name>(?:[{_GREEK}]|\\[A-Za-z]+|{_LETTER}(?:{_LETTER})*)[0-9]*{_SUFFIX})
    |(?P<quoted>"[^"]*"|'[^']*')
    |(?P<sign><=|>=|!=|==|\*\*|.)""",
    re.VERBOSE,
)
_WHOLE_NAME = re.compile(r"(?P<name>\w+(?:\.\w+)*)")


def canonical_name(name: str) -> str:
    """`λ_a` and `\\lambda_{a}` are both `lambda_a`."""
    return "".join(GREEK.get(letter, letter) for letter in re.sub(r"[\\{}]", "", _normalised(name)))


def _normalised(text: str) -> str:
    text = unicodedata.normalize("NFC", text).translate(_SPELLINGS)
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ]+", lambda run: f"^({run[0].translate(_RAISED)})", text)
    text = re.sub("[₀-₉]+", lambda run: "_" + run[0].translate(_LOWERED), text)
    # In e^-2t all that touches the sign belongs to the exponent.
    return re.sub(rf"\be\^(-?[0-9.]*(?:[{_GREEK}]|[A-Za-z])+)(?![\w^({{])", r"e^(\1)", text)


def _name_token(name: str, rest: str, is_function: IsFunction) -> Token:
    if name in PUNCTUATION:
        return Token(PUNCTUATION[name], name)
    if name == "frac":
        return Token("_FRAC", name)
    bracket = re.match(r"\s*(?:\\left)?[(\[{]", rest)
    function = function_named(name)
    if bracket and (function or is_function(name, rest[0] in "(\\")):
        return Token("FUNCTION", function or name)
    if function in ("ln", "sqrt", "exp") and re.match(r"\s*[\w\\.]", rest):
        return Token("PREFIX", function)
    return Token("NAME", name)


def _matches(text: str, names: Container[str]) -> Iterator[re.Match[str]]:
    """`p1q` is a product, unless it is one of the names."""
    at = 0
    while found := _TOKEN.match(text, at):
        whole = _WHOLE_NAME.match(text, at) if found.lastgroup == "name" else None
        if whole and whole.end() > found.end() and canonical_name(whole[0]).partition(".")[0] in names:
            found = whole
        yield found
        at = found.end()


def tokens(text: str, is_function: IsFunction, names: Container[str] = ()) -> Iterator[Token]:
    if len(text) > LONGEST_FORMULA:
        raise Refusal(f"the formula is too long: the limit is {LONGEST_FORMULA} characters")
    text = _normalised(text)
    depth = 0
    for found in _matches(text, names):
        piece = found[0]
        if found.lastgroup == "number":
            yield Token("NUMBER", re.sub(r"[\s\\]", "", piece))
        elif found.lastgroup == "members":
            yield Token("MEMBERS", canonical_name(piece))
        elif found.lastgroup == "quoted":
            yield Token("QUOTED", piece[1:-1])
        elif found.lastgroup == "name":
            name = _COMMANDS.get(piece[1:]) if piece[0] == "\\" else None
            yield _name_token(
                name or canonical_name(piece), text[found.end() : found.end() + 40], is_function
            )
        elif found.lastgroup == "sign":
            sign = _SIGNS.get(piece, piece)
            if sign not in PUNCTUATION:
                raise Refusal(f"'{piece}' has no meaning in a formula")
            depth += (sign in "([{") - (sign in ")]}")
            if depth > DEEPEST_NESTING:
                raise Refusal(f"the brackets are nested too deeply: the limit is {DEEPEST_NESTING}")
            yield Token(PUNCTUATION[sign], sign)
