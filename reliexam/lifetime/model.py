"""What a model must supply to answer every lifetime query.

A subclass gives `survival`, `introduce` and `derive_reliability`. The other hooks are short cuts: without
them the queries work from R(t). To build on another lifetime's results, with its working shown once and
cited afterwards, call `reliability_of` (survival.py), `mean_of` (moments.py) or `ageing_of` (ageing.py).
"""

import copy
import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Chain, Model, Result, Work, literal
from reliexam.errors import Refusal
from reliexam.formula import (
    TIME,
    Label,
    arrange,
    decimal,
    latex,
    name_latex,
    number,
    put,
    resolve,
    substituted,
    text_latex,
    unknowns,
)
from reliexam.lifetime.ageing.classes import Ageing
from reliexam.lifetime.numerics import Numerics
from reliexam.lifetime.pieces import Pieces, free_parameters, split
from reliexam.probability.laws.continuous import Law

COMMON_VARIABLE = "T_{i}"  # of a lifetime that all the components of a system have
MOST_SEARCHED_PARTS = 30
NEGLIGIBLE_SHARE = 1e-6  # of a normal lifetime's values; if fewer are negative, the sheet does not say so
_ONE_OF_SEVERAL = re.compile(r"[A-D]|\w+_[^\W_]|\w+\d")  # A, unit_a, pump2


class Lifetime(Model):
    noun = "a lifetime"
    estimated = False  # its parameters are ML estimates, so what follows from them gets a hat
    is_part = False  # set by a model that is built on this one, and that keeps the plain T for itself
    law: Law | None = None  # the named law that it has by declaration; others are recognised from R(t)
    notes: tuple[str, ...] = ()  # sentences on data that it was given and does not use

    @property
    def survival(self) -> Expr:
        """R(t) inside the support, with no working: a formula in `TIME`.

        It may hold a `Piecewise` or a `NumericFunction` (which should define `fdiff`). Cache it.
        """
        raise NotImplementedError

    @property
    def support(self) -> tuple[Expr, Expr]:
        """R(t) is 1 before the first time, and 0 after the second."""
        return sympy.S.Zero, sympy.oo

    @cached_property
    def pieces(self) -> Pieces:
        """`survival` cut where its formula changes, less the stretches where it is 1 or 0."""
        pieces = split(self.survival, self.support)
        return tuple(piece for piece in pieces if piece.formula not in (0, 1))

    @property
    def conditions(self) -> tuple[Basic, ...]:
        """What free parameters must satisfy for `survival` to hold."""
        return ()

    @property
    def ingredients(self) -> Sequence["Lifetime"]:
        """The lifetimes that it is made of."""
        return ()

    def introduce(self, work: Work) -> None:
        """Say, under a heading, what `self.variable(work)` stands for, and give its data. Called once."""
        raise NotImplementedError

    def derive_reliability(self, work: Work) -> Chain:
        """Derive R(t) in a chain that starts from `self.reliability_label(work)`, and return it unconcluded.

        The heading is written already; the caller adds the range of t and puts the known values in.
        """
        raise NotImplementedError

    def stated(self, quantity: str) -> Pieces | None:
        """The `density` or the `hazard`, if the problem gives it as a formula."""
        return None

    def derive_density(self, work: Work) -> Chain | None:
        """The density by a route of the model's own, unconcluded; None for −R′(t)."""
        return None

    def derive_mean(self, work: Work) -> Result | None:
        """The mean by a route of the model's own, from `self.moment_label(work, "E")`; None for ∫R(t)dt.

        As with the next two hooks, the heading is written already.
        """
        return None

    def derive_variance(self, work: Work) -> Result | None:
        """The variance by a route of the model's own; None for E(T²) − E²(T)."""
        return None

    def derive_ageing(self, work: Work) -> Ageing | None:
        """The shape of the hazard rate from a named result; None to study the hazard rate itself."""
        return None

    def inherited_class(self, work: Work) -> str | None:
        """A class such as `IHRA` that a closure theorem gives, with its conditions shown to hold.

        Bounds ask for it when the hazard rate is not monotone.
        """
        return None

    def component_bound(self, work: Work, on: str, side: str, t: Expr | None) -> Result:
        """`ageing_bound(..., using=components)`, headings included. `t` comes only with `on=reliability`."""
        raise Refusal("using=components is for a system; leave it out to use the lifetime's own ageing class")

    # What follows is for callers, and is not overridden.

    @cached_property
    def curve(self) -> Expr:
        """R(t) for all t ≥ 0: `survival`, in pieces if the support starts later or ends."""
        start, end = self.support
        before = [] if start in (0, -sympy.oo) else [(1, sympy.Lt(TIME, start))]
        inside = (
            [(self.survival, True)] if end == sympy.oo else [(self.survival, sympy.Lt(TIME, end)), (0, True)]
        )
        return sympy.Piecewise(*before, *inside)

    @property
    def free_parameters(self) -> list[sympy.Symbol]:
        return free_parameters(self.pieces)

    @cached_property
    def numerics(self) -> Numerics:
        """R and f in floating point; refused while a parameter is free."""
        return Numerics(self.pieces, self._numerical_parts)

    def _numerical_parts(self) -> list[Numerics]:
        parts = [part for part in self.ingredients if unknowns(part.curve) == [TIME]]
        return [part.numerics for part in parts] if len(parts) <= MOST_SEARCHED_PARTS else []

    @cached_property
    def negative_share(self) -> float:
        """The chance of a negative value, if it is normal; otherwise the largest such among its parts."""
        if self.law is None:
            return max((part.negative_share for part in self.ingredients), default=0.0)
        below = resolve(1 - put(self.survival, {TIME: 0})) if self.support[0] == -sympy.oo else sympy.S.Zero
        return 0.0 if unknowns(below) else number(below)

    @property
    def all_notes(self) -> list[str]:
        return list(dict.fromkeys([*self.notes, *(n for part in self.ingredients for n in part.all_notes)]))

    def noting(self, sentence: str) -> "Lifetime":
        """The same lifetime, with one more of `notes`."""
        noted = copy.copy(self)
        noted.notes = (*self.notes, sentence)
        return noted

    def written(self, at: Any = TIME) -> Expr:
        """`curve` at a time, as a reader expects it: e^{−(t/1000)^{1.5}}, with nothing multiplied out."""
        if self.law is not None and self.curve == self.survival:
            return self.law.formula("reliability", t=at)
        return arrange(self.curve) if at == TIME else substituted(self.curve, {TIME: at})

    def open_introduction(self, work: Work) -> None:
        """The heading of `introduce`, with the model's name beside it unless that is the variable."""
        variable = self.variable(work)
        is_variable = not self.name or name_latex(self.name) == variable or variable.startswith("T_")
        aside = "" if is_variable else literal(self.name.replace("_", " "))
        # `where` makes the model anew, and its new values need no second heading.
        key = ("heading", self.name or self, work.place.question)
        work.once(key, lambda: work.heading(f"Distribution of ${variable}$", aside))

    def subject(self, work: Work) -> str:
        """The variable as the subject of the sentence that introduces it."""
        variable = self.variable(work)
        if variable == COMMON_VARIABLE:
            return f"The time to failure ${variable}$ of each component"
        return f"${variable}$"

    def note_negative_values(self, work: Work, treatment: str) -> None:
        """For a lifetime that is made of others; `treatment` is a sentence on what becomes of such values."""
        if self.negative_share > NEGLIGIBLE_SHARE:
            chance = latex(decimal(self.negative_share, 2))
            work.note(f"A normal lifetime here is negative with a chance of about ${chance}$. {treatment}")

    def introduce_once(self, work: Work) -> None:
        work.once(("introduced", self), lambda: self.introduce(work))
        self.say_notes(work)

    def say_notes(self, work: Work) -> None:
        for sentence in self.all_notes:
            work.note(sentence)

    def variable(self, work: Work) -> str:
        """The random variable as LaTeX: T for a question's first lifetime, with a subscript for others."""
        earlier = work.recall(("variable", self.name or self))
        taken = work.recall(("plain T", work.place.question))
        if earlier and (earlier.value != "T" or not taken or taken.value == (self.name or self)):
            chosen = earlier.value
        elif self.name == "T" and taken and taken.value != "T":
            chosen = "T'"
        elif re.fullmatch(r"[TUVWXYZ](_?\w|_\w+)?", self.name):
            chosen = name_latex(self.name)
        elif self.name and (
            taken or self.is_part or self._holds_a_plain_t or _ONE_OF_SEVERAL.fullmatch(self.name)
        ):
            chosen = f"T_{{{text_latex(self.name.replace('_', ' '))}}}"
        else:
            chosen = "T" if self.name or self.is_part else self._unused_letter(work)
        work.remember(("variable", self.name or self), chosen)
        work.remember(("letter in this answer", chosen, work), self)
        # Once one of several has been named, a plain T for another would leave the reader guessing which.
        if chosen == "T" or (
            _ONE_OF_SEVERAL.fullmatch(self.name) and self.name[0] != "T" and not self.is_part
        ):
            work.remember(("plain T", work.place.question), self.name or self)
        return chosen

    @property
    def _holds_a_plain_t(self) -> bool:
        return any(part.name == "T" or part._holds_a_plain_t for part in self.ingredients)

    def _unused_letter(self, work: Work) -> str:
        """For a law without a name: T, unless another lifetime in the same answer has it."""
        holders = ((letter, work.recall(("letter in this answer", letter, work))) for letter in "TUVWYZ")
        return next((letter for letter, holder in holders if not holder or holder.value is self), "T")

    def function_label(self, work: Work, letter: str, at: Any = TIME, meaning: Any = None) -> Label:
        """`f_T(t)` or `h_T(500)`; `letter` is a name as a formula spells it."""
        head, variable = name_latex(letter), self.variable(work)
        subscript = variable[3:-1] if variable.startswith("T_{") else variable
        head = rf"\hat{{{head}}}" if self.estimated else head
        head = head if "_" in head else f"{head}_{{{subscript}}}"
        return Label(f"{head}({latex(at, small=True)})", meaning)

    def reliability_label(self, work: Work, at: Any = TIME) -> Label:
        """`R_T(t)` with the value of `survival`, or `R_T(500)` with its value at that time."""
        inside = at == TIME or resolve(at).free_symbols
        truth = put(self.survival if inside else resolve(self.curve), {TIME: at})
        return self.function_label(work, work.notation.reliability, at, truth)

    def moment_label(self, work: Work, letter: str, meaning: Any = None) -> Label:
        """`E(T)` or `V(T)`."""
        head = name_latex(letter)
        hat = r"\hat" if len(letter) == 1 else r"\widehat"
        return Label((f"{hat}{{{head}}}" if self.estimated else head) + f"({self.variable(work)})", meaning)
