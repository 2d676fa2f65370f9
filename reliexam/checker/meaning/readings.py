"""Every way in which a typed formula can be read in a scope, the likeliest first."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, tee

import sympy
from sympy import Basic, Symbol

from reliexam.checker.document.statements import as_one
from reliexam.checker.meaning.decimals import MANY_DIGITS, decimals_in, significant_digits
from reliexam.checker.meaning.expressions import Meaning
from reliexam.checker.meaning.labels import is_label
from reliexam.checker.meaning.scope import Definition, Scope
from reliexam.errors import Refusal
from reliexam.formula import Known, latex, unknowns
from reliexam.formula.read.parse import CONSTANTS
from reliexam.formula.read.typed.labels import name_of
from reliexam.formula.read.typed.lowering import read
from reliexam.formula.read.typed.pieces import Pieces
from reliexam.formula.tree import written as w
from reliexam.formula.tree.symbols import GREEK

MOST_READINGS = 16
DISTRIBUTION = "π"  # the name of a stationary distribution, as against the constant pi


@dataclass(frozen=True, eq=False)
class FormulaReading:
    """See `Meaning` for `used`, `missing`, `opaque` and `literal`. `remarks` name the ambiguities settled."""

    written: Basic
    value: Basic
    used: dict[str, Definition]
    missing: frozenset[str]
    opaque: frozenset[Symbol]
    literal: frozenset[Known]
    remarks: tuple[str, ...]

    @cached_property
    def unknowns(self) -> frozenset[Symbol]:
        return frozenset(unknowns(self.value))

    @property
    def names(self) -> set[str]:
        return {symbol.name for symbol in self.unknowns}

    @property
    def long_roundings(self) -> frozenset[Known]:
        """Decimals of many digits behind its names and labels; a later line may show one digit more."""
        hidden = decimals_in(self.value) - (frozenset() if is_label(self.written) else self.literal)
        return frozenset(number for number in hidden if significant_digits(number) >= MANY_DIGITS)

    @property
    def fault(self) -> int | None:
        """The line of the first error that went into it."""
        return min(filter(None, (definition.fault.line for definition in self.used.values())), default=None)

    def is_like(self, other: "FormulaReading") -> bool:
        """Whether both resolve each ambiguity in the same way, and build on the same errors."""
        return (self.remarks, self.fault) == (other.remarks, other.fault)

    @property
    def is_name(self) -> bool:
        """Whether it is no more than a name or a label that has no value."""
        return (
            is_label(self.written)
            and self.value.is_Symbol
            and not self.used
            and not isinstance(self.value, Known)
        )


class _ScopeContext:
    """Answers the lowering's questions from a scope, and settles ambiguities as `taken` says."""

    def __init__(self, scope: Scope, taken: dict[str, int], is_head: bool) -> None:
        self.scope, self.taken, self.is_head = scope, taken, is_head
        self.met: dict[str, int] = {}
        self.remarks: dict[str, None] = {}

    def choose(self, ambiguity: str, readings: Sequence[str]) -> int:
        self.met[ambiguity] = len(readings)
        index = self.taken.get(ambiguity, 0) % len(readings)
        self.remarks[readings[index]] = None
        return index

    def _is_variable(self, name: str) -> bool:
        scope = self.scope
        return name in scope.bare or name in scope.symbols or name in CONSTANTS or bool(scope.meanings(name))

    def is_applied(self, name: str, simple: bool, touching: bool) -> bool:
        if simple and self.is_head:
            return True
        is_defined = self.scope.has_function(name)
        is_word = len(name) > 1 and name not in GREEK.values() and "_" not in name and not name.islower()
        if not (is_defined or (touching and (simple or name in self.scope.applied or is_word))):
            return name in ("P", "E") and touching and not self._is_variable(name)
        if not self._is_variable(name):
            return True
        likelier = simple and touching and (is_defined or name[0].isupper() or not self.scope.meanings(name))
        return likelier != bool(self.choose(f"{name}(", ("", "")))

    def letters(self, word: str, scripted: bool) -> list[str]:
        if word == "pi" and DISTRIBUTION in self.scope.bare:
            return [DISTRIBUTION]
        if len(word) == 1 or word in GREEK.values() or word in CONSTANTS or self.scope.meanings(word):
            return [word]
        if word in self.scope.applied or word in self.scope.symbols or word in self.scope.inherited:
            return [word]
        greek = next(
            (name for name in GREEK.values() if word.startswith(name) and len(word) - len(name) < 3), None
        )
        parts = [greek, *word[len(greek) :]] if greek else list(word)
        if word.isupper() or len(parts) > 3:
            return [word]
        if all(self._is_variable(part) or part in (greek, "t") for part in parts[: -1 if scripted else None]):
            return parts
        return parts if len(word) == 2 and word.islower() and any(map(self._is_variable, parts)) else [word]


def _variants(
    pieces: Pieces, scope: Scope, is_head: bool, masked: Collection[str]
) -> Iterator[FormulaReading | Refusal]:
    is_applied = len(pieces) == 2 and pieces[0].kind in ("name", "text") and pieces[1].is_bracket
    waiting: list[dict[str, int]] = [{}]
    for taken in waiting:
        context = _ScopeContext(scope, taken, is_head and is_applied and not pieces[1].sup)
        meaning = Meaning(scope, context.choose, masked)
        try:
            written = read(as_one(pieces), context)
            found = meaning.of(written)
            if not isinstance(found, sympy.Expr | sympy.Tuple):
                raise Refusal("a relation sign stands inside a bracket")
            yield FormulaReading(
                written, found, meaning.used, frozenset(meaning.missing), frozenset(meaning.opaque),
                frozenset(meaning.literal), tuple(filter(None, context.remarks)),
            )  # fmt: skip
        except Refusal as refusal:
            yield refusal
        except (TypeError, ValueError, AttributeError, IndexError, ArithmeticError, NotImplementedError):
            # sympy objects in many ways to a list or a comparison where a number belongs.
            yield Refusal("its parts do not fit together as a formula")
        # All alternatives at once come first: that is every label at full precision.
        others = [{key: ways - 1 for key, ways in context.met.items() if ways > 1}] if not taken else []
        others += [
            taken | {key: i} for key, ways in context.met.items() if key not in taken for i in range(1, ways)
        ]
        for other in others:
            if other not in waiting and len(waiting) < MOST_READINGS:
                waiting.append(other)


class Readings:
    """Readings that are only worked out when they are asked for, since the first is nearly always enough."""

    def __init__(self, source: Iterable[FormulaReading] = ()) -> None:
        self._source, ahead = tee(source)
        self._found = list(islice(ahead, 1))

    def __bool__(self) -> bool:
        return bool(self._found)

    def __iter__(self) -> Iterator[FormulaReading]:
        self._source, again = tee(self._source)
        return again

    @property
    def first(self) -> FormulaReading:
        return self._found[0]


def _distinct(variants: Iterable[FormulaReading | Refusal]) -> Iterator[FormulaReading]:
    seen, refusals = set(), []
    for variant in variants:
        if isinstance(variant, Refusal):
            refusals.append(variant)
        elif (variant.value, variant.fault) not in seen:
            seen.add((variant.value, variant.fault))
            yield variant
    if not seen:
        raise refusals[0]


def readings(pieces: Pieces, scope: Scope, is_head: bool = False, masked: Collection[str] = ()) -> Readings:
    """The distinct readings, or a `Refusal` if there is none. Names in `masked` are left as symbols."""
    return Readings(_distinct(_variants(pieces, scope.frozen(), is_head, masked)))


def survey(pieces: Pieces, scope: Scope) -> None:
    """Note which names stand alone and which take an argument, to tell `p(1 - p)` from `R(t + s)`."""
    pieces = tuple(piece for piece in pieces if not piece.is_sign("&"))
    for at, piece in enumerate(pieces):
        following = pieces[at + 1] if at + 1 < len(pieces) else None
        after = following.text if following else ""
        is_list = after in ("=", "≈") and any(p.kind == "group" for p in pieces[at + 2 : at + 3])
        if piece.text == "pi" and (piece.sub or after in ("P", "Q", "M") or is_list):
            scope.bare.add(DISTRIBUTION)
        if piece.kind in ("name", "text"):
            if not (following and following.text == "(" and not following.spaced):
                if piece.is_letter:
                    scope.bare.add(name_of(piece))
            elif len(following.inner) == 1 and not following.inner[0].sup:
                scope.applied.add(name_of(piece))
        for part in (piece.inner, piece.sup):
            survey(part, scope)


def shown(written: Basic) -> str:
    """A formula as it was read, in LaTeX."""

    def printable(part: Basic) -> Basic | None:
        if isinstance(part, w.Name):
            return (CONSTANTS | {"otherwise": sympy.true, DISTRIBUTION: sympy.pi}).get(part.text)
        if not isinstance(part, w.Call):
            return None
        parts = [w.rewrite(operand, printable) for operand in part.operands]
        match part.text, parts:
            case "matrix", _:
                return w.Grid(*parts)
            case "row" | "set", _:
                return w.Items("[" if part.text == "row" else "{", *parts)
            case "cases", _:
                return w.Cases(*map(list, zip(parts[::2], parts[1::2], strict=True)))
            case "left_limit", [body, variable, target]:
                return w.Call("limit", body, variable, w.Label(f"{{{latex(target)}}}^{{-}}"))
            case "antiderivative", _:
                return w.Call("integral", *parts)
            case "at", [body, variable, point]:
                return w.Label(
                    rf"\left.{latex(body)}\right|_{{{latex(variable)}={latex(point, small=True)}}}"
                )
        return w.Call(part.text, *parts)

    return latex(w.rewrite(written, printable))
