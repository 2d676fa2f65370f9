"""`structure` and `fault_tree`: nested gates. These are no formulas, since `1a` and `P-101` are names."""

import re
from collections.abc import Callable

from reliexam.errors import Refusal, suggestion
from reliexam.topics.systems.logic.structure import Gate, Structure
from reliexam.topics.systems.names import component_name

DEEPEST_NESTING = 60
MOST_OCCURRENCES = 5_000

# The gates that need all of their inputs, one of them, and as many as the author says.
BLOCK_GATES = ("series", "parallel", "k_out_of_n")
FAULT_GATES = ("and", "or", "at_least")

_WORD = re.compile(r"""\s*(?:"([^"]+)"|'([^']+)'|“([^”]+)”|([^,()\[\]"']*))\s*""")
_COUNT = re.compile(r"\s*(?:[kK]\s*=)?((?:[^,()]|\([^()]*\))*),")
_RANGE = re.compile(r"(.*?)([0-9]{1,9})\s*(?:\.\.\.?|…)\s*\1(\w+)")
_DOTS = re.compile(r"\.\.|…")


class _GateReader:
    def __init__(self, text: str, of_failures: bool, whole_number: Callable[[str], int]) -> None:
        self.rest = text
        self.of_failures = of_failures
        self.gates = FAULT_GATES if of_failures else BLOCK_GATES
        self.whole_number = whole_number
        self.occurrences = 0

    def takes(self, sign: str) -> bool:
        found = self.rest.lstrip().startswith(sign)
        self.rest = self.rest.lstrip().removeprefix(sign)
        return found

    def misplaced(self, wanted: str) -> Refusal:
        rest = " ".join(self.rest.split())
        place = f"before '{rest[:25]}'" if rest else "at the end; inside { }, put the whole text in quotes"
        return Refusal(f"{wanted} is missing {place}")

    def inputs(self, closing: str, depth: int) -> list[Structure]:
        found = self.item(depth)
        while self.takes(",") and not self.rest.lstrip().startswith(closing):
            found += self.item(depth)
        if not self.takes(closing):
            raise self.misplaced(f"a comma or '{closing}'")
        return found

    def item(self, depth: int) -> list[Structure]:
        if depth > DEEPEST_NESTING:
            raise Refusal(f"the gates are nested too deeply: the limit is {DEEPEST_NESTING} levels")
        if self.takes("["):
            return self.inputs("]", depth + 1)
        found = _WORD.match(self.rest)
        assert found is not None
        self.rest = self.rest[found.end() :]
        if found[4] is None:
            return self.counted([found[1] or found[2] or found[3]])
        word = found[4].strip()
        if not word:
            raise self.misplaced("a component")
        if self.takes("("):
            return [self.gate(word, depth)]
        if span := _RANGE.fullmatch(word):
            first, last = int(span[2]), self.whole_number(span[3])
            if last < first:
                raise Refusal(f"the range {word} is empty; put the smaller number first")
            return self.counted([f"{span[1]}{i}" for i in range(first, last + 1)[: MOST_OCCURRENCES + 1]])
        if _DOTS.search(word):
            raise Refusal(
                f"'{word}' is not a run of components; write one as 1..20, A1..A4 or 1..n, with no commas"
            )
        if len(word.split()) > 1:
            raise Refusal(f"'{word}' is not one name; put a comma between components, or quotes round a name")
        return self.counted([word])

    def counted(self, names: list[str]) -> list[Structure]:
        self.occurrences += len(names)
        if self.occurrences > MOST_OCCURRENCES:
            raise Refusal(f"the system is too large: the limit is {MOST_OCCURRENCES} blocks")
        return [component_name(name) for name in names]

    def gate(self, typed: str, depth: int) -> Structure:
        word = re.sub(r"[\s-]+", "_", typed.lower())
        if word in ("not", "xor", "nand", "nor"):
            raise Refusal(f"a {typed} gate makes the system non-coherent; use only {', '.join(self.gates)}")
        if word in (BLOCK_GATES if self.of_failures else FAULT_GATES):
            key = "structure" if self.of_failures else "fault_tree"
            raise Refusal(f"{typed}(...) belongs in a {key}; here, use {', '.join(self.gates)}")
        if word not in self.gates:
            raise Refusal(f"'{typed}' is not a kind of gate{suggestion(word, self.gates)}")
        needs_all, _, needs_some = self.gates
        k = self.count(word) if word == needs_some else 1
        parts = tuple(self.inputs(")", depth + 1))
        k = len(parts) if word == needs_all else k
        if not 1 <= k <= len(parts):
            raise Refusal(
                f"{word}({k}, ...) lists {len(parts)} component(s), so k must be from 1 to {len(parts)};"
                f" name them all, as in {word}(2, [A, B, C])"
            )
        return Gate(len(parts) - k + 1 if self.of_failures else k, parts) if parts[1:] else parts[0]

    def count(self, word: str) -> int:
        found = _COUNT.match(self.rest)
        if found is None or "[" in found[1] or not found[1].strip():
            raise Refusal(f"{word}(...) takes a number and then its components, as in {word}(2, [A, B, C])")
        self.rest = self.rest[found.end() :]
        return self.whole_number(found[1].strip())


def read_gates(text: str, of_failures: bool, whole_number: Callable[[str], int]) -> Structure:
    """The structure, in terms of working also where the text is a fault tree."""
    reader = _GateReader(text, of_failures, whole_number)
    first, *others = reader.item(0)
    if others or reader.rest.strip():
        extra = f"'{' '.join(reader.rest.split())[:25]}' is out of place" if not others else "this is a list"
        raise Refusal(f"{extra}; everything belongs inside one gate, such as {reader.gates[0]}(...)")
    return first
