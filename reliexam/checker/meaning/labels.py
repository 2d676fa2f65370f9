"""What a formula's text alone tells: which parts are labels, their keys, and the indices in their names."""

import re
from collections.abc import Sequence

from sympy import Basic

from reliexam.formula import plain
from reliexam.formula.read.parse import CONSTANTS, TypedLabel
from reliexam.formula.read.typed.labels import canonical
from reliexam.formula.tree import written as w
from reliexam.formula.tree.functions import FUNCTIONS

BINDERS = (
    "integral",
    "antiderivative",
    "limit",
    "left_limit",
    "between",
    "at",
    "derivative",
    "sum",
    "product",
)
BUILT_IN = (*FUNCTIONS, *BINDERS, "matrix", "row", "set", "cases", "and")


def key_of(written: Basic) -> str:
    """The text by which a name, a label or a piece of notation is looked up."""
    match written:
        case TypedLabel():
            return written.key
        case w.Name() | w.Numeral():
            return written.text
        case w.Call():
            return f"{written.text}({','.join(map(key_of, written.operands))})"
    return as_plain(written)


def as_plain(written: Basic) -> str:
    return plain(w.rewrite(written, lambda part: w.Name(part.key) if isinstance(part, TypedLabel) else None))


def is_label(written: Basic) -> bool:
    if isinstance(written, w.Name):
        return written.text not in CONSTANTS
    return isinstance(written, TypedLabel) or (isinstance(written, w.Call) and written.text not in BUILT_IN)


def whole_number(text: str) -> int | None:
    terms = re.findall(r"[-+]?\d{1,6}", text)
    return sum(map(int, terms)) if terms and "".join(terms) == text else None


def _indexed(name: str, index: str, number: int) -> str:
    """`p_i` is `p_3` when i is 3, and `t_(i-1)` is `t_(2)`."""
    base, mark, lowered = name.partition("_")

    def counted(found: re.Match[str]) -> str:
        return str(whole_number(found[0].replace(index, str(number))))

    return base + mark + re.sub(rf"(?<![A-Za-z]){re.escape(index)}(?![A-Za-z])([-+]\d+)?", counted, lowered)


def renamed(written: Basic, index: str, number: int) -> Basic:
    def change(part: Basic) -> Basic | None:
        if isinstance(part, w.Name):
            return (
                w.Numeral(str(number)) if part.text == index else w.Name(_indexed(part.text, index, number))
            )
        if isinstance(part, w.Call) and is_label(part):
            return w.Call(
                _indexed(part.text, index, number), *(renamed(p, index, number) for p in part.operands)
            )
        return None

    return w.rewrite(written, change)


def scientific(node: Basic) -> str | None:
    """`2 × 10^-7` is one decimal."""
    match node.args:
        case (
            w.Numeral() as digits,
            w.Power(args=(w.Numeral(text="10"), w.Minus(args=(w.Numeral() as power,)))),
        ):
            if power.text.isdigit() and len(power.text) < 4 and digits.text.replace(".", "").isdigit():
                return f"{digits.text}e-{power.text}"
    return None


def variable_of(body: Basic, ends: Sequence[Basic]) -> str:
    """The variable of `[F]_a^b`: one of the usual ones, and not one that the limits are made of."""
    names = {canonical(name.text) for name in body.atoms(w.Name)} - set(CONSTANTS)
    names = names - {name.text for end in ends for name in end.atoms(w.Name)} or names
    return next(
        (name for name in ("u", "x", "s", "y", "t", "tau", "v", "z", "lambda") if name in names),
        min(names, default="t"),
    )
