"""Text to a written formula. Names stay unresolved, and nothing is evaluated."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import sympy
from lark import Lark, Token, Transformer, UnexpectedToken, v_args
from lark.lexer import Lexer
from sympy import Basic, Expr

from reliexam.errors import Refusal
from reliexam.formula.read.tokens import DEEPEST_NESTING, IsFunction, tokens
from reliexam.formula.tree import written as w

CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "oo": sympy.oo, "inf": sympy.oo, "infinity": sympy.oo}
MEMBER = "."  # the call that `fit(D, weibull).shape` is read as
_OPERATORS = (r"\sum", r"\prod", r"\min_", r"\max_", r"\lim")


class TypedLabel(w.Label):
    """Typed notation such as `P(T > t)`. Its meaning is the key that all of its spellings share."""

    @property
    def key(self) -> str:
        return self.meaning.name


@dataclass
class _Bracket:
    """Brackets whose meaning depends on what stands before them: arguments, a list or a group."""

    opening: str
    items: list[Expr]


@dataclass
class _Adjacent:
    """Factors side by side, which a division before them may or may not take whole."""

    parts: list[Expr]


def _node(item: Any) -> Expr:
    if isinstance(item, _Adjacent):
        return w.factors(item.parts)
    if isinstance(item, _Bracket):
        if len(item.items) == 1 and item.opening == "(":
            return item.items[0]
        return w.Items(item.opening, *item.items)
    return item


def _operand(item: Any) -> Expr:
    """In arithmetic, square brackets around one formula only group it."""
    return _operand(item.items[0]) if isinstance(item, _Bracket) and len(item.items) == 1 else _node(item)


def _argument(item: Expr) -> Expr:
    if isinstance(item, w.Relation) and item.text == "=" and isinstance(item.operands[0], w.Name):
        return w.Keyword(item.operands[0].text, item.operands[1])
    return item


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    def numeral(self, token: Token) -> Expr:
        return w.Numeral(str(token))

    def name(self, token: Token) -> Expr:
        return w.Name(str(token))

    def quoted(self, token: Token) -> Expr:
        return w.Quoted(str(token))

    def notation(self, token: Token) -> Expr:
        key, _, latex = token.partition("\0")
        return TypedLabel(latex, key, w.Binding.OPERATOR if latex.startswith(_OPERATORS) else w.Binding.ATOM)

    def bracket(self, opening: Token, *items: Any) -> _Bracket:
        return _Bracket(str(opening), [_node(item) for item in items])

    def call(self, name: Any, given: Any) -> Expr:
        items = given.items if isinstance(given, _Bracket) else [_node(given)]
        return w.Call(str(name), *map(_argument, items))

    def members(self, name: Token, given: _Bracket, path: Token) -> Expr:
        return w.Call(MEMBER, self.call(name, given), w.Quoted(str(path)))

    def fraction(self, top: Any, bottom: Any) -> Expr:
        return w.Ratio(_operand(top), _operand(bottom))

    def factorial(self, item: Any) -> Expr:
        return w.Call("factorial", _operand(item))

    def raised(self, base: Any, exponent: Any) -> Expr:
        return w.Power(_operand(base), _operand(exponent))

    def sign(self, sign: Token, item: Any) -> Expr:
        return w.Minus(_operand(item)) if sign == "-" else _operand(item)

    def adjacent(self, *items: Any) -> _Adjacent:
        parts: list[Expr] = []
        for item in items:
            is_arguments = isinstance(item, _Bracket) and (
                len(item.items) != 1 or isinstance(item.items[0], w.Relation)
            )
            if is_arguments and parts and isinstance(parts[-1], w.Name):
                parts[-1] = self.call(parts[-1].text, item)
            elif isinstance(item, w.Numeral) and parts and isinstance(parts[-1], w.Numeral):
                raise Refusal(
                    f"two numbers stand side by side ({parts[-1].text} {item.text}); put a sign between"
                )
            else:
                parts.append(_operand(item))
        return _Adjacent(parts)

    def product(self, first: Any, *rest: Any) -> Expr:
        crossed: list[Expr] = []
        run = list(first.parts) if isinstance(first, _Adjacent) else [_operand(first)]
        for sign, item in zip(rest[::2], rest[1::2], strict=True):
            parts = item.parts if isinstance(item, _Adjacent) else [_operand(item)]
            if sign == "/":
                run = [w.Ratio(w.factors(run), parts[0]), *parts[1:]]
            elif sign == "×":
                crossed.append(w.factors(run))
                run = list(parts)
            else:
                run += parts
        return w.times([*crossed, w.factors(run)])

    def sum(self, first: Any, *rest: Any) -> Expr:
        return w.Terms(_operand(first), *map(self.sign, rest[::2], rest[1::2]))

    def relation(self, *items: Any) -> Expr:
        sides = [_node(item) for item in items[::2]]
        links = [w.Relation(str(sign), *sides[i : i + 2]) for i, sign in enumerate(items[1::2])]
        return links[0] if len(links) == 1 else w.Call("and", *links)


class _Pretokenised(Lexer):
    def __init__(self, configuration: Any) -> None:
        pass

    def lex(self, given: Any) -> Iterator[Token]:  # type: ignore[override]
        return iter(given)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer=_Pretokenised, transformer=_Builder())


def _depth(node: Basic) -> int:
    level, depth = [node], 0
    while level:
        level, depth = [part for item in level for part in item.args], depth + 1
    return depth


def parse_tokens(given: list[Token], text: str = "") -> Expr:
    """The formula that the tokens spell; `text` is quoted in a refusal."""
    try:
        formula = _node(_parser().parse(given))
    except UnexpectedToken as error:
        shown = text.strip() if len(text) < 70 else text.strip()[:60] + "..."
        if error.token.type == "$END":
            quoted = f" '{shown}'" if shown else ""
            raise Refusal(f"the formula{quoted} ends too soon; check its brackets and signs") from None
        place = f" in '{shown}'" if shown else ""
        raise Refusal(f"'{error.token}' is out of place{place}; check the brackets and signs") from None
    except RecursionError:
        formula = None
    if formula is None or _depth(formula) > 2 * DEEPEST_NESTING:
        raise Refusal(f"the formula is nested too deeply: the limit is {DEEPEST_NESTING} levels")
    return formula


def parse(
    text: str, is_function: IsFunction = lambda name, touching: False, names: Container[str] = ()
) -> Expr:
    """The formula as typed. `p(1 - p)` is a product unless `is_function` claims `p`."""
    return parse_tokens(list(tokens(text, is_function, names)), text)


_template = lru_cache(maxsize=2_000)(parse)


def form(template: str, /, **parts: Any) -> Expr:
    """A written formula from our own template: `form("1 - (1 - p)^n", p=p, n=3)`.

    It prints in the template's order. `×` always prints; `*` and a space do so only between numbers.
    """

    def filled(node: Basic) -> Basic | None:
        if not isinstance(node, w.Name):
            return None
        return w.as_sympy(parts[node.text]) if node.text in parts else CONSTANTS[node.text]

    return w.rewrite(_template(template), filled)
