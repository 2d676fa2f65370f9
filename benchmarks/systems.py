"""CPU time to solve large systems, and the length of their working: python benchmarks/systems.py [WORD]"""

import sys
import time
from pathlib import Path

import yaml

from reliexam.solver.editions import solve_edition
from reliexam.spec.exam import load_exam


def grid(rows: int, columns: int) -> dict[int, list[str]]:
    """The edges of a grid of junctions, entered at one corner and left at the opposite one."""
    corners = {(0, 0): "in", (rows - 1, columns - 1): "out"}
    cells = [(row, column) for column in range(columns) for row in range(rows)]
    pairs = [(a, b) for a in cells for b in ((a[0] + 1, a[1]), (a[0], a[1] + 1)) if b in cells]
    return {i: [corners.get(end, f"j{end[0]}_{end[1]}") for end in pair] for i, pair in enumerate(pairs, 1)}


def unlike(count: int) -> dict[int, float]:
    return {i: round(0.5 + 0.004 * i, 3) for i in range(1, count + 1)}


PAIRS = {"structure": "series(" + ", ".join(f"parallel({i}, {i + 1})" for i in range(1, 60, 2)) + ")"}
VOTE = {"structure": "k_out_of_n(50, [1..100])"}
NETWORK = {"edges": grid(3, 4) | {18: ["in", "j1_1"], 19: ["j1_2", "out"], 20: ["j1_1", "j0_2"]}}
EXPONENTIAL = {"lifetime": "exponential(rate=0.01)"}

CASES = [
    (f"{title}, {kind}", keys | data, query)
    for title, keys, count in (
        ("30 pairs in series", PAIRS, 60),
        ("50-out-of-100", VOTE, 100),
        ("20-edge network", NETWORK, 20),
    )
    for kind, data, query in (
        ("alike", {"reliability": 0.6}, "reliability(S)"),
        ("symbolic", {"reliability": "p"}, "reliability(S)"),
        ("unlike", {"reliability": unlike(count)}, "reliability(S)"),
        ("unlike", {"reliability": unlike(count)}, "importance(S)"),
        ("alike", {}, "signature(S)"),
        ("exponential", EXPONENTIAL, "mean(S)"),
    )
]


def solve(keys: dict[str, object], query: str) -> int:
    question = {
        "parameters": {"p": "probability"},
        "given": {"S": {"type": "system"} | keys},
        "find": {"answer": query},
    }
    solution = solve_edition(load_exam(Path("benchmark.yaml"), yaml.safe_dump({"questions": [question]})))
    return len(solution.answers["answer"].steps)


if __name__ == "__main__":
    solve({"structure": "series(1, 2)", "reliability": 0.9}, "reliability(S)")  # imports are not timed
    print(f"{'system':36}{'query':16}{'seconds':>8}{'steps':>7}")
    for title, keys, query in CASES:
        if all(word in f"{title} {query}" for word in sys.argv[1:]):
            start = time.process_time()
            steps = solve(keys, query)
            print(f"{title:36}{query:16}{time.process_time() - start:8.2f}{steps:7}", flush=True)
