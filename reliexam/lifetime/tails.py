"""Quantities that divide by R(t), at an age that hardly any unit reaches."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from sympy import Expr

from reliexam.derivation import Work
from reliexam.errors import Refusal
from reliexam.formula import TIME, NoValue, evaluate, latex, plain, put, resolve, unknowns
from reliexam.formula.tree.special import Phi
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import is_closed
from reliexam.lifetime.pieces import order
from reliexam.released import formerly_refused

LEAST_TABULATED = 1e-5  # a table of Φ gives a smaller tail to one digit at best
LEAST_BY_VALUES = 1e-200  # that a numerical method still gives in full
# The first release rounded a tail of Φ to zero below these, with tables and without.
FORMERLY_ZERO = {True: 5e-7, False: 1e-30}


def _surviving(lifetime: Lifetime, age: Expr | None) -> Any:
    """None unless it is a number, at an age that some units reach."""
    if age is None or unknowns(age) or order(age, lifetime.pieces[-1].end) != -1:
        return None
    try:
        return evaluate(put(resolve(lifetime.curve), {TIME: resolve(age)}))
    except NoValue:
        return None


def is_beyond_tables(work: Work, lifetime: Lifetime, age: Expr | None) -> bool:
    if not work.settings.tables or not lifetime.survival.has(Phi):
        return False
    return (surviving := _surviving(lifetime, age)) is not None and surviving < LEAST_TABULATED


def require_computable(lifetime: Lifetime, age: Expr | None) -> None:
    """Refuse an age at which an R(t) without a closed form is lost below the range of a double."""
    if is_closed(lifetime.survival) or (surviving := _surviving(lifetime, age)) is None:
        return
    if surviving < LEAST_BY_VALUES:
        raise Refusal(
            f"fewer than one unit in 10^200 reaches the age {plain(resolve(age))}, which is too few for a"
            " lifetime that has no closed form; ask for an earlier time"
        )


@contextmanager
def dividing_by_survival(
    work: Work, lifetime: Lifetime, age: Expr | None, was_rounded: bool = True
) -> Iterator[None]:
    """For working that divides by R at that age, or takes its logarithm: a rounded zero will not do.

    `was_rounded` says whether the first release had such a zero here.
    """
    require_computable(lifetime, age)
    settings, is_computed = work.settings, is_beyond_tables(work, lifetime, age)
    surviving = _surviving(lifetime, age) if was_rounded and lifetime.survival.has(Phi) else None
    if surviving is not None and surviving < FORMERLY_ZERO[settings.tables]:
        formerly_refused()
    work.settings = replace(settings, tables=False) if is_computed else settings
    try:
        yield
    finally:
        work.settings = settings
    if is_computed:
        work.say(
            rf"A printed table of $\Phi$ has too few digits for a tail as far out as"
            f" $t = {latex(resolve(age))}$, so its values are computed here."
        )
