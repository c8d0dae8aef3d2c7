"""A template for cotton, with carbon physiology (Hanan, Thornby & Adkins)."""

from lnb.models.cotton.model import Cotton

__all__ = ["Cotton"]
