"""Formulas: one grammar to read them, printers to write them, and a test of whether two are equal."""

from reliexam.formula.deadline import OutOfTime, within
from reliexam.formula.numeric.compare import compare, equal
from reliexam.formula.numeric.evaluate import NoValue, evaluate, function_of, number
from reliexam.formula.print.arrange import arrange, natural_key, substituted
from reliexam.formula.print.latex import elided, latex
from reliexam.formula.print.names import name_latex, text_latex
from reliexam.formula.print.numbers import decimal
from reliexam.formula.print.plain import plain
from reliexam.formula.read.parse import form, parse
from reliexam.formula.tree.symbols import TIME, Known, domain_of, known_values, symbol, unknowns
from reliexam.formula.tree.values import named, put, resolve, value
from reliexam.formula.tree.written import Binding, Grid, Items, Label, Minus, factors, power, terms, times

__all__ = [
    "TIME", "Binding", "Grid", "Items", "Known", "Label", "Minus", "NoValue", "OutOfTime", "arrange",
    "compare", "decimal", "domain_of", "elided", "equal", "evaluate", "factors", "form", "function_of",
    "known_values", "latex", "name_latex", "named", "natural_key", "number", "parse", "plain", "power", "put",
    "resolve", "substituted", "symbol", "terms", "text_latex", "times", "unknowns", "value", "within",
]  # fmt: skip
