"""Work with its verdicts, from the tables in cases/."""

from pathlib import Path

import pytest
import yaml

from reliexam.checker import check_work

CASES = [
    pytest.param(case, id=f"{path.stem}: {case['name']}")
    for path in sorted(Path(__file__).with_name("cases").glob("*.yaml"))
    for case in yaml.safe_load(path.read_text(encoding="utf-8"))
]


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_verdicts(case, exam):
    report = check_work(case["work"], exam(case["exam"]) if "exam" in case else None)
    block = report.blocks[-1]
    lines = {line.line: line for each in report.blocks for line in each.lines}
    verdict = case.get("verdict", "wrong" if "first_error" in case else "correct")
    assert (block.verdict, block.first_error) == (verdict, case.get("first_error")), lines
    assert {number: lines[number].verdict for number in case.get("lines", {})} == case.get("lines", {})
    assert case.get("says", "") in " ".join(line.message for line in lines.values())
