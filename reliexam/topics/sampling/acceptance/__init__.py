"""The probability that a plan accepts a lot."""
