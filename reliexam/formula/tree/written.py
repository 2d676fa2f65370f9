"""Formulas as they are written: sympy objects that keep their order and never simplify themselves.

`values.value` gives the ordinary sympy expression that one stands for, and `latex.latex` prints it.
Written nodes and ordinary expressions nest freely in each other.
"""

from collections.abc import Callable, Iterable
from enum import IntEnum
from fractions import Fraction
from typing import Any

import sympy
from sympy import Basic, Expr
from sympy.core.symbol import Str


class Binding(IntEnum):
    """How tightly a printed formula holds together, which decides its brackets."""

    SUM = 0
    OPERATOR = 1  # an integral, a limit or a big sum: it swallows what follows it
    PRODUCT = 2
    POWER = 3
    ATOM = 4


def as_sympy(item: Any) -> Basic:
    """Python's numbers and lists as sympy objects; text is never interpreted."""
    match item:
        case Basic():
            return item
        case str():
            return Str(item)
        case list() | tuple():
            return Items("[", *item)
        case sympy.MatrixBase():
            return sympy.ImmutableMatrix(item)
        case Fraction():
            return sympy.Rational(item.numerator, item.denominator)
        case _ if hasattr(item, "__index__") or item == 0:
            return sympy.Integer(int(item))
        case _ if hasattr(item, "_mpf_"):
            return sympy.Float(item, 30)
    return sympy.Float(float(item))


class Written(Expr):
    is_commutative = True
    is_number = False

    def __new__(cls, *arguments: Any) -> Any:
        return Expr.__new__(cls, *map(as_sympy, arguments))


class Tagged(Written):
    """A node whose first argument is text."""

    @property
    def text(self) -> str:
        return self.args[0].name

    @property
    def operands(self) -> tuple[Expr, ...]:
        return self.args[1:]


class Numeral(Tagged):
    """An exact number, as typed: `0.950`, `2e-6`, `5%`."""


class Name(Tagged):
    """A name that has been read and not yet looked up."""


class Quoted(Tagged):
    """Text in quotes, such as a state's name."""


class Call(Tagged):
    """`Call("exp", x)`: a function of `functions.FUNCTIONS`, or a query."""


class Keyword(Tagged):
    """A named argument, `t=100`."""


class Items(Tagged):
    """A list, an interval or a set; the text is its opening bracket."""


class Relation(Tagged):
    """`Relation("≤", a, b)`."""


class Rounded(Written):
    """`Rounded(number, digits)` prints that many significant digits and keeps the full value."""


class Terms(Written):
    """A sum; a subtracted term is a `Minus`."""


class Minus(Written):
    """The negative of its argument."""


class Factors(Written):
    """A product, with a multiplication sign only where one is needed."""


class Times(Written):
    """A product, with a multiplication sign between all factors."""


class Ratio(Written):
    """A fraction."""


class Power(Written):
    """A base and its exponent."""


class Grid(Written):
    """A matrix, whose arguments are its rows as lists."""


class Cases(Written):
    """A formula in pieces, whose arguments are `[value, condition]` lists."""


class Label(Tagged):
    """Notation that has a value, such as `R_T(t)` or `E[\\phi(X)]`; the text is LaTeX.

    Without a value it can only take part in definitions.
    """

    def __new__(cls, latex: Any, meaning: Any = None, binding: Any = Binding.ATOM) -> Any:
        return super().__new__(cls, latex, UNDEFINED if meaning is None else meaning, binding)

    @property
    def meaning(self) -> Expr:
        return self.args[1]

    @property
    def binding(self) -> Binding:
        return Binding(int(self.args[2]))


class Foreign(Written):
    """`Foreign(call, expression)`: a sympy function outside the grammar, printed as a plain call."""


UNDEFINED = sympy.Dummy("undefined")


def _joined(kind: type[Written], parts: Iterable[Any], empty: int) -> Expr:
    listed = list(parts)
    if len(listed) > 1:
        return kind(*listed)
    return as_sympy(listed[0] if listed else empty)


def terms(parts: Iterable[Any]) -> Expr:
    """The sum of any number of parts, in their order."""
    return _joined(Terms, parts, 0)


def factors(parts: Iterable[Any]) -> Expr:
    """The product of any number of parts, side by side."""
    return _joined(Factors, parts, 1)


def times(parts: Iterable[Any]) -> Expr:
    """The product of any number of parts, with × between them."""
    return _joined(Times, parts, 1)


def power(base: Any, exponent: Any) -> Expr:
    """A power, leaving out an exponent of 1."""
    return as_sympy(base) if exponent == 1 else Power(base, exponent)


def signed(term: Basic) -> tuple[str, Basic]:
    """A term's sign, and what follows it."""
    return ("-", term.args[0]) if isinstance(term, Minus) else ("+", term)


def is_call(part: Any, *names: str) -> bool:
    return isinstance(part, Call) and part.text in names


def as_equation(part: Basic) -> Basic:
    """The grammar takes `b = 1` inside a call for a named argument."""
    return Relation("=", Name(part.text), *part.operands) if isinstance(part, Keyword) else part


def rewrite(node: Basic, change: Callable[[Basic], Basic | None]) -> Basic:
    """The formula with each outermost part replaced for which `change` offers something."""
    replacement = change(node)
    if replacement is not None:
        return replacement
    if not isinstance(node, Written) or isinstance(node, Label | Rounded | Foreign):
        return node
    return node.func(*(rewrite(argument, change) for argument in node.args))


def visible(node: Basic) -> Iterable[Basic]:
    """The node and all of its parts that are printed, outermost first."""
    yield node
    if isinstance(node, Written) and not isinstance(node, Label | Rounded | Foreign):
        for argument in node.operands if isinstance(node, Tagged) else node.args:
            yield from visible(argument)


def size(node: Basic) -> int:
    """How many parts are printed."""
    return sum(1 for _ in visible(node))
