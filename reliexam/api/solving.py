"""`solve`: a spec's answers and working as data."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reliexam.derivation.solution import Solution

File = str | PathLike[str]


@dataclass(frozen=True)
class Solved:
    """The three fields of `solve --json`; `str()` gives the worked solution as text."""

    answers: dict[str, Any]
    conditions: dict[str, list[str]]
    steps: list[dict[str, Any]]
    _solution: "Solution" = field(repr=False, compare=False)

    def __str__(self) -> str:
        from click import unstyle

        from reliexam.render.formats.terminal import as_text

        return unstyle(as_text(self._solution))


def paths_of(files: File | Iterable[File]) -> list[Path]:
    return [Path(file) for file in ([files] if isinstance(files, str | PathLike) else files)]


def solution_of(spec: File, variant: str | int | None = None, seed: str | int = 0) -> "Solution":
    from reliexam.solver.editions import solve_edition
    from reliexam.spec.exam import load_exam
    from reliexam.spec.variants import Variant

    return solve_edition(
        load_exam(Path(spec)), None if variant is None else Variant(str(variant).strip(), str(seed))
    )


def solve(spec: File, *, variant: str | int | None = None, seed: str | int = 0) -> Solved:
    """Solve a spec, or the variant with that number or student id. Raises `InputError` for bad input."""
    from reliexam.solver.export import solution_data

    solution = solution_of(spec, variant, seed)
    return Solved(**solution_data(solution), _solution=solution)
