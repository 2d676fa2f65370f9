"""Formulas as sympy objects: symbols, functions, the written form and the value that it stands for."""
