"""What is particular to each format."""
