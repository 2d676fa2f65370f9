"""The structure function, its path sets and cut sets, and its signature."""
