"""The Arabidopsis explorer."""
