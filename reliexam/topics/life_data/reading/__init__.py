"""Life data from a spec's lists, or from a table."""
