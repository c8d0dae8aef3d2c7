"""Binder images that were set up with an earlier release import these from here."""

from lnb.cli.lab import compile_kernels, open_lab, warm_install

__all__ = ["compile_kernels", "open_lab", "warm_install"]
