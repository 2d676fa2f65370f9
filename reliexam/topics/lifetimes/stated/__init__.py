"""`type: lifetime`: a lifetime by a formula, or with a random parameter."""
