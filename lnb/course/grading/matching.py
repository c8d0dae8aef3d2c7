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
    if not found:
        return ""
    last = "".join(found[-1])  # Only one of the pattern's groups holds anything.
    return " ".join(last.split())


def _variants(cells: Iterable[Cell]) -> set[str]:
    return set(_VARIANT.findall(_code(cells)))


class Matcher:
    """Matches files to the students and assignments of one course."""

    def __init__(self, students: Mapping[str, Student], releases: Mapping[str, Release]) -> None:
        self.releases = releases
        self.senders = Senders(students, releases)

    def match(self, file: File, in_submitted: bool) -> Match:
        problem = file.problem
        try:
            cells = read_cells(file.data)
        except LnbError as error:
            cells = []
            problem = problem or str(error)

        origin = origin_of(file.name)
        folder, _, inside = file.name.partition("/")
        if in_submitted and inside and (self.senders.with_id(folder) or not origin.platform):
            origin = origin_of(inside)
            sender = self._owner_of_folder(folder, signature(cells))
        else:
            sender = self.senders.of(origin, signature(cells))

        own_name = origin.path.rpartition("/")[2]
        assignments = self._named(own_name) or self._named(f"{origin.item}/{origin.path}")
        if not problem:
            assignments, problem = self._assignment(assignments, cells)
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
        padded = f" {words(text)} "
        titles = {name: f" {words(name)} " for name in self.releases}
        found = {name: title for name, title in titles.items() if title in padded}

        def is_within_another(title: str) -> bool:
            return any(title in other and title != other for other in found.values())

        return {name for name, title in found.items() if not is_within_another(title)}

    def _held(self, cells: list[Cell]) -> set[str]:
        """The assignments with which a notebook shares most cells, or else all its labels."""
        texts = {cell.source.strip() for cell in cells}
        labels = set(map(label, cells)) - {""}
        variants = _variants(cells)

        likeness = {}
        for name, release in self.releases.items():
            their_variants = _variants(release.notebook.cells)
            if variants and their_variants and not variants & their_variants:
                continue
            shared = texts & fixed_texts(release)
            their_labels = set(map(label, release.notebook.cells))
            if shared:
                likeness[name] = float(len(shared))
            elif labels and labels <= their_labels:
                likeness[name] = 0.5  # Labels alone count for less than one shared cell.
        best = max(likeness.values(), default=0)
        return {name for name, score in likeness.items() if score == best}

    def _assignment(self, named: set[str], cells: list[Cell]) -> tuple[set[str], str]:
        """The assignments that a notebook may answer, and the problem unless that is just one."""
        held = self._held(cells)
        fitting = held & named if named else held
        if len(fitting) == 1:
            return fitting, ""
        if not held:
            variants = _variants(cells)
            kind = f"the assignment {min(variants)}" if variants else "another notebook"
            expected = " or ".join(sorted(named)) or "one of yours"
            return named, f"holds {kind}, and not {expected}"
        if not fitting:
            return held | named, f"is named for {min(named)}, but holds the assignment {min(held)}"
        return fitting, f"may be {' or '.join(sorted(fitting))}"
