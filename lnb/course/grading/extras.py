"""What is handed in besides notebooks. Each such file lies beside its notebook when that runs."""

import posixpath
import re
from pathlib import Path
from typing import Any, NamedTuple

from lnb.course.grading.arrivals import Arrival
from lnb.course.grading.folder import Course, files_in, harmless, store
from lnb.course.grading.origins import CANVAS, origin_of
from lnb.errors import listing

TIMESTAMP = "timestamp.txt"  # nbgrader's exchange puts it with each submission.


class Age(NamedTuple):
    """When something was handed in."""

    attempt: str  # It is empty unless the platform tells.
    run: int


class Extra(NamedTuple):
    copy: str  # its path in the course
    name: str  # as it was handed in
    place: str  # its path from the notebook
    problem: str
    run: int  # The run that found it.

    @property
    def age(self) -> Age:
        return Age(origin_of(self.name).attempt, self.run)

    @property
    def aliases(self) -> set[str]:
        """Other paths by which the notebook may ask for it. Canvas numbers a second upload."""
        names = {posixpath.basename(self.place)}
        if origin_of(self.name).platform == CANVAS:
            names.add(re.sub(r"-\d+(?=\.\w+$)", "", self.place))
        return names - {self.place}


class _Claim(NamedTuple):
    """A file's claim to a place beside the notebook. The strongest sorts last."""

    age: Age
    is_exact: bool
    place: str
    extra: Extra


class Beside(NamedTuple):
    """The files for one run, by their paths from the notebook, and what to say of the rest."""

    files: dict[str, Path]
    notes: list[str]
    settled: bool  # False if something came after the notebook, and may be meant to replace it.


def mentions(text: str, path: str) -> bool:
    """Whether a notebook's text names a file, or imports it."""
    name = posixpath.basename(path)
    pattern = rf"(?<![\w.-]){re.escape(name)}(?![\w-])"
    if name.endswith(".py"):
        pattern += rf"|\b(?:import|from) [\w., ]*\b{re.escape(name.removesuffix('.py'))}\b"
    return bool(re.search(pattern, text))


def _safe_parts(path: str) -> list[str]:
    """Its folders and its name, without zips, steps upwards, or signs that a system forbids."""
    *folders, file = path.split("/")
    real = [name for name in folders if name.strip(".") and not name.lower().endswith(".zip")]
    parts = [*real, file.lstrip(".")]
    return [re.sub(r'[\x00-\x1f<>:"|?*\\]', "_", part) for part in parts]


def place_from(notebook: str, path: str) -> str:
    """Where a file lay, as seen from a notebook. It is never more than one folder up."""
    folders = _safe_parts(notebook)[:-1]
    rest = _safe_parts(path)
    while folders and len(rest) > 1 and folders[0] == rest[0]:
        del folders[0], rest[0]

    if len(folders) > 1:
        return rest[-1]
    place = "/".join(rest)
    return f"../{place}" if folders else place


class Extras:
    """The record of such files, whose copies are in versions/ID/files/."""

    def __init__(self, course: Course, record: dict[str, list[Any]]) -> None:
        self.course = course
        self.record = record

    def keep(self, file: Arrival, student: str, assignment: str, place: str, run: int) -> None:
        name = harmless(posixpath.basename(place))
        copy = f"versions/{student}/files/{file.digest[:6]}-{name}"
        store(self.course.folder / copy, file.read())
        extra = Extra(copy, file.name, place, file.problem, run)
        self.record.setdefault(f"{student}/{assignment}", []).append(extra)

    def _kept(self, key: str) -> list[Extra]:
        """Oldest first. To withdraw one, the lecturer moves its copy away."""
        extras = (Extra(*each) for each in self.record.get(key, ()))
        present = (extra for extra in extras if (self.course.folder / extra.copy).exists())
        return sorted(present, key=lambda extra: extra.age)

    def _placed(self, student: str, assignment: str) -> list[Extra]:
        """The lecturer, or nbgrader's exchange, may put files in submitted/ID/ASSIGNMENT/."""
        folder = self.course.notebook("submitted", student, assignment).parent
        return [
            Extra(self.course.relative(path), name, name, problem="", run=0)
            for name, path in files_in(folder).items()
            if path.suffix != ".ipynb"
        ]

    def _by_place(self, extras: list[Extra], text: str) -> dict[str, Extra]:
        """A later file replaces an earlier one. Of two together, the one of that very name wins."""
        claims = []
        for extra in extras:
            claims.append(_Claim(extra.age, is_exact=True, place=extra.place, extra=extra))
            for alias in extra.aliases:
                if mentions(text, alias):
                    claims.append(_Claim(extra.age, is_exact=False, place=alias, extra=extra))
        return {claim.place: claim.extra for claim in sorted(claims)}

    def _found(self, student: str, assignment: str, text: str) -> dict[str, Extra]:
        """The student's files that a notebook with this text gets, by their places."""
        own = self._kept(f"{student}/{assignment}")

        # A file that serves two assignments may have been handed in only with the first.
        ever_sent = []
        for key in self.record:
            if key.startswith(f"{student}/"):
                ever_sent += self._kept(key)
        available = self._by_place(ever_sent, text)
        needed = {place: extra for place, extra in available.items() if mentions(text, place)}

        placed = {extra.place: extra for extra in self._placed(student, assignment)}
        return needed | self._by_place(own, text) | placed

    def beside(self, student: str, assignment: str, text: str, age: Age) -> Beside:
        """`text` and `age` are those of the notebook that counts."""
        notes = []
        whole = {}
        for place, extra in self._found(student, assignment, text).items():
            if extra.problem:
                notes.append(f"{extra.name} {extra.problem}, so it was left out.")
            else:
                whole[place] = extra

        used = {extra for place, extra in whole.items() if mentions(text, place)}
        unused = [extra for extra in dict.fromkeys(whole.values()) if extra not in used]
        settled = True
        copies = []
        for extra in unused:
            if _is_later(extra.age, age):
                settled = False
                notes.append(
                    f"{extra.name} came after the notebook that was graded, and is not a notebook. "
                    f"When you have looked at it, move {extra.copy} out of the course."
                )
            elif extra.name != TIMESTAMP and not origin_of(extra.name).is_receipt:
                copies.append(extra.copy)
        if copies:
            notes.append(f"Also handed in, and not named in the notebook: {listing(copies, 8)}.")

        files = {place: self.course.folder / extra.copy for place, extra in whole.items()}
        return self._with_the_assignments(assignment, Beside(files, notes, settled))

    def _with_the_assignments(self, assignment: str, theirs: Beside) -> Beside:
        """The assignment's files replace a student's, since the checks may rest on them."""
        source = files_in(self.course.folder / "source" / assignment)
        given = {name: path for name, path in source.items() if path.suffix != ".ipynb"}
        notes = [
            f"Their {name} differs from the assignment's, which was used in its place."
            for name, path in theirs.files.items()
            if name in given and path.read_bytes() != given[name].read_bytes()
        ]
        return theirs._replace(files=theirs.files | given, notes=theirs.notes + notes)


def _is_later(one: Age, other: Age) -> bool:
    """By the platform's attempts if both have one, and otherwise by the runs that found them."""
    if one.attempt and other.attempt and one.attempt != other.attempt:
        return one.attempt > other.attempt
    return one.run > other.run
