"""A system whose components have lifetimes."""
