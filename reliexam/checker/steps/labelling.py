"""Which formulas of a chain only name its value, and what those names mean afterwards."""

import re
from collections.abc import Collection
from dataclasses import replace

import sympy
from sympy import Basic

from reliexam.checker.meaning.labels import is_label, key_of
from reliexam.checker.meaning.scope import Definition, Scope, default_domain
from reliexam.checker.steps.ranges import entries
from reliexam.checker.steps.typed_chain import Link, TypedChain, runs
from reliexam.formula import TIME, unknowns
from reliexam.formula.read.typed.labels import canonical
from reliexam.formula.tree import written as w

DENSITY = ("f(", "f_")  # how its key starts


def _names(written: Basic) -> list[Basic]:
    """The labels that a head defines: itself, the base of `σ²`, or each of `(n, c)`."""
    if isinstance(written, w.Items) and all(map(is_label, written.operands)):
        return list(written.operands)
    if (
        isinstance(written, w.Power)
        and is_label(written.args[0])
        and not isinstance(written.args[1], w.Terms)
    ):
        return [written.args[0]]
    return [written] if is_label(written) else []


def _is_application(written: Basic, scope: Scope) -> bool:
    """`R(500)` where R(t) is defined is a claim about that function."""
    if not isinstance(written, w.Call) or not scope.has_function(written.text):
        return False
    return written.text.endswith("'") or not all(
        isinstance(part, w.Name) and is_label(part) for part in written.operands
    )


def _has_big_operator(link: Link) -> bool:
    return any(call.text in ("sum", "product") for call in link.reading.written.atoms(w.Call))


def mark_labels(chain: TypedChain, scope: Scope, sought: Collection[str]) -> None:
    """`sought` are the names that later lines solve for."""
    links = [link for link in chain.links if link.readings]
    if len(chain.links) < 2 or not links:
        return
    head, second = chain.links[:2]
    is_equal = second.side.relation in "=≈"
    for link in links:
        reading = link.reading
        others = {symbol for other in links if other is not link for symbol in other.reading.unknowns}
        is_fresh = bool(reading.unknowns) and not reading.unknowns & others and not reading.used
        is_head = link is head and not link.side.relation
        if is_head and is_label(reading.written) and is_equal:
            is_elsewhere = (
                reading.used.keys() - scope.own.keys()
                and second.readings
                and any(map(is_label, w.visible(second.reading.written)))
                and "(" in "".join([*second.reading.used, *second.reading.missing])
            )
            link.is_label = bool(is_elsewhere) or not _is_application(reading.written, scope)
        elif is_head and isinstance(reading.written, w.Call) and key_of(reading.written) in reading.used:
            link.is_label = is_equal
        elif reading.value in reading.opaque or reading.is_name:
            is_fresh = is_fresh and not all(map(_has_big_operator, links))
            link.is_label = is_fresh and (is_head or reading.value not in scope.symbols.values())
        elif is_head and _names(reading.written):
            is_list = isinstance(reading.written, w.Items) and is_equal
            is_unknown = any(s.name in sought or s in scope.symbols.values() for s in reading.unknowns)
            link.is_label = is_list or (is_fresh and not is_unknown)
    if head.readings and not head.side.relation and (head.is_label or is_label(head.reading.written)):
        chain.name = key_of(head.reading.written)
    if len(links) > 1 and all(k.is_label for k in links) and isinstance(links[-1].reading.written, w.Name):
        links[-1].is_label = False  # R_A = R_B = R


def _forms(run: list[Link], key: str) -> list[Basic]:
    """The last formula, which is often rounded, and the first that is known to equal it."""
    last_wrong = max((i for i, link in enumerate(run) if link.verdict == "wrong"), default=0)
    usable = [link.reading for link in run[last_wrong:] if key not in link.reading.names]
    if not usable:
        return []
    plainest = min(reversed(usable), key=lambda reading: len(reading.opaque))
    fullest = next(reading for reading in usable if reading.unknowns <= plainest.unknowns)
    general = next(
        (reading for reading in usable if not reading.opaque and "(" not in "".join(reading.missing)), fullest
    )
    # A formula that uses the old meaning of the name keeps the value that it had.
    return [
        r.value if key in r.used else r.written
        for r in dict.fromkeys((plainest, general, fullest) if general.unknowns else (plainest, fullest))
    ]


def define(chain: TypedChain, scope: Scope) -> None:
    for run in runs(chain.links):
        values = [link for link in run if link.has_value]
        for link in (link for link in run if link.readings):
            written, is_head = link.reading.written, link is chain.links[0]
            if not is_head and re.search(r"\(.*\d", chain.name) and not isinstance(written, w.Name):
                continue  # in P_a(0.02) = P(D ≤ c) the notation does not show what its value rests on
            is_value_of_function = is_head and chain.name and isinstance(written, w.Call)
            if link.is_label or (is_value_of_function and len(values) > 1):
                _define(written, [v for v in values if v is not link], chain, scope)
    last = chain.results[-1].reading if chain.results else None
    if last and len(last.literal) == 1 and last.value in last.literal and len(chain.results) > 1:
        number = next(iter(last.literal))
        if len(number.name.strip("~0.%").replace(".", "")) > 1 and (forms := _forms(chain.results, "")):
            scope.carried[number.known] = Definition(
                tuple(forms), line=chain.links[0].side.line, fault=chain.fault
            )


def name_result(name: str, chain: TypedChain, scope: Scope, question: int | None) -> None:
    """Let later blocks use a block's result by the block's name."""
    key, reading = canonical(name), chain.results[-1].reading
    is_new = key not in chain.scope.own and key not in reading.names
    if is_new and (question or len(key) > 1) and (forms := _forms(chain.results, key)):
        scope.inherited[key] = Definition(tuple(forms), fault=chain.fault, question=question)
        if TIME in reading.unknowns:
            scope.inherited[f"{key}()"] = replace(scope.inherited[key], parameters=("t",))


def _define(head: Basic, values: list[Link], chain: TypedChain, scope: Scope) -> None:
    names = _names(head) or [head]
    for index, name in enumerate(names):
        key = key_of(name)
        forms = _forms(values, key)
        if isinstance(head, w.Items):
            forms = [
                f.operands[index] for f in forms if isinstance(f, w.Items) and len(f.operands) == len(names)
            ]
        elif isinstance(head, w.Power):
            is_square = (
                head.args[1] == w.Numeral("2") and values and entries(values[-1].reading.value) is None
            )
            forms = [w.Call("sqrt", form) for form in forms if is_square]
        parameters: tuple[str, ...] = ()
        if isinstance(name, w.Call) and is_label(name) and all(isinstance(p, w.Name) for p in name.operands):
            typed = [link.reading.written for link in values if link.verdict != "wrong" or link is values[-1]]
            general = [form for form in typed if form.has(*name.operands)]
            if general and name.text not in ("E", "P"):
                usable = [form for form in forms if form.has(*name.operands)]
                forms, parameters = usable or general[-1:], tuple(p.text for p in name.operands)
                scope.own.pop(key, None)
                key = f"{name.text}()"
        if forms and default_domain(key) != "indicator":
            is_aside = chain.statement.role in ("aside", "note")
            scope.own[key] = Definition(
                _with_tail(tuple(forms), key, scope),
                parameters,
                chain.links[0].side.line,
                chain.fault,
                is_aside,
            )


def _with_tail(forms: tuple[Basic, ...], key: str, scope: Scope) -> tuple[Basic, ...]:
    """A formula for a range of t is one piece of its function; outside its pieces a density is zero.

    R(t) and F(t) may be meant to run on, or to stay at 0 and 1 beyond the range, so both are readings.
    """
    ordered = (c for c in scope.conditions if hasattr(c, "lts"))
    bounds = [sympy.Le(c.lts, c.gts) for c in ordered if TIME in c.args or unknowns(c) == [TIME]]
    if (inside := sympy.And(*bounds)) is sympy.true:
        return forms
    if key in scope.own or key.startswith(DENSITY):
        elsewhere = scope.own[key].forms[0] if key in scope.own else w.Numeral("0")
        return (w.Call("cases", forms[0], inside, elsewhere, sympy.true),)
    if not key.startswith(("R(", "R_", "S(", "F(", "F_")):
        return forms
    early, late = map(w.Numeral, "01" if key[0] == "F" else "10")
    before = sympy.Or(*(~bound for bound in bounds if bound.is_Relational and bound.gts == TIME))
    return (*forms, w.Call("cases", forms[0], inside, early, before, late, sympy.true))
