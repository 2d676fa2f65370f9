"""What import-linter's layers do not see."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import reliexam

PACKAGE = Path(reliexam.__file__).parent
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text("utf-8")
    )
    for path in PACKAGE.rglob("*.py")
}


def imported_by(tree):
    """Also inside a function, or for a type alone."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module in MODULES:
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in inner)


def test_no_modules_import_each_other_in_a_circle():
    imports = {name: set(imported_by(tree)) for name, tree in MODULES.items()}
    assert set(TopologicalSorter(imports).static_order()) == set(MODULES)


def test_no_two_classes_share_a_name():
    names = Counter(n.name for tree in MODULES.values() for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
