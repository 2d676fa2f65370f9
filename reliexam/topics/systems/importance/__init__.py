"""The importance measures: each one's definition, and its working for one component."""
