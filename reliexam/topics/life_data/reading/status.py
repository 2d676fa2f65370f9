"""Which rows of a table are failures, by its status column."""

import re

from reliexam.derivation import literal
from reliexam.derivation.arguments import DataColumn
from reliexam.errors import Refusal
from reliexam.topics.life_data.reading import status_words as words

_TICKS = ("x", "*", "✓", "✔")
_FAILURE = re.compile("f|fail(ed|ure)?")


def in_prose(column: DataColumn) -> str:
    return f"column “{literal(column.heading)}”" if column.heading else f"column {column.position}"


def yes_or_no(texts: set[str]) -> dict[str, bool | None]:
    """Yes or no. Beside T, an F is `false`; beside N, an S is `sí` or `sim`."""
    codes = set(map(words.code, texts))
    own = {"t": True, "f": False} if "t" in codes and codes <= {"t", "f"} else {}
    own |= {"s": True} if codes in ({"s", "n"}, {"s", "no"}, {"s", "nao"}) else {}
    return {text: own.get(words.code(text), words.says_yes(text)) for text in texts}


def meanings(column: DataColumn) -> dict[str, bool | None]:
    """Whether each text in the column marks a failure; None where that is not known."""
    texts = {cell.text for cell in column.cells}
    legend, sense = words.legend(column.heading), words.yes_is_failure(column.heading)
    told = {
        answer == failed for mark, failed in legend.items() if (answer := words.says_yes(mark)) is not None
    }
    undecided = len(told) != 1 and words.is_undecided(column.heading)
    yes_fails = told.pop() if len(told) == 1 else sense is not False
    found: dict[str, bool | None] = {}
    for text, answer in yes_or_no(texts).items():
        if words.code(text) in legend:
            found[text] = legend[words.code(text)]
        elif answer is not None or (text.casefold() in _TICKS and sense is False):
            found[text] = None if undecided else (answer is not False) == yes_fails
        else:
            found[text] = words.says_failed(text)
    # Where only the censored units are marked, the others failed.
    if "" in found and {failed for text, failed in found.items() if text} == {False}:
        found[""] = True
    return found


def _by_usual_words(column: DataColumn, remarks: list[str]) -> list[bool]:
    found = meanings(column)
    for cell in column.cells:
        if found[cell.text] is not None:
            continue
        if words.says_yes(cell.text) is not None:
            raise Refusal(
                f"under the heading '{column.heading}', {cell.text} is ambiguous: it may mark a failure or a"
                " censored unit; add 'failed' with the code of a failure",
                at=("status",),
            )
        fault = f"'{cell.text[:40]}' is not a status" if cell.text else "the status is missing here"
        raise cell.error(
            f"{fault}; use 1/0, F/S, failed/censored or true/false,"
            " or give the code of a failure as 'failed' in the spec"
        )
    place = in_prose(column)
    if "" in found:
        remarks.append(f"A row with nothing in {place} of the file is taken to be a failure.")
    answers = sorted(text for text, answer in yes_or_no(set(found)).items() if answer is not None)
    heading = column.heading
    if answers and heading and words.yes_is_failure(heading) is None and not words.is_undecided(heading):
        kind = "a failure" if found[answers[-1]] else "a censored unit"
        remarks.append(f"In {place} of the file, “{literal(answers[-1])}” is taken to mark {kind}.")
    return [bool(found[cell.text]) for cell in column.cells]


def _by_code(column: DataColumn, failed: str, remarks: list[str]) -> list[bool]:
    codes = {text: words.code(text) for text in {cell.text for cell in column.cells}}
    wanted = words.code(failed)
    if wanted not in codes.values():
        raise Refusal(f"no row has the status '{failed}'; check the code", at=("failed",))
    spellings = {
        text
        for text, own in codes.items()
        if own != wanted and _FAILURE.fullmatch(own) and _FAILURE.fullmatch(wanted)
    }
    if cell := next((cell for cell in column.cells if cell.text in spellings), None):
        raise cell.error(
            f"'{cell.text}' would count as censored, since 'failed' is '{failed}';"
            " spell every failure alike, or remove 'failed'"
        )
    if "" in codes and len(set(codes.values())) > 2:  # censored units have a code, so this may be a gap
        remarks.append(f"A row with nothing in {in_prose(column)} of the file is taken to be censored.")
    return [codes[cell.text] == wanted for cell in column.cells]


def failure_flags(column: DataColumn, failed: str | None, remarks: list[str]) -> list[bool]:
    """For each row, whether it is a failure. What had to be assumed is added to `remarks`."""
    return _by_usual_words(column, remarks) if failed is None else _by_code(column, failed, remarks)
