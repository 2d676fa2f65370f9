"""The control statistic: its definition, and its value in each sample."""

import sympy
from sympy import Expr

from reliexam.derivation import Work, as_number, rule, rules, stated, written
from reliexam.formula import Known, Label, form, latex, resolve
from reliexam.topics.charts.estimates import require_numbers
from reliexam.topics.charts.model.chart import Chart, Numbers
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.writing import compared, filled, sample_table

STATISTIC = rule("control_statistic", "definition of the control statistic")
WORKED_SAMPLES = 2
LONGEST_FRACTION = 10**200  # an exact EWMA gains digits with every sample

_FORMULAS = {
    "xbar": r"\frac{1}{n} \sum_{i=1}^{n} X_{N,i}",
    "mr": "|X_N - X_{N-1}|",
    "r": r"\max_i X_{N,i} - \min_i X_{N,i}",
    "s": r"\sqrt{\frac{1}{n - 1} \sum_{i=1}^{n} (X_{N,i} - \bar{X}_N)^2}",
    "s2": r"\frac{1}{n - 1} \sum_{i=1}^{n} (X_{N,i} - \bar{X}_N)^2",
}


def start_of(chart: Chart, process: Process) -> Expr:
    return process.mean if chart.kind.name == "ewma" else form("sigma^2", sigma=process.sd)


def _signs(chart: Chart) -> str:
    return {"both": "+-", "upper": "+", "lower": "-"}[chart.side]


def _ewma_step(chart: Chart, process: Process, before: Expr, point: Expr) -> Expr:
    step = form("(1 - w) z + w x", w=chart.weight, z=before, x=point)
    if chart.side == "both" or chart.kind.name == "ewma_s2":
        return step
    return form("max(mu, z)" if chart.side == "upper" else "min(mu, z)", mu=process.mean, z=step)


def _cusum_step(chart: Chart, sign: str, before: Expr, point: Expr) -> Expr:
    return form(f"max(0, c {sign} z - k)", c=before, z=point, k=Known("k", chart.k))


def definitions(chart: Chart, process: Process) -> list[tuple[str, str]]:
    """The two sides of each equation that defines the statistic, as LaTeX."""
    point = Label(chart.statistic())
    if chart.kind.name == "cusum":
        steps = [(s, _cusum_step(chart, s, Label(f"C_{{N-1}}^{s}"), Label("Y_N"))) for s in _signs(chart)]
        return [("Y_N", latex(process.standardised(point))), *((f"C_N^{s}", latex(x)) for s, x in steps)]
    if chart.kind.has_memory:
        start, step = start_of(chart, process), _ewma_step(chart, process, Label("Z_{N-1}"), point)
        rows = rf"{latex(start)}, & N = 0 \\ {latex(step)}, & N = 1, 2, \ldots"
        return [("Z_N", rf"\begin{{cases}} {rows} \end{{cases}}")]
    if chart.kind.per_unit:
        return [(point.text, rf"\frac{{Y_N}}{{{'n_N' if chart.data.sizes else 'n'}}}")]
    if chart.kind.name in _FORMULAS and (chart.n != 1 or chart.kind.name == "mr"):
        return [(point.text, _FORMULAS[chart.kind.name])]
    words = chart.kind.meaning.removesuffix("$N$") if chart.kind.counts else "observation "
    return [(point.text, rf"\text{{{words}}} N")]


def _meaning(chart: Chart) -> str:
    return "the $N$th observation" if chart.kind.watches == "mean" and chart.n == 1 else chart.kind.meaning


def define_in_full(work: Work, chart: Chart, process: Process) -> None:
    work.remember(_key(chart), None)
    work.heading(f"Control statistic of the {chart.title}")
    equations = work.equations()
    for left, right in definitions(chart, process):
        equations.state(left, right, STATISTIC)
    what = f"${chart.statistic()}$ is {_meaning(chart)}"
    if chart.kind.name == "cusum":
        starts = " = ".join(f"C_0^{sign}" for sign in _signs(chart))
        work.say(f"Here {what}, ${starts} = 0$, and the reference value is ${stated('k', chart.k)}$.")
    elif chart.kind.has_memory:
        shown = stated(chart.weight) if isinstance(chart.weight, Known) else latex(chart.weight)
        work.say(f"Here {what}, and ${shown}$ is the weight of the newest sample.")
    elif chart.kind.per_unit or chart.kind.name in _FORMULAS:
        work.say(f"It is {_meaning(chart)}.")


def define_statistic(work: Work, chart: Chart, process: Process) -> None:
    """Before the limits: a line for a Shewhart chart, and the whole recursion for the others."""
    if (chart.kind.counts and not chart.kind.per_unit) or not work.first_time(*_key(chart)):
        return
    if chart.kind.has_memory:
        define_in_full(work, chart, process)
    else:
        work.heading(f"Control statistic of the {chart.title}")
        formula = f" = Y_N/{'n_N' if chart.data.sizes else 'n'}" * chart.kind.per_unit
        formula += f" = {_FORMULAS['mr']}" * (chart.kind.name == "mr")
        work.say(f"The chart plots ${chart.statistic()}{formula}$, {_meaning(chart)}.")


def _key(chart: Chart) -> tuple[object, ...]:
    return ("statistic", chart if chart.kind.has_memory else chart.kind)


def tabulate_points(work: Work, chart: Chart, always: bool = False) -> None:
    """A Shewhart chart's points, where they were computed from the data and no table has them yet."""
    data, name = chart.data, chart.statistic(observed=True)
    computed = chart.kind.name == "mr" or (not chart.values and (data.samples or chart.kind.per_unit))
    key = ("points", name, chart.observations)
    if always or (computed and not work.recall(key)):
        sample_table(work, {f"${name}$": chart.observations}, chart.kind.first_sample)
    work.remember(key, None)


def _evaluated(formula: Expr) -> Expr:
    result = as_number(formula)
    return result.evalf(40) if result.is_Rational and result.q > LONGEST_FRACTION else result


def _work_out(work: Work, head: str, formula: Expr) -> None:
    result = _evaluated(formula)
    chain = work.chain(Label(head, result)).equals(formula, STATISTIC)
    chain.equals(filled(formula), rules.SUBSTITUTION).equals(written(result), rules.ARITHMETIC)


def _points(chart: Chart) -> list[Label]:
    return [Label(chart.statistic(str(i), observed=True), x) for i, x in enumerate(chart.observations, 1)]


def _averages(work: Work, chart: Chart, process: Process) -> dict[str, Numbers]:
    averages = [resolve(start_of(chart, process))]
    require_numbers("the values of the statistic", averages[0], chart.smoothing)
    for index, point in enumerate(_points(chart), 1):
        formula = _ewma_step(chart, process, Label(f"z_{{{index - 1}}}", averages[-1]), point)
        averages.append(_evaluated(formula))
        if index <= WORKED_SAMPLES:
            _work_out(work, f"z_{{{index}}}", formula)
    return {"z_N": tuple(averages[1:])}


def _sums(work: Work, chart: Chart, process: Process) -> dict[str, Numbers]:
    """The first sample to move a sum is worked out, since one that leaves them at 0 shows little."""
    require_numbers("the values of the statistic", resolve(process.mean), resolve(process.standard_error))
    standardised, sums = [], {sign: [sympy.S.Zero] for sign in _signs(chart)}
    worked = False
    for index, point in enumerate(_points(chart), 1):
        formulas = {f"y_{{{index}}}": process.standardised(point)}
        standardised.append(_evaluated(process.standardised(point)))
        for sign, totals in sums.items():
            before = Label(f"C_{{{index - 1}}}^{sign}", totals[-1])
            formula = _cusum_step(chart, sign, before, Label(f"y_{{{index}}}", standardised[-1]))
            formulas[f"C_{{{index}}}^{sign}"], total = formula, _evaluated(formula)
            totals.append(total if compared(total + 1, sympy.S.One) else sympy.S.Zero)
        if not worked and (index == len(chart.observations) or any(totals[-1] for totals in sums.values())):
            if index > 1:
                work.say(f"Nothing accumulates before sample {index}, for which")
            for head, formula in formulas.items():
                _work_out(work, head, formula)
            worked = True
    return {"y_N": tuple(standardised)} | {f"C_N^{sign}": tuple(totals[1:]) for sign, totals in sums.items()}


def _accumulated(work: Work, chart: Chart, process: Process) -> dict[str, Numbers]:
    work.heading("Values of the statistic")
    found = (_sums if chart.kind.name == "cusum" else _averages)(work, chart, process)
    rows = {chart.statistic(observed=True): chart.observations} | found
    sample_table(work, {f"${name}$": numbers for name, numbers in rows.items()})
    return {name: numbers for name, numbers in found.items() if name != "y_N"}


def statistic_values(work: Work, chart: Chart, process: Process) -> dict[str, Numbers]:
    """The series that are plotted, by their LaTeX: one, or the two sums of a CUSUM."""
    if not chart.kind.has_memory:
        return {chart.statistic(observed=True): chart.observations}
    return work.once(("statistic values", chart), lambda: _accumulated(work, chart, process)).value
