"""The figures of Mündermann et al. (2005), rebuilt from the numbers in its text."""

from lnb.figures.arabidopsis import curves, portraits, shapes
from lnb.figures.arabidopsis.measuring import PAPER

__all__ = ["PAPER", "curves", "portraits", "shapes"]
