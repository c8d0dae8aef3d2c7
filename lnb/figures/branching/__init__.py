"""The figures and tables of Hogeweg & Hesper (1974)."""

from lnb.figures.branching import classification, keys, lost_keys, patterns
from lnb.figures.branching.drawing import PAPER

__all__ = ["PAPER", "classification", "keys", "lost_keys", "patterns"]
