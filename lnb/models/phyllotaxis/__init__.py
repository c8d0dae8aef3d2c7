"""Phyllotaxis by a diffusing inhibitor (Veen & Lindenmayer 1977)."""

from lnb.models.phyllotaxis import lattice
from lnb.models.phyllotaxis.model import Phyllotaxis

__all__ = ["Phyllotaxis", "lattice"]
