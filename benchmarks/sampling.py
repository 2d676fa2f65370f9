"""CPU time of sampling queries, with their working: `python benchmarks/sampling.py`."""

import time
from pathlib import Path

from reliexam.solver.editions import solve_edition
from reliexam.spec.exam import load_exam

PLANS = """
given:
  single: {type: sampling_plan, n: 89, c: 2, lot: 10000}
  double: {type: sampling_plan, n: [50, 100], c: [2, 6], lot: 3000, distribution: hypergeometric}
  seven:
    type: sampling_plan
    n: [125, 125, 125, 125, 125, 125, 125]
    c: [2, 7, 13, 19, 25, 31, 37]
    r: [9, 14, 19, 25, 29, 33, 38]
"""
QUERIES = (
    "acceptance_probability(single, p=1%)",
    "acceptance_probability(seven, p=4%)",
    "aoql(double)",
    "oc_curve(single, double, seven)",
    "design_plan(aql=1%, alpha=5%, ltpd=1.2%, beta=5%)",
    "design_plan(aql=1%, alpha=5%, ltpd=2%, beta=5%, distribution=hypergeometric, lot=10000)",
    "design_plan(aql=1%, alpha=5%, ltpd=2%, beta=5%, sigma=unknown)",
)


def seconds(query: str) -> float:
    start = time.process_time()
    solve_edition(load_exam(Path("benchmark.yaml"), f"{PLANS}questions:\n  - find:\n      x: {query}"))
    return time.process_time() - start


if __name__ == "__main__":
    seconds("aoql(single)")  # loads scipy
    print("| Query | CPU seconds |\n| --- | --- |")
    for query in QUERIES:
        print(f"| `{query}` | {seconds(query):.2f} |")
