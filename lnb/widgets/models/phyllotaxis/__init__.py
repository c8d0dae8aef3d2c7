"""The phyllotaxis explorer."""
