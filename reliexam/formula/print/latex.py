"""Written formulas as LaTeX, with no more brackets and signs than a reader needs."""

import re
from functools import lru_cache
from typing import Any

import sympy
from sympy import Basic

from reliexam.formula.print.arrange import arrange
from reliexam.formula.print.names import name_latex, text_latex
from reliexam.formula.print.numbers import rounded_text
from reliexam.formula.tree import written as w
from reliexam.formula.tree.functions import BINDERS, FUNCTIONS
from reliexam.formula.tree.written import Binding

SIGNS = {"=": "=", "≈": r"\approx", "≠": r"\neq", "<": "<", "≤": r"\leq", ">": ">", "≥": r"\geq"}
_CONSTANTS = {
    sympy.pi: r"\pi", sympy.E: "e", sympy.oo: r"\infty", sympy.true: r"\text{otherwise}",
    sympy.EulerGamma: r"\gamma", sympy.nan: r"\text{undefined}", sympy.zoo: r"\text{undefined}",
}  # fmt: skip
_TALL = re.compile(r"\\(frac|binom|int|sum|prod|begin)|\^\{[^{}]*\^")
_CLOSING = {"(": ")", "[": "]", r"\{": r"\}"}

Printed = tuple[str, Binding]


def bracketed(text: str, opening: str | None = None) -> str:
    """In brackets of the right height: square ones around round ones, unless the kind is given."""
    if opening is None:
        outer = re.sub(r"[_^]\{[^{}]*\}", "", text)
        opening = "[" if "(" in outer and "[" not in outer else "("
    if _TALL.search(text):
        return rf"\left{opening}{text}\right{_CLOSING[opening]}"
    return f"{opening}{text}{_CLOSING[opening]}"


def _number(text: str) -> Printed:
    mantissa, _, exponent = text.lower().replace("%", r"\%").partition("e")
    if not exponent:
        return mantissa, Binding.ATOM
    if mantissa == "1":
        return f"10^{{{int(exponent)}}}", Binding.POWER
    return rf"{mantissa} \times 10^{{{int(exponent)}}}", Binding.PRODUCT


def _gap(left: Basic, left_text: str, right: Basic, right_text: str) -> str:
    """What stands between two factors: a cross between numbers, a thin space beside words, or nothing."""
    is_number = isinstance(left, w.Numeral | w.Rounded)
    only_numbers = not any(part.free_symbols or part.has(w.Name, w.Label) for part in (left, right))
    is_coefficient = (left_text.isdigit() and left_text not in "01") or (
        is_number and right_text.startswith(("e^", r"\ln", r"\sqrt"))
    )
    has_exponent = is_number and "^" in left_text
    if has_exponent and (right.is_Symbol or (isinstance(right, w.Power) and right.args[0].is_Symbol)):
        return r"\,"  # 2 × 10⁻⁵ t
    if re.match(r"[\d.]|\\frac", right_text) or has_exponent:
        return r" \times "
    if only_numbers and not is_coefficient and left_text[-1] + right_text[0] != ")(":
        return r" \times "
    worded = re.search(r"\\(mathrm|text)\{[^{}]*\}$", left_text) or right_text.startswith(
        (r"\mathrm", r"\text")
    )
    return r"\," if worded or (right_text.startswith("e^") and not is_number) else " "


def _is_short_ratio(node: Basic) -> bool:
    """Inside another fraction, √π/2 takes a slash."""
    return isinstance(node, w.Ratio) and w.size(node) <= 4


class _Printer:
    """`small` is for exponents and limits, where a fraction takes a slash."""

    def __init__(self, small: bool = False) -> None:
        self.small = small

    def text(self, node: Basic) -> str:
        return self.printed(node)[0]

    def at_least(self, node: Basic, binding: Binding) -> str:
        text, own = self.printed(node)
        return text if own >= binding else bracketed(text)

    def printed(self, node: Basic) -> Printed:
        match node:
            case w.Numeral():
                return _number(node.text)
            case w.Rounded():
                return _number(rounded_text(node.args[0], int(node.args[1])))
            case w.Label():
                return node.text, node.binding
            case w.Foreign():
                return self.printed(node.args[0])
            case w.Name():
                return name_latex(node.text), Binding.ATOM
            case sympy.Symbol():
                return name_latex(node.name), Binding.ATOM
            case w.Terms():
                return self.terms(node.args), Binding.SUM
            case w.Minus():
                return "-" + self.at_least(node.args[0], Binding.OPERATOR), Binding.SUM
            case w.Factors() | w.Times():
                return self.factors(node)
            case w.Ratio():
                return self.ratio(*node.args)
            case w.Power():
                return self.power(*node.args)
            case w.Call():
                return self.call(node.text, node.operands)
            case w.Written():
                return self.structure(node), Binding.ATOM
        return _CONSTANTS.get(node) or text_latex(str(node)), Binding.ATOM

    def terms(self, parts: tuple[Basic, ...]) -> str:
        text = self.text(parts[0])
        for part in parts[1:]:
            sign, term = w.signed(part)
            text += f" {sign} {self.at_least(term, Binding.OPERATOR)}"
        return text

    def factors(self, node: Basic) -> Printed:
        first, *others = node.args
        if isinstance(first, w.Minus):
            return self.printed(w.Minus(node.func(first.args[0], *others)))
        pieces = [self.printed(part) for part in node.args]
        swallows = pieces[-1][1] == Binding.OPERATOR
        texts = [text if own >= Binding.PRODUCT else bracketed(text) for text, own in pieces]
        if swallows:
            texts[-1] = pieces[-1][0]
        if self.small and isinstance(first, w.Ratio):
            texts[0] = bracketed(texts[0])
        text = texts[0]
        for i, part in enumerate(others):
            sign = (
                r" \times " if isinstance(node, w.Times) else _gap(node.args[i], texts[i], part, texts[i + 1])
            )
            text += sign + texts[i + 1]
        return text, Binding.OPERATOR if swallows else Binding.PRODUCT

    def ratio(self, top: Basic, bottom: Basic) -> Printed:
        if isinstance(top, w.Minus) and not isinstance(bottom, w.Minus):
            return self.printed(w.Minus(w.Ratio(top.args[0], bottom)))
        if self.small:
            above = self.at_least(top, Binding.PRODUCT)
            return f"{above}/{self.at_least(bottom, Binding.POWER)}", Binding.PRODUCT
        above, below = (
            _SMALL.text(side) if _is_short_ratio(side) else self.text(side) for side in (top, bottom)
        )
        return rf"\frac{{{above}}}{{{below}}}", Binding.PRODUCT

    def power(self, base: Basic, exponent: Basic) -> Printed:
        if base is sympy.E:
            return self.call("exp", (exponent,))
        text = self.at_least(base, Binding.ATOM)
        applied = isinstance(base, w.Call | w.Label) and base.text not in ("abs", "binomial")
        if (
            applied and re.search(r"[)\]!]$|^\\sqrt", text) and self.printed(base)[1] == Binding.ATOM
        ) or re.search(r"\^(\{[^{}]*\}|.)(_\{[^{}]*\}|_.)?$", text):
            text = bracketed(text)
        return f"{text}^{{{_SMALL.text(exponent)}}}", Binding.POWER

    def call(self, name: str, parts: tuple[Basic, ...]) -> Printed:
        if name in (*BINDERS, "derivative"):
            return self.operator(name, *parts)
        if name == "exp" and len(parts) == 1:
            exponent = _SMALL.text(parts[0])
            if len(re.sub(r"\\[a-z]+|[{} ]", "", exponent)) < 26 and not re.search(
                r"\\int|\\sum|\\right\]_|e\^", exponent
            ):
                return f"e^{{{exponent}}}", Binding.POWER
            return r"\exp" + bracketed(self.text(parts[0])), Binding.ATOM
        if name == "factorial":
            return self.at_least(parts[0], Binding.ATOM) + "!", Binding.POWER
        texts = [self.text(part) for part in parts]
        if name in ("min", "max"):
            return f"\\{name}" + bracketed(", ".join(texts), r"\{"), Binding.ATOM
        if name in ("and", "or"):
            return rf"\text{{ {name} }}".join(texts), Binding.SUM
        function = FUNCTIONS.get(name)
        if function is None or len(parts) not in function.arguments:
            return name_latex(name) + bracketed(", ".join(texts), "("), Binding.ATOM

        def argument(found: re.Match[str]) -> str:
            if found[1] == "(":
                return bracketed(texts[0], "(")
            return _SMALL.text(parts[int(found[1])]) if function.pattern[0] == "F" else texts[int(found[1])]

        return re.sub(r"#([(\d])", argument, function.pattern), Binding.ATOM

    def operator(self, name: str, body: Basic, variable: Basic, *ends: Basic) -> Printed:
        x, limits = self.text(variable), [_SMALL.text(end) for end in ends]
        inner = self.at_least(body, Binding.OPERATOR)
        span = f"_{{{limits[0]}}}^{{{limits[1]}}}" if len(limits) == 2 else ""
        match name:
            case "integral":
                return rf"\int{span} {inner}\,d{x}", Binding.OPERATOR
            case "between":
                return rf"\left[{self.text(body)}\right]{span}", Binding.POWER
            case "limit":
                return rf"\lim_{{{x} \to {limits[0]}}} {inner}", Binding.OPERATOR
            case "derivative":
                return rf"\frac{{d}}{{d{x}}} {self.at_least(body, Binding.POWER)}", Binding.OPERATOR
        sign = r"\sum" if name == "sum" else r"\prod"
        return f"{sign}_{{{x}={limits[0]}}}^{{{limits[1]}}} {inner}", Binding.OPERATOR

    def structure(self, node: Basic) -> str:
        match node:
            case w.Items():
                opening = r"\{" if node.text == "{" else node.text
                return bracketed(r",\ ".join(map(self.text, node.operands)), opening)
            case w.Relation():
                return f" {SIGNS[node.text]} ".join(map(self.text, node.operands))
            case w.Keyword():
                return f"{name_latex(node.text)} = {self.text(node.operands[0])}"
            case w.Grid() | w.Cases():
                kind, comma = ("bmatrix", "") if isinstance(node, w.Grid) else ("cases", ",")
                printer = _SMALL if kind == "bmatrix" else self
                rows = (f"{comma} & ".join(map(printer.text, row.operands)) for row in node.args)
                return rf"\begin{{{kind}}} " + r" \\ ".join(rows) + rf" \end{{{kind}}}"
        return text_latex(node.text)


_SMALL = _Printer(small=True)


@lru_cache(maxsize=20_000, typed=True)
def _text(written: Basic, small: bool) -> str:
    return _Printer(small).text(written)


def latex(formula: Any, small: bool = False) -> str:
    """The formula as LaTeX. With `small`, fractions take a slash, as in running text."""
    return _text(arrange(formula), small)


def elided(formula: w.Written, first: int = 3, longest: int = 6) -> sympy.Expr:
    """A long written sum, product or list with its middle left out. It keeps its full value."""
    tag, parts = (formula.args[:1], formula.operands) if isinstance(formula, w.Tagged) else ((), formula.args)
    if not isinstance(formula, w.Terms | w.Factors | w.Times | w.Items | w.Call) or len(parts) <= longest:
        return formula
    dots = w.Label(r"\ldots" if tag else r"\cdots")
    text, binding = _Printer().printed(arrange(formula.func(*tag, *parts[:first], dots, parts[-1])))
    return w.Label(text, formula, binding)
