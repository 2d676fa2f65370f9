"""The components' ageing classes, and what closure theorems pass on to the system."""

from dataclasses import replace

from reliexam.derivation import Rule, Work, rule
from reliexam.errors import Refusal
from reliexam.lifetime.ageing.bounds import membership
from reliexam.lifetime.ageing.classes import WEARING, Ageing
from reliexam.lifetime.ageing.classify import ageing_of
from reliexam.topics.systems.lifetimes.component_kinds import ComponentKind, Parts
from reliexam.topics.systems.logic.reduction_rounds import is_flat
from reliexam.topics.systems.logic.structure import Gate
from reliexam.topics.systems.names import called

IHRA_CLOSURE = rule("ihra_closure", "a coherent system of independent IHRA components is IHRA")
VOTE_CLOSURE = rule("k_out_of_n_ihr", "a k-out-of-n system of like, independent IHR components is IHR")
LARGEST_BY_HAZARD = 8  # components of a k-out-of-n system whose hazard rate is studied directly


def classes_of(work: Work, kind: ComponentKind) -> tuple[str, ...]:
    """A component's ageing classes, strongest first, with the working that shows them."""
    if found := ageing_of(work, kind.lifetime).value.classes:
        return found
    return WEARING[1:] if kind.lifetime.inherited_class(work) == "IHRA" else ()


def all_in(work: Work, parts: Parts, needed: str) -> bool:
    return all(needed in classes_of(work.scratch(), kind) for kind in parts.kinds)


def require_class(work: Work, parts: Parts, needed: str, what: str) -> None:
    for kind in parts.kinds:
        if needed not in classes_of(work.scratch(), kind):
            name = work.notation.ageing_word(needed)
            raise Refusal(
                f"{what} needs every component to be {name}, and {kind.names[0]} is not known to be"
            )


def class_premises(work: Work, parts: Parts, needed: str) -> list[str]:
    premises = []
    for kind in parts.kinds:
        classes, found = classes_of(work, kind), ageing_of(work, kind.lifetime)
        if found.value.shape == "constant":
            source = "having a constant hazard rate"
        elif found.place:
            source = f"by {found.place}"
        else:
            source = "as shown above" if found.value.proved else "on the numerical evidence above"
        subject = (
            "every $T_i$ is"
            if kind.is_only
            else f"{called('component', kind.names)} {'are' if kind.names[1:] else 'is'}"
        )
        premises.append(f"{subject} {membership(work, classes, needed, source)}")
    return premises


def state_conditions(work: Work, theorem: Rule, title: str, premises: list[str]) -> None:
    work.say(f"The conditions of {work.reference(theorem, title)} hold:")
    work.bullets("the system is coherent, and its components are independent", *premises)


def show_closure(work: Work, parts: Parts, variable: str) -> None:
    """That the system is IHRA, from components that are."""
    name = work.notation.ageing_word("IHRA")
    require_class(work, parts, "IHRA", "this bound")
    premises = class_premises(work, parts, "IHRA")
    work.heading(f"Ageing class of ${variable}$", "from its components")
    state_conditions(work, IHRA_CLOSURE, f"the {name} closure theorem", premises)
    work.claim(variable, r"\in", rf"\text{{{name}}}", IHRA_CLOSURE, all_in(work, parts, "IHRA"))


def ageing_of_large_vote(work: Work, parts: Parts, variable: str) -> Ageing | None:
    """None unless the system is one large k-out-of-n block of like IHR components."""
    block, kind = parts.design.simplest, parts.kinds[0]
    if not isinstance(block, Gate) or not is_flat(block) or block.is_series or not kind.is_only:
        return None
    if len(block.parts) <= LARGEST_BY_HAZARD or not all_in(work, parts, "IHR"):
        return None
    name, premises = work.notation.ageing_word("IHR"), class_premises(work, parts, "IHR")
    work.say(
        f"Since {premises[0]}, and they are independent and alike,"
        f" {work.reference(VOTE_CLOSURE, 'the closure theorem for k-out-of-n systems')} gives"
    )
    work.claim(variable, r"\in", rf"\text{{{name}}}", VOTE_CLOSURE, all_in(work, parts, "IHR"))
    return replace(ageing_of(work, kind.lifetime).value, shape="IHR")
