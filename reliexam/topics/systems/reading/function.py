"""`structure_function`: arithmetic in the components' states, which must turn out 0 or 1, and monotone."""

import operator
import re
from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from sympy import Basic, Expr

from reliexam.errors import Refusal
from reliexam.formula import parse, symbol, value
from reliexam.formula.tree import written as w
from reliexam.topics.systems.logic.bdd import Bdd, BddBuilder
from reliexam.topics.systems.names import component_name, subscripts

MOST_VALUES = 1_000  # that a part of the formula may take
LARGEST_VALUE = 10**30
HIGHEST_POWER = 100

# A name ends where the next state begins, so that X_1X_2 is a product.
_STATE = re.compile(
    r"""(?<![A-Za-z]{2})([Xx])(?:_?\{([^{}]+)\}|_?"([^"]+)"|_?'([^']+)'|_(\w+?)(?=\1[_0-9]|\W|$)|([0-9]+))"""
)
_HEAD = re.compile(r"^\s*\\?(?:phi|varphi|[φϕΦ])\s*(?:\([^=]*\))?\s*=", re.IGNORECASE)
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")

Cases = dict[Fraction, int]  # each value that a formula takes, with the function that says where


def _parsed(text: str) -> tuple[Expr, dict[str, str]]:
    """The formula, and the component that each name in it stands for."""
    numbers: dict[str, int] = {}

    def numbered(found: re.Match[str]) -> str:
        name = component_name(next(filter(None, found.groups()[1:])))
        return f" X_{numbers.setdefault(name, len(numbers))} "

    bare = _HEAD.sub("", text).translate(_LOWERED)
    try:
        formula = parse(_STATE.sub(numbered, bare))
    except Refusal:
        parse(bare)  # so that the message quotes what was typed
        raise Refusal("the structure function cannot be read; check its brackets and signs") from None
    names = {f"X_{number}": name for name, number in numbers.items()}
    for part in w.visible(formula):
        if isinstance(part, w.Name) and part.text not in names:
            raise Refusal(f"'{part.text}' is not a component's state; write X_{part.text}, as in X_1 X_2")
    return formula, names


class _Interpreter:
    def __init__(self, names: dict[str, str]) -> None:
        self.names = names
        self.builder = BddBuilder(list(names.values()))

    def combined(self, operation: Callable[[Fraction, Fraction], Fraction], *operands: Cases) -> Cases:
        def pair(left: Cases, right: Cases) -> Cases:
            cases: Cases = {}
            for a, where_a in left.items():
                for b, where_b in right.items():
                    if both := self.builder.choice(where_a, where_b, 0):
                        result = operation(a, b)
                        cases[result] = self.builder.choice(both, 1, cases.get(result, 0))
            if len(cases) > MOST_VALUES or any(
                max(abs(x.numerator), x.denominator) > LARGEST_VALUE for x in cases
            ):
                raise Refusal("this is no structure function: it must be 0 or 1 whatever the states are")
            return cases

        return reduce(pair, operands)

    def cases(self, node: Basic) -> Cases:
        match node:
            case w.Numeral():
                return {Fraction(*map(int, value(node).as_numer_denom())): 1}
            case w.Name():
                level = self.builder.levels[self.names[node.text]]
                return {
                    Fraction(0): self.builder.node(level, 1, 0),
                    Fraction(1): self.builder.node(level, 0, 1),
                }
            case w.Minus():
                return {-x: where for x, where in self.cases(node.args[0]).items()}
            case w.Terms():
                return self.combined(operator.add, *map(self.cases, node.args))
            case w.Factors() | w.Times():
                return self.combined(operator.mul, *map(self.cases, node.args[::-1]))
            case w.Call() if node.text in ("min", "max") and node.operands:
                return self.combined(min if node.text == "min" else max, *map(self.cases, node.operands))
            case w.Power() if isinstance(node.args[1], w.Numeral) and value(node.args[1]) in range(
                HIGHEST_POWER
            ):
                return self.combined(operator.pow, *map(self.cases, node.args))
        raise Refusal(
            "a structure function is made of states such as X_1, with +, -, ×, whole powers, min and max"
        )


def _example(function: Bdd, without: str = "") -> str:
    """In words, some states in which the function is 1."""
    working = function.example()
    others = "all the others have" if working or without else "all components have"
    return (
        f"{', '.join(working)} work{'s' * (len(working) == 1)} and " if working else ""
    ) + f"{others} failed"


def _with_states_exchanged(builder: BddBuilder, function: Bdd, name: str) -> int:
    own = function.names.index(name)
    return function.fold(
        0, 1, lambda i, low, high: builder.node(i, high, low) if i == own else builder.node(i, low, high)
    )


def _check_monotone(function: Bdd) -> None:
    builder = BddBuilder(function.names)
    whole = function.fold(0, 1, builder.node)
    if not any(builder.choice(high, 0, low) for _, low, high in builder.nodes[2:]):
        return
    for name in function.names:
        flipped = _with_states_exchanged(builder, function, name)
        if harmed := builder.choice(builder.of(name), 0, builder.choice(flipped, 0, whole)):
            raise Refusal(
                f"the system is not coherent: when {_example(builder.finish(harmed), name)}, repairing {name}"
                " would stop it; a structure function must not decrease in any state"
            )


def read_function(text: str) -> tuple[Bdd, Expr]:
    """The function, and its formula as written, in the symbols X_i."""
    formula, names = _parsed(text)
    interpreter = _Interpreter(names)
    cases = interpreter.cases(formula)
    for number, where in cases.items():
        if number not in (0, 1):
            states = _example(interpreter.builder.finish(where))
            raise Refusal(f"a structure function is 0 or 1, but this one is {number} when {states}")
    if len(cases) == 1:
        raise Refusal(f"the system is not coherent: its structure function is always {next(iter(cases))}")
    function = interpreter.builder.finish(cases[Fraction(1)])
    _check_monotone(function)
    indices = subscripts(function.names)
    states_by_name = {w.Name(key): symbol(f"X_{indices[name]}", "indicator") for key, name in names.items()}
    return function, w.rewrite(formula, states_by_name.get)
