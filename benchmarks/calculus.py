"""CPU time to derive and verify typical pieces of calculus: `python benchmarks/calculus.py`."""

import time
from pathlib import Path

from reliexam.solver.editions import solve_edition
from reliexam.spec.exam import load_exam

QUERIES = {
    "warm-up (imports)": "solve(t exp(-t) = 0.1, t)",
    "mean, two exponential terms": "integral(4 exp(-4 lambda t) - 3 exp(-5 lambda t), t, 0, oo)",
    "mean, 30 units in parallel": "integral(1 - (1 - exp(-lambda t))^30, t, 0, oo)",
    "mean, Weibull": "integral(exp(-(lambda t)^k), t, 0, oo)",
    "mean, no closed form": "integral(exp(-t - t^1.5), t, 0, oo)",
    "slope of a hazard rate": "derivative((16 - 15 exp(-lambda t))/(4 - 3 exp(-lambda t)), t)",
    "limit of a hazard rate": "limit(lambda^2 t/(1 + lambda t), t, oo)",
    "quantile, by a quadratic": "solve(2 exp(-lambda t) - exp(-2 lambda t) = 0.9, t)",
    "quantile, numerically": "solve(exp(-t - t^1.5) = 0.5, t)",
}
SPEC = "parameters: {{lambda: positive, k: positive}}\nquestions:\n  - find:\n      answer: {query}\n"


def main() -> None:
    for name, query in QUERIES.items():
        start = time.process_time()
        solve_edition(load_exam(Path("benchmark.yaml"), SPEC.format(query=query)))
        print(f"{name:32}{1000 * (time.process_time() - start):8.0f} ms")


if __name__ == "__main__":
    main()
