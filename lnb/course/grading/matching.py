"""Whose a file is, and which assignment it answers, from its name and its contents."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from lnb.course.grading.downloads import File
from lnb.course.grading.mending import Cell, fixed_texts, read_cells
from lnb.course.grading.releases import Release, label
from lnb.course.grading.roster import USERNAMES, Student
from lnb.course.variants import folded
from lnb.errors import LnbError, listing

# What each platform puts before the student's own name for a file. Its numbers are no student's
# IDs, except for the first of Canvas's.
_PLATFORMS = {
    "Moodle": r"(?P<who>[^/]+?)_\d+_assignsubmission_[a-z]+",
    "Blackboard": r"(?P<who>[^/]+)_attempt_(?P<when>\d{4}(?:-\d\d){5})",
    "Brightspace": r"\d+-\d+ - (?P<who>[^/]+?) ?- (?P<when>(?=[^/-]*\d{4})[^/-]*?)(?=/| - )",
    "Canvas": r"(?P<who>[^/_ ]+(?:_(?:LATE|late))?_\d+)_\d+_",
}
_TIME_FORMATS = "%Y-%m-%d-%H-%M-%S", "%b %d, %Y %I%M %p", "%d %B %Y %I%M %p", "%d %B %Y %H%M"
_MEANT_AS_NOTEBOOK = re.compile(r"(?i)\.(ipynb(\.json|\.txt)?|zip)$")
_SIGNATURE = re.compile(r"""(?m)^STUDENT *= *(?:"([^"\n]*)"|'([^'\n]*)'|(\d+))""")
_VARIANT = re.compile(r"""\bassignment\( *["'](\w+)""")


class Match(NamedTuple):
    """The students and assignments that a file may belong to. With none, any is possible."""

    students: list[str]
    assignments: list[str]
    doubt: str  # Why its student is not certain, to follow its name in a sentence.
    problem: str  # Why it cannot be graded, likewise.
    when: str  # The time of handing in, if its name has one.
    is_notebook: bool


def _words(text: str) -> str:
    """Lower case, without accents or punctuation, and with a space at each end."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    return " " + " ".join(re.findall(r"[^\W_]+", letters.casefold())) + " "


def _mentioned(text: str, spellings: Mapping[str, set[str]]) -> set[str]:
    """Those who own every spelling in a text, or failing that, any of them.

    A spelling does not count within a longer one, as "Ann Oak" within "Jo Ann Oak".
    """
    words = _words(text)
    found = [spelling for spelling in spellings if spelling.strip() and spelling in words]
    longest = [one for one in found if not any(one in other != one for other in found)]
    owners = [spellings[spelling] for spelling in longest]
    return set.intersection(*owners) or set.union(*owners) if owners else set()


def signature(cells: Iterable[Cell]) -> str:
    """The ID that a notebook gives as its STUDENT."""
    found = _SIGNATURE.findall("\n".join(c.source for c in cells if c.cell_type == "code"))
    return "".join(found[-1]) if found else ""


def _variants(cells: Iterable[Cell]) -> set[str]:
    return {name for c in cells if c.cell_type == "code" for name in _VARIANT.findall(c.source)}


def _time(text: str) -> str:
    for time_format in _TIME_FORMATS:
        with suppress(ValueError):
            return datetime.strptime(text.strip(), time_format).isoformat()
    return ""


class Matcher:
    """Matches files to the students and assignments of one course."""

    def __init__(self, students: Mapping[str, Student], releases: Mapping[str, Release]) -> None:
        self.students, self.releases = students, releases
        self.titles = {_words(name): {name} for name in releases}
        self.spellings: dict[str, set[str]] = {}
        self.owners: dict[str, set[str]] = {}
        for id, student in students.items():
            turned = f"{student.last_name} {student.first_name}"
            run_together = _words(turned).replace(" ", "")  # as Canvas writes it
            for spelling in (*student.ids, student.name, turned, run_together):
                self.spellings.setdefault(_words(spelling), set()).add(id)
            for other in student.ids:
                self.owners.setdefault(folded(other), set()).add(id)
        self.owners |= {folded(id): {id} for id in students}

    def with_id(self, id: str) -> set[str]:
        """The students who have this ID, in any column of the class list."""
        return self.owners.get(folded(id), set())

    def match(self, file: File, in_submitted: bool) -> Match:
        try:
            cells, problem = read_cells(file.data), file.problem
        except LnbError as error:
            cells, problem = [], file.problem or str(error)
        platform, who, when, rest = "", "", "", file.name
        for name, pattern in _PLATFORMS.items():
            if found := re.search(f"(?:^|/){pattern}", file.name):
                platform, who, rest = name, found["who"], file.name[found.end() :]
                when = _time(found.groupdict().get("when", ""))
                break
        signed = self.with_id(signature(cells))
        folder, _, inside = file.name.partition("/")
        if in_submitted and inside and (self.with_id(folder) or not platform):
            students, rest = self.with_id(folder), rest if platform else inside
            doubt = "" if len(students) == 1 else "is in a folder that is no listed student's ID"
            students = students or signed
        else:
            students, doubt = self._sender(platform, who or rest, signed)
        named = _mentioned(rest.rpartition("/")[2], self.titles) or _mentioned(rest, self.titles)
        assignments, problem = (named, problem) if problem else self._assignment(named, cells)
        is_notebook = bool(cells or file.problem or _MEANT_AS_NOTEBOOK.search(file.name))
        return Match(sorted(students), sorted(assignments), doubt, problem, when, is_notebook)

    def _sender(self, platform: str, who: str, signed: set[str]) -> tuple[set[str], str]:
        """A platform knows who uploaded a file. Any other name must agree with the signature."""
        if platform == "Blackboard":  # The username follows the assignment's title.
            parts = who.split("_")
            endings = (self.with_id("_".join(parts[at:])) for at in range(1, len(parts)))
            named = next(filter(None, endings), set[str]())
        else:
            named = _mentioned(re.sub(r"\(\d+\)", "", who), self.spellings)
        if len(named & signed) == 1:
            return named & signed, ""
        if len(named) == 1 and (platform or not signed):
            return named, ""
        if named:
            return named | signed, f"may be from {listing(sorted(named | signed), 3)}"
        if len(signed) != 1:
            return signed, "names no student on the class list"
        student = self.students[min(signed)]
        has_username = any(student.row.get(title) for title in USERNAMES)
        if platform and (has_username if platform == "Blackboard" else student.name):
            return signed, f"is signed {student.id}, but came from someone who is not on the list"
        return signed, ""

    def _assignment(self, named: set[str], cells: list[Cell]) -> tuple[set[str], str]:
        """It holds the assignment with which it shares most cells, or else all its labels."""
        texts, labels = {c.source.strip() for c in cells}, set(map(label, cells)) - {""}
        variants, likeness = _variants(cells), {}
        for name, release in self.releases.items():
            theirs = _variants(release.notebook.cells)
            if not (variants and theirs) or variants & theirs:
                same_labels = bool(labels) and labels <= set(map(label, release.notebook.cells))
                likeness[name] = len(texts & fixed_texts(release)) or same_labels / 2
        held = {name for name, score in likeness.items() if 0 < score == max(likeness.values())}
        fitting = held & named if named else held
        if len(fitting) == 1:
            return fitting, ""
        if not held:
            kind = f"the assignment {min(variants)}" if variants else "another notebook"
            return named, f"holds {kind}, and not {' or '.join(sorted(named)) or 'one of yours'}"
        if not fitting:
            return held | named, f"is named for {min(named)}, but holds the assignment {min(held)}"
        return fitting, f"may be {' or '.join(sorted(fitting))}"
