"""A structure in words: for the working, and for readers who cannot see its figure."""

from collections.abc import Mapping

from reliexam.derivation import listed
from reliexam.topics.systems.logic.bdd import function_of
from reliexam.topics.systems.logic.modules import bridge_arms
from reliexam.topics.systems.logic.set_families import minimal_sets
from reliexam.topics.systems.logic.structure import (
    Complex,
    Gate,
    Network,
    Structure,
    box_count,
    components,
    is_gates_only,
    replaced,
)
from reliexam.topics.systems.names import in_prose, set_latex

LONGEST_DESCRIBED = 12
MOST_ROUTES = 8
FORM_ASIDES = {
    "paths": "from the minimal path sets",
    "cuts": "from the minimal cut sets",
    "reduction": "by reduction",
}


def kind_of(block: Gate | Network | Complex, as_tree: bool) -> str:
    """`a series structure`, `a 2-out-of-3 structure`, `a bridge`, `an OR gate`."""
    if not isinstance(block, Gate):
        core = block.core if isinstance(block, Complex) else block
        return "a tree with repeated events" if as_tree else "a bridge" if bridge_arms(core) else "a network"
    if block.is_series:
        return "an OR gate" if as_tree else "a series structure"
    if block.is_parallel:
        return "an AND gate" if as_tree else "a parallel structure"
    k = block.failures if as_tree else block.k
    article = "an" if k in (11, 18) or str(k).startswith("8") else "a"
    return f"{article} {k}-out-of-{len(block.parts)} {'voting gate' if as_tree else 'structure'}"


def in_words(structure: Structure, as_tree: bool = False) -> str:
    if isinstance(structure, str):
        return in_prose(structure)
    kind = kind_of(structure, as_tree)
    if not as_tree and (arms := _arms(structure)) and box_count(structure) <= LONGEST_DESCRIBED:
        a, b, c, d, across = (_nested(arm, as_tree) for arm in arms)
        return (
            f"a bridge, with {a} then {b} along one side, {c} then {d} along the other, and {across} across"
        )
    if isinstance(structure, Network | Complex) and not as_tree and (routes := _routes(structure)):
        return f"{kind} whose minimal path sets are {routes}"
    if isinstance(structure, Network) or box_count(structure) > LONGEST_DESCRIBED:
        return f"{kind} with {len(components(structure))} {'basic events' if as_tree else 'components'}"
    return f"{kind} of {listed([_nested(part, as_tree) for part in structure.parts])}"


def _nested(part: Structure, as_tree: bool) -> str:
    return in_prose(part) if isinstance(part, str) else f"({in_words(part, as_tree)})"


def _routes(network: Structure) -> str:
    """Empty where there are too many to read out."""
    if len(components(network)) > LONGEST_DESCRIBED:
        return ""
    paths = minimal_sets(function_of(network))
    return listed([f"${set_latex(names)}$" for names in paths.sets]) if paths.count <= MOST_ROUTES else ""


def _arms(block: Structure) -> list[Structure]:
    """The five parts of a bridge; none of anything else."""
    if not isinstance(block, Complex):
        return []
    return [dict(block.modules)[name] for name in bridge_arms(block.core) or ()]


def described(structure: Structure, as_tree: bool, merged: Mapping[str, Structure]) -> str:
    """With what each block that the working has made stands for."""
    named = [name for name in components(structure) if name in merged][:LONGEST_DESCRIBED]
    meanings = [f"{in_prose(name)} stands for {_in_components(merged, name, as_tree)}" for name in named]
    return in_words(structure, as_tree) + (f", where {'; '.join(meanings)}" if meanings else "")


def _in_components(merged: Mapping[str, Structure], name: str, as_tree: bool) -> str:
    block = merged[name]
    while inner := {part: merged[part] for part in components(block) if part in merged}:
        if not all(map(is_gates_only, [block, *inner.values()])):
            return "a block that was worked out above"
        block = replaced(block, inner)
    return in_words(block, as_tree)
