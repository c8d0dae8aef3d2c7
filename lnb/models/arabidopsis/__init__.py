"""A measured Arabidopsis, in continuous time (Mündermann et al. 2005)."""

from lnb.models.arabidopsis.model import Arabidopsis

__all__ = ["Arabidopsis"]
