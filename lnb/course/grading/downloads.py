"""A bulk download, copied into the course under names of our own and within limits."""

import shutil
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo, is_zipfile

from lnb.course.grading.folder import Course, digest, files_in, harmless, is_clutter, store
from lnb.errors import LnbError

LARGEST_FILE = 50_000_000  # bytes
LARGEST_DOWNLOAD = 2_000_000_000
MOST_FILES = 20_000
MOST_IN_OWN_ZIP = 200  # files in a zip that a student made
TOO_LARGE = f"is larger than {LARGEST_FILE // 10**6} MB"
WAITING = "unmatched"  # The folder where a file stays until its student and assignment are known.


class File(NamedTuple):
    name: str
    data: bytes
    problem: str = ""  # Why it could not be read, to follow its name in a sentence.


def read_file(name: str, path: Path) -> File:
    try:
        if path.stat().st_size > LARGEST_FILE:
            return File(name, b"", TOO_LARGE)
        return File(name, path.read_bytes())
    except OSError as error:
        return File(name, b"", f"cannot be read ({error.strerror})")


def _member_name(member: ZipInfo) -> str:
    """Many programs write UTF-8 without the flag that says so."""
    try:
        name = member.filename.encode("cp437").decode()
    except UnicodeError:
        name = member.filename
    return name.replace("\\", "/")


def _members(archive: ZipFile, within: str = "") -> Iterator[File]:
    for member in archive.infolist():
        name = within + _member_name(member)
        if name.endswith("/") or is_clutter(name):
            continue
        if member.file_size > LARGEST_FILE:
            yield File(name, b"", TOO_LARGE)
        # Python unpacks the other methods without a limit on memory.
        elif member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            yield File(name, b"", "is packed by an unusual method")
        else:
            try:
                with archive.open(member) as packed:
                    yield File(name, packed.read(LARGEST_FILE))
            except Exception:  # Each kind of damage has an error of its own.
                yield File(name, b"", "is damaged or encrypted in its zip")


def _opened(file: File) -> Iterator[File]:
    """The files in a student's own zip, or else the file itself."""
    if not file.name.lower().endswith(".zip") or file.problem:
        yield file
        return
    try:
        archive = ZipFile(BytesIO(file.data))
    except (BadZipFile, NotImplementedError, ValueError):
        yield file._replace(problem="is a damaged zip")
        return
    members = archive.infolist()
    size = sum(member.file_size for member in members)
    if size > LARGEST_FILE or len(members) > MOST_IN_OWN_ZIP:
        problem = f"{TOO_LARGE} when unpacked, or has over {MOST_IN_OWN_ZIP} files"
        yield file._replace(problem=problem)
    else:
        yield from _members(archive, f"{file.name}/")


def _files(download: Path) -> Iterator[File]:
    if download.is_dir():
        for name, path in files_in(download).items():
            if path.is_symlink():
                yield File(name, b"", "is a link to another file")
            else:
                yield from _opened(read_file(name, path))
    elif download.suffix == ".ipynb" and download.is_file():
        yield read_file(download.name, download)
    elif is_zipfile(download):
        try:
            with ZipFile(download) as archive:
                for member in _members(archive):
                    yield from _opened(member)
        except (BadZipFile, NotImplementedError, ValueError) as error:
            raise LnbError(f"{download} is damaged ({error}). Download it again.") from None
    else:
        raise LnbError(f"{download} is not a folder, a notebook or a whole zip.")


def _survey(course: Course, download: Path) -> list[tuple[str, str, str]]:
    """Each file's name, digest and problem. Nothing is written until all is known to fit."""
    if course.folder.is_relative_to(download.resolve()):
        raise LnbError(f"{download} holds the course itself. Name the download's own folder.")
    room = shutil.disk_usage(course.folder).free // 4  # Grading makes several copies of each file.
    contents = []  # They are plain tuples, since a digest of their repr is on record.
    size = 0
    for file in _files(download):
        contents.append((file.name, digest(file.data), file.problem))
        size += len(file.data)
        if size > LARGEST_DOWNLOAD or len(contents) > MOST_FILES:
            raise LnbError(
                f"{download} holds more than {LARGEST_DOWNLOAD // 10**6:,} MB or {MOST_FILES:,} "
                "files, which is the most that lnb takes. Nothing was taken from it."
            )
        if size > room:
            raise LnbError(f"The disk is too full for {download}. Nothing was taken from it.")
    if not contents:
        raise LnbError(f"{download} holds no files.")
    return contents


def unpack(course: Course, download: Path) -> None:
    """Copy in the files that are new since the last download."""
    contents = _survey(course, download)
    whole = digest(sorted(contents))
    record = course.read("downloads")
    taken = record.setdefault("taken", [])
    latest = record.setdefault("latest", {})
    if whole in taken:
        print(f"{download} was taken in before, so it replaces nothing that came after it.")
        return

    origins = record.setdefault("origins", {})
    copies = {}
    for number, (name, version, problem) in enumerate(contents):
        if latest.get(name) != version:
            copy = f"{whole[:6]}-{number} {harmless(name)}"
            copies[number] = copy
            origins[copy] = name, problem
    # Each copy's real name is on record before the copy exists, in case we are interrupted.
    course.write("downloads", record)

    for number, file in enumerate(_files(download)):
        if number in copies:
            store(course.folder / WAITING / copies[number], file.data)
    taken.append(whole)
    latest.update({name: version for name, version, _ in contents})
    course.write("downloads", record)
