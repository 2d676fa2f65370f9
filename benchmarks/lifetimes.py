"""CPU time of lifetime queries, with their working: `python benchmarks/lifetimes.py`."""

from pathlib import Path
from time import process_time

from reliexam.solver.editions import solve_edition
from reliexam.spec.exam import load_exam

QUESTION = """
questions:
  - given:
      T: {type: lifetime, %s}
    find:
      used: reliability(T, t=20, age=30)
      spread: sd(T)
      half: median(T)
      class: ageing(T)
"""
LIFETIMES = {
    "Weibull law": 'distribution: "weibull(shape=2.1, scale=81.9)"',
    "hazard rate in pieces": "hazard: [{until: 40, value: 0.01}, {value: 0.0005 t}]",
    "random rate": 'distribution: exponential(rate=Z), random: {Z: "gamma(shape=5, rate=200)"}',
    "mixture of Weibull laws": (
        'distribution: "mixture(weights=[0.1, 0.9], '
        'of=[weibull(shape=0.8, scale=10), weibull(shape=3, scale=120)])"'
    ),
    "numerical standby of three": (
        'distribution: "standby([weibull(shape=0.7, scale=30), uniform(low=0, high=40), '
        'lognormal(mu=3, sigma=1)])"'
    ),
}

if __name__ == "__main__":
    print("| Lifetime | CPU seconds for four queries |\n| --- | --- |")
    for name, keys in {"": 'distribution: "lognormal(mu=4, sigma=1)"', **LIFETIMES}.items():
        start = process_time()
        solve_edition(load_exam(Path("benchmark.yaml"), QUESTION % keys))
        if name:  # the first run only loads scipy
            print(f"| {name} | {process_time() - start:.2f} |")
