"""`assume` lines and conditions such as `k > 1`, which say where formulas are tested."""

import re
from collections.abc import Sequence
from itertools import pairwise

import sympy
from sympy import Basic, Symbol

from reliexam.checker.document.chains import is_condition
from reliexam.checker.document.sections import WorkRow
from reliexam.checker.document.statements import Statement, statements
from reliexam.checker.meaning.readings import readings
from reliexam.checker.meaning.scope import Scope
from reliexam.formula import domain_of, unknowns
from reliexam.formula.read.typed.commas import with_decimal_commas
from reliexam.formula.read.typed.labels import name_of
from reliexam.formula.read.typed.pieces import cut, split
from reliexam.formula.tree.symbols import Domain
from reliexam.formula.tree.values import RELATIONS

_DOMAINS: dict[str, Domain] = {
    "real": "real", "positive": "positive", "integer": "integer", "natural": "integer", "whole": "integer",
    "probability": "probability", "probabilities": "probability", "indicator": "indicator",
    "binary": "indicator",
}  # fmt: skip
_NUMBER_SETS: dict[str, Domain] = {"R": "real", "N": "integer", "Z": "integer"}


def _widen(name: str, condition: Basic, scope: Scope) -> None:
    """A stated range replaces the usual one where it reaches outside it."""
    variable = scope.variable(name)
    if condition.gts == variable and condition.lts.is_number:
        outside = condition.lts < 0 or (domain_of(variable) == "probability" and condition.lts >= 1)
    else:
        outside = condition.gts.is_number and (
            condition.gts <= 0 or (domain_of(variable) == "probability" and condition.gts > 1)
        )
    if outside or domain_of(variable) == "indicator":
        scope.domains[name] = "real"


def conditions_of(statement: Statement, scope: Scope) -> list[Basic]:
    """The inequalities of a statement that restrict a symbol."""
    found = []
    for left, right in pairwise(statement.sides):
        for _ in range(2):  # the second reading has the symbol in its new domain
            sides = [readings(side.pieces, scope).first.value for side in (left, right)]
            if right.relation not in "<≤>≥" or not all(
                isinstance(side, sympy.Expr) and not side.is_Matrix for side in sides
            ):
                break
            faces = [side.known if side.is_Symbol and not unknowns(side) else side for side in sides]
            condition = RELATIONS[right.relation](*faces, evaluate=False)
            for side in faces:
                if isinstance(side, Symbol):
                    _widen(side.name, condition, scope)
        else:
            found += [condition] if unknowns(condition) else []
    return found


def restrict(scope: Scope, conditions: Sequence[Basic]) -> None:
    """Add conditions, which replace earlier ones on the same symbols."""
    subjects = {side.name for condition in conditions for side in condition.args if isinstance(side, Symbol)}
    kept = [c for c in scope.conditions if not {s.name for s in unknowns(c)} <= subjects]
    scope.conditions = [*kept, *conditions]


def assume(row: WorkRow, scope: Scope) -> bool:
    """Apply an `assume` line; False if it is only prose."""
    text = re.sub(r"\b(?:is|are) an?\b|\\text\b|[{}](?=\s*[a-z]{4})|(?<=[a-z]{4})\s*\}", " ", row.text)
    pieces = cut(text.replace(" in ", " ∈ "))
    applied, start = False, 0
    for at, piece in enumerate(pieces):
        is_member = at and pieces[at - 1].is_sign("∈")
        named = _DOMAINS.get(piece.text.lower().removesuffix("s")) or _DOMAINS.get(piece.text)
        domain = _NUMBER_SETS.get(piece.text) if is_member else named
        *earlier, clause = split(pieces[start:at], "<≤>≥=")
        names = [name_of(p) for p in (clause[1:] if earlier else clause) if p.kind == "name" and p.is_letter]
        if domain and names:
            scope.domains |= dict.fromkeys(names, domain)
        elif is_member and len(ends := split(piece.inner, ",;")) == 2:
            scope.domains |= dict.fromkeys(names, "real")
            low, high = (readings(end, scope).first.value for end in ends)
            bounds = ((sympy.Gt, low), (sympy.Lt, high))
            restrict(
                scope, [sign(scope.variable(n), end, evaluate=False) for n in names for sign, end in bounds]
            )
        else:
            continue
        applied, start = True, at + 1
    stated = [s for s in statements(with_decimal_commas(pieces), row.line, ()) if is_condition(s)]
    restrict(scope, [condition for statement in stated for condition in conditions_of(statement, scope)])
    return applied or bool(stated)
