"""From judged chains to the verdicts on lines and blocks."""

from functools import partial

from reliexam.checker.document.chains import Draft
from reliexam.checker.meaning.readings import shown
from reliexam.checker.report import Block, LineVerdict
from reliexam.checker.steps.typed_chain import TypedChain
from reliexam.checker.time_limit import in_time
from reliexam.formula.print.latex import SIGNS

_LEADS = {"⇔": r"\Leftrightarrow ", "⇒": r"\Rightarrow "}


def _is_prose(chain: TypedChain) -> bool:
    """A lone word, or a sentence that happens to end in a formula."""
    if any(link.verdict in ("wrong", "undecided") or link.fault for link in chain.links):
        return False
    if chain.statement.role == "mention":
        return not chain.is_answer and not any(link.is_tested for link in chain.links)
    link = chain.links[0]
    if len(chain.links) > 1 or link.side.relation or chain.is_answer:
        return False
    return (
        link.reading.is_name
        if link.readings
        else not any(p.kind in ("number", "group", "command") for p in link.side.pieces)
    )


def mark_chain(chain: TypedChain, draft: Draft) -> set[int]:
    """Mark the chain's lines, and return the lines of the errors that it follows from."""
    if _is_prose(chain):
        return set()
    followed: set[int] = set()
    fault: int | None = None
    started: set[int] = set()
    for link in chain.links:
        line = draft.lines[link.side.line]
        verdict: LineVerdict = link.verdict
        remarks = [link.message, *(link.reading.remarks if link.readings else ())]
        fault = None if link.recovers else fault or link.fault
        if verdict in ("ok", "rounded") and fault and not link.is_label:
            verdict = "follows"
            remarks.insert(0, f"This follows from the error on line {fault}." if fault != line.line else "")
            followed.add(fault)
        fault = fault or (line.line if verdict == "wrong" else None)
        for remark in remarks:
            line.mark(verdict, remark)
        if link.readings:
            text = in_time(partial(shown, link.reading.written), "")
            relation = link.side.relation
            sign = f"{SIGNS[relation]} " if relation else _LEADS.get(chain.statement.lead, "")
            gap = "" if not line.latex else " " if line.line in started else r",\quad "
            line.latex += gap + sign + text
            started.add(line.line)
    return followed


def as_block(name: str, draft: Draft, followed: set[int], doubt: str) -> Block:
    """`doubt` says why the block has no answer that can be judged."""
    lines = list(draft.lines.values())
    first = {line.verdict: line.line for line in reversed(lines)}
    if "wrong" in first:
        return Block(name, "wrong", first["wrong"], lines)
    if "follows" in first:
        message = f"The steps hold, but they build on the error on line {min(followed)}."
        return Block(name, "wrong", first["follows"], lines, message, min(followed))
    if not draft.section.rows:
        return Block(name, "undecided", None, lines, "No work is given.", attempted=False)
    if unclear := [line.line for line in lines if line.verdict in ("unreadable", "undecided")]:
        return Block(name, "undecided", None, lines, f"Line {min(unclear)} could not be judged.")
    doubt = doubt or ("There is no formula to check." if set(first) <= {"text"} else "")
    return Block(name, "undecided" if doubt else "correct", None, lines, doubt)
