"""A whole piece of work, block by block."""

import re
from functools import partial

from reliexam.checker.answers.examiner import Examiner
from reliexam.checker.answers.headings import with_answers
from reliexam.checker.document.chains import Draft, drafted
from reliexam.checker.document.sections import WorkRow, sections
from reliexam.checker.document.statements import Statement
from reliexam.checker.marks.verdicts import as_block, mark_chain
from reliexam.checker.meaning.assumptions import assume
from reliexam.checker.meaning.readings import survey
from reliexam.checker.meaning.scope import Scope
from reliexam.checker.report import Block, Report
from reliexam.checker.steps.judge import Judge
from reliexam.checker.steps.labelling import name_result
from reliexam.checker.steps.rearranging import Ahead
from reliexam.checker.time_limit import in_time
from reliexam.derivation.solution import Answer, Solution

LINES_AHEAD = 40  # how far the solution of an equation is looked for
_LETTER = re.compile(r"(?<![\w\\'])(?![hs])[a-z](?![\w'])(?! [a-z]{2})")
# An h or an s that follows no number, and so is a name, not hours or seconds.
_NO_UNIT = re.compile(r"(?<![\w\\/'{])(?<![\d⁰¹²³⁴-⁹] )(?<!\d\} )(?<!\{ )([hs])(?![A-Za-z_(])")
_DEFINED_WORD = re.compile(
    r"(?:^|[,;:&]|\b(?:let|so|and|where|with)\b)\s*(?:\\text\{|\\mathrm\{)?([A-Za-z]{2,})\}?\s*&?\s*[=≈]",
    re.I,
)


def _judge_chains(draft: Draft, judge: Judge, lasting: Scope) -> None:
    """What `assume` lines say goes into `lasting` too, for the blocks that follow."""
    for pieces in draft.pieces.values():
        survey(pieces, judge.scope)
    statements = [chain for chain in draft.chains if isinstance(chain, Statement)]
    for chain in draft.chains:
        if not isinstance(chain, WorkRow):
            del statements[0]
            judge.statement(chain, Ahead(statements[:LINES_AHEAD]))
        elif all(in_time(partial(assume, chain, scope), False) for scope in (judge.scope, lasting)):
            draft.lines[chain.line].mark("ok", "Assumed from here on.")


def _block(draft: Draft, answer: Answer | None, examiner: Examiner, lasting: Scope) -> Block:
    scope = Scope(
        inherited=lasting.inherited,
        domains=dict(lasting.domains),
        conditions=list(lasting.conditions),
        carried=lasting.carried,
    )
    judge = examiner.judge_for(answer, scope) if answer else Judge(scope, examiner.secrets)
    _judge_chains(draft, judge, lasting)
    doubt = examiner.conclude(answer, judge) if answer else ""
    followed = {line for chain in judge.chains for line in mark_chain(chain, draft)}
    if answer and not doubt:
        doubt = examiner.conclude_in_words(answer, draft)
    name, question = (answer.name, answer.place.question) if answer else (draft.section.name, None)
    for definition in scope.own.values():
        definition.question = question
    lasting.inherited = lasting.inherited | scope.own
    answered = [chain for chain in judge.chains if chain.results and (chain.is_answer or not answer)]
    if answered and draft.section.name and (len(answered) == 1 or not answer):
        name_result(name, answered[-1], lasting, question)
    block = as_block(name, draft, followed, doubt)
    if answer and block.verdict != "correct" and (revealed := examiner.revealed(answer)):
        told = draft.lines[block.first_error] if block.first_error else block
        told.message = f"{told.message} {revealed}".strip()
    return block


def check_work(
    text: str, solution: Solution | None = None, reveal: bool = False, file: str = "work"
) -> Report:
    """A verdict on each line of the work, and on each block's answer if there is a solution.

    Only with `reveal` may a message give a right answer. `file` names the work in an `InputError`.
    """
    found = sections(text, file)
    examiner = Examiner(solution, reveal)
    assigned = with_answers(found, solution, file) if solution else [(section, None) for section in found]
    rows = [row.text for section in found for row in section.rows]
    known = {
        name for row in rows for kind in (_DEFINED_WORD, _LETTER, _NO_UNIT) for name in kind.findall(row)
    }
    headings = {section.name for section in found if len(section.name) > 1}
    known |= examiner.names - {"h", "s"} if solution else headings
    lasting = Scope()
    blocks = [
        (_block(drafted(section, known), answer, examiner, lasting), answer) for section, answer in assigned
    ]
    # A title, or words before the first heading, is no block to judge.
    kept = [
        block for block, answer in blocks if answer or any(line.verdict != "text" for line in block.lines)
    ]
    return Report(kept or [blocks[-1][0]])
