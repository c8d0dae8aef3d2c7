"""Every version that was handed in, and the one that counts.

A file is new when its contents are, whatever its date. Each is copied to versions/, and never
changed there.
"""

from contextlib import suppress
from typing import Any, NamedTuple

from lnb.course.grading.arrivals import Arrival
from lnb.course.grading.cell_repair import Cell, read_cells
from lnb.course.grading.extras import Beside, Extras
from lnb.course.grading.folder import Course, digest, store
from lnb.course.grading.origins import Origin, origin_of
from lnb.errors import LnbError


class Version(NamedTuple):
    copy: str  # its path in the course
    name: str  # as it was handed in
    digest: str
    problem: str
    attempt: str
    rank: list[float]  # The run that found it, and then how deliberately it was put in place.


class Standing(NamedTuple):
    """What a student has handed in for one assignment."""

    counting: Version | None
    notes: list[str]
    settled: bool  # False if something that was handed in cannot be graded.


class Versions:
    """The record of what has been handed in."""

    def __init__(self, course: Course) -> None:
        self.course = course
        empty: dict[str, Any] = {"runs": 0, "seen": {}, "kept": {}, "extras": {}}
        self.record = empty | course.read("versions")
        self.record.setdefault("loose_runs", self.record["runs"])  # 0.3.0 guessed at senders.
        self.extras = Extras(course, self.record["extras"])

    def save(self) -> None:
        self.course.write("versions", self.record)

    def pairs(self) -> list[tuple[str, str]]:
        """Each student and assignment for which something has been kept."""
        parts = (key.partition("/") for key in self.record["kept"])
        return [(student, assignment) for student, _, assignment in parts]

    def kept(self, student: str, assignment: str) -> list[Version]:
        """To withdraw a version, the lecturer moves its copy away."""
        kept = (Version(*each) for each in self.record["kept"].get(f"{student}/{assignment}", ()))
        return [
            version._replace(attempt=origin_of(version.name).attempt)  # 0.3.0 misread some.
            for version in kept
            if (self.course.folder / version.copy).exists()
        ]

    def cells(self, version: Version) -> list[Cell]:
        with suppress(LnbError):
            return read_cells((self.course.folder / version.copy).read_bytes())
        return []

    def text(self, version: Version) -> str:
        return "\n".join(cell.source for cell in self.cells(version))

    def standing(self, student: str, assignment: str) -> Standing:
        kept = self.kept(student, assignment)
        latest = max((version.attempt for version in kept if not version.problem), default="")
        kept = [version for version in kept if not version.attempt or version.attempt >= latest]
        best = max((version.rank for version in kept if not version.problem), default=[0])
        since = [version for version in kept if version.rank[0] >= best[0]]
        good = {version.digest: version for version in since if not version.problem}
        chosen = {v.digest: v for v in since if not v.problem and v.rank == best}
        notes = [f"{v.name} {v.problem}, so it was not graded." for v in since if v.problem]
        if len(chosen) > 1:
            names = " and ".join(version.name for version in chosen.values())
            advice = f"Copy the one that counts to submitted/{student}/{assignment}.ipynb."
            return Standing(None, [f"{names} differ, and came together. {advice}", *notes], False)
        counting, settled = next(iter(chosen.values()), None), not notes
        others = [version.name for key, version in good.items() if key not in chosen]
        notes += [f"{name} came at the same time, and does not count." for name in others]
        if counting and notes:
            notes.append(f"The mark is for the version kept as {counting.copy}.")
        return Standing(counting, notes, settled)

    def origin(self, student: str, assignment: str, counting: Version) -> Origin:
        """A copy or a correction by the lecturer keeps the time and lateness of its original."""
        kept = self.kept(student, assignment)
        sent = [version for version in kept if origin_of(version.name).platform]
        whole = [version for version in sent if not version.problem]
        same = [version for version in sent if version.digest == counting.digest]
        if counting in sent or not sent:
            return origin_of(counting.name)
        original = max(same or whole or sent, key=lambda version: (version.attempt, version.rank))
        return origin_of(original.name)

    def beside(self, student: str, assignment: str, counting: Version) -> Beside:
        age = counting.attempt, int(counting.rank[0])
        return self.extras.beside(student, assignment, self.text(counting), age)

    def keep(self, file: Arrival, student: str, assignment: str) -> None:
        placed = self.course.notebook("submitted", student, assignment)
        counting, _, settled = self.standing(student, assignment)
        # A file in one of the two proper places outranks any other. Of those two, the later does.
        proper = file.path in (placed, placed.parent.with_name(placed.name))
        changed = max(file.path.stat().st_mtime, file.path.stat().st_ctime)
        rank = [self.record["runs"], changed if proper else 0]
        attempt = origin_of(file.name).attempt
        if counting and counting.digest == file.digest and counting.rank[0] < rank[0]:
            is_new_attempt = attempt > counting.attempt
            if file.path == placed or (settled and not proper and not is_new_attempt):
                return
        history = self.record["kept"].setdefault(f"{student}/{assignment}", [])
        twins = [v.copy for v in self.kept(student, assignment) if v.digest == file.digest]
        fresh = f"versions/{student}/{assignment}/{len(history) + 1}-{file.digest[:6]}.ipynb"
        copy = twins[0] if twins else fresh
        store(self.course.folder / copy, file.read())
        history.append(Version(copy, file.name, file.digest, file.match.problem, attempt, rank))

    def place_for_nbgrader(self) -> None:
        """Put each version that counts where nbgrader's own pages look for it."""
        for student, assignment in self.pairs():
            placed = self.course.notebook("submitted", student, assignment)
            key = self.course.relative(placed)
            counting = self.standing(student, assignment).counting
            there = digest(placed.read_bytes()) if placed.exists() else None
            if counting and there in (None, self.record["seen"].get(key)):
                store(placed, (self.course.folder / counting.copy).read_bytes())
                self.record["seen"][key] = counting.digest
        self.save()
