"""Which chains of a block give its answer: the last one, or one for each entry of a list or a mapping."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import sympy
from sympy import Basic

from reliexam.checker.answers.glossary import key_of_latex
from reliexam.checker.answers.key import leaves
from reliexam.checker.answers.values import Comparer
from reliexam.checker.steps.ranges import entries
from reliexam.checker.steps.typed_chain import TypedChain, runs
from reliexam.formula import TIME, unknowns
from reliexam.formula.read.typed.labels import canonical

OPTIONAL = ("r_squared", "statistic")  # a fit or a test is answered without them
_ALIASES = {
    "lower": "l lcl lo low lb min minimum lsl", "upper": "u ucl hi high ub max maximum up usl",
    "rate": "lambda", "mu": "mean", "mean": "mu", "sd": "sigma", "sigma": "sd", "p_value": "p pvalue pval",
    "cp": "c_p", "cpk": "c_pk", "cpm": "c_pm", "r_squared": "r^2 r_2",
}  # fmt: skip
_UNORDERED = {"shape", "scale", "statistic", "p_value"}  # books list these in either order


def _names(chain: TypedChain, key: str) -> bool:
    """Whether the chain's head speaks of this entry, as `I_A` does of A and `LCL` of the lower end."""
    if chain.name.endswith("^*"):  # n* is what n is rounded from
        return False
    name = chain.name.lower() if len(key) > 1 else chain.name
    wanted = [canonical(key).lower() if len(key) > 1 else key, *_ALIASES.get(key, "").split()]
    subject = re.search(r"\(([^()]*)\)$", name)
    texts = [subject[1]] if subject and subject[1] not in ("t", "oo") and len(key) == 1 else [name]
    return any(
        re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", text) for word in wanted for text in texts
    )


def _usable(chains: Sequence[TypedChain]) -> list[TypedChain]:
    return [chain for chain in chains if chain.statement.role in ("main", "mention")]


def _size(chain: TypedChain) -> int | None:
    return len(entries(chain.results[-1].reading.value) or []) if chain.results else None


def last_chain(chains: Sequence[TypedChain], truth: Basic, comparer: Comparer) -> TypedChain | None:
    """The last chain, but not a remark or a check that follows the chain which bears the answer's name."""
    usable = _usable(chains) or list(chains)
    firm = [c for c in usable if c.statement.role != "mention" or "answer" in c.name.lower()]
    firm = [c for c in firm if not c.is_condition or _is_bound(c)] or firm
    if not firm:
        # Of the values in a closing sentence, any may be the answer.
        valued = [c for c in reversed(usable) if c.results]
        closing = [c for c in valued if c.links[0].side.line == valued[0].links[0].side.line]
        return next((c for c in closing if comparer.matches(c, truth)), closing[0] if closing else None)
    last = _without_comparison(firm[-1], truth, comparer)
    if comparer.matches(last, truth):
        return last
    if closing := [c for c in usable[usable.index(firm[-1]) + 1 :] if comparer.matches(c, truth)]:
        return closing[-1]
    answer = comparer.key.answer
    titles = {canonical(answer.name).lower(), key_of_latex(answer.label).lower()} - {""}
    named = [c for c in firm if c.name.lower() in titles]
    if TIME in unknowns(truth) and re.fullmatch(r".+\([\d.o]+\)", last.name):  # a function, tried at a number
        named = [c for c in firm if c.name == last.name.partition("(")[0] + "(t)"] or named
    is_afterthought = named and named[-1] is not firm[-1] and (last.name or len(runs(last.links)) > 1)
    return named[-1] if is_afterthought and comparer.matches(named[-1], truth) else last


def _without_comparison(chain: TypedChain, truth: Basic, comparer: Comparer) -> TypedChain:
    """`P_a = 0.0749 > 0.05` answers 0.0749, unless a bound may be what is asked for."""
    cut = next((index for index, link in enumerate(chain.links) if link.side.relation not in "=≈"), 0)
    before = replace(chain, links=chain.links[:cut])
    if comparer.matches(before, truth):
        return before
    may_be_bound = any(step.relation in ("<", "≤", ">", "≥") for step in comparer.key.answer.steps)
    return before if chain.name and not may_be_bound and comparer.candidates(before, truth) else chain


def _is_bound(chain: TypedChain) -> bool:
    return chain.statement.role == "main" and any(link.reading.value != 0 for link in chain.results[-1:])


def _ends(chain: TypedChain) -> list[TypedChain]:
    """`a ≤ x ≤ b` as a chain for each end."""
    parts = runs(chain.links)
    if len(parts) != 3:
        return []
    low, _, high = (replace(chain, links=links) for links in parts)
    return [low, high] if parts[1][0].side.relation in "<≤" else [high, low]


def _direction(chain: TypedChain) -> str:
    signs = {link.side.relation for link in chain.links} - {"", "=", "≈"}
    if not signs or not chain.links[0].is_label:
        return ""
    return "lower" if signs <= set(">≥") else "upper" if signs <= set("<≤") else ""


def _assigned(
    chains: list[TypedChain], truths: dict[str, Basic], comparer: Comparer, by_name: bool
) -> dict[str, TypedChain]:
    """A chain for each entry: by its head, then by its value, then by its place among the last ones."""
    found: dict[str, TypedChain] = {}
    subjects = {
        chain: [key for key in truths if by_name and (_names(chain, key) or _direction(chain) == key)]
        for chain in chains
    }
    for key, truth in truths.items():
        named = [chain for chain in chains if subjects[chain] == [key]]
        # R_A and I_A both speak of A: the last of each head counts, and a right one wins.
        latest = list({chain.name: chain for chain in named}.values())
        if holding := next((c for c in reversed(latest) if comparer.matches(c, truth)), None):
            found[key] = holding
        elif named and key not in ("p_value", "mean"):
            found[key] = named[-1]
    spare = [
        chain
        for chain in chains
        if chain not in found.values() and (len(subjects[chain]) != 1 or subjects[chain][0] not in found)
    ]
    for key, truth in truths.items():
        right = (
            c
            for c in reversed(spare)
            if c not in found.values() and subjects[c] in ([], [key]) and comparer.matches(c, truth)
        )
        if key not in found and (chosen := next(right, None)):
            found[key] = chosen
    lacking = [key for key in truths if key not in found and key not in OPTIONAL]
    rest = [
        chain
        for chain in spare
        if chain not in found.values()
        and chain.statement.role == "main"
        and not comparer.is_intermediate(chain)
    ]
    if lacking and (len(truths) == 2 or len(rest) == len(lacking) or found) and len(rest) >= len(lacking):
        found |= zip(lacking, rest[-len(lacking) :], strict=True)
    return found


def _entry(key: str, index: int, whole: Any) -> Any:
    return whole.get(key) if isinstance(whole, dict) else (leaves(whole)[index : index + 1] or [None])[0]


def _as_lists(truth: Any) -> list[Basic]:
    """The lists by which the whole answer may be given."""
    if not isinstance(truth, dict):
        without_origin = (
            [truth[1:]] if isinstance(truth, sympy.Tuple) and len(truth) > 3 and truth[0] == 0 else []
        )
        return [truth, *without_origin]
    lists = [leaves(truth), leaves({key: item for key, item in truth.items() if key not in OPTIONAL})]
    lists += [items[::-1] for items in lists if _UNORDERED & truth.keys() and len(items) == 2]
    return [sympy.Tuple(*items) for items in lists]


def judge_entries(chains: Sequence[TypedChain], truth: Any, comparer: Comparer) -> str:
    """Mark the chains that give a list or a mapping. Returns what is lacking, if anything."""
    usable = [chain for chain in _usable(chains) if chain.results]
    lists = _as_lists(truth)
    whole = [chain for chain in usable if _size(chain)]
    fitting = [chain for chain in whole if _size(chain) in {len(leaves(option)) for option in lists}]
    if isinstance(truth, dict):
        keyed = {key: item for key, item in truth.items() if isinstance(item, Basic)}
    else:
        names = ("lower", "upper") if len(leaves(truth)) == 2 else map(str, range(1, len(leaves(truth)) + 1))
        keyed = dict(zip(names, leaves(truth), strict=True))
    singles = [chain for chain in usable if not _size(chain)]
    ends = _ends(usable[-1]) if usable and len(keyed) == 2 else []
    if ends and all(end.results for end in ends):
        found = dict(zip(keyed, ends, strict=True))
    else:
        chain = next(reversed(fitting or whole), None)
        options = [option for option in lists if chain and len(leaves(option)) == _size(chain)] or lists
        right = next((option for option in options if chain and comparer.matches(chain, option)), None)
        later = [c for c in singles if chain is None or usable.index(c) > usable.index(chain)]
        is_superseded = len(later) >= len(keyed.keys() - OPTIONAL) or (later and not fitting)
        if chain and (right is not None or not is_superseded):
            comparer.judge(chain, options[0] if right is None else right, lambda wrong: _as_lists(wrong)[0])
            return ""
        by_name = isinstance(truth, dict) or len(keyed) == 2
        if len(lists) == 2 and not by_name and not any(comparer.matches(c, keyed["1"]) for c in singles):
            del keyed["1"]
        found = _assigned(singles, keyed, comparer, by_name)
    for index, key in enumerate(keyed):
        if key in found:
            comparer.judge(found[key], keyed[key], partial(_entry, key, index))
    lacking = [key for key in keyed if key not in found and key not in OPTIONAL]
    if not lacking:
        return ""
    if not isinstance(truth, dict) and len(keyed) > 2:
        return f"No list is given; end with one of {len(keyed)} entries."
    return f"The answer has no value for {', '.join(map(repr, lacking[:6]))}."
