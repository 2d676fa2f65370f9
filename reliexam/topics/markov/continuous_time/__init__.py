"""A process at time t. `transient.py` chooses among the ways to solve Kolmogorov's equations."""
