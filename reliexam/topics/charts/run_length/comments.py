"""What a signal probability or a run length means, in words that are chosen by its value."""

from collections.abc import Sequence

import sympy
from sympy import Expr

from reliexam.derivation import Work, capital, listed, percent, stated, tex
from reliexam.errors import Refusal
from reliexam.formula import Label, number, unknowns
from reliexam.topics.charts.model.chart import Monitor
from reliexam.topics.charts.run_length.average import average_run_length
from reliexam.topics.charts.run_length.runs import ARL, Run
from reliexam.topics.charts.writing import compared

WORDED_DIGITS = 4
AT_ONCE = 1.005
_FOR_THE_MEAN = r"it is designed for shifts in $\mu$, not in $\sigma$"
MISS = r"\beta"


def _change(runs: Sequence[Run]) -> str:
    """Such as `this fall in σ`."""
    changes: dict[str, dict[str, None]] = {}
    for run in runs:
        control = run.control.shift
        mu, sigma = map(run.chart.letter, ("mu", "sigma"))
        moves = {mu: (run.shift.delta, control.delta), sigma: (run.shift.theta, control.theta)}
        if run.chart.kind.counts:
            moves = {run.chart.level_name: (run.shift.level, control.level)}
        for name, (new, old) in moves.items():
            if not unknowns(new - old) and (direction := compared(new, old)):
                changes.setdefault("rise" if direction > 0 else "fall", {})[f"${name}$"] = None
    moved = [f"{way} in {listed(list(names))}" for way, names in changes.items()]
    return f"this {listed(moved) or 'shift'}"


def _quiet_arl(work: Work, monitor: Monitor, runs: Sequence[Run]) -> Label | None:
    """An ARL that a comment compares with: the sheet's own, or one found off the sheet if it can be."""
    sheet = work if work.recall((ARL, monitor, tuple(runs))) else work.scratch()
    try:
        found = average_run_length(sheet, monitor, tuple(runs))
    except Refusal:
        return None
    return None if unknowns(found.meaning) else found


def _is_off_its_task(run: Run) -> bool:
    return run.chart.kind.watches == "mean" and run.shift.delta == 0 and run.chart.side == "both"


def _causes_of_bias(work: Work, runs: Sequence[Run]) -> list[str]:
    """A sentence for each chart of a scheme that is itself slower after the shift than in control."""
    sentences: list[str] = []
    for run in runs:
        shifted, control = (_quiet_arl(work, run.chart, [state]) for state in (run, run.control))
        if shifted is None or control is None or shifted.meaning <= control.meaning:
            continue
        growth = f"whose own ARL grows from ${tex(control)}$ to ${tex(shifted)}$"
        growth += f": {_FOR_THE_MEAN}" * _is_off_its_task(run)
        sentences.append(f"{'Another' if sentences else 'The'} cause is the {run.chart.title}, {growth}.")
    return sentences


def _best_alone(work: Work, runs: Sequence[Run], arl: Label) -> str:
    """For a scheme that beats each of its charts, a sentence that says so."""
    own = [_quiet_arl(work, run.chart, [run]) for run in runs] if len(runs) > 1 else []
    least = min((found.meaning for found in own if found is not None), default=sympy.oo)
    if least.is_infinite or not arl.meaning < least:
        return ""
    which = "either" if len(runs) == 2 else "each"
    return f" On its own, {which} chart would take at least ${tex(least, WORDED_DIGITS)}$."


def _on_shifted_arl(work: Work, monitor: Monitor, runs: Sequence[Run], arl: Label, subject: str) -> str:
    control = _quiet_arl(work, monitor, [run.control for run in runs])
    if control is not None and arl.meaning > control.meaning:
        slower = (
            f"This exceeds the in-control ${stated(control)}$: {subject} takes longer, on average, to"
            f" signal {_change(runs)} than to raise a false alarm"
        )
        if len(runs) > 1:
            return " ".join([f"{slower}, so it is **ARL-biased**.", *_causes_of_bias(work, runs)])
        if _is_off_its_task(runs[0]):
            return f"{slower}, so it is **ARL-biased** in $\\sigma$: {_FOR_THE_MEAN}."
        one_sided = runs[0].chart.side != "both"
        return slower + (", as a one-sided chart may." if one_sided else ", so it is **ARL-biased**.")
    if arl.meaning < AT_ONCE:
        nearly = "all but " * (compared(arl.meaning, sympy.S.One) > 0 or not runs[0].chart.kind.counts)
        return capital(f"{subject} is {nearly}certain to signal {_change(runs)} on the first sample.")
    sentence = f"On average {subject} needs ${tex(arl, WORDED_DIGITS)}$ samples to signal {_change(runs)}"
    if control is not None and control.meaning.is_finite:
        sentence += f", against ${tex(control, WORDED_DIGITS)}$ between false alarms"
    return f"{sentence}.{_best_alone(work, runs, arl)}"


def on_arl(work: Work, monitor: Monitor, runs: Sequence[Run], arl: Label) -> None:
    if unknowns(arl.meaning):
        return
    subject = "the scheme" if len(runs) > 1 else "the chart"
    is_rare = any(run.can_signal for run in runs)
    if arl.meaning.is_infinite and is_rare and not work.settings.tables:
        work.say(
            "A signal is possible, but its probability is below $10^{-300}$, so the ARL is infinite for all"
            " practical purposes."
        )
    elif arl.meaning.is_infinite:
        tabled = "To the accuracy of the tables, " * work.settings.tables
        work.say(capital(f"{tabled}{subject} never signals in this state."))
    elif any(run.is_shifted for run in runs):
        work.say(_on_shifted_arl(work, monitor, runs, arl, subject))
    else:
        alone = _best_alone(work, runs, arl)
        price = f"{alone} More false alarms are the price of running them together." * bool(alone)
        every = f"every ${tex(arl, WORDED_DIGITS)}$ samples on average"
        work.say(f"In control, {subject} raises a false alarm {every}.{price}")


def on_chance(work: Work, runs: Sequence[Run], chance: Expr) -> None:
    if not unknowns(chance):
        if not any(run.is_shifted for run in runs):
            work.say("The process is in control, so this is the probability of a false alarm.")
        elif 1e-4 < number(chance) < 1 - 1e-4:
            work.say(
                f"So ${percent(chance)}$ of samples detect {_change(runs)}; the probability of a miss is"
                f" ${stated(MISS, 1 - chance, WORDED_DIGITS)}$."
            )
        return
    (run, *others), free = runs, set(unknowns(chance))
    if not others and run.chart.kind.watches == "mean" and free & set(unknowns(run.shift.theta)):
        work.say(
            r"This depends on $\theta$, so the chart also reacts to shifts in the standard deviation: with"
            r" the mean on target, a larger $\sigma$ makes signals more likely, and a smaller one rarer."
        )


def on_quantile(work: Work, runs: Sequence[Run], order: Expr, samples: Expr) -> None:
    if samples.is_Integer and not unknowns(order):
        event = f"{_change(runs)} is signalled" if any(r.is_shifted for r in runs) else "a false alarm comes"
        span = "at the first sample" if samples == 1 else f"within ${samples}$ samples"
        work.say(f"In at least ${percent(order)}$ of runs, {event} {span}.")
