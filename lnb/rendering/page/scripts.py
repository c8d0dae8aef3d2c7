"""The texts of which a page is made."""

from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from lnb.errors import LnbError


def page_file(*names: str) -> str:
    return "".join(files(__package__).joinpath(name).read_text(encoding="utf-8") for name in names)


def three_js() -> str:
    """The copy that comes with pythreejs, found without that slow import.

    This is all that Python uses of its insides. The browser's share is in insides.js.
    """
    spec = find_spec("pythreejs")
    path = Path(spec.origin or "" if spec else "").parent / "static" / "three.js"
    if not path.is_file():
        raise LnbError("A page needs three.js from the package pythreejs. Install that again.")
    return path.read_text(encoding="utf-8")
