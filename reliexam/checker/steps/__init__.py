"""Whether each step follows from the one before."""
