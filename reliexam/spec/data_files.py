"""The CSV and xlsx files that a spec names."""

import os
from pathlib import Path

from reliexam.derivation.arguments import DataTable
from reliexam.errors import suggestion
from reliexam.files.table import read_tables
from reliexam.spec.nodes import Node

# A spec from someone else must not be able to quote just any file of the reader's in a message.
SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".xlsx", ".xlsm", ".xls")


def data_path(node: Node) -> Path:
    return Path(node.file).parent / node.content.strip().replace("\\", "/")


def data_table(node: Node, what: str) -> DataTable:
    """The table in the file that the node names, from the folder of the spec that holds the node."""
    name = node.text(what).strip().replace("\\", "/")
    if not name.lower().endswith(SUFFIXES):
        raise node.error(f"{what} must name a CSV or xlsx file, such as data.csv, not '{name}'")
    path = data_path(node)
    if not os.path.isfile(path):
        beside = os.listdir(path.parent) if os.path.isdir(path.parent) else []
        hint = suggestion(path.name, sorted(other for other in beside if other.lower().endswith(SUFFIXES)))
        raise node.error(f"there is no file {name} (the path starts at the spec's folder){hint}")
    return read_tables(path)
