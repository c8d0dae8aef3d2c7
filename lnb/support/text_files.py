"""Paths, however they were given, and text files, however they were saved."""

import codecs
import os
import re
from pathlib import Path

from lnb.errors import LnbError

LARGEST_FILE = 200_000_000

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def as_path(path: object, usage: str) -> Path:
    """`usage` shows a right call, for when the arguments were swapped."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        got = "no name" if isinstance(path, str) else type(path).__name__
        raise LnbError(f"Give the name of a file, as in {usage}; got {got}.")
    return Path(os.path.expanduser(path))  # noqa: PTH111 - Path's own fails on an unknown user.


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            size = path.stat().st_size or LARGEST_FILE  # A pipe or a device states no size.
            data = file.read(min(size, LARGEST_FILE) + 1)
    except (OSError, ValueError) as error:
        raise LnbError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None
    if len(data) > LARGEST_FILE:
        raise LnbError(
            f"{path} is larger than {LARGEST_FILE // 10**6} MB, the most that lnb reads."
        )
    return data


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark or the many zero bytes of UTF-16 show it."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:400]
    even_zeros = start[::2].count(0)
    odd_zeros = start[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(start) / 4:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """Go by a byte-order mark, else try UTF-16 and UTF-8, else take Windows' western code page."""
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode(encoding or "cp1252", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def encoding_notes(data: bytes, name: str) -> tuple[str, ...]:
    """Western text seldom has two accented letters in a row, and a wrong code page gives many."""
    text = decode(data)
    guessed = b"\0" not in data and "\ufffd" in data.decode(errors="replace")
    if not (guessed and re.search(r"[^\x00-\x7f]{2}", text)):
        return ()
    return (f"{name} is not UTF-8, so its letters may be misread. Save it as UTF-8.",)
