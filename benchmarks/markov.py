"""CPU time of Markov queries on large numeric and small symbolic models, reading the spec included."""

import random
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from reliexam.solver.editions import solve_edition
from reliexam.solver.export import solution_data
from reliexam.spec.exam import load_exam

STATES = 200


def dense_chain(draw: random.Random) -> dict[str, Any]:
    matrix = []
    for _ in range(STATES):
        cuts = sorted(draw.sample(range(1, 10_000), STATES - 1))
        matrix.append([(b - a) / 10_000 for a, b in zip([0, *cuts], [*cuts, 10_000], strict=True)])
    return {"type": "markov_chain", "states": list(range(STATES)), "matrix": matrix, "initial": 0}


def process(size: int, rates: dict[tuple[int, int], Any]) -> dict[str, Any]:
    return {
        "type": "markov_process",
        "states": list(range(size)),
        "rates": {f"{i} -> {j}": rate for (i, j), rate in rates.items()},
        "up": list(range(size - 1)),
        "initial": 0,
    }


def cases() -> Iterator[tuple[str, dict[str, Any], list[str], list[str]]]:
    draw = random.Random(0)
    chain_queries = ["steady_state(M)", "state_probabilities(M, steps=50)", "hitting_time(M, from=0, to=7)"]
    yield f"dense chain, {STATES} states", dense_chain(draw), [], chain_queries
    sparse = {(i, (i + k) % STATES): draw.randint(1, 99) / 10 for i in range(STATES) for k in (1, 2, -1, -7)}
    timed = ["steady_state(M)", "state_probabilities(M, t=100)", "mean(M)", "median(M)"]
    yield f"sparse process, {STATES} states", process(STATES, sparse), [], timed
    links = [(i, i + 1) for i in range(5)] + [(i + 1, i) for i in range(5)] + [(0, 2), (1, 4), (5, 0), (3, 0)]
    shared = {(i, j): f"{5 - i} lambda" if j > i else "mu" if j == i - 1 else "nu" for i, j in links}
    yield "6 states, 3 symbols", process(6, shared), ["lambda", "mu", "nu"], ["availability(M)", "mean(M)"]
    own = {(i, j): f"q_{i}{j}" for i, j in links}
    yield f"6 states, {len(own)} symbols", process(6, own), list(own.values()), ["steady_state(M)", "mean(M)"]


def seconds(model: dict[str, Any], symbols: list[str], query: str) -> float:
    question = {"parameters": dict.fromkeys(symbols, "positive"), "given": {"M": model}, "find": {"x": query}}
    text = yaml.safe_dump({"questions": [question]}, default_flow_style=None, sort_keys=False)
    began = time.process_time()
    solution_data(solve_edition(load_exam(Path("benchmark.yaml"), text)))
    return time.process_time() - began


def main() -> None:
    seconds(process(2, {(0, 1): 1, (1, 0): 2}), [], "availability(M, t=1)")  # imports are not timed
    print("| model | query | CPU seconds |\n| --- | --- | --- |")
    for name, model, symbols, queries in cases():
        for query in queries:
            print(f"| {name} | `{query}` | {seconds(model, symbols, query):.2f} |", flush=True)


if __name__ == "__main__":
    main()
