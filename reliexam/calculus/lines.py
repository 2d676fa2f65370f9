"""What all the moves do to a chain: find the calls in its last line, replace them, and tidy the end."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import Any

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus.simplify import length, simplified
from reliexam.derivation import Chain, Rule, listed, rule
from reliexam.derivation.conclude import substitution_rule
from reliexam.derivation.rules import SEVERAL_MOVES
from reliexam.formula import Known, arrange, elided, latex, plain, substituted, symbol, unknowns, value
from reliexam.formula.tree import written as w

FORMULA_PUT_IN = rule("written_out", "the formula written out")
LONGEST_OVER = 16  # characters over a relation sign
LONGEST_SUM = 10  # terms that are printed in full
LONGEST_ANSWER = 32
DOTS = r"\cdots"

Conditions = tuple[Basic, ...]


def _strict(condition: Basic) -> Basic:
    # One point more or less changes no integral, and strict inequalities prove signs.
    return condition.replace(sympy.Le, sympy.Lt).replace(sympy.Ge, sympy.Gt)


def _calls(node: Basic, name: str, assume: Conditions) -> Iterator[tuple[w.Call, Conditions]]:
    if isinstance(node, w.Cases):
        for row in node.args:
            piece, test = row.operands
            if not isinstance(test, w.Relation):
                yield from _calls(piece, name, assume)
                continue
            yield from _calls(piece, name, (*assume, _strict(value(test))))
            assume = (*assume, _strict(value(test).negated))
    elif isinstance(node, w.Written) and not isinstance(node, w.Label | w.Rounded | w.Foreign):
        for part in node.args:
            yield from _calls(part, name, assume)
        if w.is_call(node, name):
            yield node, assume


def innermost(chain: Chain, name: str, done: Container[Basic] = ()) -> dict[w.Call, Conditions]:
    """The calls that hold no other call still to be done, each with the conditions where it stands."""
    calls = {call: assume for call, assume in _calls(chain.line, name, chain.assume) if call not in done}
    return {c: a for c, a in calls.items() if not any(p in calls for p in w.visible(c.operands[0]))}


def spliced(line: Basic, replacements: Mapping[Any, Basic]) -> Basic:
    """The line with parts replaced. A sum in a sum needs no brackets, and two minus signs cancel."""

    def change(part: Basic) -> Basic | None:
        if part in replacements:
            return replacements[part]
        if isinstance(part, w.Minus) and isinstance(inner := replacements.get(part.args[0]), w.Minus):
            return inner.args[0]
        if isinstance(part, w.Terms):
            return flat_sum(w.rewrite(term, change) for term in part.args)
        return None

    return w.rewrite(line, change)


def flat_sum(parts: Iterable[Basic]) -> Expr:
    return w.terms(term for part in parts for term in (part.args if isinstance(part, w.Terms) else [part]))


def scaled(constant: Expr, *parts: Expr) -> Expr:
    """A constant times written factors, with its sign in front."""
    negative = constant.could_extract_minus_sign() and not constant.is_Add
    size = -constant if negative else constant
    product = w.factors([size, *parts] if size != 1 or not parts else parts)
    return w.Minus(product) if negative else product


def in_reading_order(total: Expr) -> list[Expr]:
    return [value(term) for term in arrange(total).args] if total.is_Add else [total]


def short(formula: Any) -> Expr:
    """The formula as written, with the middle of each long sum left out."""

    def change(part: Basic) -> Basic | None:
        is_long = isinstance(part, w.Terms) and len(part.args) > LONGEST_SUM
        return elided(part, longest=LONGEST_SUM) if is_long else None

    return w.rewrite(arrange(formula), change)


def is_elided(part: Basic) -> bool:
    return isinstance(part, w.Label) and DOTS in part.text


def opened(formula: Basic, variable: Basic) -> Basic:
    """The formula with each label that hides the variable, such as R(t), written out."""

    def change(part: Basic) -> Basic | None:
        if isinstance(part, w.Label) and part.has(variable) and not is_elided(part):
            return short(w.rewrite(arrange(part.meaning), change))
        return None

    return w.rewrite(formula, change)


def open_labels(chain: Chain, name: str) -> None:
    """Add a line in which the calls show the formulas that they work on."""

    def change(part: Basic) -> Basic | None:
        if w.is_call(part, name):
            return w.Call(name, opened(*part.operands[:2]), *part.operands[1:])
        return None

    chain.by_theorem(w.rewrite(chain.line, change), FORMULA_PUT_IN)


def put_values_in(chain: Chain) -> None:
    """Add a line with the numbers of the known symbols, for a method that needs numbers."""
    if knowns := chain.line.atoms(Known):
        chain.by_theorem(short(substituted(chain.line)), substitution_rule(knowns))


def tidy(chain: Chain) -> None:
    """Add the simplified line, if that is shorter than the last."""
    if chain.line.has(w.UNDEFINED):
        return
    simple = simplified(chain.value)
    if isinstance(chain.line, w.Terms) and simple.is_Mul and _is_plain_polynomial(chain.value):
        simple = chain.value
    hidden = any(map(is_elided, w.visible(chain.line)))
    regrouped = simple.atoms(sympy.gamma) != chain.value.atoms(sympy.gamma)
    if hidden and len(sympy.Add.make_args(simple)) > LONGEST_SUM:
        if not unknowns(simple):
            put_values_in(chain)
        elif len(simple.args) <= LONGEST_ANSWER:
            chain.equals(simple)
    elif hidden or length(simple) < length(chain.line) or _is_untidy(chain.line) or regrouped:
        chain.equals(short(simple))


def _is_plain_polynomial(total: Expr) -> bool:
    """Whether it is a polynomial in one symbol, multiplied out, which factors would not improve."""
    return (
        len(total.free_symbols) == 1
        and total.is_polynomial()
        and not any(t.has(sympy.Add) for t in total.args)
    )


def _is_untidy(line: Basic) -> bool:
    """Whether the line has a sign before a sign, or cases that are not the whole of it."""
    return any(
        (isinstance(part, w.Minus) and isinstance(part.args[0], w.Minus | w.Terms))
        or (isinstance(part, w.Cases) and part is not line)
        for part in w.visible(line)
    )


def together(rules: Sequence[Rule]) -> Rule:
    """One rule for a line in which several moves are made side by side."""
    distinct = list(dict.fromkeys(rules))
    if len(distinct) == 1:
        return distinct[0]
    overs = list(dict.fromkeys(rule.over for rule in distinct if rule.over))
    return SEVERAL_MOVES.worded(
        "; ".join(dict.fromkeys(r.reason for r in distinct)), overs[0] if len(overs) == 1 else ""
    )


def over_sign(left: Any, sign: str, right: Any, otherwise: str = "") -> str:
    """Prose such as `u = λt` for over a relation sign, if it fits there."""
    names = {s: symbol("x") for side in (left, right) for s in w.as_sympy(side).free_symbols}
    size = sum(char not in "*^() " for side in (left, right) for char in plain(arrange(side).xreplace(names)))
    return (
        f"${latex(left, small=True)}{sign}{latex(right, small=True)}$"
        if size < LONGEST_OVER - 3
        else otherwise
    )


def in_prose(formulas: Iterable[Basic]) -> str:
    """`$a$, $b$ and $c$`."""
    return listed([f"${latex(formula, small=True)}$" for formula in formulas])


def fresh_name(taken: Iterable[Basic], choices: str = "uvwysz") -> str:
    """A letter for a new variable that none of these formulas uses."""
    used = {s.name for formula in taken for s in formula.atoms(Symbol)}
    return next((letter for letter in choices if letter not in used), "xi")
