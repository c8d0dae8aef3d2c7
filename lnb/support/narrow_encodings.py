"""Text for streams and files whose code page lacks signs such as λ and →, as on Windows."""

import codecs
import io
import locale
import sys
import unicodedata

HANDLER = "lnb.spell_out"
_SIGNS = {"→": "->", "−": "-", "≤": "<=", "≥": ">=", "≈": "~", "√": "sqrt", "✓": "yes", "✗": "no"}


def _spelt(sign: str) -> str:
    name = unicodedata.name(sign, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1].lower()
        return letter.replace("lamda", "lambda")  # Unicode spells it so.
    return _SIGNS.get(sign) or sign.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    return "".join(map(_spelt, signs)), error.end


codecs.register_error(HANDLER, _spell_out)


def printable(text: str) -> str:
    """For a file that was opened without an encoding."""
    encoding = locale.getpreferredencoding(False)
    return text.encode(encoding, HANDLER).decode(encoding)


def mend_streams() -> None:
    """Only what would have failed, or come out as a code such as \\u2192, is changed."""
    for stream in (sys.stdout, sys.stderr):
        is_narrow = isinstance(stream, io.TextIOWrapper) and "utf" not in stream.encoding.lower()
        if is_narrow and stream.errors in ("strict", "surrogateescape", "backslashreplace"):
            stream.reconfigure(errors=HANDLER)  # type: ignore[union-attr]
