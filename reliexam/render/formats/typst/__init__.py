"""Sheets in Typst, the embedded engine."""
