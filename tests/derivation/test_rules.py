import ast
import subprocess
import sys
from pathlib import Path

import pytest

import reliexam
from reliexam.spec.nodes import keyword
from reliexam.spec.reference import rule_names

PACKAGE = Path(reliexam.__file__).parent


def calls_of(name):
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == name:
                yield path, node


@pytest.mark.slow
def test_every_rule_has_a_key_that_references_knows():
    assert {path.name for path, _ in calls_of("Rule")} == {"rules.py"}
    # In a process of its own, where no test has imported a module that declares a rule.
    script = "from reliexam.spec.reference import rule_names; print(*rule_names())"
    listed = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=PACKAGE.parent)
    assert {call.args[0].value for _, call in calls_of("rule")} == set(listed.split())


def test_a_reason_that_a_spec_may_use_for_its_rule_names_only_that_rule():
    rules = rule_names()
    meanings = {}
    for key, reason in rules.items():
        meanings.setdefault(keyword(reason), set()).add(key)
        meanings.setdefault(key, set()).add(key)
    shared = {wording for wording, keys in meanings.items() if len(keys) > 1}
    assert shared == {"partial_fractions"}  # the key of Laplace's wins over the reason of an integral's
