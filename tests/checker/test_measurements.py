"""The checker against the product's own sheets: as printed, and with one value changed.

Run with `-s` to see the figures that docs/checking.md reports.
"""

import random
from collections import Counter
from decimal import Decimal
from itertools import groupby

import pytest
import sympy

from reliexam.checker import check_work
from reliexam.errors import Refusal
from reliexam.formula import NoValue, evaluate, latex, unknowns, value
from reliexam.formula.numeric.points import sample_points
from reliexam.formula.print.numbers import rounded_text
from reliexam.formula.tree import written as w

pytestmark = pytest.mark.slow

MUTATIONS = 500
READ = ("ok", "rounded", "follows", "undecided")


@pytest.fixture(scope="module")
def sheets(problems, exam, printed):
    return [(exam(path.stem), printed(exam(path.stem))) for path in sorted(problems.glob("*.yaml"))]


def test_printed_chains_are_read_and_never_called_wrong(sheets):
    verdicts, wrong = Counter(), []
    for solution, lines in sheets:
        report = check_work("\n".join(line.text() for line in lines), solution)
        marked = [line for block in report.blocks for line in block.lines]
        assert len(marked) == sum(line.step is not None for line in lines)
        verdicts.update(line.verdict for line in marked)
        wrong += [line for line in marked if line.verdict in ("wrong", "follows")]
    share = sum(verdicts[verdict] for verdict in READ) / verdicts.total()
    print(f"\n{len(sheets)} specs, {verdicts.total()} lines, {share:.2%} read: {dict(verdicts)}")
    assert not wrong
    assert share >= 0.95


def as_typed(formula):
    """The formula with each rounded number as the digits that are printed."""

    def digits(part):
        return (
            w.Numeral(rounded_text(part.args[0], int(part.args[1]))) if isinstance(part, w.Rounded) else None
        )

    return w.rewrite(formula, digits)


def changes(part):
    """Each slip that can be made in this part of a formula, by kind."""
    if isinstance(part, w.Terms):
        for at, term in enumerate(part.args):
            flipped = term.args[0] if isinstance(term, w.Minus) else w.Minus(term)
            yield "sign", w.Terms(*part.args[:at], flipped, *part.args[at + 1 :])
            yield "dropped term", w.terms([*part.args[:at], *part.args[at + 1 :]])
    if isinstance(part, w.Power) and isinstance(part.args[1], w.Numeral) and part.args[1].text.isdigit():
        yield "exponent", w.Power(part.args[0], w.Numeral(str(int(part.args[1].text) + 1)))
    if isinstance(part, w.Call) and part.text == "exp" and isinstance(part.operands[0], w.Minus):
        yield "sign", w.Call("exp", part.operands[0].args[0])
    if isinstance(part, w.Factors | w.Times | w.Ratio):
        for at, factor in enumerate(part.args):
            if isinstance(factor, w.Numeral) and factor.text.isdigit():
                other = w.Numeral(str(int(factor.text) + 1))
                yield "coefficient", part.func(*part.args[:at], other, *part.args[at + 1 :])
    if isinstance(part, w.Numeral):
        text = part.text
        for at in range(len(text.partition("e")[0]) - 1):
            if text[at : at + 2].isdigit() and text[at] != text[at + 1] and (at or text[1] != "0"):
                yield "swapped digits", w.Numeral(text[:at] + text[at + 1] + text[at] + text[at + 2 :])


def mutants(formula):
    """The formula with one slip, in every way."""
    yield from changes(formula)
    if isinstance(formula, w.Written) and not isinstance(formula, w.Label | w.Foreign):
        for at, part in enumerate(formula.args):
            for kind, changed in mutants(part):
                yield kind, formula.func(*formula.args[:at], changed, *formula.args[at + 1 :])


def changes_the_value(original, mutant, exact):
    """Whether the change is more than the rounding of the decimals in the two lines could account for."""
    decimals = {
        part: sympy.Dummy(positive=True)
        for part in (*w.visible(original), *w.visible(mutant))
        if isinstance(part, w.Numeral) and not part.text.isdigit() and value(part) not in exact
    }
    face = {holder: evaluate(part) for part, holder in decimals.items()}
    halves = {
        holder: 10.0 ** Decimal(part.text.rstrip("%")).as_tuple().exponent / 2
        for part, holder in decimals.items()
    }
    sides = [value(w.rewrite(side, decimals.get)) for side in (original, mutant)]
    for before, after in zip(*(side if hasattr(side, "__len__") else [side] for side in sides), strict=True):
        for point in sample_points(
            [s for s in unknowns(sympy.Tuple(before, after)) if s not in face], count=1
        ):
            centre = [evaluate(side, point | face) for side in (before, after)]
            blur = sum(
                abs(evaluate(side, point | face | {holder: face[holder] + half}) - middle)
                for side, middle in zip((before, after), centre, strict=True)
                for holder, half in halves.items()
                if side.has(holder)
            )
            if abs(centre[0] - centre[1]) > blur + 1e-9 * abs(centre[0]):
                return True
    return False


def seeded_mutations(sheets):
    """Lines are drawn evenly from all that have a value, then a kind of slip, then a place for it."""
    draw = random.Random(0)
    blocks = [
        (solution, list(lines))
        for solution, all_lines in sheets
        for _, lines in groupby(all_lines, lambda line: line.answer)
    ]
    places = [
        (solution, lines, at)
        for solution, lines in blocks
        for at, line in enumerate(lines)
        if line.step and line.step.formula is not None and not line.step.formula.has(w.UNDEFINED)
    ]
    for solution, lines, at in draw.sample(places, len(places)):
        original = as_typed(lines[at].step.formula)
        found = list(mutants(original))
        if not found:
            continue
        kind = draw.choice(sorted({kind for kind, _ in found}))
        mutant = draw.choice([changed for its_kind, changed in found if its_kind == kind])
        try:
            if not changes_the_value(original, mutant, solution.answers[lines[at].answer].typed):
                continue
        except (NoValue, Refusal, ValueError):
            continue
        text = "\n".join(
            line.text(latex(mutant) if index == at else None) for index, line in enumerate(lines)
        )
        yield kind, text, solution, at + 1


def test_mutations_are_caught_at_their_line(sheets):
    tried, missed = Counter(), []
    for kind, text, solution, line in seeded_mutations(sheets):
        tried[kind] += 1
        if check_work(text, solution).blocks[-1].first_error != line:
            missed.append(f"{kind} on line {line} of\n{text}")
        if tried.total() == MUTATIONS:
            break
    print(f"\n{MUTATIONS - len(missed)} of {tried.total()} mutations caught at their line: {dict(tried)}")
    assert tried.total() == MUTATIONS
    assert len(missed) <= 0.01 * MUTATIONS, "\n\n".join(missed)
