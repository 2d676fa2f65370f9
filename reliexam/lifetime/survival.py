"""The reliability function, derived once for each lifetime."""

from sympy import Basic, Expr

from reliexam.derivation import Earlier, Rule, Work
from reliexam.formula import Label, arrange, latex, value
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import is_opaque
from reliexam.lifetime.pieces import at_time, piece_at
from reliexam.lifetime.working.named_laws import lettered, meanings
from reliexam.lifetime.working.sections import section
from reliexam.lifetime.working.substitution import with_values
from reliexam.lifetime.working.time_functions import TimeFunction, assembled, last_line
from reliexam.theorems.laws import NAMED_LAW


def reliability_of(work: Work, lifetime: Lifetime) -> Earlier[TimeFunction]:
    """R(t) inside the support, derived unless the sheet has it."""

    def derive() -> TimeFunction:
        chain, pieces = lifetime.derive_reliability(work), lifetime.pieces
        general = last_line(chain)
        if lifetime.law:
            with_values(chain)
        is_whole = len(pieces) == 1 and pieces[0].formula == lifetime.survival
        label = work.conclude(chain.where(pieces[0].span) if is_whole else chain).label
        if not is_whole:
            written = [piece.holding(arrange(piece.formula)) for piece in pieces]
            return assembled(label, written, written, lifetime.conditions)
        shown = pieces[0].holding(lifetime.survival if is_opaque(lifetime.survival) else last_line(chain))
        return assembled(label, [pieces[0].holding(general)], [shown], lifetime.conditions)

    return section(work, lifetime, "reliability", derive)


def has_reliability(work: Work, lifetime: Lifetime) -> bool:
    """Whether the sheet has R(t) already."""
    return work.recall(("reliability", lifetime)) is not None


def reliability_at(work: Work, lifetime: Lifetime, time: Expr) -> tuple[Expr, Rule, tuple[Basic, ...]]:
    """R at a time in written form, the rule that gives it, and its conditions.

    A named law is quoted on the spot; any other R(t) is derived first.
    """
    law = lifetime.law
    if law is not None and not has_reliability(work, lifetime) and piece_at(lifetime.pieces, time):
        shown = meanings(lettered(work, lifetime, law))
        return at_time(law.formula("reliability", shown), time), NAMED_LAW, ()
    function = reliability_of(work, lifetime)
    line, conditions = function.value.at(time, 1, 0)
    if is_opaque(value(line)):
        line = Label(latex(lifetime.function_label(work, work.notation.reliability, time)), value(line))
    return line, function.rule, (*lifetime.conditions, *conditions)
