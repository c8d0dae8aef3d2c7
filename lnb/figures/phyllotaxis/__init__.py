"""The figures and tables of Veen & Lindenmayer (1977)."""

from lnb.figures.phyllotaxis import (
    constructions,
    next_leaf,
    packings,
    radius,
    simulations,
    widening,
)
from lnb.figures.phyllotaxis.paper import PAPER

__all__ = ["PAPER", "constructions", "next_leaf", "packings", "radius", "simulations", "widening"]
