"""What every lifetime answers, with its working. `model.py` says what a model must supply."""
