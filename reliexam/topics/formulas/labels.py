"""What the working calls a formula: by its label if it is an earlier answer, otherwise as it is written."""

import re

from sympy import Expr, Symbol

from reliexam.derivation import Work
from reliexam.formula import Label, latex, name_latex

LONGEST_NAME = 40  # characters of LaTeX


def name_of(formula: Expr) -> str:
    """LaTeX for use in headings and on axes; empty if the formula is too long for that."""
    text = latex(formula, small=True)
    return text if isinstance(formula, Label) or len(text) <= LONGEST_NAME else ""


def titled(title: str, formula: Expr) -> str:
    """`Derivative of $R(t)$`, or just the title for a formula that has no label."""
    return f"{title} of ${formula.text}$" if isinstance(formula, Label) else title


def stem_of(formula: Expr, x: Symbol) -> str:
    """The `R_T` of a label `R_T(t)`, or an answer's bare name; empty for anything else."""
    stem = formula.text.removesuffix(f"({latex(x)})") if isinstance(formula, Label) else ""
    return "" if re.search(r"\\(frac|int|lim)|[)\]]$", stem) else stem


def is_hazard(formula: Expr, x: Symbol, work: Work) -> bool:
    return stem_of(formula, x).partition("_")[0] == name_latex(work.notation.hazard) and x.name == "t"
