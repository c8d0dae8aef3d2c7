"""Veen & Lindenmayer's inhibitor on a flat apex that widens."""

from lnb.models.meristem.model import Meristem

__all__ = ["Meristem"]
