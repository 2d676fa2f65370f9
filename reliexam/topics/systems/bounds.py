"""Bounds on the reliability (Barlow and Proschan), each with the conditions that it needs."""

from typing import Literal

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Result, Rule, Work, rule, rules, tex
from reliexam.derivation.arguments import NonNegative
from reliexam.formula import (
    TIME,
    Binding,
    Label,
    decimal,
    equal,
    evaluate,
    latex,
    power,
    resolve,
    terms,
    times,
    unknowns,
    value,
)
from reliexam.formula.numeric.evaluate import PRECISE
from reliexam.formula.tree import written as w
from reliexam.topics.catalogue import query
from reliexam.topics.systems.component_chances import chances_of, time_for
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.logic.set_families import Names
from reliexam.topics.systems.names import set_latex
from reliexam.topics.systems.probability.block_formulas import all_of, any_of, complement, shortened
from reliexam.topics.systems.probability.chances import Chances
from reliexam.topics.systems.probability.expectation import equal_components
from reliexam.topics.systems.structure.minimal_sets import (
    MOST_NUMBERED,
    SETS_PUT_IN,
    count_symbol,
    general_set,
    general_sets,
    letter,
    minimal_sets_of,
    word,
)
from reliexam.topics.systems.system import System

MIN_MAX = rule("min_max_bounds", "min-max bounds for a coherent system of associated components")
PATH_CUT = rule("path_cut_bounds", "path and cut bounds for a coherent system of independent components")
SERIES_PARALLEL = rule(
    "series_parallel_bounds", "a coherent system lies between the series and the parallel one"
)
NEGLIGIBLE_DIFFERENCE = rule("negligible_difference", "the difference from 1 is negligible")

LARGEST_EXACT_POWER = 1_000
LEAST_VISIBLE_GAP, LEAST_WRITTEN_GAP = 1e-20, 1e-300

Bound = tuple[Label, list[tuple[Expr, Rule]]]  # in general, and the lines that work it out


def _of_set(chances: list[Expr], cuts: bool) -> Expr:
    """That a minimal set's own structure works: a cut set's in parallel, a path set's in series."""
    return any_of(chances) if cuts else all_of(chances)


def _in_full(count: int) -> Expr:
    """An exponent with all of its digits, which a line that says `=` needs."""
    return w.Numeral(str(count)) if count > LARGEST_EXACT_POWER else sympy.Integer(count)


def _concluded(work: Work, chain: Chain, upper: bool) -> Result:
    """An upper bound 1 − x that no decimal could tell from 1 is left in that form."""
    first, *rest = chain.line.args if isinstance(chain.line, w.Terms) else (0,)
    if not upper or value(first) != 1 or unknowns(chain.value):
        return work.conclude(chain)
    size = -resolve(terms(rest))
    if size == 0 or evaluate(size) >= LEAST_VISIBLE_GAP:
        return work.conclude(chain)
    chain.put_in()
    if evaluate(size) > LEAST_WRITTEN_GAP:
        chain.equals(complement(decimal(size)), rules.ARITHMETIC)
    chain.approximated_by(1, NEGLIGIBLE_DIFFERENCE)
    return Result(sympy.S.One, latex(chain.head))


def _needs_list(design: Design, chances: Chances, cuts: bool, method: str) -> bool:
    can_do_without = chances.common(design.relevant) is not None or (
        method == "min_max" and chances.are_numbers
    )
    return design.minimal(cuts).count <= MOST_NUMBERED or not can_do_without


def _each_set(work: Work, design: Design, chances: Chances, cuts: bool) -> tuple[list[Expr], Rule]:
    sets = minimal_sets_of(work, design, cuts)
    formulas = [_of_set([chances.of[name] for name in names], cuts) for names in sets.value]
    return formulas, sets.rule


def _likeliest_set(design: Design, chances: Chances, cuts: bool) -> Names:
    """The minimal path set that is likeliest to work, or the cut set that is likeliest to fail."""
    diagram = design.minimal(cuts).diagram
    chance = {name: evaluate(1 - p if cuts else p) for name, p in chances.of.items()}

    def better(level: int, low: tuple[float, Names], high: tuple[float, Names]) -> tuple[float, Names]:
        return max(low, (chance[diagram.names[level]] * high[0], (diagram.names[level], *high[1])))

    return diagram.fold((-1.0, Names()), (1.0, Names()), better)[1]


def _min_max(work: Work, design: Design, chances: Chances, upper: bool) -> Bound:
    extreme = "min" if upper else "max"
    span = rf"_{{1 \leq j \leq {count_symbol(upper)}}}"
    common = chances.common(design.relevant)
    if common is not None:
        sizes = design.minimal(upper).sizes
        each = w.Call(extreme, *(_of_set([common] * size, upper) for size in sizes))
        smallest = _of_set([common] * min(sizes), upper)
        fewest = power(complement(common) if upper else common, Label(rf"\min_j |{letter(upper)}_j|"))
        general = Label("1 - " * upper + latex(fewest), smallest, Binding.SUM)
        lines = [(general, equal_components(common)), (smallest, SETS_PUT_IN)]
        work.say(
            f"The smallest minimal {word(upper)} set has {min(sizes)} component{'s' * (min(sizes) > 1)}."
        )
    elif _needs_list(design, chances, upper, "min_max"):
        formulas, reason = _each_set(work, design, chances, upper)
        each = w.Call(extreme, *dict.fromkeys(formulas)) if len(set(formulas)) > 1 else formulas[0]
        lines = [(each, reason)]
    else:
        best = _likeliest_set(design, chances, upper)
        each = _of_set([chances.of[name] for name in best], upper)
        lines = [(shortened(each), SETS_PUT_IN)]
        work.say(
            f"Of the {design.minimal(upper).count} minimal {word(upper)} sets, ${set_latex(best)}$ decides."
        )
    own = general_set(f"{chances.terms.component}_i", upper)
    return Label(rf"\{extreme}{span} {own}", each, Binding.OPERATOR), lines


def _path_cut(work: Work, design: Design, chances: Chances, upper: bool) -> Bound:
    cuts, common = not upper, chances.common(design.relevant)
    if common is None:
        formulas, reason = _each_set(work, design, chances, cuts)
        bound = all_of(formulas, times) if cuts else any_of(formulas)
    else:
        sizes, reason = design.minimal(cuts).sizes, equal_components(common)
        counted = ", ".join(f"{count} of size {size}" for size, count in sizes.items())
        work.say(f"Minimal {word(cuts)} sets: {counted}.")
        bases = {_of_set([common] * size, cuts): count for size, count in sizes.items()}
        bases = bases if cuts else {complement(base): count for base, count in bases.items()}
        product = times(power(base, _in_full(count)) for base, count in bases.items())
        if max(sizes.values()) > LARGEST_EXACT_POWER and chances.are_numbers:
            # Such powers are only within reach through their logarithms.
            logarithm = sum(
                count * PRECISE.log1p(-evaluate(resolve(complement(base)))) for base, count in bases.items()
            )
            product = Label(latex(product), PRECISE.exp(logarithm), Binding.PRODUCT)
        bound = product if cuts else complement(product)
    general = Label(general_sets(f"{chances.terms.component}_i", cuts), bound, Binding.SUM)
    return general, [(shortened(bound), reason)]


def _series_parallel(work: Work, design: Design, chances: Chances, upper: bool) -> Bound:
    bound = _of_set([chances.of[name] for name in design.relevant], upper)
    own = f"{chances.terms.component}_i"
    general = Label(rf"1 - \prod_i (1 - {own})" if upper else rf"\prod_i {own}", bound, Binding.SUM)
    return general, [(shortened(bound), rules.SUBSTITUTION)]


_METHODS = {
    "min_max": (
        _min_max, MIN_MAX, "the min-max bounds",
        "positively associated (independence is a special case)",
        "It is at least as reliable as its best minimal path set, and no more so than its weakest minimal"
        " cut set.",
    ),
    "path_cut": (
        _path_cut, PATH_CUT, "the bounds of Esary and Proschan", "independent",
        "Sets that share components are positively associated, so taking the cut sets as independent gives"
        " too little, and taking the path sets as independent gives too much.",
    ),
    "series_parallel": (
        _series_parallel, SERIES_PARALLEL, "the series and parallel bounds",
        "positively associated (independence is a special case)",
        "It is at least as reliable as all of its components in series, and no more so than all of them in"
        " parallel.",
    ),
}  # fmt: skip


@query
def reliability_bounds(
    work: Work,
    system: System,
    /,
    *,
    method: Literal["min_max", "path_cut", "series_parallel"] = "min_max",
    t: NonNegative | None = None,
) -> Result:
    """A lower and an upper bound on the system's reliability, as `[lower, upper]`.

    `min_max` takes the best minimal path set and the weakest minimal cut set, and `series_parallel` all
    components in series and in parallel; both hold for positively associated components. `path_cut` treats
    the minimal sets as independent, and needs independent components. Lifetimes give the reliabilities
    at `t`, or as formulas.
    """
    design = system.design
    derive, theorem, title, dependence, idea = _METHODS[method]
    chances = chances_of(work, system, time_for(system, t), independent=False)
    for cuts in (False, True):
        if method != "series_parallel" and _needs_list(design, chances, cuts, method):
            minimal_sets_of(work, design, cuts)
    work.heading("Conditions")
    design.note_irrelevant(work)
    work.say(
        f"The system is coherent and its components are taken to be {dependence}, so we may use"
        f" {work.reference(theorem, title)}. {idea}"
    )
    # A bound holds for probabilities only, which a symbol need not be by its declaration.
    free = (p for p in dict.fromkeys(map(value, chances.of.values())) if unknowns(p) and not p.has(TIME))
    ranges = [test for p in free for test in (p >= 0, p <= 1)]
    ends = []
    for upper in (False, True):
        work.heading("Upper bound" if upper else "Lower bound")
        general, lines = derive(work, design, chances, upper)
        chain = work.chain(chances.head(design.simplest), ranges)
        (chain.at_most if upper else chain.at_least)(general, theorem)
        for line, reason in lines:
            chain.equals(line, reason)
        ends.append(_concluded(work, chain, upper))
    shown = [tex(end.value) for end in ends]
    if shown[0] == shown[1] and equal(*(resolve(end.value) for end in ends)):
        work.say("The two bounds agree, so they give the reliability itself.")
    elif sum(map(len, shown)) < 120:
        work.say(rf"Hence ${shown[0]} \leq {ends[0].label} \leq {shown[1]}$.")
    work.slip("The lower and the upper bound are swapped.", lambda: [end.value for end in ends[::-1]])
    return Result([end.value for end in ends])
