"""A chain after n steps."""
