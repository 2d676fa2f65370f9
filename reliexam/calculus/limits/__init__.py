"""Limits: `growth.limit_of` finds the value, and the moves here show a reader how to get it."""
