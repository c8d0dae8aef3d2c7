"""The L-system engine: rule text, a program, a word, and a drawing."""
