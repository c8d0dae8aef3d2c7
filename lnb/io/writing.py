"""Writing files so that nothing is lost."""

import os
import secrets
import shutil
import stat
from pathlib import Path

from lnb.errors import LnbError


def _require_replaceable(path: Path, target: Path) -> None:
    """Replacing a file needs only the folder's permission, so the file's own is checked here."""
    if not target.exists():
        return
    if not target.is_file():
        what = "a folder" if target.is_dir() else "a device or a pipe"
        raise LnbError(f"Cannot write {path}: it is {what}.")
    if not target.stat().st_mode & stat.S_IWUSR or not os.access(target, os.W_OK):
        raise LnbError(f"Cannot write {path}: it is read-only.")
    if target.suffix.lower() != path.suffix.lower():
        raise LnbError(
            f"Cannot write {path}: it is a link to {target.name}, a file of another kind."
        )


def write_atomically(path: Path, data: bytes) -> None:
    """The file is either as it was or complete, whatever happens meanwhile."""
    try:
        _replace(path, data)
    except (OSError, ValueError, RuntimeError) as error:  # Such as a loop of links.
        raise LnbError(f"Cannot write {path}: {getattr(error, 'strerror', error)}.") from None


def _replace(path: Path, data: bytes) -> None:
    target = path.resolve()
    _require_replaceable(path, target)
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        try:
            draft.replace(target)
        except PermissionError:  # The folder took the draft, so it is the file that is held.
            raise LnbError(
                f"Cannot replace {path}. If it is open in another program, such as Excel, "
                "close it there and try again."
            ) from None
    finally:
        if draft.exists():
            draft.unlink()
