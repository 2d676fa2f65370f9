"""Ageing classes: finding a lifetime's class, and the bounds that follow from it."""
