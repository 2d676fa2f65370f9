"""Past each limit comes a refusal, inside a cap on memory and on processor time."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

resource = pytest.importorskip("resource")

MEMORY, SECONDS = 2 * 2**30, 20


def question(given="", find="1"):
    return f"questions:\n- given:\n    {given}\n  find:\n    x: {find}\n"


def many(pattern, count):
    return ", ".join(pattern.format(i=i, next=i + 1) for i in range(count))


OVERSIZED = {
    "file": "# " + "x" * 6_000_000,
    "nesting": "questions: " + "[" * 20_000 + "]" * 20_000,
    "values": "questions: [" + "1, " * 600_000 + "]",
    "questions": "questions: [" + "{}, " * 600 + "]",
    "brackets": question(find="(" * 5_000 + "1" + ")" * 5_000),
    "signs": question(find="1 + " + "-" * 4_000 + "1"),
    "formula": question(find="1" + " + 1" * 50_000),
    "power": question(find="9^9^9^9"),
    "factorial": question(find="(10^9)!"),
    "digits": question(find="9" * 10_000),
    "definitions": "parameters: {" + many("a{i}: a{next}", 400) + ", a400: 1}\n" + question(find="a0"),
    "components": question(
        f"S: {{type: system, structure: 'series({many('c{i}', 20_000)})', reliability: 0.9}}"
    ),
    "sets": question(
        f"S: {{type: system, structure: 'series({many('parallel(a{i}, b{i})', 40)})'}}",
        "minimal_path_sets(S)",
    ),
    "states": question(
        f"M: {{type: markov_process, states: [{many('s{i}', 20_000)}], rates: {{s0 -> s1: 1}}}}"
    ),
    "sample": question("P: {type: sampling_plan, n: 10^12, c: 10^9}", "aoql(P)"),
    "draw": question("D: {type: life_data, times: {draw: exponential(rate=1), size: 10^9}}"),
}


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


@pytest.mark.parametrize("name", OVERSIZED)
def test_an_oversized_spec_is_refused(name, write, problems):
    command = [sys.executable, "-m", "reliexam", "solve", write("big.yaml", OVERSIZED[name].encode())]
    done = subprocess.run(
        command, capture_output=True, text=True, preexec_fn=capped, cwd=problems.parent, check=False
    )
    assert done.returncode == 2, done.stderr[-500:]
    assert "big.yaml" in done.stderr
    assert any(word in done.stderr for word in ("limit", "too ", "at most", "from 1 to")), done.stderr[-500:]
    assert len(done.stderr) < 3_000
