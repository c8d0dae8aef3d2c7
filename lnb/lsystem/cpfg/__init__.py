"""Other people's cpfg models. Nothing in the rest of the engine depends on this package."""

from lnb.lsystem.cpfg.folder import gather, read_folder
from lnb.lsystem.cpfg.loading import load

__all__ = ["gather", "load", "read_folder"]
