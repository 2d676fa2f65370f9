"""The structure method: the reliability is the mean of the structure function."""

from sympy import Expr

from reliexam.derivation import Chain, Rule, rule
from reliexam.formula import Label, arrange, latex, put, substituted
from reliexam.formula.print.latex import bracketed
from reliexam.theorems.events import INDEPENDENCE
from reliexam.topics.systems.logic.structure import Structure, components, is_gates_only
from reliexam.topics.systems.probability.block_formulas import shortened, size
from reliexam.topics.systems.probability.calculation import Calculation
from reliexam.topics.systems.probability.witness import FormulaTooLong
from reliexam.topics.systems.structure import states
from reliexam.topics.systems.structure.minimal_sets import minimal_sets_of

MEAN_OF_STRUCTURE = rule("system_reliability", "the reliability is the mean of the structure function")
IDENTICAL = rule("identical_components", "all components have the same reliability")
STRUCTURE_FUNCTION_PUT_IN = rule("structure_function_put_in", "the structure function put in")
LONGEST_REPEATED = 70  # nodes of a formula that is worth writing once more, inside E[...]


def equal_components(chance: Expr, letter: str = "p") -> Rule:
    shown = latex(chance, small=True)
    return IDENTICAL.marked(f"${letter}_i={shown}$" if len(shown) < 10 else "")


def _mean_of(calc: Calculation, multilinear: Expr, reason: Rule) -> tuple[Chain, Rule]:
    """r = E[φ] = E[this formula], and on to the formula in p_1, p_2... if they are all one p.

    The rule is for the next line, which puts the components' chances in.
    """
    design, chances = calc.design, calc.chances
    head = chances.head(design.simplest)
    chain = calc.work.chain(head).equals(Label(f"E[{states.PHI}]", head.meaning), MEAN_OF_STRUCTURE)
    known = states.states_of(design)
    if size(multilinear) <= LONGEST_REPEATED:
        text = latex(multilinear)
        mean = put(multilinear, {known[name]: chance for name, chance in chances.of.items()})
        chain.equals(Label("E" + bracketed(text, r"\{" if "[" in text else "["), mean), reason)
    common = chances.common(design.relevant)
    if common is None or not design.relevant[1:] or size(multilinear) > 2 * LONGEST_REPEATED:
        return chain, INDEPENDENCE
    own = design.symbols(chances.terms.component, "probability")
    labels = {known[name]: Label(latex(own[name]), common) for name in design.names}
    return chain.equals(substituted(multilinear, labels), INDEPENDENCE), equal_components(common)


def in_one_line(calc: Calculation, structure: Structure) -> Chain:
    """For series and parallel parts that are all different components."""
    formula = states.state_formula(structure, states.states_of(calc.design))
    chain, reason = _mean_of(calc, formula, states.FROM_DIAGRAM)
    return calc.carry_on(chain, calc.chances.formula(structure), reason)


def sets_to_start_from(calc: Calculation) -> bool | None:
    """Cut sets (True) or path sets (False); None where the statement itself gives φ."""
    design = calc.design
    if design.formula is not None:
        if states.is_polynomial(design.formula):
            return None
    elif design.statement in ("path_sets", "cut_sets"):
        return design.statement == "cut_sets"
    elif is_gates_only(design.diagram):
        return None
    return design.has_fewer_cuts


def by_structure_function(calc: Calculation) -> Chain:
    work, design, chances = calc.work, calc.design, calc.chances
    known, cuts = states.states_of(design), sets_to_start_from(calc)
    states.introduce_states(work, design)
    if cuts is not None:
        formula = states.by_sets(minimal_sets_of(work, design, cuts).value, known, cuts)
    else:
        formula = arrange(
            states.state_formula(design.diagram, known) if design.formula is None else design.formula
        )
    if not states.is_polynomial(formula):
        raise FormulaTooLong(
            "the structure function of so large a k-out-of-n block is too long to write; use method=reduction"
        )
    if states.is_multilinear(formula):
        work.say(
            "No product in the structure function holds a state twice, so each state can give way to its"
            " mean."
        )
        multilinear = formula
    else:
        work.say(
            "Factors that share a state are not independent. They are multiplied out, and $X_i^2 = X_i$ is"
            " used, before the mean is taken."
        )
        if cuts is None:
            chain = work.chain(states.phi_label(design)).equals(shortened(formula), states.FROM_DIAGRAM)
        else:
            chain = states.chain_from_sets(work, design, cuts)
        multilinear = states.make_multilinear(chain, formula)
    chain, reason = _mean_of(calc, multilinear, STRUCTURE_FUNCTION_PUT_IN)
    at_means = substituted(multilinear, {known[name]: chance for name, chance in chances.of.items()})
    if chances.common(components(design.simplest)) is not None:
        at_means = states.with_powers(at_means)
    return calc.carry_on(chain, at_means, reason)
