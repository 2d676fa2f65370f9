"""The kinds of lifetime, and the queries that every `Lifetime` answers."""
