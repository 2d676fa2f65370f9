"""Derivations: steps that hold sympy objects and their rule, verified as they are recorded.

What most working needs is named here.
"""

from reliexam.derivation import rules
from reliexam.derivation.blocks import capital, listed, literal
from reliexam.derivation.chain import Chain
from reliexam.derivation.citations import Earlier, citation
from reliexam.derivation.conclude import as_number
from reliexam.derivation.model import Model
from reliexam.derivation.numbers_in_prose import percent, stated, tex, written
from reliexam.derivation.result import Result
from reliexam.derivation.rules import Rule, rule
from reliexam.derivation.work import Work

__all__ = [
    "Chain", "Earlier", "Model", "Result", "Rule", "Work", "as_number", "capital", "citation", "listed",
    "literal", "percent", "rule", "rules", "stated", "tex", "written",
]  # fmt: skip
