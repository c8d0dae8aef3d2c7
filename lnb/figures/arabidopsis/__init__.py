"""The figures of Mündermann et al. (2005), rebuilt from the numbers in its text."""

from lnb.figures.arabidopsis import curves, mechanism, metamers, outside, portraits, shapes
from lnb.figures.arabidopsis.measuring import PAPER
from lnb.figures.arabidopsis.outside import OTHERS

__all__ = ["OTHERS", "PAPER", "curves", "mechanism", "metamers", "outside", "portraits", "shapes"]
