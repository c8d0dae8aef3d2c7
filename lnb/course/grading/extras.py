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


class Extra(NamedTuple):
    copy: str  # its path in the course
    name: str  # as it was handed in
    place: str  # its path from the notebook
    problem: str
    run: int  # The run that found it.

    @property
    def age(self) -> tuple[str, int]:
        return origin_of(self.name).attempt, self.run

    @property
    def aliases(self) -> set[str]:
        """Other paths by which the notebook may ask for it. Canvas numbers a second upload."""
        names = {posixpath.basename(self.place)}
        if origin_of(self.name).platform == CANVAS:
            names.add(re.sub(r"-\d+(?=\.\w+$)", "", self.place))
        return names - {self.place}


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


def place_from(notebook: str, path: str) -> str:
    """Where a file lay, as seen from a notebook. It is never more than one folder up."""

    def parts(name: str) -> list[str]:
        *folders, file = name.split("/")
        real = [f for f in folders if f.strip(".") and not f.lower().endswith(".zip")]
        return [re.sub(r'[\x00-\x1f<>:"|?*\\]', "_", part) for part in (*real, file.lstrip("."))]

    folders = parts(notebook)[:-1]
    rest = parts(path)
    while folders and len(rest) > 1 and folders[0] == rest[0]:
        del folders[0], rest[0]
    return rest[-1] if len(folders) > 1 else "/".join([".."] * len(folders) + rest)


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
        claims = [(extra.age, True, extra.place, extra) for extra in extras]
        claims += [
            (extra.age, False, alias, extra)
            for extra in extras
            for alias in extra.aliases
            if mentions(text, alias)
        ]
        return {place: extra for _, _, place, extra in sorted(claims)}

    def beside(self, student: str, assignment: str, text: str, age: tuple[str, int]) -> Beside:
        """`text` and `age` are those of the notebook that counts."""
        own = self._kept(f"{student}/{assignment}")
        # A file that serves two assignments may have been handed in only with the first.
        keys = (key for key in self.record if key.startswith(f"{student}/"))
        others = [extra for key in keys for extra in self._kept(key)]
        needed = {p: e for p, e in self._by_place(others, text).items() if mentions(text, p)}
        placed = {extra.place: extra for extra in self._placed(student, assignment)}
        found = needed | self._by_place(own, text) | placed

        notes = [f"{e.name} {e.problem}, so it was left out." for e in found.values() if e.problem]
        whole = {place: extra for place, extra in found.items() if not extra.problem}
        used = {extra for place, extra in whole.items() if mentions(text, place)}
        unused = [e for e in dict.fromkeys(whole.values()) if e not in used]
        later = [extra for extra in unused if _is_later(extra.age, age)]
        notes += [
            f"{extra.name} came after the notebook that was graded, and is not a notebook. "
            f"When you have looked at it, move {extra.copy} out of the course."
            for extra in later
        ]
        others = [e for e in unused if e not in later and e.name != TIMESTAMP]
        if copies := [e.copy for e in others if not origin_of(e.name).is_receipt]:
            notes.append(f"Also handed in, and not named in the notebook: {listing(copies, 8)}.")

        files = {place: self.course.folder / extra.copy for place, extra in whole.items()}
        return self._with_the_assignments(assignment, Beside(files, notes, settled=not later))

    def _with_the_assignments(self, assignment: str, theirs: Beside) -> Beside:
        """Its own files take the place of a student's, since the checks may rest on them."""
        source = files_in(self.course.folder / "source" / assignment)
        given = {name: path for name, path in source.items() if path.suffix != ".ipynb"}
        notes = [
            f"Their {name} differs from the assignment's, which was used in its place."
            for name, path in theirs.files.items()
            if name in given and path.read_bytes() != given[name].read_bytes()
        ]
        return theirs._replace(files=theirs.files | given, notes=theirs.notes + notes)


def _is_later(one: tuple[str, int], other: tuple[str, int]) -> bool:
    """By the platform's attempts if both have one, and otherwise by the runs that found them."""
    are_apart = one[0] and other[0] and one[0] != other[0]
    return one[0] > other[0] if are_apart else one[1] > other[1]
