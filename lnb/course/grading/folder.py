"""A course's folder: nbgrader's grade book and settings, and lnb's own records."""

import errno
import json
import logging
import os
import re
import shlex
import shutil
import stat
import subprocess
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

COURSE_ID = "plants"
CONFIG = "nbgrader_config.py"
LEAST_ROOM = 500_000  # bytes, which is less than one feedback page
SETTINGS = f"""\
c.CourseDirectory.course_id = "{COURSE_ID}"
c.Autograde.create_student = False
c.Execute.timeout = 300  # Seconds for one cell. A student's sweep may be long.
"""


def digest(*parts: object) -> str:
    """A short name for some contents, which changes whenever they do."""
    whole = sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else ascii(part).encode()
        whole.update(sha256(data).digest())
    return whole.hexdigest()[:16]


def is_clutter(name: str) -> bool:
    """Whether a path is one that an editor or an operating system adds."""
    litter = "__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"
    parts = (part for part in name.split("/") if part not in (".", ".."))
    return any(part.startswith(".") or part in litter for part in parts)


def quoted(word: object) -> str:
    """A word of a command that we print for the lecturer to copy."""
    text = str(word)
    return subprocess.list2cmdline([text]) if os.name == "nt" else shlex.quote(text)


def say(line: str) -> None:
    """Print a line that holds a user's text, which must not steer the terminal."""
    print("".join(letter if letter.isprintable() else "?" for letter in line))


def harmless(name: str) -> str:
    """A name that any system allows for a file."""
    return re.sub(r"[^\w ().-]|[. ]$", "_", name, flags=re.ASCII)[-100:]


def is_disk_full(error: BaseException | None) -> bool:
    """Whether that is what caused an error, however the libraries have wrapped it."""
    if error is None:
        return False
    in_a_file = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)
    in_the_book = getattr(error, "sqlite_errorname", "") == "SQLITE_FULL"
    return in_a_file or in_the_book or is_disk_full(error.__context__)


def files_in(folder: Path) -> dict[str, Path]:
    """The files at any depth, by their paths from the folder."""
    files = {}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.is_file() and not is_clutter(name):
            files[name] = path
    return files


def store(path: Path, data: bytes) -> None:
    """Write a whole file or nothing, also over one that nbgrader has made read-only."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.is_file():
        if path.read_bytes() == data:
            return
        path.chmod(path.stat().st_mode | stat.S_IWUSR)
    write_atomically(path, data)


def _is_news(record: logging.LogRecord) -> bool:
    """nbgrader logs a traceback for each error of its database, and raises the error as well."""
    return not record.getMessage().startswith("Rolling back session")


class Course:
    """Where a course keeps each thing."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.database = self.folder / "gradebook.db"

    def notebook(self, step: str, student: str, assignment: str) -> Path:
        """nbgrader's place for a notebook at a step, such as "submitted" or "autograded"."""
        return self.folder / step / student / assignment / f"{assignment}.ipynb"

    def relative(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()

    def gradebook(self) -> Any:
        from nbgrader.api import Gradebook

        # nbgrader runs alembic by name, which fails if this environment is not the active one.
        scripts = sysconfig.get_path("scripts")
        path = os.environ.get("PATH", "")
        if scripts not in path.split(os.pathsep):
            os.environ["PATH"] = scripts + os.pathsep + path
        logging.getLogger("tornado.application").addFilter(_is_news)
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

    def _record_path(self, record: str) -> Path:
        return self.folder / "records" / f"{record}.json"

    def read(self, record: str) -> dict[str, Any]:
        path = self._record_path(record)
        try:
            return dict(json.loads(path.read_bytes())) if path.exists() else {}
        except (ValueError, TypeError):
            raise LnbError(f"{path} is damaged. Restore it from a backup.") from None

    def write(self, record: str, contents: dict[str, Any]) -> None:
        text = json.dumps(contents, indent=1)
        store(self._record_path(record), text.encode())

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep a second command out. The lock ends with its process, however that ends."""
        try:
            (self.folder / "records").mkdir(parents=True, exist_ok=True)
            with FileLock(self.folder / "records" / "lock", timeout=1):
                yield
        except Timeout:
            raise LnbError(f"Another `lnb course` is at work in {self.folder}.") from None
        except Exception as error:
            if not self.is_full(error):
                raise
            raise LnbError(
                f"The disk is full, so lnb had to stop its work in {self.folder}. Nothing is lost. "
                "Make some room, and run the same command again."
            ) from None

    def is_full(self, error: BaseException) -> bool:
        """nbgrader and SQLite do not always say what went wrong, so the disk is asked too."""
        if is_disk_full(error):
            return True
        return self.folder.exists() and shutil.disk_usage(self.folder).free < LEAST_ROOM

    @contextmanager
    def opened(self) -> Iterator[Any]:
        """The grade book of a course that has been set up, for this command alone."""
        if not self.database.exists():
            advice = "Make one with: lnb course setup CLASS_LIST FOLDER"
            raise LnbError(f"{self.folder} is not a course. {advice}")
        with self.locked(), self.gradebook() as book:
            yield book
