"""The look-ups in a line of working, and their entries for specs with `tables: true`."""

from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.derivation import rules
from reliexam.derivation.chain import Chain
from reliexam.formula import number, unknowns, value
from reliexam.formula.print.numbers import to_places
from reliexam.formula.tree import written as w
from reliexam.formula.tree.functions import FUNCTIONS
from reliexam.probability.tables import TABULATED, USUAL_TABLE

_TABULATED = {name: f.meaning for name, f in FUNCTIONS.items() if f.meaning in TABULATED}


def tabulated_calls(formula: Basic) -> list[w.Call]:
    """The innermost calls of tabulated functions whose arguments are all numbers."""

    def is_ready(part: Basic) -> bool:
        return isinstance(part, w.Call) and part.text in _TABULATED and not unknowns(value(part))

    calls = dict.fromkeys(filter(is_ready, w.visible(formula)))
    return [call for call in calls if sum(map(is_ready, w.visible(call))) == 1]


def at_places(formula: Any, places: int) -> Expr:
    """A number rounded as a table's heading or entry is; the rounded value is exact from here on."""
    rounded = to_places(value(formula), places)
    numeral = w.Numeral(f"{abs(rounded):f}")
    return w.Minus(numeral) if rounded < 0 else numeral


def table_entry(call: w.Call) -> Expr:
    """The entry for a call whose argument, for Φ, is already rounded to two decimals."""
    if value(call) in (sympy.S.Zero, sympy.S.One):
        return value(call)
    return at_places(call, *USUAL_TABLE.places(_TABULATED[call.text], number(call.operands[0]), value(call)))


def read_from_tables(chain: Chain) -> None:
    chain.rounds({call: table_entry(call) for call in tabulated_calls(chain.line)}, rules.TABLE)
