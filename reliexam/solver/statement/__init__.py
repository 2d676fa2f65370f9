"""A question's statement: its prose, with values inserted, and what it shows."""
