"""The steady state: its balance equations, and their solution."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import sympy
from sympy import Expr

from reliexam.derivation import Earlier, Result, Work, as_number, rules
from reliexam.errors import Refusal
from reliexam.formula import (
    Items,
    Known,
    Label,
    arrange,
    decimal,
    elided,
    factors,
    latex,
    substituted,
    terms,
    times,
    unknowns,
    value,
)
from reliexam.formula.tree import written as w
from reliexam.topics.catalogue import query
from reliexam.topics.markov import numerics, theorems
from reliexam.topics.markov.algebra.cramer import Cramer
from reliexam.topics.markov.algebra.methods import by_hand, solved
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE
from reliexam.topics.markov.algebra.substitution import LinearEquation
from reliexam.topics.markov.algebra.writing import over, scaled, tidy
from reliexam.topics.markov.model import LARGEST_PRINTED, ByState, Markov, MarkovChain

SHORT_FORMULA = 4  # operations in a general formula that is worth giving before the numbers
LONGEST_FORMULA = 150  # operations past which a sum is not brought over one denominator


def pi(model: Markov, i: int, meaning: Expr | None = None) -> Expr:
    return Label(rf"\pi_{{{model.states.latex(i)}}}", meaning)


def _recurrent_class(model: Markov) -> list[int]:
    closed = [states for states in model.graph.classes if not model.graph.way_out(states)]
    if len(closed) > 1:
        named = " and ".join("{" + ", ".join(model.states.names[i] for i in c[:8]) + "}" for c in closed[:2])
        raise Refusal(
            f"the steady state is not unique: {named} are closed classes, so the long run depends on the"
            " start; ask for hitting_probability, or add a transition out of one of them"
        )
    return closed[0]


def _justify(work: Work, model: Markov, states: Sequence[int]) -> None:
    transient = sorted(set(range(model.size)) - set(states))
    if transient:
        work.say(
            f"The only closed class is ${model.states.set_latex(states)}$, so the stationary distribution"
            rf" $\pi$ is unique. The {model.kind} leaves {model.states.listing(transient)} for good, so"
            r" $\pi_j = 0$ there."
        )
    else:
        work.say(
            f"Every state can be reached from every other, so the {model.kind} is irreducible and has a"
            r" unique stationary distribution $\pi$."
        )
    work.establish(model.states.set_latex(states), theorems.CLASSES, model.graph.way_out(states) is None)


def _principle(model: Markov) -> str:
    if isinstance(model, MarkovChain):
        return r"It solves $\pi = \pi\mathbf{P}$ with $\sum_j \pi_j = 1$"
    return (
        "Under it the probabilities no longer change, so the rate of flow out of each state equals that into"
        r" it: $q_j \pi_j = \sum_{i \neq j} \pi_i q_{ij}$, with $\sum_j \pi_j = 1$"
    )


def _write_balance(work: Work, model: Markov, law: Mapping[int, Expr]) -> None:
    work.say(_principle(model) + ".")
    block = work.equations(tolerance=TOLERANCE)
    for j in sorted(law):
        inflow = terms(scaled(arrange(x), law[i]) for i, x in model.inflow(j, sorted(law)).items())
        outflow = law[j] if isinstance(model, MarkovChain) else scaled(arrange(model.leaving(j)), law[j])
        block.state(outflow, inflow, theorems.BALANCE)
    block.state(1, elided(terms(law[j] for j in sorted(law))), theorems.NORMALISATION)


def _labelled(model: Markov, ratios: ByState) -> dict[int, Expr]:
    whole = sympy.Add(*ratios.values())
    return {i: pi(model, i, ratio / whole) for i, ratio in ratios.items()}


def _with_values(written: Expr) -> Expr:
    """The known symbols' values put in, as decimals where they are irrational."""
    return substituted(written, {known: as_number(known) for known in written.atoms(Known)})


def _normalise(work: Work, model: Markov, ratios: ByState, written: ByState) -> dict[int, Expr]:
    """From each probability as a multiple of the first, to the probabilities themselves."""
    law, (first, *others) = _labelled(model, ratios), ratios
    work.say("The probabilities sum to 1, so")
    multiples = elided(terms([1, *(written[i] for i in others)]), longest=8)
    work.equations(tolerance=TOLERANCE).state(1, factors([multiples, law[first]]), theorems.NORMALISATION)
    general = value(law[first])
    size = sympy.count_ops(general)
    symbolic = bool(unknowns(general))
    neat = general.is_Number or size < (LONGEST_FORMULA if symbolic else SHORT_FORMULA)
    chain = work.chain(law[first], tolerance=TOLERANCE).equals(w.Ratio(1, multiples))
    if neat:
        chain.equals(tidy(general))
    elif not symbolic:
        chain.equals(_with_values(chain.line), rules.SUBSTITUTION)
        chain.equals(w.Ratio(1, elided(terms(map(as_number, ratios.values())), longest=8)), rules.ARITHMETIC)
    formula = chain.line
    found = {first: general if general.is_Number else work.conclude(chain).value}
    for i in others:
        chain = work.chain(law[i], tolerance=TOLERANCE).equals(
            scaled(written[i], law[first]), theorems.ELIMINATION
        )
        if neat:
            chain.equals(tidy(value(law[i])))
        elif symbolic:
            chain.equals(over(written[i], formula.args[1]), theorems.ELIMINATION)
        else:
            chain.equals(w.Times(_with_values(written[i]), found[first]), rules.SUBSTITUTION)
        found[i] = value(law[i]) if general.is_Number else work.conclude(chain).value
    return found


def _birth_death(work: Work, model: Markov, line: Sequence[int]) -> dict[int, Expr]:
    links = [(i, j, model.rows[i][j], model.rows[j][i]) for i, j in pairwise(line)]
    ratios = {line[0]: sympy.S.One}
    for i, j, forward, back in links:
        ratios[j] = ratios[i] * forward / back
    law = _labelled(model, ratios)
    _write_balance(work, model, law)
    work.say(
        f"This is a birth–death {model.kind}: it moves only between neighbours. Adding up the equations from"
        " one end shows that the flows between each two neighbours balance:"
    )
    block = work.equations(tolerance=TOLERANCE)
    for i, j, forward, back in links:
        block.state(scaled(arrange(forward), law[i]), scaled(arrange(back), law[j]), theorems.BIRTH_DEATH)
    work.say(f"So each probability is a product of such ratios times ${latex(law[line[0]])}$:")
    written = {i: tidy(ratio) for i, ratio in ratios.items()}
    for count, (_, j, _, _) in enumerate(links, 1):
        up, down = (elided(times(link[side] for link in links[:count])) for side in (2, 3))
        chain = work.chain(law[j], tolerance=TOLERANCE)
        chain.equals(factors([w.Ratio(up, down), law[line[0]]]), theorems.BIRTH_DEATH)
        chain.equals(scaled(written[j], law[line[0]]))
    return _normalise(work, model, ratios, written)


def _by_elimination(work: Work, model: Markov, states: Sequence[int]) -> dict[int, Expr] | None:
    first, *others = states
    rows = {}
    for j in others:
        inflow = model.inflow(j, (i for i in others if i != j))
        rows[j] = LinearEquation(model.leaving(j), model.rows[first].get(j, sympy.S.Zero), inflow)
    method = solved(rows, model.states)
    if method is None:
        return None
    if isinstance(method, Cramer):
        bottom, tops = method.determinants()
        weights = {first: bottom, **tops}
        law = _labelled(model, {i: value(weight) for i, weight in weights.items()})
    else:
        ratios = {first: sympy.S.One} | {i: method.solution[i].as_expr() for i in others}
        law = _labelled(model, ratios)
    _write_balance(work, model, law)
    work.say(
        "Any one balance equation follows from the others, so drop the first and express "
        + ("every probability" if len(others) > 1 else f"${latex(law[others[0]])}$")
        + f" through ${latex(law[first])}$."
    )
    method.show(work, law, law[first])
    if not isinstance(method, Cramer):
        return _normalise(work, model, ratios, {i: tidy(ratio) for i, ratio in ratios.items()})
    work.say("The probabilities sum to 1, so")
    block = work.equations(tolerance=TOLERANCE)
    for i, weight in weights.items():
        block.state(law[i], w.Ratio(weight, terms(weights.values())), theorems.NORMALISATION)
    return {i: value(label) for i, label in law.items()}


def _numerically(work: Work, model: Markov, states: list[int]) -> dict[int, Expr]:
    rates = model.array[states][:, states]
    law = numerics.stationary(rates)
    work.say(
        f"{_principle(model)}. The {len(states)} equations are solved numerically, by eliminating one state"
        " at a time (the Grassmann–Taksar–Heyman method)."
    )
    balanced = numerics.close(law @ rates, law * rates.sum(axis=1))
    work.establish(r"\sum_i \pi_i q_{ij} = \pi_j \sum_k q_{jk}", theorems.BALANCE, balanced, "numeric")
    found = {i: sympy.Float(p) for i, p in zip(states, law, strict=True)}
    model.tabulate(work, r"\pi_j", found)
    return found


def _remark(work: Work, model: Markov, states: Sequence[int]) -> None:
    if not isinstance(model, MarkovChain):
        work.say(
            r"Whatever the start, $P(X(t) = j) \to \pi_j$, the long-run share of time spent in state $j$."
        )
    elif (period := model.graph.period(states)) > 1:
        work.say(
            rf"The chain is periodic, with period {period}, so $\pi$ is not a limit: in general $P(X_n = j)$"
            r" keeps oscillating. Still, $\pi_j$ is the long-run share of steps spent in state $j$."
        )
    else:
        work.say(r"The chain is aperiodic, so $P(X_n = j) \to \pi_j$ whatever the start.")


def _derive(work: Work, model: Markov) -> list[Expr]:
    states = _recurrent_class(model)
    model.introduce(work)
    work.heading("Steady state")
    _justify(work, model, states)
    found: dict[int, Expr] | None = None
    if len(states) == 1:
        found = {states[0]: sympy.S.One}
    elif by_hand(len(states), bool(model.free)):
        line = model.graph.as_line(states) if len(states) > 2 else None
        found = _birth_death(work, model, line) if line else _by_elimination(work, model, states)
    if found is None:
        law = model.vector(_numerically(work, model, states))
    else:
        law = model.vector(found)
        if model.size <= LARGEST_PRINTED and not unknowns(*law):
            chain = work.chain(r"\pi", tolerance=TOLERANCE).equals(Items("(", *law), rules.DEFINITION)
            chain.equals(Items("(", *map(decimal, law)), rules.ARITHMETIC)
    _remark(work, model, states)
    return law


def stationary_law(work: Work, model: Markov) -> Earlier[list[Expr]]:
    return work.once((model, "steady state"), lambda: _derive(work, model))


@query
def steady_state(work: Work, model: Markov, /) -> Result:
    """The stationary distribution, by state, from the balance equations.

    It must be unique: there must be just one closed class. For a periodic chain it is the long-run share of
    steps in each state, but not a limit.
    """
    earlier = work.recall((model, "steady state"))
    law = stationary_law(work, model).value
    if earlier:
        work.heading("Steady state")
        work.chain(r"\pi").equals(elided(Items("(", *law), longest=LARGEST_PRINTED), earlier.rule)
    work.slip(
        "The matrix was used with its rows as columns: each balance equation collects the flow into a state.",
        lambda: model.by_name([sympy.Rational(1, model.size)] * model.size),
    )
    return Result(model.by_name(law), r"\pi")
