"""Sheets in LaTeX."""
