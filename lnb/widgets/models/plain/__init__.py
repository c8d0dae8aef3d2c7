"""The explorer of a model that has none of its own."""
