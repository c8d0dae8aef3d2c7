"""The texts of which a page is made."""

import re
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from lnb.errors import LnbError

_IMPORT = re.compile(r'^import \{[^}]*\} from "[^"]+";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default )", re.MULTILINE)


def without_imports(source: str) -> str:
    """A script as it must be to stand in one text with the helpers that it imports.

    A page or a widget cannot fetch other files, so its imports are only for readers and checkers.
    A widget's `export default` stays, for anywidget.
    """
    return _EXPORT.sub("", _IMPORT.sub("", source))


def page_file(*names: str) -> str:
    """These files as one text. A script must come after the helpers that it imports."""
    folder = files(__package__)
    texts = [folder.joinpath(name).read_text(encoding="utf-8") for name in names]
    return without_imports("".join(texts))


def three_js() -> str:
    """The copy that comes with pythreejs, found without that slow import.

    This is all that Python uses of its insides. The browser's share is in insides.js.
    """
    spec = find_spec("pythreejs")
    origin = spec.origin if spec else None
    path = Path(origin or "").parent / "static" / "three.js"
    if not path.is_file():
        raise LnbError("A page needs three.js from the package pythreejs. Install that again.")
    return path.read_text(encoding="utf-8")
