"""A sample of lifetimes, and how it was observed."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sympy import Expr

from reliexam.derivation import Model, Work, literal
from reliexam.derivation.blocks import Table
from reliexam.errors import Refusal
from reliexam.topics.life_data.writing import counted, in_order, sum_of, tally, time_latex, written_list

LONGEST_STATED = 200  # times in a question's statement
LONGEST_RESTATED = 30  # and in its answer
LONGEST_REPEATED = 12  # where they were given in order already


@dataclass(frozen=True)
class Scheme:
    """A censored test: Type I if it has a `stop_time`, otherwise Type II. Totals may lack `units`."""

    units: int | None
    stop_time: Expr | None
    replacement: bool

    @property
    def title(self) -> str:
        kind = "Type II (failure-censored)" if self.stop_time is None else "Type I (time-censored)"
        return f"{kind} test {'with' if self.replacement else 'without'} replacement"


@dataclass(eq=False)
class LifeData(Model):
    """`recorded` and `withdrawn` are the failure and censoring times in the author's order.

    A test's survivors are not in `withdrawn`. Summary data have `r` failures and no times. With `has_counts`,
    a time is repeated for each of its units. `remarks` say what had to be assumed in reading a file.
    """

    r: int
    recorded: tuple[Expr, ...] = ()
    withdrawn: tuple[Expr, ...] = ()
    scheme: Scheme | None = None
    stated_total: Expr | None = None
    has_counts: bool = False
    remarks: tuple[str, ...] = ()

    noun = "life data"

    @cached_property
    def failures(self) -> list[Expr]:
        return in_order(self.recorded)

    @property
    def has_times(self) -> bool:
        return self.stated_total is None and len(self.recorded) == self.r

    @property
    def replaced(self) -> bool:
        return self.scheme is not None and self.scheme.replacement

    @property
    def stop_time(self) -> Expr | None:
        return self.scheme.stop_time if self.scheme else None

    @property
    def n(self) -> int:
        """The units at the start; 0 if summary data do not say."""
        return (self.scheme.units or 0) if self.scheme else len(self.recorded) + len(self.withdrawn)

    @property
    def survivors(self) -> int:
        """The units that were running when a test stopped."""
        return self.n if self.replaced else self.n - self.r - len(self.withdrawn)

    @property
    def end(self) -> Expr:
        """When a test stopped."""
        return self.failures[-1] if self.stop_time is None else self.stop_time

    @property
    def is_complete(self) -> bool:
        return self.has_times and not self.replaced and self.r == self.n

    @property
    def r_name(self) -> str:
        """The letter for the number of failures."""
        return "n" if self.is_complete else "r"

    @cached_property
    def censored(self) -> list[Expr]:
        """All censoring times in order, with those of a test's survivors."""
        return in_order(self.withdrawn) + ([self.end] * self.survivors if self.survivors else [])

    @cached_property
    def total(self) -> Expr:
        """The time that all units together spent on test."""
        if self.stated_total is not None:
            return self.stated_total
        running = self.survivors * self.end if self.survivors else 0
        return running + sum_of(() if self.replaced else self.recorded + self.withdrawn)

    @cached_property
    def arrays(self) -> tuple[Any, Any]:
        """The failure times and the censoring times, in order, as numpy arrays."""
        import numpy as np

        if self.censored and not self.censored[-1].is_Number:
            raise Refusal("this needs a number for stop_at_time; give it a value")
        floats = {time: float(time) for time in {*self.failures, *self.censored}}
        return np.array([floats[t] for t in self.failures]), np.array([floats[c] for c in self.censored])

    def need_failures(self, purpose: str, least: int = 1) -> None:
        if self.r < least:
            hint = "; confidence_interval(..., side=) still gives a bound" if self.r == 0 else ""
            raise Refusal(
                f"{purpose} needs at least {counted(least, 'failure')},"
                f" and these data have {self.r or 'none'}{hint}"
            )

    def need_times(self, purpose: str, least: int = 1) -> None:
        self.need_failures(purpose, least)
        if not self.has_times:
            raise Refusal(
                f"{purpose} needs the failure times themselves; give 'times' in place of the totals"
            )

    def need_lifetimes(self, purpose: str, least: int = 1) -> None:
        self.need_times(purpose, least)
        if self.replaced:
            raise Refusal(
                f"{purpose} needs each unit's age at failure, which a test with replacement does not record;"
                " give those ages as 'times' and 'censored', without 'test'"
            )

    def note_unused_end(self, work: Work) -> None:
        """For a method that looks no further than the last failure."""
        last = self.censored[-1] if self.censored else self.failures[-1]
        if not last.is_Number or last > self.failures[-1]:
            work.say("How long units ran after the last failure plays no part here.")

    def _tabulate(self, work: Work) -> None:
        """Data with counts, a row for each time and status. The student needs all rows of a statement."""
        kinds = (("failed", self.recorded), ("censored", self.withdrawn))
        groups = [(time, kind, count) for kind, times in kinds for time, count in tally(times)]
        rows = [
            [f"${time_latex(time)}$", *([kind] if self.withdrawn else []), f"${count}$"]
            for time, kind, count in sorted(groups, key=lambda group: float(group[0]))
        ]
        header = ["Time", "Status", "Units"] if self.withdrawn else ["Failure time", "Units"]
        if len(rows) > LONGEST_STATED:
            work.table(header, rows)
        else:
            work.blocks.append(Table(header, rows))

    def show(self, work: Work) -> None:
        if self.scheme:
            units = f"{counted(self.n, 'unit')} on test" if self.n else "the test ran"
            stop = self.stop_time
            until = f"failure number {self.r}" if stop is None else f"time ${time_latex(stop)}$"
            work.say(f"{self.scheme.title}: {units} until {until}.")
        failures = counted(self.r, "failure").capitalize()
        if self.stated_total is not None:
            work.say(f"{failures} in a total time on test of ${time_latex(self.stated_total)}$.")
        elif not self.recorded:
            work.say(f"{failures}.")
        if self.has_counts:
            self._tabulate(work)
            return
        lists = {"Failure times": self.recorded, "Censoring times": self.withdrawn}
        for title, times in lists.items():
            if times:
                size = f" ({len(times)} in all)" if len(times) > LONGEST_STATED else ""
                work.display(rf"\text{{{title}{size}:}}\quad {written_list(times, LONGEST_STATED)}")

    def _kind_in_words(self) -> str:
        if self.scheme:
            return f"{self.scheme.title}."
        if not self.has_times:
            return "Only the number of failures and the total time on test are known."
        if self.is_complete:
            return "Complete sample: every unit was observed until it failed."
        return "Right-censored sample: a unit censored at $c_j$ is only known to have outlived that time."

    def _counts(self) -> str:
        counts = [rf"n = {self.n} \text{{ unit{'s' * (self.n > 1)}}}"] if self.n else []
        if not self.is_complete:
            counts.append(rf"r = {self.r} \text{{ failure{'s' * (self.r != 1)}}}")
        if self.withdrawn:
            kind = "withdrawn" if self.scheme else "censored"
            counts.append(rf"m = {len(self.withdrawn)} \text{{ {kind}}}")
        if self.stop_time is not None:
            counts.append(rf"\text{{stopped at }} t_0 = {time_latex(self.stop_time)}")
        return r",\quad ".join(counts)

    def _is_shown(self, work: Work) -> bool:
        """In this question's statement; an earlier question may have had other data of the same name."""
        shown = work.recall(("shown", self.name))
        here = f"Q{work.place.question}"
        return shown is not None and (shown.place[:1] in ("", "(") or shown.place == here)

    def _state(self, work: Work, aside: str) -> None:
        work.heading("Life test" if self.scheme else "Data", aside)
        work.say(f"{self._kind_in_words()} Let $T$ be the time to failure of a unit.")
        if self.is_complete and self.stop_time is not None:
            work.say("Every unit failed by $t_0$, so the stopping time plays no part in the observed times.")
        if self.remarks:
            work.say(" ".join(self.remarks))
        if self.has_counts:
            self._state_counts(work)
        else:
            self._state_lists(work)

    def _state_counts(self, work: Work) -> None:
        work.display(self._counts())
        if not self._is_shown(work):
            self._tabulate(work)
        names = [r"the failure times $t_{(1)} \leq t_{(2)} \leq \cdots$"] if self.recorded else []
        names += ["the censoring times $c_j$"] if self.withdrawn else []
        work.say(f"Among {' and '.join(names)}, each time of the table stands once for each of its units.")

    def _state_lists(self, work: Work) -> None:
        lines = [self._counts()]
        kinds = (("failure", "t_{(@)}", self.recorded), ("censoring", "c_{@}", self.withdrawn))
        for kind, name, given in kinds:
            times = sorted(given, key=float)
            first, last = name.replace("@", "1"), name.replace("@", str(len(times)))
            listed = written_list(times, LONGEST_REPEATED if times == list(given) else LONGEST_RESTATED)
            if len(times) == 1:
                lines.append(f"{first} = {listed}")
            elif len(times) > 2 and times == list(given) and self._is_shown(work):
                lines.append(rf"{first} \leq \cdots \leq {last} \text{{ are the {kind} times, as listed}}")
            elif times:
                dots = r"\ldots, " if len(times) > 2 else ""
                lines.append(f"({first}, {dots}{last}) = ({listed})")
        work.display(*lines)

    def introduce(self, work: Work) -> None:
        """State the data, unless the sheet has them; where a part has several samples, say which is meant."""
        used: list[LifeData] = work.once(("life data in use", work.place), list).value
        aside = literal(self.name) if used and used[-1] is not self else ""
        used.append(self)
        if aside and work.recall(("life data", self)):
            work.heading("Data", aside)
            work.say("We return to this sample.")
        work.once(("life data", self), lambda: self._state(work, aside))
