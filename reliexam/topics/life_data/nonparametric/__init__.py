"""Estimates and plots that assume no law."""
