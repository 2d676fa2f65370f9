"""From a file to its sections, rows, statements and chains, which are all still text."""
