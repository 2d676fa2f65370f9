"""Derivations: steps that hold sympy objects and their rule, verified as they are recorded."""

from reliexam.derivation import rules
from reliexam.derivation.blocks import listed, literal
from reliexam.derivation.chain import Chain
from reliexam.derivation.citations import Earlier
from reliexam.derivation.result import Result
from reliexam.derivation.rules import Rule, rule
from reliexam.derivation.work import Work

__all__ = ["Chain", "Earlier", "Result", "Rule", "Work", "listed", "literal", "rule", "rules"]
