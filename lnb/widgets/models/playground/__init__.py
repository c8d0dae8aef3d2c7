"""The explorer of a user's own L-system."""
