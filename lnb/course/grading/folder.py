"""A course's folder: nbgrader's grade book and settings, and lnb's own records."""

import json
import os
import stat
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from traitlets.config.loader import Config, PyFileConfigLoader

from lnb.errors import LnbError
from lnb.io.writing import write_atomically

COURSE_ID, CONFIG = "plants", "nbgrader_config.py"
SETTINGS = f"""\
c.CourseDirectory.course_id = "{COURSE_ID}"
c.Autograde.create_student = False
c.Execute.timeout = 300  # Seconds for one cell. A student's sweep may be long.
"""


def digest(*parts: object) -> str:
    """A short name for some contents, which changes whenever they do."""
    whole = sha256()
    for part in parts:
        whole.update(sha256(part if isinstance(part, bytes) else ascii(part).encode()).digest())
    return whole.hexdigest()[:16]


def is_clutter(name: str) -> bool:
    """Whether a path is one that an editor or an operating system adds."""
    litter = "__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"
    parts = (part for part in name.split("/") if part not in (".", ".."))
    return any(part.startswith(".") or part in litter for part in parts)


def files_in(folder: Path) -> dict[str, Path]:
    """The files at any depth, by their paths from the folder."""
    found = {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*"))}
    return {name: path for name, path in found.items() if path.is_file() and not is_clutter(name)}


def store(path: Path, data: bytes) -> None:
    """Write a whole file or nothing, also over one that nbgrader has made read-only."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.is_file():
        if path.read_bytes() == data:
            return
        path.chmod(path.stat().st_mode | stat.S_IWUSR)
    write_atomically(path, data)


class Course:
    """Where a course keeps each thing."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.database = self.folder / "gradebook.db"

    def notebook(self, step: str, student: str, assignment: str) -> Path:
        """nbgrader's place for a notebook at a step, such as "submitted" or "autograded"."""
        return self.folder / step / student / assignment / f"{assignment}.ipynb"

    def gradebook(self) -> Any:
        from nbgrader.api import Gradebook

        # nbgrader runs alembic by name, which fails if this environment is not the active one.
        scripts, path = sysconfig.get_path("scripts"), os.environ.get("PATH", "")
        if scripts not in path.split(os.pathsep):
            os.environ["PATH"] = scripts + os.pathsep + path
        return Gradebook(f"sqlite:///{self.database}", COURSE_ID)

    def config(self) -> Config:
        if not (self.folder / CONFIG).exists():
            store(self.folder / CONFIG, SETTINGS.encode())
        try:
            config: Config = PyFileConfigLoader(CONFIG, str(self.folder)).load_config()
        except Exception as error:  # The file is a program, which can raise anything.
            raise LnbError(f"Cannot read {self.folder / CONFIG}: {error}.") from None
        config.CourseDirectory.root = str(self.folder)
        return config

    def read(self, record: str) -> dict[str, Any]:
        path = self.folder / "records" / f"{record}.json"
        try:
            return dict(json.loads(path.read_bytes())) if path.exists() else {}
        except (ValueError, TypeError):
            raise LnbError(f"{path} is damaged. Restore it from a backup.") from None

    def write(self, record: str, contents: dict[str, Any]) -> None:
        store(self.folder / "records" / f"{record}.json", json.dumps(contents, indent=1).encode())

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep a second command out. The lock ends with its process, however that ends."""
        (self.folder / "records").mkdir(parents=True, exist_ok=True)
        try:
            with FileLock(self.folder / "records" / "lock", timeout=1):
                yield
        except Timeout:
            raise LnbError(f"Another `lnb course` is at work in {self.folder}.") from None
