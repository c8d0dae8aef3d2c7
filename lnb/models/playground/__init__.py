"""A user's own L-system."""

from lnb.models.playground.model import LSystem

__all__ = ["LSystem"]
