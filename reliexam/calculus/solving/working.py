"""Setting out a solved equation: the lines one under another, the roots that fail, and each that holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus.lines import in_prose
from reliexam.calculus.patterns import typical
from reliexam.calculus.pieces import in_pieces
from reliexam.calculus.signs import essential
from reliexam.calculus.simplify import attempt, simplified
from reliexam.calculus.solving.domain import PosedEquation
from reliexam.calculus.solving.numerically import solve_numerically
from reliexam.calculus.solving.one_root import POSED, RootWorking, names
from reliexam.calculus.solving.polynomial import NUMERICAL_ROOT
from reliexam.calculus.solving.records import OpenEquation, Solving, Ways, all_of, step
from reliexam.calculus.solving.search import find
from reliexam.derivation import Result, Work, rule
from reliexam.errors import Refusal
from reliexam.formula import decimal, latex, resolve, unknowns, value
from reliexam.formula.tree import written as w

IN_PIECE = rule("equation_in_piece", "the piece of the formula in which the root lies")
IN_ITS_RANGE = "This piece reaches the value within its own range:"
SECONDS = 10.0


@dataclass(frozen=True)
class _Root:
    """The lines that lead to a root, the last of which has it alone."""

    path: tuple[Solving, ...]
    conditions: tuple[Basic, ...] = ()

    @property
    def formula(self) -> Expr:
        return self.path[-1].right


def _paths(ways: Ways) -> Iterator[tuple[Solving, ...]]:
    for way in ways:
        if not way.branches:
            yield (way,)
        yield from ((way, *path) for path in _paths(way.branches))


def _by_pieces(equation: OpenEquation) -> Ways | None:
    formula = sympy.piecewise_fold(equation.left)
    if not isinstance(formula, sympy.Piecewise) or equation.right.has(sympy.Piecewise):
        return None
    pieces = [piece for piece, _ in formula.args if piece.has(equation.x)]
    ways = all_of([step(equation.then(piece, equation.right), IN_PIECE, find) for piece in pieces])
    return ways and tuple(replace(way, note=IN_ITS_RANGE) for way in ways)


def _exact_ways(problem: PosedEquation) -> Ways | None:
    equation = OpenEquation(in_pieces(problem.left, problem.x), problem.right, problem.x, problem.given)
    if equation.left == equation.x and not equation.right.has(equation.x):
        return step(equation, POSED, find)
    if any(p.has(problem.x) for p in equation.left.atoms(sympy.Piecewise)):
        return _by_pieces(equation)
    return find(equation)


def _roots(problem: PosedEquation, ways: Ways) -> list[_Root]:
    """The roots inside the domain or, failing those, on its edge."""
    roots: dict[float, _Root] = {}
    for closed in (False, True):
        for path in _paths(ways):
            if path[-1].root is None:
                continue
            needed = tuple(condition for way in path for condition in way.conditions)
            conditions = problem.conditions_for(path[-1].root, needed, closed)
            if conditions is not None:
                root = _Root(path, essential(conditions, problem.given))
                roots.setdefault(float(f"{typical(value(root.formula)):.10g}"), root)
        if roots:
            break
    return [roots[key] for key in sorted(roots)]


def _forks(ways: Ways, roots: list[_Root]) -> list[Ways]:
    return [ways, *(way.branches for root in roots for way in root.path)]


def _rejected(ways: Ways, roots: list[_Root]) -> list[w.Relation]:
    """The candidates that are no roots."""
    kept = {id(way) for root in roots for way in root.path}
    forks = _forks(ways, roots)
    lost = {id(way): way for fork in forks for way in fork if id(way) not in kept and way.rule != IN_PIECE}
    claims = []
    for path in _paths(tuple(lost.values())):
        end = next(
            (line for line in path if line.left.is_Symbol and not line.right.has(w.UNDEFINED)), path[0]
        )
        exact = resolve(end.right)
        shown = simplified(end.right) if unknowns(exact) or not exact.is_real else decimal(exact)
        claims.append(w.Relation("≈" if shown.has(w.Rounded) else "=", end.left, shown))
    return claims


def _no_root(problem: PosedEquation, claims: list[w.Relation]) -> str:
    subject, s = in_prose(claims), "s" * (len(claims) == 1)
    domain = problem.wording()
    if all(claim.operands[0] == problem.x for claim in claims):
        inside = [problem.admits(value(claim.operands[1])) for claim in claims]
        if domain and not any(inside) and problem.is_a_range:
            return f"{subject} lie{s} outside the range ${domain}$"
        if all(inside) and any(part.has(problem.x) for part in problem.left.atoms(sympy.Piecewise)):
            return f"{subject} lie{s} outside the range in which this formula holds"
        return f"{subject} {'does' if s else 'do'} not satisfy the equation as it was posed"
    return f"{subject} give{s} no root" + f" with ${domain}$" * bool(domain)


def _kept(ways: Ways, roots: list[_Root]) -> Solving | None:
    """The line at which the way to a single root leaves all other candidates behind."""
    forks = [fork for fork in _forks(ways, roots) if len(fork) > 1]
    if len(roots) > 1 or len(forks) != 1:
        return None
    return next(way for way in roots[0].path if any(way is other for other in forks[0]))


def _show(
    work: Work,
    problem: PosedEquation,
    posed: tuple[Expr, Expr],
    roots: list[_Root],
    name: str,
    kept: Solving | None,
    why_kept: str,
) -> list[Result]:
    shown: set[int] = set()
    results = []
    for root, head in zip(roots, names(name, len(roots)), strict=True):
        sheet = RootWorking(work, problem, root.formula, root.conditions)
        if not shown:
            sheet.pose(*posed)
        shared = len(roots) > 1 and not shown
        for way in root.path[:-1]:
            if way is kept:
                sheet.say(why_kept)
            if id(way) in shown:
                continue
            if shared and not all(any(way is other for other in r.path) for r in roots):
                shared = False
                sheet.start_afresh()  # from here on the lines hold for this root only
            if way.note:
                sheet.say(way.note)
            if way.rule == NUMERICAL_ROOT:
                sheet.say("This has no simple exact root, so it is solved numerically, by Brent's method.")
            sheet.line(way.left, way.right, way.rule, way.values)
            shown.add(id(way))
        if root.path[-1] is kept:
            sheet.say(why_kept)
        shown.add(id(root.path[-1]))
        if shared:
            sheet.start_afresh()
        results.append(sheet.conclude(head, root.formula, root.path[-1].rule))
    return results


def solve_for(
    work: Work, left: Any, right: Any, variable: Symbol, assume: Sequence[Basic] = (), head: str = ""
) -> Result:
    """Solve `left = right` move by move, for the root in the variable's domain; several roots give a list.

    `assume` may narrow that domain, and `head` is the LaTeX by which the root is called.
    """
    posed = w.as_sympy(left), w.as_sympy(right)
    problem = PosedEquation(value(left), value(right), variable, tuple(map(value, assume)))
    if not simplified(problem.left - problem.right).has(variable):
        raise Refusal(f"the equation does not depend on {variable}, so it cannot be solved for it")
    name = head or latex(variable)
    ways = attempt(lambda: _exact_ways(problem), SECONDS)
    conditions: tuple[Basic, ...] = ()
    roots = _roots(problem, ways or ())
    if ways is not None and not roots and problem.others:
        raise problem.no_root()
    if ways is None or not roots:
        results = solve_numerically(work, problem, posed, name)
    else:
        claims = _rejected(ways, roots)
        kept = _kept(ways, roots) if claims else None
        why_kept = f"Here {_no_root(problem, claims)}, which leaves" if kept else ""
        results = _show(work, problem, posed, roots, name, kept, why_kept)
        conditions = essential([c for root in roots for c in root.conditions], problem.given)
        needs = f"This needs {in_prose(conditions)}." if conditions else ""
        others = f"Of the candidates, {_no_root(problem, claims)}." if claims and not kept else ""
        if remarks := f"{others} {needs}".strip():
            work.say(remarks)
    if len(results) == 1:
        return replace(results[0], conditions=conditions)
    return Result([result.value for result in results], conditions=conditions)
