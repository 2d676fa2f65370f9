"""`solve` for a quantity that a query can only take as a number, such as the width of an EWMA chart."""

from reliexam.solver.trials.sheet import solved_by_trial

__all__ = ["solved_by_trial"]
