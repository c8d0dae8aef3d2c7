"""The files that are new since the last run, and whose each is."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from lnb.course.grading.downloads import WAITING, File, read_file
from lnb.course.grading.folder import Course, digest, files_in
from lnb.course.grading.matching import Match, Matcher
from lnb.course.grading.origins import origin_of
from lnb.course.grading.senders import Proof, Senders
from lnb.support.text_files import decode

SUBMITTED = "submitted"
RECEIPT_HEAD = 1000  # bytes, which hold a receipt's first line


class Arrival(NamedTuple):
    path: Path  # where it lies now
    name: str  # as it was handed in
    download: str  # The same for files that came together.
    digest: str
    problem: str  # Why it could not be read.
    match: Match

    def read(self) -> bytes:
        """The contents are not held, since a download may be larger than the memory."""
        return b"" if self.problem else self.path.read_bytes()


class _Stored(NamedTuple):
    """A file in submitted/ or unmatched/. Its fields mean what those of `Arrival` do."""

    path: Path
    name: str
    download: str
    problem: str


def _files(course: Course) -> Iterator[_Stored]:
    origins = course.read("downloads").get("origins", {})
    for name, path in files_in(course.folder / SUBMITTED).items():
        # A file that the lecturer has moved here from unmatched/ gets its own name back.
        original, problem = origins.get(path.name, (path.name, ""))
        folders = name.removesuffix(path.name)
        yield _Stored(path, folders + original, SUBMITTED, problem)
    for copy, path in files_in(course.folder / WAITING).items():
        name, problem = origins.get(copy, (copy, ""))
        download = copy.partition("-")[0]
        yield _Stored(path, name, download, problem)


def new_files(course: Course, matcher: Matcher, seen: Mapping[str, str]) -> list[Arrival]:
    """`seen` has the digest of each file that has been dealt with, by its path in the course."""
    files = list(_files(course))
    for stored in files:
        origin = origin_of(stored.name)
        if origin.is_receipt:
            receipt = read_file(stored.name, stored.path)
            matcher.senders.read_receipt(origin, decode(receipt.data[:RECEIPT_HEAD]))

    arrivals = []
    for path, name, download, problem in files:
        file = File(name, b"", problem) if problem else read_file(name, path)
        contents = digest(file.data)
        if seen.get(course.relative(path)) != contents:
            match = matcher.match(file, in_submitted=download == SUBMITTED)
            arrivals.append(Arrival(path, name, download, contents, file.problem, match))
    return arrivals


def has_rival(notebook: Arrival, kept: Iterable[str], new: Iterable[str], senders: Senders) -> bool:
    """Whether someone else has an equal claim to be its student: a namesake, or one who copied.

    `kept` and `new` are the names of the files for the same student and assignment.
    """

    def sender(name: str) -> tuple[str, ...]:
        origin = origin_of(name)
        return origin.sender if origin.platform else tuple(senders.labels(origin.path))

    own = sender(notebook.name)
    known = set(map(sender, kept))
    if notebook.match.proof is Proof.CERTAIN or not own or own in known:
        return False

    everyone = known | set(map(sender, new))
    others = everyone - {own}
    if notebook.match.proof is Proof.NAME:
        return any(_is_another_account(own, other) for other in others)
    return bool(others)


def _is_another_account(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Whether two senders, each a platform and then an account, differ on the same platform."""
    return one[:1] == other[:1] and one[1:2] != other[1:2]
