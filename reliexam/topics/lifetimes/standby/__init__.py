"""Cold standby. `model.py` chooses among the routes to its reliability function."""
