"""What the sheet says of a system's components' lifetimes, without repeating what it has just said."""

from reliexam.derivation import Work, literal
from reliexam.formula import latex
from reliexam.lifetime.working.named_laws import law_latex
from reliexam.topics.systems.lifetimes.component_kinds import (
    Parts,
    distribution_line,
    survival_formula,
    survival_label,
)

MOST_KINDS_STATED = 8


def _said(work: Work, subject: str) -> list[object]:
    """What this question has stated on a subject so far, for the caller to add to."""
    return work.once((subject, work.place.question), list).value


def state_times(work: Work, parts: Parts, variable: str, name: str) -> None:
    first, several = parts.kinds[0], len(parts.design.relevant) > 1
    lines = list(filter(None, (distribution_line(work, kind) for kind in parts.kinds)))
    common = law_latex(first.lifetime.law) if first.is_only and first.lifetime.law else None
    laws, systems = _said(work, "component laws"), _said(work, "systems with lifetimes")
    if name and (name, lines) in systems:  # `where` makes the system anew
        return
    systems.append((name, lines))
    if not laws and first.is_only and not lines and work.recall(("introduced", first.lifetime)):
        work.heading("Lifetime of the system")
        work.say(
            f"Let ${variable}$ be the system's time to failure." + " The $T_i$ are independent." * several
        )
    elif not laws:
        work.heading("Times to failure")
        alike = " and identically distributed" * (first.is_only and not lines)
        work.say(
            f"Let $T_i$ be the time to failure of component $i$, and ${variable}$ that of the system."
            + f" The $T_i$ are independent{alike}." * several
        )
    else:
        work.heading("Times to failure", literal(name.replace("_", " ")))
        lines = [] if common and laws[-1] == common else lines
        known = " Its components have the law given above" if common and not lines else ""
        independent = (", and are independent." if known else " The $T_i$ are independent.") * several
        work.say(
            f"Let ${variable}$ be this system's time to failure.{known}{independent or '.' * bool(known)}"
        )
    laws.append(common)
    if lines:
        work.display(*(lines if len(lines) <= MOST_KINDS_STATED else [*lines[:3], r"\vdots", lines[-1]]))


def state_reliabilities(work: Work, parts: Parts) -> None:
    """Each R_i(t). That of a lone component is the system's own, and needs no line."""
    if len(parts.design.relevant) == 1:
        return
    lines = []
    for kind in parts.kinds[:MOST_KINDS_STATED]:
        common = [latex(survival_label(work, kind, ""))] * kind.is_only
        sides = [latex(survival_label(work, kind, kind.index)), f"P(T_{{{kind.index}}} > t)", *common]
        lines.append(" = ".join([*sides, latex(survival_formula(kind))]) + kind.range * (not kind.is_only))
    earlier = _said(work, "component reliabilities")
    if earlier[-1:] != [lines]:
        work.display(*lines, *[r"\vdots"] * (len(parts.kinds) > MOST_KINDS_STATED))
    earlier.append(lines)
