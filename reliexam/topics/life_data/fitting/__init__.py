"""Fitting a law, by maximum likelihood or on probability paper."""
