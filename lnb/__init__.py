"""A laboratory for plant development in Jupyter."""

import sys

import lazy_loader

from lnb.release import RELEASE
from lnb.support.narrow_encodings import mend_streams
from lnb.support.quick_imports import without_collecting

__version__ = RELEASE

mend_streams()

# The names in __init__.pyi are loaded on first use, so that a script never pays for widgets or
# plotting that it does not need.
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    with without_collecting():
        return _load(name)


def _lsystem(line: str, cell: str) -> object:
    """Make a cell of rules into an LSystem called `plant`, or by the given name, and explore it."""
    from lnb.widgets.magic import lsystem

    return lsystem(line, cell)


if "IPython" in sys.modules and (_shell := sys.modules["IPython"].get_ipython()):
    _shell.register_magic_function(_lsystem, "cell", "lsystem")
