"""The named laws, each in one place."""
