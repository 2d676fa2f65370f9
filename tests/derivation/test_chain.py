import math
import re

import pytest
from scipy import special
from sympy import Rational

from reliexam.derivation import Work, rules
from reliexam.derivation.citations import Place
from reliexam.derivation.work import Settings
from reliexam.errors import VerificationError
from reliexam.formula import Known, Label, form, symbol
from reliexam.formula.print.style import Style, styled
from reliexam.theorems.events import INDEPENDENCE

p = symbol("p", "probability")


def lines(work):
    return [f"{step.relation} {step.latex}" for step in work.steps]


def test_a_wrong_step_is_refused_when_it_is_recorded():
    chain = Work().chain("r").equals(form("1 - (1 - p)^2", p=p), rules.DEFINITION)
    with pytest.raises(VerificationError):
        chain.equals(form("(2 p - p)^2", p=p))
    with pytest.raises(VerificationError):
        chain.at_most(p, INDEPENDENCE)


def test_notation_is_checked_through_its_value():
    with pytest.raises(VerificationError):
        Work().chain(Label(r"E[\phi]", p**2)).equals(p**3, INDEPENDENCE)


def test_notation_without_a_value_does_not_hide_the_line_above():
    chain = Work().chain(p**2).equals("P(A)", rules.DEFINITION)
    with pytest.raises(VerificationError):
        chain.equals(p**3, INDEPENDENCE)


def test_an_equation_must_hold_at_its_solution():
    equations = Work().equations({p: Rational(1, 2)}).state(2 * p, 1, rules.DEFINITION)
    with pytest.raises(VerificationError):
        equations.so(p, 2)


def test_a_planted_wrong_step_stops_the_build(cli, write, monkeypatch, tmp_path):
    monkeypatch.setattr("reliexam.solver.own_formulas.simplified", lambda formula: 1 - p**2)
    done = cli(
        "build", write("quiz.yaml", "questions: [{parameters: {p: probability}, find: {x: (1 - p)(1 - p)}}]")
    )
    assert done.exit_code != 0
    assert "internal error" in done.stderr
    assert not (tmp_path / "build").exists()


def test_a_chain_ends_with_values_arithmetic_and_a_decimal():
    work, known = Work(), Known("p", Rational(19, 20))
    with styled(Style(typed=frozenset([known.known]))):
        chain = work.chain("r").equals(form("p^3 (2 p - p^2)", p=known), rules.DEFINITION)
        chain.equals(form("p^3 × (2 p - p^2)", p=known))
        result = work.conclude(chain)
    assert lines(work) == [
        "= p^{3} (2 p - p^{2})",
        r"= 0.95^{3} \times (2 \times 0.95 - 0.95^{2})",
        r"= 0.857375 \times 0.9975",
        "≈ 0.855232",
    ]
    assert work.steps[1].over == "$p=0.95$"
    assert result.value == Rational(8552315625, 10**10)


def test_printed_digits_are_enough_to_reach_the_next_line():
    work = Work()
    work.conclude(work.chain("R").equals(form("exp(-90/m)", m=Known("m", 13.589963471)), rules.DEFINITION))
    mean, result = float(work.steps[1].latex[7:-1]), float(work.steps[-1].latex)
    assert mean != 13.59
    assert abs(math.exp(-90 / mean) - result) <= 0.5e-8


@pytest.mark.parametrize(
    ("formula", "last"),
    [
        ("1 - exp(-2e-15)", r"≈ 2.00000 \times 10^{-15}"),
        ("1 - exp(-3e-60)", r"= 3 \times 10^{-60}"),
        ("3 - exp(-1e-20)", "≈ 2.00000"),
        ("ln(8)/ln(2)", "= 3"),
        ("ln(6) - ln(2) - ln(3)", "= 0"),
    ],
)
def test_cancellation_loses_no_digit_and_invents_none(formula, last):
    work = Work()
    work.conclude(work.chain("x").equals(form(formula), rules.DEFINITION))
    assert lines(work)[-1] == last


def test_tables_round_z_and_the_entry_and_nothing_else():
    work = Work(Settings(tables=True))
    result = work.conclude(work.chain("x").equals(form("Phi(-1.4403)/3"), rules.DEFINITION))
    assert result.value == Rational(749, 30000)
    assert [step.over for step in work.steps if step.over] == ["table"]


def test_an_earlier_result_is_cited_by_its_part():
    memory = {}
    Work(place=Place(1, "b"), memory=memory).once("r", lambda: 1)
    cited = [
        Work(place=place, memory=memory).once("r", lambda: 2) for place in (Place(1, "c"), Place(2, "a"))
    ]
    assert [(earlier.value, earlier.rule.over) for earlier in cited] == [(1, "(b)"), (1, "1(b)")]


def test_a_look_up_in_a_table_does_not_lengthen_the_numbers_beside_it():
    work = Work(Settings(tables=True))
    chain = work.chain("x").equals(
        form("chi2_inv(0.9, 6)/total", total=Known("s", 0.60621723)), rules.DEFINITION
    )
    work.conclude(chain)
    assert not any(re.search(r"\d{10}", step.latex) for step in work.steps)


def test_a_far_tail_keeps_its_value_beside_a_huge_factor():
    work = Work()
    chain = work.chain("x").equals(
        form("exp(z^2/2) (1 - Phi(z sqrt(2)/sqrt(2)))", z=Known("z", 17)), rules.DEFINITION
    )
    assert float(work.conclude(chain).value) == pytest.approx(special.erfcx(17 / math.sqrt(2)) / 2)
