"""Writing files so that nothing is lost."""

import os
import secrets
import shutil
from pathlib import Path

import pandas as pd

from lnb.errors import LnbError


def write_atomically(path: Path, data: bytes) -> None:
    """The file is either as it was or complete, whatever happens meanwhile."""
    target = path.resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise LnbError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        if draft.exists():
            draft.unlink()


def inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    risky = isinstance(value, str) and (
        value.lstrip().startswith(tuple("=+-@")) or value.startswith(("\t", "\r"))
    )
    return f"'{value}" if risky else value


def csv_bytes(table: pd.DataFrame) -> bytes:
    labelled = table.index.name is not None or not pd.api.types.is_integer_dtype(table.index)
    table = (
        (table.reset_index(allow_duplicates=True) if labelled else table).astype(object).map(inert)
    )
    return table.to_csv(index=False, header=[str(inert(name)) for name in table.columns]).encode()
