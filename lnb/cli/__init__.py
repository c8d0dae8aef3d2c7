"""The command `lnb`."""

from lnb.cli.commands import main

__all__ = ["main"]
