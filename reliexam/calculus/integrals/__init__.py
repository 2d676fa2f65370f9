"""Integrals, found as a tree of moves (`search`) and then shown line by line (`working`).

To add a move, write a function from an `Area` to a `Move`, or to None where it does not apply, in a file
of its own, and give it its place in `search.MOVES`.
"""
