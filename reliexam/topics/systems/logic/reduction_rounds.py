"""A structure reduced from the inside out: each round merges the innermost blocks into single parts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from reliexam.topics.systems.logic.structure import (
    Complex,
    Gate,
    Structure,
    blocks,
    components,
    is_gates_only,
    replaced,
)


@dataclass(frozen=True)
class Round:
    merged: dict[str, Structure]  # each new part's name, and the block of single parts that it stands for
    left: Structure

    @property
    def can_be_drawn(self) -> bool:
        """A network is only redrawn once all of its modules are single parts."""
        return all(
            set(components(b.whole)) == set(components(b))
            for b in blocks(self.left)
            if isinstance(b, Complex)
        )


def is_flat(block: Structure) -> bool:
    return all(isinstance(part, str) for part in getattr(block, "parts", ()))


def _shrunk(structure: Structure, names: Mapping[Structure, str]) -> Structure:
    if structure in names or not isinstance(structure, Gate | Complex):
        return names.get(structure, structure)
    if isinstance(structure, Gate):
        return Gate(structure.k, tuple(_shrunk(part, names) for part in structure.parts))
    modules = {name: _shrunk(module, names) for name, module in structure.modules}
    singles = [module for module in modules.values() if isinstance(module, str)]
    if len(singles) == len(modules):
        core = replaced(structure.core, modules)
        return Complex(core, core, tuple((name, name) for name in singles))
    whole = replaced(structure.core, modules) if is_gates_only(structure.core) else structure.whole
    return Complex(whole, structure.core, tuple(modules.items()))


def rounds(structure: Structure, name_for: Callable[[Structure], str]) -> Iterator[Round]:
    """Until one block of single parts is left. `name_for` is given each block as it was at the start."""
    original = dict.fromkeys(blocks(structure))
    names: dict[Structure, str] = {}
    left = structure
    while not is_flat(left):
        ready = [
            b
            for b in original
            if b not in names and all(isinstance(p, str) or p in names for p in getattr(b, "parts", ()))
        ]
        flat = [_shrunk(block, names) for block in ready]
        names |= {block: name_for(block) for block in ready}
        left = _shrunk(structure, names)
        yield Round({names[block]: shape for block, shape in zip(ready, flat, strict=True)}, left)
