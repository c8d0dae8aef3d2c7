"""The figures of Frijters & Lindenmayer (1974)."""

from lnb.figures.aster import garden, simulation, transitions
from lnb.figures.aster.diagrams import PAPER

__all__ = ["PAPER", "garden", "simulation", "transitions"]
