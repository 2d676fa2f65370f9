"""The moves that the working of all these quantities shares."""
