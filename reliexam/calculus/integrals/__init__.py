"""Integrals, found as a tree of moves (`find`) and then shown line by line (`show`).

To add a move, write a function from an `Area` to a `Move`, or to None where it does not apply, in a file
of its own, and give it its place in `find.MOVES`.
"""
