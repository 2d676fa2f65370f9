"""What a spec's formula stands for: names, calls of queries, earlier answers and `where`."""
