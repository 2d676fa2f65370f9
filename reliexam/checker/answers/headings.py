"""Which answer each heading of the work names."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from reliexam.checker.answers.key import checkable_answers, part_name
from reliexam.checker.document.sections import WorkSection
from reliexam.derivation.solution import Answer, Solution
from reliexam.errors import InputError, Problem, closest, input_error, suggestion
from reliexam.formula.read.tokens import canonical_name
from reliexam.formula.read.typed.labels import canonical


@dataclass(frozen=True)
class _BadHeading:
    """A heading that is merely `unknown` may be a title; the others were meant to name an answer."""

    key: Literal["misspelt", "ambiguous", "unknown"]
    message: str


def _answer_named(heading: str, solution: Solution) -> Answer | _BadHeading:
    """The answer that a heading names, or else what is wrong with the heading."""
    answers = solution.answers
    by_spelling = {canonical(canonical_name(name)): answer for name, answer in answers.items()}
    place = re.fullmatch(
        r"(?i)(?:q|question|problem|exercise|part)?\s*(\d+)\s*[.\-]?\s*(?:\(?([a-z])\)?(?![a-z]))?[\s:.,\-–—]*(.*)",
        heading,
    )
    for typed in filter(
        None, (heading, re.split(r"\s*[:(\[–—]| - ", heading)[0], place and place[3].strip("()"))
    ):
        spelling = canonical(canonical_name(typed))
        if found := answers.get(typed) or by_spelling.get(spelling):
            return found
        alike = [answer for name, answer in by_spelling.items() if name.lower() == spelling.lower()]
        if len(alike) == 1:
            return alike[0]
    if place:
        wanted = f"{int(place[1][:6])}{(place[2] or '').lower()}"
        inside = [a for a in answers.values() if wanted in (part_name(a), str(a.place.question))]
        inside = [answer for answer in inside if answer.value is not None] or inside
        if len(inside) == 1:
            return inside[0]
        if inside:
            names = ", ".join(answer.name for answer in inside)
            return _BadHeading("ambiguous", f"question {wanted} has several answers; name one of {names}")
    hint = suggestion(heading, answers) or f"; its answers are {', '.join(answers)}"
    return _BadHeading(
        "misspelt" if closest(heading, answers) else "unknown", f"the spec has no answer '{heading}'{hint}"
    )


def _has_working(section: WorkSection) -> bool:
    return any(re.search(r"[=≈{]|\\approx|^[\d\s.,%]+$", row.text) for row in section.rows)


def with_answers(
    found: list[WorkSection], solution: Solution, file: str
) -> list[tuple[WorkSection, Answer | None]]:
    """Each section with the answer that it names. A title or a subtitle names none."""
    assigned: list[tuple[WorkSection, Answer | None]] = [(found[0], None)]
    problems = []
    for section in found[1:]:
        answer = _answer_named(section.name, solution)
        if not isinstance(answer, _BadHeading):
            assigned.append((section, answer))
        elif (
            section is not found[-1]
            and not _has_working(section)
            and answer.key != "misspelt"
            and (" " in section.name or not section.rows)
        ):
            continue
        elif section.firm or answer.key != "unknown":
            problems.append(Problem(file, section.line, answer.message))
        else:
            assigned[-1][0].rows += section.rows
            assigned[-1][0].typed |= section.typed
    if problems:
        raise InputError(problems)
    if len(assigned) > 1 or not found[0].rows:
        return assigned
    answers = list(checkable_answers(solution).values())
    if len(answers) == 1:
        return [(replace(found[0], name=answers[0].name), answers[0])]
    example = f", such as '# {answers[0].name}'" if answers else ""
    raise input_error(
        file, found[0].rows[0].line, f"the work names no answer; put a heading above it{example}"
    )
