"""YAML to nodes that remember their lines."""
