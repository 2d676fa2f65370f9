"""Plots and diagrams as pictures."""
