"""The ARL as a function of the shift."""
