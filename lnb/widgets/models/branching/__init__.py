"""The branching explorer."""
