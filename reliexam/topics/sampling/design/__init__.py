"""The smallest plan that meets two risk points."""
