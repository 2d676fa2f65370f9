"""The names of a model's states: finding one as it was typed, and printing it."""

import re
from collections.abc import Iterable, Sequence

from reliexam.derivation import listed, literal
from reliexam.errors import Refusal, suggestion
from reliexam.formula import text_latex
from reliexam.formula.tree.symbols import GREEK

MOST_STATES = 1_000
LONGEST_LIST = 10


def _loosely(name: str) -> str:
    """What is left of a name whether it was read as text or, inside a query, as a formula."""
    bare = re.sub(r"[\s_]", "", "".join(GREEK.get(letter, letter) for letter in name))
    return (bare.lstrip("0") or "0") if bare.isdecimal() else bare


class States:
    """States are numbered from 0 in the order of their names."""

    def __init__(self, names: Sequence[str]) -> None:
        if not 1 <= len(names) <= MOST_STATES:
            raise Refusal(f"a model needs from 1 to {MOST_STATES} states, not {len(names)}", at=("states",))
        self.names = tuple(names)
        self._indices: dict[str, int] = {}
        for index, name in enumerate(names):
            if self._indices.setdefault(name, index) != index:
                raise Refusal(f"the state '{name}' is listed twice; remove one", at=("states", index))

    def __len__(self) -> int:
        return len(self.names)

    def index(self, name: str, at: tuple[str | int, ...] = ()) -> int:
        if name in self._indices:
            return self._indices[name]
        alike = [index for index, own in enumerate(self.names) if _loosely(own) == _loosely(name)]
        if len(alike) != 1:
            hint = suggestion(name, self.names) or "; use one that is listed under states"
            raise Refusal(f"'{name}' is not a state{hint}", at=at)
        return alike[0]

    def subset(self, names: str | Sequence[str], key: str) -> frozenset[int]:
        """One state or a list of them, given under `key`."""
        given = [names] if isinstance(names, str) else names
        if not given:
            raise Refusal(f"'{key}' needs at least one state", at=(key,))
        return frozenset(self.index(name, (key, place)) for place, name in enumerate(given))

    def latex(self, *indices: int | None) -> str:
        """A state, or a pair of them as a subscript: `01`, `a,up`. None is any state, j."""
        short = all(len(name) == 1 for name in self.names)
        return ("" if short else ",").join("j" if i is None else text_latex(self.names[i]) for i in indices)

    def prose(self, index: int) -> str:
        name = self.names[index]
        return f"${name}$" if text_latex(name) == name else f"*{literal(name)}*"

    def listing(self, indices: Iterable[int], last: str = "and") -> str:
        """Prose: `state a`, or `states a, b and c`."""
        ordered = sorted(indices)
        if len(ordered) > LONGEST_LIST:
            return f"states ${self.set_latex(ordered)}$"
        return ("states " if len(ordered) > 1 and last == "and" else "state ") + listed(
            [self.prose(i) for i in ordered], last
        )

    def set_latex(self, indices: Iterable[int]) -> str:
        names = [self.latex(index) for index in sorted(indices)]
        shown = names if len(names) <= LONGEST_LIST else [*names[:3], r"\ldots", names[-1]]
        return r"\{" + r",\ ".join(shown) + r"\}"
