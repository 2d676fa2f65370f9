"""Equations, solved as a tree of moves (`find`) and then set out one under another (`show`)."""
