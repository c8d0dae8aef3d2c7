"""The Aster explorer."""
