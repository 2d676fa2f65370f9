"""Working that repeats an earlier answer's: the letters print as they did, until the numbers go in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from reliexam.derivation import Work, citation, rules
from reliexam.derivation.blocks import Block, Checked, Heading, Paragraph, Step, Working
from reliexam.derivation.citations import Place

WEAKEST_FIRST: tuple[Checked, ...] = ("definition", "numeric", "symbolic")
FEWEST_CITED_LINES = 3  # of chains that part half-way; with fewer, the opening is worth repeating


@dataclass(frozen=True)
class Passage:
    """A heading, if there is one, and the blocks under it."""

    heading: Heading | None
    blocks: list[Block]
    place: Place


def passages(work: Work) -> list[Passage]:
    found = list[Passage]()
    for block in work.blocks:
        if isinstance(block, Heading):
            found.append(Passage(block, [], work.place))
        elif not isinstance(block, Working) or block.steps:
            found = found or [Passage(None, [], work.place)]
            found[-1].blocks.append(block)
    return found


def _lines(working: Working) -> list[tuple[str, str, str]]:
    return [(step.left, step.relation, step.latex) for step in working.steps]


def _looks(block: Block) -> object:
    return (_lines(block), block.tail) if isinstance(block, Working) else block


def _shared_blocks(passage: Passage, earlier: Passage) -> int:
    shown = [_looks(block) for block in earlier.blocks]
    return len(list(takewhile(lambda block: _looks(block) in shown, passage.blocks)))


def _shared_lines(working: Working, earlier: Passage) -> int:
    """How many opening lines of a chain a citation can stand for; 0 if they should all stay."""
    continuing = takewhile(lambda step: not step.left and step.relation == "=", working.steps[1:])
    most, best = 1 + len(list(continuing)), 0
    for old in (block for block in earlier.blocks if isinstance(block, Working)):
        pairs = zip(_lines(working)[:most], _lines(old), strict=False)
        count = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        following = [chain.steps[count : count + 1] for chain in (working, old)]
        is_result = any(not step or step[0].rule.key == rules.SUBSTITUTION.key for step in following)
        best = max(best, count if is_result or count >= FEWEST_CITED_LINES else 0)
    return best if best > 1 else 0


def _overlap(passage: Passage, earlier: Passage) -> tuple[int, int]:
    """The opening blocks that the two share, and the lines that could be cited."""
    chains = (block for block in passage.blocks if isinstance(block, Working))
    return _shared_blocks(passage, earlier), sum(_shared_lines(chain, earlier) for chain in chains)


def _source(passage: Passage, earlier: Sequence[Passage]) -> Passage | None:
    """The earliest of the passages that have most in common with this one."""
    alike = [old for old in earlier if passage.heading in (None, old.heading) and any(_overlap(passage, old))]
    return max(alike, key=lambda old: _overlap(passage, old), default=None)


def _first_needed(blocks: Sequence[Block], shared: int) -> int:
    """The first chain that differs or, if prose differs first, the chains that lead up to it."""
    if shared < len(blocks) and isinstance(blocks[shared], Working):
        return shared
    start = max((at for at in range(shared) if isinstance(blocks[at], Working)), default=0)
    while start and isinstance(blocks[start - 1], Working):
        start -= 1
    return start


def _cited(working: Working, count: int, place: str, stand_ins: dict[int, Step]) -> Working:
    first, last = working.steps[0], working.steps[count - 1]
    checked = min((step.checked for step in working.steps[:count]), key=WEAKEST_FIRST.index)
    step = Step(first.left, first.relation, last.latex, citation(place), checked, last.formula, place)
    stand_ins[id(last)] = step
    return replace(working, steps=[step, *working.steps[count:]])


def _is_explained(block: Block, source: Passage) -> bool:
    """Whether it is a remark on the method that the earlier passage has made, perhaps among others."""
    remarks = (old.text for old in source.blocks if isinstance(old, Paragraph))
    return isinstance(block, Paragraph) and block.on_method and any(block.text in old for old in remarks)


def _shortened(passage: Passage, source: Passage, stand_ins: dict[int, Step]) -> list[Block]:
    place = source.place.cited_from(passage.place)
    start = _first_needed(passage.blocks, _shared_blocks(passage, source))
    kept, is_cited = list[Block](), False
    for block in passage.blocks[start:]:
        if isinstance(block, Working):
            count = _shared_lines(block, source)
            is_cited = count > 0
            if start and not kept and not (is_cited and place):
                kept.append(Paragraph(f"From {place or 'the working above'},"))
            kept.append(_cited(block, count, place, stand_ins) if is_cited else block)
        elif not (is_cited and _is_explained(block, source)):
            kept.append(block)
    return kept


def _steps(blocks: Sequence[Block]) -> set[int]:
    return {id(step) for block in blocks if isinstance(block, Working) for step in block.steps}


def cite_repeats(work: Work, earlier: Sequence[Passage]) -> None:
    """Shorten an answer's working by what these passages, on the same subject, have shown."""
    own = passages(work)
    sources = [_source(passage, earlier) for passage in own]
    worked = [at for at, passage in enumerate(own) if _steps(passage.blocks)]
    blocks, stand_ins = list[Block](), dict[int, Step]()
    for at, (passage, source) in enumerate(zip(own, sources, strict=True)):
        is_repeated = source and _shared_blocks(passage, source) == len(passage.blocks)
        is_needed = at in worked and (at == worked[-1] or not sources[at + 1])
        if is_repeated and not is_needed and passage is not own[-1]:
            continue
        blocks += [passage.heading] if passage.heading else []
        blocks += _shortened(passage, source, stand_ins) if source else passage.blocks
    left_off = _steps(work.blocks) - _steps(blocks) - stand_ins.keys()
    work.steps[:] = [stand_ins.get(id(step), step) for step in work.steps if id(step) not in left_off]
    work.blocks[:] = blocks
