"""The structure function on the sheet: its forms, and how X² = X makes it multilinear."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from math import comb

import sympy
from sympy import Basic, Expr
from sympy.polys.rings import PolyElement

from reliexam.derivation import Chain, Work, rule
from reliexam.errors import Refusal
from reliexam.formula import Label, Minus, arrange, elided, factors, form, latex, terms, times, value
from reliexam.formula.tree import written as w
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.logic.bdd import function_of
from reliexam.topics.systems.logic.modules import connected_groups
from reliexam.topics.systems.logic.set_families import Names, minimal_sets
from reliexam.topics.systems.logic.structure import Complex, Gate, Structure
from reliexam.topics.systems.names import index_range
from reliexam.topics.systems.probability.block_formulas import all_of, complement, shortened
from reliexam.topics.systems.probability.witness import FormulaTooLong, chance_of
from reliexam.topics.systems.structure.minimal_sets import general_sets, is_listable, minimal_sets_of, word

REPRESENTATION = rule("path_cut_representation", "a coherent system in terms of its minimal path or cut sets")
FROM_DIAGRAM = rule("structure_function", "a product for parts in series, and its dual for parts in parallel")
IDEMPOTENCE = rule("idempotence", "a state is 0 or 1, so its powers equal itself", "$X_i^2=X_i$")

PHI = r"\phi(\underline{X})"
MOST_WRITTEN_SETS = 200
MOST_VOTES_WRITTEN = 35
MOST_EXPANDED_TERMS = 300
MOST_TERMS_SHOWN = 34


def states_of(design: Design) -> dict[str, Expr]:
    return dict(design.symbols("X", "indicator"))


def phi_label(design: Design) -> Label:
    return Label(PHI, chance_of(design.function, states_of(design)))


def introduce_states(work: Work, design: Design) -> None:
    if work.first_time("states", design):
        meaning = "basic event $i$ has not occurred" if design.is_fault_tree else "component $i$ works"
        work.say(
            f"Let $X_i = 1$ if {meaning} and $X_i = 0$ otherwise (${index_range(design.names)}$); likewise"
            f" ${PHI} = 1$ if the system works."
        )


def _any_of(parts: Sequence[Expr]) -> Expr:
    spaced = any(not part.is_Symbol for part in parts)
    return complement((times if spaced else factors)(map(complement, parts))) if parts[1:] else parts[0]


def by_sets(sets: Sequence[Names], states: Mapping[str, Expr], cuts: bool) -> Expr:
    members = [[states[name] for name in names] for names in sets]
    return times(map(_any_of, members)) if cuts else _any_of(list(map(factors, members)))


def state_formula(structure: Structure, states: Mapping[str, Expr]) -> Expr:
    """φ as the diagram reads. Unlike a probability, it is right also where components repeat."""
    if isinstance(structure, str):
        return states[structure]
    if isinstance(structure, Gate):
        parts = [state_formula(part, states) for part in structure.parts]
        if not structure.is_vote:
            return factors(parts) if structure.is_series else _any_of(parts)
        if comb(len(parts), structure.k) <= MOST_VOTES_WRITTEN:
            return _any_of([factors(chosen) for chosen in combinations(parts, structure.k)])
        total = terms(parts)
        enough = form("min(1, max(0, total - k))", total=total, k=structure.k - 1)
        return Label(rf"\mathbf{{1}}\{{{latex(elided(total))} \geq {structure.k}\}}", enough)
    if isinstance(structure, Complex):
        states = {name: state_formula(module, states) for name, module in structure.modules}
    function = function_of(structure.core if isinstance(structure, Complex) else structure)
    paths, cuts = minimal_sets(function), minimal_sets(function.dual)
    if min(paths.count, cuts.count) > MOST_WRITTEN_SETS:
        raise FormulaTooLong(
            f"with {paths.count} minimal path sets and {cuts.count} minimal cut sets, the structure"
            " function is too long to write"
        )
    by_cuts = cuts.count < paths.count
    return by_sets((cuts if by_cuts else paths).sets, states, by_cuts)


def check_writable(design: Design, cuts: bool) -> None:
    count = design.minimal(cuts).count
    if count > MOST_WRITTEN_SETS or not is_listable(design, cuts):
        raise Refusal(
            f"the system has {count} minimal {word(cuts)} sets: too many to write out (the limit is"
            f" {MOST_WRITTEN_SETS}); try the other form, or leave out form="
        )


def chain_from_sets(work: Work, design: Design, cuts: bool) -> Chain:
    """φ in terms of minimal sets, which the sheet has already."""
    sets = minimal_sets_of(work, design, cuts)
    chain = work.chain(phi_label(design)).equals(Label(general_sets("X_i", cuts)), REPRESENTATION)
    return chain.equals(shortened(by_sets(sets.value, states_of(design), cuts)), sets.rule)


def _multiplied_out(formula: Basic, most_terms: int, keeps_powers: bool = True) -> Expr | None:
    """None once it passes so many terms. Unless it `keeps_powers`, X² = X is used after each factor."""
    ring = sympy.ring(sorted(formula.free_symbols, key=str), sympy.QQ)[0]

    def flattened(product: PolyElement) -> PolyElement:
        collected: Counter[tuple[int, ...]] = Counter()
        for powers, coefficient in product.items():
            collected[tuple(min(power, 1) for power in powers)] += coefficient
        return ring(dict(collected))

    def polynomial(node: Basic) -> PolyElement:
        if not node.is_Add and not node.is_Mul and not node.is_Pow:
            return ring(node)
        result = ring.zero if node.is_Add else ring.one
        for part in [node.base] * int(node.exp) if node.is_Pow else node.args:
            result = result + polynomial(part) if node.is_Add else result * polynomial(part)
            result = result if keeps_powers else flattened(result)
            if len(result) > most_terms:
                raise OverflowError
        return result

    try:
        return arrange(polynomial(value(formula)).as_expr())
    except OverflowError:
        return None


def _without_powers(formula: Basic) -> Basic:
    return w.rewrite(formula, lambda p: p.args[0] if isinstance(p, w.Power) and p.args[0].is_Symbol else None)


def _long_sum(formula: Expr) -> Expr:
    return elided(formula, 6, MOST_TERMS_SHOWN) if isinstance(formula, w.Terms) else formula


def _groups(node: Basic) -> list[list[Basic]]:
    """A product's factors, in groups that share no state."""
    symbols = [part.free_symbols for part in node.args]
    linked = connected_groups(len(symbols), lambda i, j: not symbols[i].isdisjoint(symbols[j]))
    return [[node.args[i] for i in group] for group in linked]


def _is_tangled(node: Basic) -> bool:
    if isinstance(node, w.Factors | w.Times):
        return len(node.args) > 1 and len(_groups(node)) == 1
    if isinstance(node, w.Terms | w.Minus):
        return any(_is_tangled(part) for part in node.args)
    return isinstance(node, w.Power)


def _stages(node: Basic) -> tuple[Expr, Expr, Expr]:
    """The formula multiplied out wherever factors share a state; then without powers; then collected."""
    if _is_tangled(node):
        if (expanded := _multiplied_out(node, 2 * MOST_TERMS_SHOWN)) is None:
            collected = _multiplied_out(node, MOST_EXPANDED_TERMS, keeps_powers=False)
            if collected is None:
                raise FormulaTooLong(
                    f"multiplied out, the structure function has over {MOST_EXPANDED_TERMS} terms;"
                    " use method=decomposition"
                )
            return node, _long_sum(collected), collected
        plain = _without_powers(expanded)
        return _long_sum(expanded), _long_sum(plain), arrange(value(plain))
    if isinstance(node, w.Factors | w.Times):
        parts = [_stages(factors(group)) for group in _groups(node)]
    elif isinstance(node, w.Terms | Minus):
        parts = [_stages(part) for part in node.args]
    else:
        return node, node, node
    expanded, plain, collected = (node.func(*stage) for stage in zip(*parts, strict=True))
    return expanded, plain, collected


def is_polynomial(formula: Basic) -> bool:
    return not value(formula).has(sympy.Min, sympy.Max)


def make_multilinear(chain: Chain, formula: Expr) -> Expr:
    """Carry the chain from this formula on to one in which no product holds a state twice."""
    expanded, plain, collected = _stages(formula)
    if collected != formula:
        if expanded != formula:
            chain.equals(expanded)
        chain.equals(plain, IDEMPOTENCE).equals(_long_sum(collected))
    return collected


def fully_expanded(formula: Expr, most_terms: int) -> Expr | None:
    expanded = _multiplied_out(formula, 2 * most_terms)
    return None if isinstance(expanded, w.Terms) and len(expanded.args) > most_terms else expanded


def is_multilinear(formula: Basic) -> bool:
    return not any(
        isinstance(part, w.Power)
        or (isinstance(part, w.Factors | w.Times) and len(_groups(part)) < len(part.args))
        for part in w.visible(formula)
    )


def with_powers(formula: Basic) -> Expr:
    """p × p × p as p³, throughout."""

    def change(part: Basic) -> Basic | None:
        if isinstance(part, w.Factors | w.Times):
            return all_of(
                list(map(with_powers, part.args)), factors if isinstance(part, w.Factors) else times
            )
        return None

    return w.rewrite(formula, change)
