"""Shewhart charts, alone or together: one probability of a signal, and a geometric run length."""

from collections.abc import Hashable, Sequence

import sympy
from sympy import Expr

from reliexam.derivation import Rule, Work, citation, rule, rules, written
from reliexam.derivation.blocks import Heading
from reliexam.errors import Refusal
from reliexam.formula import Label, form, times, unknowns
from reliexam.theorems.events import INDEPENDENCE
from reliexam.topics.charts.model.chart import Monitor
from reliexam.topics.charts.model.joint import JointScheme, introduce
from reliexam.topics.charts.run_length.runs import ARL, XI, Run, has_memory, label, state_words
from reliexam.topics.charts.run_length.signal_chance import BY_DESIGN, chance_of, derive_formula, is_designed
from reliexam.topics.charts.writing import work_out

GEOMETRIC = rule("geometric_run_length", "a Shewhart chart's run length is geometric")
NEVER_SIGNALS = rule("never_signals", "the probability of a signal is 0, or too small to compute")
_PAIRED = "(a × b)/(a + b - 1)"


def cited(work: Work, *keys: Hashable) -> Rule:
    """The rule for putting in results, which names the parts that they come from."""
    places = ", ".join(dict.fromkeys(e.place for e in map(work.recall, keys) if e and e.place))
    return citation(places) if places else rules.SUBSTITUTION


def _joint_chance(work: Work, scheme: JointScheme, runs: tuple[Run, ...]) -> Expr:
    chances = scheme.renamed([chance_of(work, run) for run in runs])
    quiet = times(form("1 - xi", xi=chance) for chance in chances)
    chain = work.chain(label(XI, scheme, runs)).equals(form("1 - q", q=quiet), INDEPENDENCE)
    if len(chances) == 2 and not unknowns(chain.value):
        chain.equals(form("a + b - a × b", a=chances[0], b=chances[1]))
    return work_out(work, chain, cited(work, *((XI, run.chart, (run,)) for run in runs)))


def signal_chance(work: Work, monitor: Monitor, runs: tuple[Run, ...], title: str) -> Label:
    """ξ. What holds for any shift comes first; the heading `title` then opens the working for this one."""
    if has_memory(runs):
        raise Refusal(
            "an EWMA or CUSUM chart has no fixed probability of a signal, since that depends on the earlier"
            " samples; ask for arl(...), or for a signal within so many samples with within="
        )
    for run in runs:
        if not is_designed(work, run):
            derive_formula(work, run)
    introduce(work, monitor)
    if Heading(title) not in work.blocks:
        work.heading(title, state_words(runs))
    if not isinstance(monitor, JointScheme):
        return chance_of(work, runs[0])
    found = work.once((XI, monitor, runs), lambda: _joint_chance(work, monitor, runs))
    return label(XI, monitor, runs, found.value)


def state_geometric(work: Work) -> None:
    work.say_once(
        r"On a Shewhart chart each sample signals with the same probability $\xi$, independently of the"
        r" others, so the run length is $\mathrm{RL} \sim \mathrm{geometric}(\xi)$, with mean $1/\xi$."
    )


def _designed_arl(work: Work, run: Run) -> Expr:
    """The in-control ARL that the limits were made for, tested against the tails that they leave."""
    chart, chance = run.chart, run.chance()
    work.heading(f"ARL of the {chart.title}", state_words([run]))
    work.say("The limits were chosen to give")
    chain = work.chain(label(ARL, chart, [run], None if unknowns(chance) else 1 / chance), tolerance=1e-6)
    chain.equals(written(chart.rule.value), BY_DESIGN)
    return chart.rule.value


def geometric_arl(work: Work, monitor: Monitor, runs: tuple[Run, ...]) -> Expr:
    run, *others = runs
    if not others and run.chart.rule.by != "alpha" and is_designed(work, run):
        return _designed_arl(work, run)
    chance = signal_chance(work, monitor, runs, f"ARL of the {monitor.title}")
    state_geometric(work)
    chain = work.chain(label(ARL, monitor, runs))
    if chance.meaning.is_zero:
        return chain.equals(sympy.oo, NEVER_SIGNALS).value
    chain.equals(form("1/xi", xi=chance), GEOMETRIC)
    return work_out(work, chain, cited(work, (XI, monitor, runs)))


def derive_paired_formula(work: Work, scheme: JointScheme) -> Rule:
    """The ARL of two Shewhart charts from their own ARLs."""

    def derive() -> None:
        introduce(work, scheme)
        state_geometric(work)
        anything = [sympy.Dummy(positive=True) + 1 for _ in scheme.tags]
        a, b = (Label(f"{ARL}_{{{tag}}}", arl) for tag, arl in zip(scheme.tags, anything, strict=True))
        x, y = (Label(rf"\xi_{{{tag}}}", 1 / arl) for tag, arl in zip(scheme.tags, anything, strict=True))
        work.say(
            "A sample passes the scheme only if it passes both charts, and the scheme's run length is"
            " geometric too. So, for any shift:"
        )
        joint = rf"\xi_{{{scheme.tag}}}"
        chance = work.chain(joint).equals(form("1 - (1 - x)(1 - y)", x=x, y=y), INDEPENDENCE)
        chance.equals(form("x + y - x × y", x=x, y=y))
        chain = work.chain(f"{ARL}_{{{scheme.tag}}}")
        chain.equals(form("1/xi", xi=Label(joint, chance.value)), GEOMETRIC)
        chain.equals(form("1/(1/a + 1/b - 1/(a × b))", a=a, b=b), GEOMETRIC)
        chain.equals(form(_PAIRED, a=a, b=b))

    return work.once(("joint formula", scheme), derive).rule


def paired_arl(work: Work, scheme: JointScheme, runs: tuple[Run, ...], arls: Sequence[Label]) -> Expr:
    formula = derive_paired_formula(work, scheme)
    work.heading("ARL of the joint scheme", state_words(runs))
    a, b = scheme.renamed(arls)
    chain = work.chain(label(ARL, scheme, runs)).equals(form(_PAIRED, a=a, b=b), formula)
    return work_out(work, chain, cited(work, *((ARL, run.chart, (run,)) for run in runs)))
