"""The figure and tables of Hanan, Thornby & Adkins, and the model beside real cotton."""

from lnb.figures.cotton.greenhouse import SILVA
from lnb.figures.cotton.paper import PAPER
from lnb.figures.cotton.seasons import CROPS

__all__ = ["CROPS", "PAPER", "SILVA"]
