"""Answers in words: an ageing class, yes or no, a kind for each state, the samples that signal."""

import re
from collections.abc import Collection, Iterator

from reliexam.checker.answers.key import Key
from reliexam.checker.answers.slips import NOT_THE_ANSWER, classic_errors
from reliexam.checker.document.chains import Draft

# Technical terms come first; plain descriptions count only where a block has none of them.
_TERMS = {
    "upside_down": r"(?:upside[-_ ]down|inverted|inverse)(?: bath ?tub)?|unimodal|hump|UBT",
    "bathtub": r"bath[- ]?tub", "IHR": r"I[HF]R", "DHR": r"D[HF]R", "constant": r"C[HF]R",
    "transient": "transient", "absorbing": "absorbing", "recurrent": "recurrent|persistent|ergodic",
}  # fmt: skip
_DESCRIPTIONS = {
    "upside_down": r"(?:increas|ris)\w+,? (?:and |at first,? )?then (?:decreas|fall)\w+",
    "bathtub": r"(?:decreas|fall)\w+,? (?:and |at first,? )?then (?:increas|ris)\w+",
    "IHR": r"increas(?:ing|es)|non-?decreasing|wears? out", "DHR": r"decreas(?:ing|es)|non-?increasing",
    "constant": r"constant|memoryless", "other": r"other|neither",
}  # fmt: skip
_STATE_KINDS = ("transient", "absorbing", "recurrent")
_NOT = r"(?:\bnot|n't|\bcannot|\bnever|\bfails?(?:ed)? to|\bno (?:\w+ )?(?:\w+ )?to|\bneither|\bnor|∉|\bnon)"
_VERBS = r"reject\w*|meets?|met|satisf\w+|fulfil\w*|acceptable|adequate|holds"
_NOTHING = (
    r"\b(?:none|no|nothing|empty|in[- ](?:statistical )?control)\b"
    r"|\[\s*\]|\{\s*\\?\}|∅|\\emptyset|\\varnothing"
)


def _lines(draft: Draft) -> Iterator[tuple[int, str]]:
    """The rows from the last to the first, without LaTeX's marks."""
    for row in reversed(draft.section.rows):
        yield (
            row.line,
            re.sub(r"\\(?:text|math)[a-z]*\s*|[{}]", " ", row.text).replace("’", "'").replace(r"\notin", "∉"),
        )


def _affirmed(text: str, vocabulary: dict[str, str]) -> list[tuple[str, re.Match[str]]]:
    pattern = "|".join(f"(?P<w{index}>{spelling})" for index, spelling in enumerate(vocabulary.values()))
    found = re.finditer(rf"(?<![A-Za-z])(?:{pattern})(?![A-Za-z])", text, re.IGNORECASE)
    kept = (
        match
        for match in found
        if not re.search(rf"{_NOT}[- ]*(?:\w+ +)?$", text[: match.start()], re.IGNORECASE)
    )
    return [(list(vocabulary)[int(str(match.lastgroup)[1:])], match) for match in kept]


def _word(draft: Draft, truth: str) -> tuple[int, set[object]] | None:
    own = {} if truth in _TERMS | _DESCRIPTIONS else {truth: re.escape(truth).replace("_", "[_ -]")}
    for vocabulary in (own | _TERMS, _DESCRIPTIONS):
        for line, text in _lines(draft):
            # What a sentence concludes comes after its last "so".
            clauses = re.split(r"(?i)\b(?:so|hence|thus|therefore)\b|⇒|=>|∴", text)
            for clause in reversed(clauses):
                if said := {word for word, _ in _affirmed(clause, vocabulary)}:
                    is_both = said == {"IHR", "DHR"} and "both" in clause.lower()
                    return line, {"constant"} if is_both else set(said)
    for line, text in _lines(draft) if truth in _TERMS else ():
        if re.search(rf"\b(?:{_TERMS[truth]})\b", text, re.IGNORECASE):
            return line, {f"not {truth}"}  # it is named, and was not affirmed
    return None


def _boolean(draft: Draft) -> tuple[int, set[object]] | None:
    for line, text in _lines(draft):
        if re.search(
            r"(?i)\b(?:accept|retain|keep)\w* +(?:the +)?(?:H|null|hypothesis)"
            r"|H_? *0 +is +(?:accepted|retained)",
            text,
        ):
            return line, {bool(re.search(rf"(?i){_NOT} +(?:accept|retain|keep)", text))}
        plain = re.findall(r"(?i)(?:^|[=:,.⇒]|\bso|\bis)\s*(yes|true|no|false)\b(?! +[a-z])", text)
        verbs = list(re.finditer(rf"(?i)\b(?:{_VERBS})\b", text))
        if plain and not (
            verbs
            and verbs[-1][0].lower().startswith("reject")
            and text[verbs[-1].end() :].strip()[:1] not in "=:"
        ):
            return line, {word.lower() in ("yes", "true") for word in plain}
        if verbs:
            before = (text[: verb.start()] for verb in verbs)
            return line, {not any(re.search(rf"(?i){_NOT}[- ]*(?:\w+ +){{0,3}}$", part) for part in before)}
    return None


def _mark(draft: Draft, line: int, fault: str) -> None:
    marked = draft.lines[line]
    if marked.verdict == "unreadable":
        marked.verdict, marked.message = "text", ""
    marked.mark("wrong" if fault else "ok", fault)


def judge_word(draft: Draft, key: Key) -> str:
    """Mark the last line that gives such a word. Returns what is lacking, if there is none."""
    truth = key.truth
    if isinstance(truth, bool):
        found, lacking = _boolean(draft), "No decision is given; end with yes or no."
    else:
        found, lacking = _word(draft, truth), "The answer is a word, and none is given."
    if found is None:
        return lacking
    line, (said, *others) = found
    if others:
        draft.lines[line].mark("undecided", "This gives more than one answer; state one.")
    elif said == truth:
        _mark(draft, line, "")
    else:
        slip = next((explanation for explanation, wrong in classic_errors(key, truth) if wrong == said), "")
        _mark(draft, line, f"{NOT_THE_ANSWER} {slip}".strip())
    return ""


def _states(text: str, states: Collection[str]) -> list[str]:
    spellings = {state: re.escape(state).replace("_", r"\\?[_ ]") for state in states}
    return [
        s
        for s in states
        if re.search(rf"(?<![\w.]){spellings[s]}(?!\w|\.\d)", text, 0 if len(s) == 1 else re.IGNORECASE)
    ]


def judge_kinds(draft: Draft, truth: dict[str, str]) -> str:
    """`0: transient`, `1 and 2 are recurrent` or `absorbing: 3`; an absorbing state is recurrent too."""
    said: dict[str, tuple[int, str]] = {}
    vocabulary = {word: _TERMS.get(word, re.escape(word)) for word in (*_STATE_KINDS, *truth.values())}
    for line, text in reversed(list(_lines(draft))):
        for sentence in re.split(r";|\.\s", text):
            words = _affirmed(sentence, vocabulary)
            edges = [0, *(end for _, match in words for end in match.span()), len(sentence)]
            between = [
                re.split(r"\(|\bwith\b|\bperiod|\bsince\b|\bbecause\b", sentence[a:b])[0]
                for a, b in zip(edges[::2], edges[1::2], strict=True)
            ]
            states_follow = not _states(between[0], truth)
            for index, (word, _) in enumerate(words):
                states = _states(between[index + states_follow], truth)
                if not states and re.search(r"(?i)\b(?:all|every|both|others?|rest)\b", between[index]):
                    states = [state for state in truth if state not in said]
                said |= {
                    s: (line, word)
                    for s in states
                    if (said.get(s, (0, ""))[1], word) != ("absorbing", "recurrent")
                }
    for state, (line, word) in said.items():
        is_vague = (word, truth[state]) == ("recurrent", "absorbing")
        fault = f"More can be said of state {state}." if is_vague else f"State {state} is not {word}."
        _mark(draft, line, "" if word == truth[state] else fault)
    if said and (lacking := [state for state in truth if state not in said]):
        last, _ = max(said.values())
        _mark(draft, last, f"The answer is incomplete: it leaves out {', '.join(lacking[:6])}.")
    return "" if said else "No kind is given for any state."


def judge_samples(draft: Draft, truth: set[int]) -> str:
    """The numbers of the samples that signal, in any order, or a word for none."""
    for row in reversed(draft.section.rows):
        text = row.text
        named = re.findall(
            r"(?i)(?:samples?|points?|subgroups?|days?|observations?|signals?(?: at)?)[ :=]*"
            r"((?:#?\d++(?!\.?\d)(?:[ ,&]|and)*)+)",
            text,
        )
        listed = re.fullmatch(r"(?:[^=]*[=:])?[\s\\\[{(]*((?:\d++(?:[ ,;]|and)*+)+)[\s\\\]}).]*", text)
        is_none = (
            re.search(_NOTHING, text, re.IGNORECASE)
            and not re.search(r"(?i)not in[- ]|out[- ]of|\bonly\b|\bother", text)
        ) or re.search(r"(?i)\bno(?:ne)? (?!other)(?:\w+ ){0,3}(?:out|signal|alarm)", text)
        if is_none or listed or named:
            numbers = "" if is_none else listed[1] if listed else " ".join(named)
            said = {int(n[:9]) for n in re.findall(r"\d+", numbers)}
            if extra := said - truth:
                _mark(draft, row.line, f"Sample {min(extra)} does not signal.")
            else:
                _mark(draft, row.line, "A signal is missing." if truth - said else "")
            return ""
    return "No samples are named; list their numbers, or write none."
