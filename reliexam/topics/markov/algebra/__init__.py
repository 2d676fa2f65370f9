"""Exact arithmetic on a model's entries, and linear equations solved with their moves."""
