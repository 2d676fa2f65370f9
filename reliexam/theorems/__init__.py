"""The theorems that working cites, whatever its topic. A model's own theorems are in its topic."""
