"""The working of a search by trial: one value in full, a table of its neighbours, and the answer."""

from math import isclose

from sympy import Float

from reliexam.calculus.solving.polynomial import NUMERICAL_ROOT
from reliexam.derivation import Result
from reliexam.derivation.rules import BY_TRIAL
from reliexam.errors import Refusal
from reliexam.formula import decimal, latex
from reliexam.formula.print.style import styled
from reliexam.formula.tree import written as w
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.trials.equation import Trial, TrialEquation, needing_numbers
from reliexam.solver.trials.search import beside, counted, crossing, first_trial, is_count
from reliexam.spec.nodes import Node

ROWS = 4
CLOSE, CLOSE_BY_TABLES = 1e-6, 2e-2


def _tabulate(equation: TrialEquation, shown: Trial, trials: list[Trial]) -> None:
    work, x = equation.evaluator.work, latex(equation.unknown)
    work.heading(f"Solving for ${x}$")
    work.say(
        f"There is no formula in ${x}$ to solve, so we try values. For ${x} = {latex(decimal(shown.at))}$:"
    )
    equation.worked(shown.at, shown=True)
    work.slips.clear()  # they are slips in a side, and not in the root
    varying = [side for side in (0, 1) if len({trial.heights[side] for trial in trials}) > 1]
    header = [f"${x}$"]
    for side in varying:
        names = {latex(trial.sides[side], small=True) for trial in trials}
        header.append(f"${names.pop()}$" if len(names) == 1 else ("Left side", "Right side")[side])
    work.heading(f"Other values of ${x}$")
    work.say("The same working gives:")
    rows = [[decimal(t.at), *(decimal(Float(t.heights[side])) for side in varying)] for t in trials]
    work.table(header, rows)


def _by_counting(equation: TrialEquation) -> Result:
    trials, work, x = counted(equation), equation.evaluator.work, latex(equation.unknown)
    is_equality = equation.relation.text == "="
    is_first = equation.holds(trials[-1]) or is_equality
    found = trials[-1 if is_first else -2]
    _tabulate(equation, found, trials[-ROWS:])
    if is_equality:
        work.say(f"Counting upwards, the first whole ${x}$ at which the sides have met or crossed is")
    elif is_first:
        work.say(f"Every smaller value fails, so the smallest whole ${x}$ is")
    else:
        work.say(f"Counting upwards, the last whole ${x}$ before the inequality fails is")
    return work.conclude(work.chain(x).equals(found.at, BY_TRIAL))


def _by_narrowing(equation: TrialEquation, start: Trial) -> Result:
    root, x = crossing(equation, start), latex(equation.unknown)
    work = equation.evaluator.work
    sign, ends = equation.relation.text, beside(equation, root)
    tolerance = CLOSE_BY_TABLES if work.settings.tables else CLOSE
    if sign == "=" and not isclose(*root.heights, rel_tol=tolerance, abs_tol=tolerance * abs(ends[0].gap)):
        raise Refusal(
            f"the two sides jump past each other at {equation.unknown} = {float(root.at):.6g} and are never"
            " equal; ask with >= or <= for that boundary"
        )
    _tabulate(equation, ends[0], ends)
    work.say("The sides cross between these values, and Brent's method narrows this to")
    result = work.conclude(work.chain(x).equals(decimal(Float(root.at)), NUMERICAL_ROOT))
    if sign != "=":
        work.say(f"The inequality holds {'above' if equation.holds(ends[-1]) else 'below'} this boundary.")
    return result


def solved_by_trial(node: Node, evaluator: Evaluator) -> Result | None:
    """The answer of a `solve` that was refused, if the refusal was only for want of a number."""
    call: w.Call = evaluator.parsed(node)
    equation = needing_numbers(call, node, evaluator)
    if equation is None:
        return None
    if (start := first_trial(equation)) is None:
        if given := equation.given_value:
            equation.worked(given)  # a fault that a number does not mend is the one to report
        return None
    evaluator.work.clear()
    with styled(evaluator.style), node.locating():
        result = _by_counting(equation) if is_count(equation, start) else _by_narrowing(equation, start)
    evaluator.results[call] = result
    return result
