"""The growth and flowering of Aster novae-angliae (Frijters & Lindenmayer 1974)."""

from lnb.models.aster.model import Aster

__all__ = ["Aster"]
