"""The cotton explorer."""
