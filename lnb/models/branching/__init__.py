"""The 3,584 two-symbol branching systems of Hogeweg & Hesper (1974)."""

from lnb.models.branching.model import Branching

__all__ = ["Branching"]
