"""The meristem explorer."""
