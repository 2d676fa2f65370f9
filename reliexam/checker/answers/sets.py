"""Answers that are families of sets of components, such as the minimal cut sets."""

import re
from collections.abc import Iterator

from reliexam.checker.answers.key import Key
from reliexam.checker.answers.slips import classic_errors
from reliexam.checker.document.chains import Draft
from reliexam.formula import natural_key, text_latex
from reliexam.formula.read.typed.labels import canonical, spelled
from reliexam.formula.read.typed.pieces import Pieces, TypedPiece, cut, split

Family = frozenset[frozenset[str]]
_DENIAL = re.compile(r"\b(?:not|isn't|aren't|non-?minimal|contains|superset|redundant)\b", re.IGNORECASE)


def _member(pieces: Pieces, components: dict[str, str]) -> str:
    typed = canonical("_".join(spelled([piece]) for piece in pieces if not piece.is_sign("'\"-")))
    spellings = (typed, typed.lower(), re.sub(r"^[XxCc]_|^component_", "", typed))
    return next((components[spelling] for spelling in spellings if spelling in components), typed)


def _sets(pieces: Pieces, brackets: tuple[str, ...], components: dict[str, str]) -> Iterator[frozenset[str]]:
    for at, piece in enumerate(pieces):
        inside = [p for p in piece.inner if p.is_bracket]
        is_argument = (at and pieces[at - 1].kind == "command") or any(
            p.text in ("binom", "frac") for p in pieces[max(at - 2, 0) : at]
        )
        if inside:
            yield from _sets(piece.inner, brackets, components)
        elif piece.text in brackets and piece.inner and not is_argument and _is_list(piece):
            items = split(piece.inner, ",;")
            members = {_member(item, components) for item in items if item}
            if len(items) == 1 and not members <= set(components.values()):
                members = {_member((p,), components) for p in piece.inner}
            if members & set(components.values()) or piece.text[-1] == "{":
                yield frozenset(members)


def _is_list(piece: TypedPiece) -> bool:
    return all(p.kind in ("name", "number", "text") or p.is_sign(",;'\"-") for p in piece.inner)


def listed_sets(draft: Draft, truth: Family) -> dict[int, list[frozenset[str]]]:
    """The sets on each line that has any. Other brackets count only where no braces are used."""
    components: dict[str, str] = {}
    for name in frozenset().union(*truth):
        spelling = _member(cut(name), {})
        components |= {spelling.lower(): name, spelling: name}
    for brackets in (("{", r"\{"), ("[",), ("(",)):
        found = {line: list(_sets(pieces, brackets, components)) for line, pieces in draft.pieces.items()}
        if any(found.values()):
            return {line: sets for line, sets in found.items() if sets}
    return {}


def _shown(members: frozenset[str]) -> str:
    return f"{{{', '.join(sorted(members, key=natural_key))}}}"


def _last_list(with_sets: list[int], draft: Draft) -> list[int]:
    """The lines of the last list: those with sets that no other line interrupts."""
    lines: list[int] = []
    for line in reversed([line for line, pieces in draft.pieces.items() if pieces]):
        if line in with_sets:
            lines.insert(0, line)
        elif lines:
            break
    return lines


def _fault(given: Family, key: Key) -> tuple[str, frozenset[str] | None]:
    """What is wrong with the family, and a set of the student's that shows it."""
    truth = key.truth
    extra = sorted(given - truth, key=lambda members: (len(members), _shown(members)))
    for explanation, wrong in classic_errors(key, truth):
        if wrong == given:
            return explanation, None
    is_minimal = not any(a < b for a in truth for b in truth)
    for members in extra:
        if is_minimal and any(true < members for true in truth):
            return (
                f"{_shown(members)} is not minimal: it still does its job with a component left out.",
                members,
            )
    if extra:
        return f"{_shown(extra[0])} is not one of the sets asked for.", extra[0]
    lacking = len(truth - given)
    return f"These are right, but {'one set is' if lacking == 1 else f'{lacking} sets are'} missing.", None


def judge_sets(draft: Draft, key: Key) -> str:
    """Mark the lines that list the sets. Returns what is lacking, if there are none."""
    truth = key.truth
    if not (found := listed_sets(draft, truth)):
        return "No sets are given; write them as {1, 2}, {3}."
    undenied = [line for line in found if not _DENIAL.search(draft.lines[line].text)]
    lines = _last_list(undenied, draft) or list(found)
    options = [lines, undenied, *([lines[-1:]] if len(found[lines[-1]]) > 1 else [])]
    families = [frozenset(members for line in option for members in found[line]) for option in options]
    for line in options[families.index(truth)] if truth in families else lines:
        if (marked := draft.lines[line]).verdict != "wrong":
            marked.verdict, marked.message = "ok", ""
            ordered = (sorted(members, key=natural_key) for members in found[line])
            marked.latex = r",\ ".join(rf"\{{{', '.join(map(text_latex, names))}\}}" for names in ordered)
    if truth not in families:
        message, culprit = _fault(families[0], key)
        draft.lines[next((line for line in lines if culprit in found[line]), lines[0])].mark("wrong", message)
    return ""
