"""Formulas as plain text with explicit `*` and `^`, which the grammar reads back."""

import math
from typing import Any

import sympy
from sympy import Basic

from reliexam.formula.print.arrange import arrange
from reliexam.formula.tree import written as w
from reliexam.formula.tree.written import Binding

_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!="}


def _at_least(node: Basic, binding: Binding) -> str:
    text, own = _printed(node)
    return text if own >= binding else f"({text})"


def _listed(parts: tuple[Basic, ...]) -> str:
    return ", ".join(_printed(part)[0] for part in parts)


def number_text(number: sympy.Expr) -> str:
    """As a double prints, also for a number beyond the range of doubles."""
    double = float(number)
    return repr(double) if 1e-300 < abs(double) < math.inf or number == 0 else str(number.evalf(17))


def _printed(node: Basic) -> tuple[str, Binding]:
    match node:
        case w.Numeral() if node.text.endswith("%"):
            return f"{node.text[:-1]}/100", Binding.PRODUCT
        case w.Numeral() | w.Name() | w.Quoted():
            return node.text, Binding.ATOM
        case w.Rounded():
            return number_text(node.args[0]), Binding.ATOM
        case w.Label():
            return _printed(arrange(node.meaning))
        case w.Foreign():
            return _printed(node.args[0])
        case w.Terms():
            rest = (f" {sign} {_at_least(p, Binding.PRODUCT)}" for sign, p in map(w.signed, node.args[1:]))
            return _printed(node.args[0])[0] + "".join(rest), Binding.SUM
        case w.Minus():
            return "-" + _at_least(node.args[0], Binding.PRODUCT), Binding.SUM
        case w.Factors() | w.Times():
            return "*".join(_at_least(part, Binding.PRODUCT) for part in node.args), Binding.PRODUCT
        case w.Ratio():
            top, bottom = node.args
            return f"{_at_least(top, Binding.PRODUCT)}/{_at_least(bottom, Binding.POWER)}", Binding.PRODUCT
        case w.Power():
            return "^".join(_at_least(part, Binding.ATOM) for part in node.args), Binding.POWER
        case w.Call():
            return f"{node.text}({_listed(node.operands)})", Binding.ATOM
        case w.Keyword():
            return f"{node.text}={_listed(node.operands)}", Binding.SUM
        case w.Relation():
            sign = _SIGNS.get(node.text, node.text)
            return f" {sign} ".join(_printed(part)[0] for part in node.operands), Binding.SUM
        case w.Items():
            return f"[{_listed(node.operands)}]", Binding.ATOM
        case w.Grid():
            return f"[{_listed(node.args)}]", Binding.ATOM
        case w.Cases():
            return f"piecewise({_listed(node.args)})", Binding.ATOM
        case sympy.Symbol():
            return node.name, Binding.ATOM
    return {sympy.E: "exp(1)", sympy.true: "otherwise"}.get(node, str(node)), Binding.ATOM


def plain(formula: Any) -> str:
    return _printed(arrange(formula))[0]
