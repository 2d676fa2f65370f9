"""Columns of a status or of counts that the spec does not name, without which the data would be misread."""

import re
from collections.abc import Sequence
from itertools import pairwise

from reliexam.derivation.arguments import DataColumn
from reliexam.errors import Refusal
from reliexam.topics.life_data.reading import status_words as words
from reliexam.topics.life_data.reading.status import in_prose, meanings, yes_or_no

_THINGS = (
    r"(of |in |de |d )?(units?|items?|parts?|pieces?|specimens?|failures?|failed|suspensions?|suspended"
    r"|censored|withdrawn|survivors|events?|state|group|cases|obs(ervations)?|occurrences|unites|unidades)"
)
_COUNTS = re.compile(
    r"((unit|item|failure) )?(counts?|quantity|qty|freq(uency)?)|multiplicity|how many|anzahl|menge"
    r"|stuck(zahl)?|haufigkeit|quantite|effectifs?|cantidad|frecuencia|quantidade|qtde?"
    rf"|(number|num|no|n|nb|#|count|quantity|qty|nombre|numero)\.? {_THINGS}|number of \w+s"
)
# These may also head the rows' own numbers.
_COUNTS_OR_IDS = re.compile(r"n|n ?i|number|num|units|items|pieces|pcs|weights?|amount|nombre|nb")
_COUNTS_OF_USE = re.compile(r".* (cycles|hours|days|starts|revolutions|operations|repairs)")
_OUTCOME = re.compile(r"result|outcome|state|event|type|code|etat|estado|zustand|resultado|resultat|ergebnis")
_CENSORING = re.compile(r"cens|susp|surviv|still|not? fail|running|withdrawn")
_CENSORED_TIMES = re.compile(
    r"((times?|hours|ages?) (of |at |to )?)?"
    r"((right )?censored|suspended|suspensions?|survivors|still running|unfailed|not failed|withdrawn)"
    r"( (at|after|units|data|times?|hours|h|days|cycles|ages?))*"
)
_FAILURE_MODE = re.compile(r"(failure|fault) (mode|cause|type)|(mode|cause|type) of failure")
_NO_FAILURE = re.compile(
    r"\b(no failure|not (yet )?fail(ed)?|still (running|working)|suspended|censored|survived)\b"
)
_MAY_HAVE_ENDED = re.compile(r"\b(removed|withdrawn|stopped)\b")


def _whole_numbers(column: DataColumn) -> list[int] | None:
    """Those of the filled cells; None if any holds something else."""
    texts = [re.sub(r"[.,]0{1,2}$", "", cell.text) for cell in column.cells if cell.text]
    digits = [re.sub(r"[.,' ](?=[0-9]{3})", "", text) for text in texts]
    return (
        [int(text) for text in digits] if all(re.fullmatch("[0-9]{1,9}", text) for text in digits) else None
    )


def _are_ids(numbers: Sequence[int]) -> bool:
    steps = {b - a for a, b in pairwise(sorted(numbers))}
    return steps == {1} or (0 not in steps and min(numbers) >= 1000)


def _is_headed_as_status(column: DataColumn) -> bool:
    return words.is_status(column.heading) or words.is_undecided(column.heading)


def _holds_counts(column: DataColumn) -> bool | None:
    """None if it may. Counts that are all 1 change nothing."""
    numbers, title = _whole_numbers(column), words.title(column.heading)
    has_unit = bool(re.search(r"[(\[] ?k?(hz|rpm|k?g)\b", column.heading.casefold()))
    if not numbers or set(numbers) == {1} or has_unit or _is_headed_as_status(column):
        return False
    if _COUNTS.fullmatch(title) and not _COUNTS_OF_USE.fullmatch(title):
        return True
    if max(numbers) <= 1 or (_are_ids(numbers) and not re.fullmatch(r"failures|suspensions", title)):
        return False
    if len(title) > 1 and words.says_failed(title) is not None:
        return True
    if _COUNTS_OR_IDS.fullmatch(title):
        return True if title not in ("weight", "amount") and (column.position > 1 or 1 in numbers) else None
    return False if column.heading else None


def _holds_censored_times(column: DataColumn) -> bool:
    """Numbers other than a status's codes, under a heading such as `Suspension time`."""
    return bool(_CENSORED_TIMES.fullmatch(words.title(column.heading))) and any(
        re.fullmatch(r"[0-9][0-9.,' ]*\+?", cell.text) and words.code(cell.text) not in ("0", "1", "2")
        for cell in column.cells
    )


def _notes_censoring(column: DataColumn) -> bool | None:
    """For free text, such as remarks or failure modes. None if it may."""
    codes, title = {words.code(cell.text) for cell in column.cells}, words.title(column.heading)
    is_mode = bool(_FAILURE_MODE.fullmatch(title))
    if any(map(_NO_FAILURE.search, codes)) or (is_mode and "none" in codes):
        return True
    is_doubtful = (
        any(map(_MAY_HAVE_ENDED.search, codes))
        or (is_mode and not codes.isdisjoint(("", "-", "n a")))
        or (len(codes) == 2 and any(len(code) > 1 and words.says_failed(code) for code in codes))
        or codes == {"up", "down"}
    )
    return None if is_doubtful else False


def _holds_status(column: DataColumn) -> bool | None:
    """None if it may. A status that makes every row a failure changes nothing."""
    found, heading = meanings(column), column.heading
    filled = {text: failed for text, failed in found.items() if text}
    sense = words.yes_is_failure(heading)
    is_headed = _is_headed_as_status(column)
    if all(found.values()):
        return False
    is_outcome = bool(_OUTCOME.fullmatch(words.title(heading)))
    if all(answer is not None or text in "xX" for text, answer in yes_or_no(set(filled)).items()):
        is_plain = is_headed or sense is not None or (not heading and len(found) > 1)
        return True if is_plain or (is_outcome and words.title(heading) not in ("type", "code")) else None
    if is_headed or (sense is False and words.says_failed(words.title(heading)) is False):
        return True if len(found) > 1 or False in found.values() else None
    censored = [
        text for text, failed in filled.items() if failed is False and words.says_failed(text) is False
    ]
    if censored and None not in filled.values():
        return True if len(found) > 1 or max(map(len, censored)) > 2 else None
    if any(_CENSORING.search(words.code(text)) for text in censored):
        return True
    if noted := _notes_censoring(column):
        return True
    if any(re.fullmatch("fail(ed|ure)?", words.code(text)) for text in filled):
        return True if is_outcome else None
    return None if any(len(text) > 1 for text in censored) or set(found) == {"", "*"} else noted


def _refusal(column: DataColumn, key: str, holds: str) -> Refusal:
    name = f"'{column.heading}'" if column.heading else column.position
    return Refusal(
        f"column {name} of the file seems to hold {holds}, but the spec does not name it;"
        f" add '{key}: {column.heading or column.position}', or '{key}: none' if it plays no part",
        at=("file",),
    )


def check_unnamed(others: Sequence[DataColumn], status: bool, counts: bool) -> list[str]:
    """Refuses a plain case of what is looked for, and returns a remark for the sheet on a doubtful one."""
    remarks = []
    for column in others:
        is_count = _holds_counts(column)
        is_status = _holds_status(column) if status else False
        counts_censored = is_count and _CENSORING.search(words.title(column.heading))
        if status and (counts_censored or _holds_censored_times(column)):
            raise Refusal(
                f"column '{column.heading}' of the file seems to hold censored units; give them rows of their"
                " own, with a plus (200+) and any 'counts', or add 'status: none' if they play no part",
                at=("file",),
            )
        if is_count and counts:
            raise _refusal(column, "counts", "the number of units that each row stands for")
        if is_status:
            raise _refusal(column, "status", "a status, which tells failures from censored units")
        place = in_prose(column)
        if is_status is None:
            remarks.append(f"The file's {place} is not used as a status.")
        elif is_count is None and counts:
            remarks.append(f"The file's {place} is not used: each row stands for one unit.")
    return remarks
