"""Probability as values, with no working: the laws."""
