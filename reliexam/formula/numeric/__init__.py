"""Formulas by their values: evaluating, integrating and comparing them."""
