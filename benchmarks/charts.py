"""CPU time of control-chart queries, with their working: `python benchmarks/charts.py`."""

import time
from pathlib import Path

from reliexam.solver.editions import solve_edition
from reliexam.spec.exam import load_exam

CHARTS = """
given:
  xbar: {type: control_chart, chart: xbar, n: 4}
  r: {type: control_chart, chart: r, n: 4, limits: {unbiased_arl: 370.4}}
  np: {type: control_chart, chart: np, n: 100, p: 0.04, limits: {unbiased_arl: 370.4}}
  ewma: {type: control_chart, chart: ewma, n: 4, smoothing: 0.05, limits: {arl: 500}}
  cusum: {type: control_chart, chart: cusum, n: 4, k: 0.5, limits: {arl: 500}}
  ewma_s2: {type: control_chart, chart: ewma_s2, n: 4, smoothing: 0.1, limits: {unbiased_arl: 370.4}}
  both: {type: joint_scheme, charts: [ewma, ewma_s2]}
"""
PROFILED = ("r", "np", "ewma", "cusum", "ewma_s2", "both")


def report(name: str, spec: str) -> None:
    start = time.process_time()
    solve_edition(load_exam(Path("benchmark.yaml"), spec))
    print(f"| {name} | {time.process_time() - start:.2f} |")


if __name__ == "__main__":
    print("| Work | CPU seconds |\n| --- | --- |")
    for chart in ("xbar", *PROFILED):
        loading = ", including the loading of scipy" if chart == "xbar" else ""
        report(f"`arl_profile({chart})`{loading}", f"{CHARTS}questions: [find: {{x: arl_profile({chart})}}]")
    exam = Path(__file__).parent.parent / "problems" / "solar-panel-exam.yaml"
    report("the whole solar panel exam", exam.read_text(encoding="utf-8"))
