"""Tests of whether a law fits the data."""
