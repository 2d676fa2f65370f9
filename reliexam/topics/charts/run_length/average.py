"""The average run length of any chart or scheme, with the working for those that have a memory."""

from collections.abc import Sequence

from sympy import Expr

from reliexam.derivation import Work, rule, rules, written
from reliexam.formula import Label, form
from reliexam.theorems.events import INDEPENDENCE
from reliexam.topics.charts.model.chart import Monitor
from reliexam.topics.charts.model.joint import JointScheme, introduce
from reliexam.topics.charts.numerics import recursions
from reliexam.topics.charts.recursion import INTEGRAL_EQUATION, set_out_method
from reliexam.topics.charts.run_length.geometric import derive_paired_formula, geometric_arl, paired_arl
from reliexam.topics.charts.run_length.runs import ARL, Run, has_memory, label, law_of, state_words
from reliexam.topics.charts.run_length.shift import define_shift
from reliexam.topics.charts.writing import precise, work_out

TWO_SIDED = rule("two_sided_cusum", "either sum of a CUSUM is 0 when the other signals")
TAIL_SUM = rule("run_length_tail_sum", "the mean of a count is the sum of its survival function")
AGREEMENT = 10 * recursions.AGREEMENT


def _numerical_arl(work: Work, run: Run) -> Expr:
    chart, recursion, fineness, shift = run.chart, run.recursion, run.fineness, run.shift.floats()
    place = set_out_method(work, chart)
    work.heading(f"ARL of the {chart.title}", state_words([run]))
    define_shift(work, chart)
    nodes = recursions.node_count(recursion, shift[1], fineness)
    work.say(f"Solving the integral equation{f' of {place}' * bool(place)} on {nodes} nodes gives")
    # The head holds the value on coarser nodes, so the step tests that the method has converged.
    coarser = precise(recursions.average(recursion, *shift, fineness - 1))
    chain = work.chain(label(ARL, chart, [run], coarser), tolerance=AGREEMENT)
    if isinstance(recursion, recursions.MeanRecursion) and recursion.side == "paired":
        up, down = (precise(recursions.average(half, *shift, fineness)) for half in recursion.halves())
        if max(up, down).is_finite:
            chain.equals(form("(1/a + 1/b)^-1", a=Label("A^+(0)", up), b=Label("A^-(0)", down)), TWO_SIDED)
            return work_out(work, chain, INTEGRAL_EQUATION)
    found = precise(recursions.average(recursion, *shift, fineness))
    chain.equals(Label(f"A({int(chart.kind.watches == 'sd')})", found), rules.DEFINITION)
    chain.equals(written(found), INTEGRAL_EQUATION)
    return found


def state_survival(work: Work, monitor: Monitor, runs: Sequence[Run]) -> None:
    """How P(RL > m) is found where the run length is not geometric."""
    remembering = [run.chart for run in runs if run.chart.kind.has_memory]
    for chart in remembering:
        set_out_method(work, chart)
        define_shift(work, chart)
    introduce(work, monitor)
    sentences = [
        r"The quadrature also gives a chart's run-length distribution: if $\mathbf{Q}$ is its matrix of"
        r" moves between the nodes, $P(\mathrm{RL} > m)$ is the first entry of $\mathbf{Q}^m\underline{1}$,"
        " the first node being the starting value."
    ]
    if any(chart.kind.name == "cusum" and chart.side == "both" for chart in remembering):
        sentences.append(
            "The two sums of a CUSUM are followed together, each being 0 when the other signals."
        )
    if len(remembering) < len(runs):
        sentences.append(r"For a Shewhart chart, $P(\mathrm{RL} > m) = (1 - \xi)^m$.")
    if len(runs) > 1:
        sentences.append("For the scheme, these probabilities multiply.")
    work.say_once(" ".join(sentences))


def _summed_arl(work: Work, scheme: JointScheme, runs: tuple[Run, ...]) -> Expr:
    work.heading("ARL of the joint scheme", state_words(runs))
    state_survival(work, scheme, runs)
    coarser, found = (precise(law_of(runs, step).mean) for step in (1, 0))
    factors = r"\,".join(rf"P(\mathrm{{RL}}_{{{tag}}} > m)" for tag in scheme.tags)
    chain = work.chain(label(ARL, scheme, runs), tolerance=AGREEMENT)
    chain.equals(rf"\sum_{{m=0}}^{{\infty}} P(\mathrm{{RL}}_{{{scheme.tag}}} > m)", TAIL_SUM)
    chain.equals(Label(rf"\sum_{{m=0}}^{{\infty}} {factors}", coarser), INDEPENDENCE)
    chain.equals(written(found), INTEGRAL_EQUATION)
    return found


def _joint_arl(work: Work, scheme: JointScheme, runs: tuple[Run, ...]) -> Expr:
    if not has_memory(runs):
        if len(runs) > 2 or not all(run.shift.is_numeric for run in runs):
            return geometric_arl(work, scheme, runs)
        derive_paired_formula(work, scheme)
    introduce(work, scheme)
    arls = [average_run_length(work, run.chart, (run,)) for run in runs]
    if has_memory(runs):
        return _summed_arl(work, scheme, runs)
    if any(arl.meaning.is_infinite for arl in arls):
        return geometric_arl(work, scheme, runs)
    return paired_arl(work, scheme, runs, arls)


def average_run_length(work: Work, monitor: Monitor, runs: tuple[Run, ...]) -> Label:
    """The ARL, derived here unless the sheet has it already."""

    def derive() -> Expr:
        if isinstance(monitor, JointScheme):
            return _joint_arl(work, monitor, runs)
        return _numerical_arl(work, runs[0]) if has_memory(runs) else geometric_arl(work, monitor, runs)

    return label(ARL, monitor, runs, work.once((ARL, monitor, runs), derive).value)
