"""Whose a file is, and which assignment it answers, from its name and its contents."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lnb.course.grading.cell_repair import Cell, fixed_texts, read_cells
from lnb.course.grading.class_lists import Student
from lnb.course.grading.downloads import File
from lnb.course.grading.origins import Origin, origin_of
from lnb.course.grading.releases import Release, label
from lnb.course.grading.senders import Proof, Sender, Senders, words
from lnb.errors import LnbError

_MEANT_AS_NOTEBOOK = re.compile(r"(?i)\.(ipynb(\.json|\.txt)?|zip)$")
_SIGNATURE = re.compile(r"""(?m)^STUDENT *= *(?:"([^"\n]*)"|'([^'\n]*)'|(\d+))""")
_VARIANT = re.compile(r"""\bassignment\(\s*["']([\w-]+)""")


class Match(NamedTuple):
    """The students and assignments that a file may belong to. With none, any is possible."""

    students: list[str]
    assignments: list[str]
    doubt: str  # Why its student is not certain, to follow its name in a sentence.
    problem: str  # Why it cannot be graded, likewise.
    proof: Proof
    origin: Origin
    is_notebook: bool


def _code(cells: Iterable[Cell]) -> str:
    return "\n".join(cell.source for cell in cells if cell.cell_type == "code")


def signature(cells: Iterable[Cell]) -> str:
    """The ID that a notebook gives as its STUDENT."""
    found = _SIGNATURE.findall(_code(cells))
    return " ".join("".join(found[-1]).split()) if found else ""


def _variants(cells: Iterable[Cell]) -> set[str]:
    return set(_VARIANT.findall(_code(cells)))


class Matcher:
    """Matches files to the students and assignments of one course."""

    def __init__(self, students: Mapping[str, Student], releases: Mapping[str, Release]) -> None:
        self.releases = releases
        self.senders = Senders(students, releases)

    def match(self, file: File, in_submitted: bool) -> Match:
        try:
            cells, problem = read_cells(file.data), file.problem
        except LnbError as error:
            cells, problem = [], file.problem or str(error)
        origin = origin_of(file.name)
        folder, _, inside = file.name.partition("/")
        if in_submitted and inside and (self.senders.with_id(folder) or not origin.platform):
            origin = origin_of(inside)
            sender = self._owner_of_folder(folder, signature(cells))
        else:
            sender = self.senders.of(origin, signature(cells))
        named = self._named(origin.path.rpartition("/")[2])
        named = named or self._named(f"{origin.item}/{origin.path}")
        assignments, problem = (named, problem) if problem else self._assignment(named, cells)
        return Match(
            students=sorted(sender.students),
            assignments=sorted(assignments),
            doubt=sender.doubt,
            problem=problem,
            proof=sender.proof,
            origin=origin,
            is_notebook=bool(cells or _MEANT_AS_NOTEBOOK.search(file.name)),
        )

    def _owner_of_folder(self, folder: str, signed: str) -> Sender:
        students = self.senders.with_id(folder)
        doubt = "" if len(students) == 1 else "is in a folder that is no listed student's ID"
        return Sender(students or self.senders.with_id(signed), doubt)

    def _named(self, text: str) -> set[str]:
        """The assignments in a file's name. One does not count within a longer one."""
        titles = {name: f" {words(name)} " for name in self.releases}
        found = {name: title for name, title in titles.items() if title in f" {words(text)} "}
        return {
            name
            for name, title in found.items()
            if not any(title in other and title != other for other in found.values())
        }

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
