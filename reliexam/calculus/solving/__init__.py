"""Equations, solved as a tree of moves (`search`) and then set out one under another (`working`)."""
