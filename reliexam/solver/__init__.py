"""From an exam to its solution: `editions.py` picks the values, and `exam.py` goes through the questions."""
