"""Breaking a long formula into lines, at the loosest operator that leaves a line well filled."""

from dataclasses import replace
from itertools import accumulate, pairwise

from reliexam.markup import tree as t
from reliexam.render.maths.width import width

WELL_FILLED = 0.35
_TIMES = t.Atom("×", "binary")


def _kind(item: t.Maths) -> str:
    base = item.base if isinstance(item, t.Scripts) else item
    if isinstance(base, t.Stack) and len(base.base.items) == 1:
        base = base.base.items[0]
    if isinstance(base, t.Fenced):
        return "fenced"
    return base.kind if isinstance(base, t.Atom) and base.text != "!" else ""


def _opened(item: t.Maths, room: float) -> list[t.Maths]:
    """The item as a run of smaller ones, if it is too wide to stay whole."""
    if width(item) <= 0.85 * room:
        return [item]
    match item:
        case t.Row(items):
            return [part for inner in items for part in _opened(inner, room)]
        case t.Fenced(opening, body, closing) if (
            opening and closing and not any(isinstance(i, t.Array) for i in body.items)
        ):
            return [
                t.Atom(opening, "open", tall=True),
                *_opened(body, room),
                t.Atom(closing, "close", tall=True),
            ]
        case t.Scripts(base=t.Fenced() as base):
            *first, last = _opened(base, room)
            return [*first, replace(item, base=last)]
        case t.Fraction(top, bottom, binomial=False) if width(item) > 1.15 * room:
            sides = [side if len(side.items) == 1 else t.Fenced("[", side, "]") for side in (top, bottom)]
            return [*_opened(sides[0], room), t.Atom("÷", "binary"), *_opened(sides[1], room)]
        case t.Root(body, None) if width(item) > 1.15 * room:
            half = t.Row((t.Atom("1", "number"), t.Atom("/", "plain"), t.Atom("2", "number")))
            return _opened(t.Scripts(t.Fenced("[", body, "]"), above=half), room)
    return [item]


def _cost(before: t.Maths, item: t.Maths) -> int | None:
    """How poor a place the gap between two items is to break; None if it is no place at all."""
    left, right = _kind(before), _kind(item)
    if isinstance(item, t.Space):
        return None
    if left == "punctuation" or (isinstance(before, t.Space) and before.ems > 0.3):
        return 0
    if left in ("open", "binary", "relation"):
        return None
    if right in ("relation", "binary"):
        return 2 if isinstance(item, t.Atom) and item.text in "×⋅÷" else 1
    if left in ("close", "fenced") and right in ("open", "fenced"):
        return 3
    return 20 if isinstance(before, t.Scripts) and isinstance(item, t.Scripts) and not left else None


def _places(items: list[t.Maths]) -> dict[int, int]:
    places, depth = {}, 0
    for index in range(1, len(items)):
        depth += {"open": 1, "close": -1}.get(_kind(items[index - 1]), 0)
        cost = _cost(items[index - 1], items[index])
        if cost is not None:
            places[index] = 4 * depth + cost
    return places


def broken(formula: t.Row, room: float, certain: bool = True) -> list[t.Row]:
    """Lines of at most `room` ems, where that can be done. Later lines start with their operator.

    Breaks that are not `certain`, but offered to a paragraph or a browser, add no × between factors.
    """
    if width(formula) <= room:
        return [formula]
    items = [part for item in formula.items for part in _opened(item, room)]
    places, ends = _places(items), [0.0, *accumulate(map(width, items))]
    starts = [0]
    while ends[-1] - ends[start := starts[-1]] > (space := room - 2 * (start > 0)):
        later = [index for index in places if index > start]
        fitting = [index for index in later if ends[index] - ends[start] <= space]
        filled = [index for index in fitting if ends[index] - ends[start] >= WELL_FILLED * space]
        if not later:
            break
        starts.append(min(filled or fitting or later[:1], key=lambda index: (places[index], -index)))
    lines = []
    for start, end in pairwise([*starts, len(items)]):
        implied = certain and start > 0 and (_cost(items[start - 1], items[start]) or 0) >= 3
        lead: list[t.Maths] = [t.Row(), *[_TIMES] * implied] if start else []
        lines.append(t.Row((*lead, *items[start:end])))
    return lines
