"""A row cut into statements: runs of formulas with relation signs between them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from reliexam.checker.document.limits import limits_claimed
from reliexam.checker.document.prose import ASIDES, CONSEQUENCES, marked, without_units
from reliexam.formula.read.typed.labels import spelled
from reliexam.formula.read.typed.pieces import (
    RELATIONS,
    Pieces,
    TypedPiece,
    group,
    has_sign,
    position,
    split,
    walk,
)
from reliexam.formula.read.typed.spelling import GAP, ROW

# An aside gives values or conditions for another statement; a note is an aside over a relation sign, and a
# mention is a formula that ends a sentence.
Role = Literal["main", "aside", "note", "mention"]

_SPACE = GAP + ROW + "&"
_OPERATORS = RELATIONS + "+-×*/±∫∑∏"
_DIFFERENTIALS = ("du", "dv", "dw", "dx", "dy", "dt")  # `du = λ dt` only announces a substitution
_BEFORE_A_VALUE = (
    "is",
    "are",
    "equals",
    "be",
    "about",
    "approximately",
    "get",
    "gives",
    "obtain",
    "of",
    "to",
    "ans",
)


@dataclass(frozen=True, eq=False)
class Side:
    """A formula, with the relation sign before it; the first of a chain has none."""

    line: int
    relation: str
    pieces: Pieces


@dataclass(eq=False)
class Statement:
    """`lead` is ⇔ or ⇒, ∴ for a word such as "so", or ∨ for "or". `words` is the prose just before it."""

    sides: list[Side]
    role: Role = "main"
    lead: str = ""
    words: str = ""
    asides: list["Statement"] = field(default_factory=list)

    @property
    def continues(self) -> bool:
        return bool(self.sides[0].relation)


def _has_relation(pieces: Sequence[TypedPiece]) -> bool:
    return has_sign(pieces, RELATIONS)


def is_plain_number(pieces: Pieces) -> bool:
    return [piece.kind for piece in pieces if not piece.is_sign("-")] == ["number"] and not pieces[-1].sup


def _is_break(pieces: Sequence[TypedPiece], at: int) -> bool:
    piece = pieces[at]
    if piece.kind in ("word", "remark") or piece.is_sign(";:⇔⇒∴∈~"):
        return True
    rest = pieces[at + 1 :]
    if piece.is_sign("."):
        return not rest or rest[0].kind in ("word", "sign") or (rest[0].spaced and not piece.spaced)
    if piece.is_sign("→"):
        return not any(p.text == "lim" for p in pieces[max(at - 2, 0) : at])
    if not piece.is_sign("," + _SPACE):
        return False
    end = position(rest, lambda p: p.kind == "word" or p.is_sign(",;:⇔⇒∴∈~"))
    ahead = [p for p in rest[:end] if not p.is_sign(_SPACE) and p.text != "note"]
    behind = [p for p in pieces[:at] if not p.is_sign(_SPACE) and p.text != "note"]
    if piece.is_sign(","):
        return not ahead or _has_relation(ahead) or has_sign(rest[end : end + 1], "∈~")
    if not ahead or not behind or ahead[0].is_sign(_OPERATORS) or behind[-1].is_sign(_OPERATORS):
        return False
    return piece.text == ROW or (_has_relation(ahead) and _has_relation(behind))


def _fragments(pieces: Sequence[TypedPiece]) -> Iterator[tuple[list[TypedPiece], list[TypedPiece], bool]]:
    """Each run of mathematics, after the words and signs before it; and whether it ends the row."""
    before: list[TypedPiece] = []
    run: list[TypedPiece] = []
    for at, piece in enumerate(pieces):
        if piece.kind == "remark" and run and has_sign(pieces[at + 1 : at + 2], RELATIONS):
            continue
        if _is_break(pieces, at):
            if run:
                yield before, run, all(p.kind == "sign" for p in pieces[at:])
                before, run = [], []
            before.append(piece)
        elif not piece.is_sign(_SPACE) and piece.text != "note":
            run.append(piece)
    if run:
        yield before, run, True


def _sides(run: Sequence[TypedPiece], line: int) -> list[Side]:
    signs = ["", *(piece.text for piece in run if piece.is_sign(RELATIONS))]
    sides = [Side(line, sign, part) for sign, part in zip(signs, split(run, RELATIONS), strict=True)]
    return [side for side in sides if side.pieces and not all(p.is_sign("…?") for p in side.pieces)]


def _label(words: Sequence[TypedPiece], line: int) -> Side:
    text = " ".join(spelled([piece]) for piece in words[-6:] if piece.kind not in ("sign", "remark"))
    return Side(line, "", (TypedPiece("text", text or "value"),))


def _lead(before: Sequence[TypedPiece], words: Sequence[str]) -> str:
    arrows = [piece.text for piece in before if piece.is_sign("⇔⇒")]
    if arrows or words[-1:] in (["iff"], ["or"]):
        return arrows[-1] if arrows else {"iff": "⇔", "or": "∨"}[words[-1]]
    return "∴" if has_sign(before, "∴→") or CONSEQUENCES & set(words) else ""


def _is_about_a_case(sides: list[Side], role: Role) -> bool:
    """In "the chance that T > 5 = 0.2" the first relation is part of what is named."""
    if len(sides) < 3 or len(sides[0].pieces) != 1 or sides[2].relation not in "=≈":
        return False
    return is_plain_number(sides[1].pieces) and (role == "aside" or sides[1].relation not in "=≈")


def _statement(
    before: list[TypedPiece], run: list[TypedPiece], earlier: list[TypedPiece], line: int, last: bool
) -> Statement | None:
    """`earlier` is all that stands between the last statement and this run."""
    words = [word.lower() for piece in before if piece.kind == "word" for word in piece.text.split()]
    if not (sides := _sides(run, line)):
        return None
    after_word = bool(before) and before[-1].kind == "word"
    role: Role = (
        "aside" if after_word and ASIDES & set(words[-2:]) and not CONSEQUENCES & set(words[-2:]) else "main"
    )
    if not _has_relation(run):
        if has_sign(before[-1:], "→") and any(p.kind == "word" and p.text in ASIDES for p in earlier):
            return None  # as t → ∞
        if has_sign(before[-1:], ":→") and not _has_relation(earlier):
            named = [p for p in earlier if p.kind != "sign"]
            is_key = len(named) == 1 and (named[0].kind != "word" or last or is_plain_number(sides[0].pieces))
            role = "main" if is_key and before[-1].text == ":" else "mention"
            sides = [_label(named, line), Side(line, "=", sides[0].pieces)]
        elif has_sign(before[-1:], "∈") or (words[-1:] and words[-1] in _BEFORE_A_VALUE):
            role, sides = "mention", [_label(earlier, line), Side(line, "=", sides[0].pieces)]
        elif any(p.kind == "word" or p.is_sign("~∈→") for p in earlier) and not (
            last and _lead(before, words[-1:]) and len(words) < 2
        ):
            return None
    elif after_word and sides[0].relation and not (len(words) == 1 and words[0] in CONSEQUENCES):
        sides.insert(0, _label(earlier, line))
    elif (
        after_word
        and len(sides) > 1
        and role == "main"
        and is_plain_number(sides[0].pieces)
        and words[-1] not in CONSEQUENCES | {"and", "solve", "have", "need", "that"}
    ):
        sides[0] = _label([*earlier, *sides[0].pieces], line)
    elif after_word and _is_about_a_case(sides, role):
        role, sides = "main", [_label([*earlier, *sides[0].pieces], line), *sides[2:]]
    elif len(sides) == 1 and not sides[0].relation:
        return None  # T = the lifetime of the system
    return Statement(sides, role, _lead(before, words), " ".join(words))


def _unwrapped(pieces: Pieces) -> Pieces:
    """`[= 2p]` goes on with its chain, and `{A: 0.9, B: 0.8}` is a statement for each key."""
    done: list[TypedPiece] = []
    for piece in pieces:
        entries = split(piece.inner, ",;") if piece.is_bracket and piece.is_bare else [()]
        is_free = not done or done[-1].is_sign("=≈:") or done[-1].kind == "word"
        if entries[0] and entries[0][0].is_sign("=≈"):
            done += piece.inner
        elif is_free and all(
            sum(p.is_sign(":" + RELATIONS) for p in entry) == 1 and has_sign(entry[1:4], ":=")
            for entry in entries
        ):
            done += [
                p for entry in entries for p in (TypedPiece("sign", ";"), *entry) if not p.is_sign("\"'")
            ]
        else:
            done.append(piece)
    return tuple(done)


def _keyed(pieces: list[TypedPiece]) -> list[TypedPiece]:
    """In `A: 0.9, B: 0.8` the commas part statements."""
    if sum(piece.is_sign(":") for piece in pieces) < 2:
        return pieces
    return [TypedPiece("sign", ";") if piece.is_sign(",") else piece for piece in pieces]


def _opens_a_sentence(run: list[TypedPiece], pieces: list[TypedPiece]) -> bool:
    """Whether the row's first formula is its subject, and not a bare result with a word or two after it."""
    words = sum(piece.kind == "word" for piece in pieces)
    if has_sign(pieces, ":~∈→"):
        return True
    is_result = run[0] is pieces[0] and is_plain_number(tuple(run)) and not _has_relation(pieces)
    return words > (2 if is_result else 0)


def _ends_a_clause(before: list[TypedPiece], run: list[TypedPiece], pieces: list[TypedPiece]) -> bool:
    """The value in "the reliability is 0.94, which is high"."""
    is_announced = bool(before) and before[-1].text.rpartition(" ")[2] in _BEFORE_A_VALUE
    after = position(pieces, lambda piece: piece is run[-1]) + 1
    return is_announced and has_sign(pieces[after : after + 1], ",.;")


def statements(typed: Pieces, line: int, known: Collection[str]) -> list[Statement]:
    pieces = _keyed(marked(_unwrapped(without_units(typed, known)), known))
    if len(pieces) > 1 and pieces[0].is_sign("-*") and pieces[1].spaced:
        pieces = pieces[1:]  # a bullet
    found: list[Statement] = []
    earlier: list[TypedPiece] = []
    for before, run, last in _fragments(pieces):
        is_value = _has_relation(run) or last or has_sign(before[-1:], ":")
        is_value = is_value or _ends_a_clause(before, run, pieces)
        is_key = has_sign(before[-1:], ";") and has_sign(pieces, ":")
        if not is_value and (is_key or (not earlier and not found and _opens_a_sentence(run, pieces))):
            earlier = list(run) if is_key else [*before, *run]
            continue
        if statement := _statement(before, run, [*earlier, *before], line, last):
            if found and found[-1].role == "aside" and statement.words in ("", "and") and not statement.lead:
                is_given = len(statement.sides) == 2 and is_plain_number(statement.sides[1].pieces)
                statement.role = "aside" if is_given or statement.words else statement.role
            found.append(statement)
            earlier = []
        else:
            earlier += [*before, *run]
    for piece in pieces:
        if piece.kind == "remark" or (piece.kind == "command" and piece.text == "note"):
            inside = statements(piece.inner, line, known) if _has_relation(piece.inner) else []
            role: Role = "note" if piece.kind != "remark" else "aside" if found else "main"
            found += [Statement(s.sides, role) for s in inside if len(s.sides) > 1 and not s.continues]
    for limit, claimed in limits_claimed(pieces):
        found.append(Statement([Side(line, "", limit), Side(line, "=", claimed)], "mention"))
    return [s for s in found if s.continues or spelled(s.sides[0].pieces) not in _DIFFERENTIALS]


def has_two_signs(pieces: Pieces) -> bool:
    return has_sign(walk(pieces), "±")


def _signed(pieces: Pieces, sign: str) -> Pieces:
    return tuple(
        replace(p, text=sign) if p.is_sign("±") else replace(p, inner=_signed(p.inner, sign)) for p in pieces
    )


def as_one(pieces: Pieces) -> Pieces:
    """Values with commas between them are a list, and so are the two values of `a ± b`."""
    if has_two_signs(pieces):
        pieces = (*_signed(pieces, "-"), TypedPiece("sign", ","), *_signed(pieces, "+"))
    return (group(*pieces, opening="["),) if has_sign(pieces, ",") else pieces


def mentions(pieces: Pieces, part: Pieces) -> bool:
    """Whether a name, or a label with its bracket, occurs in a formula."""
    wanted = [spelled([p]) for p in walk(part)]
    texts = [spelled([replace(p, sup=())]) for p in walk(pieces)]
    return any(texts[at : at + len(wanted)] == wanted for at in range(len(texts)))
