"""Every version that was handed in, and the one that counts.

A file is new when its contents are, whatever its date. Each is copied to versions/, and never
changed there.
"""

from contextlib import suppress
from typing import Any, NamedTuple

from lnb.course.grading.arrivals import Arrival
from lnb.course.grading.cell_repair import Cell, read_cells
from lnb.course.grading.extras import Age, Beside, Extras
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

    @property
    def run(self) -> int:
        return int(self.rank[0])


class Standing(NamedTuple):
    """What a student has handed in for one assignment."""

    counting: Version | None
    notes: list[str]
    settled: bool  # False if something that was handed in cannot be graded.


def _sound(versions: list[Version]) -> list[Version]:
    return [version for version in versions if not version.problem]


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
        entries = self.record["kept"].get(f"{student}/{assignment}", ())
        kept = (Version(*fields) for fields in entries)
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

    def _contenders(self, student: str, assignment: str) -> list[Version]:
        """The versions that no sound one of a later attempt, or of a later run, has replaced."""
        kept = self.kept(student, assignment)
        last_attempt = max((version.attempt for version in _sound(kept)), default="")
        kept = [each for each in kept if not each.attempt or each.attempt >= last_attempt]
        last_run = max((version.run for version in _sound(kept)), default=0)
        return [version for version in kept if version.run >= last_run]

    def standing(self, student: str, assignment: str) -> Standing:
        contenders = self._contenders(student, assignment)
        flawed = [version for version in contenders if version.problem]
        notes = [f"{each.name} {each.problem}, so it was not graded." for each in flawed]

        sound = _sound(contenders)
        best = max((version.rank for version in sound), default=None)
        chosen = {version.digest: version for version in sound if version.rank == best}
        if len(chosen) > 1:
            names = " and ".join(version.name for version in chosen.values())
            advice = f"Copy the one that counts to submitted/{student}/{assignment}.ipynb."
            notes.insert(0, f"{names} differ, and came together. {advice}")
            return Standing(None, notes, settled=False)

        counting = next(iter(chosen.values()), None)
        others = {each.digest: each.name for each in sound if each.digest not in chosen}
        for name in others.values():
            notes.append(f"{name} came at the same time, and does not count.")
        if counting and notes:
            notes.append(f"The mark is for the version kept as {counting.copy}.")
        return Standing(counting, notes, settled=not flawed)

    def origin(self, student: str, assignment: str, counting: Version) -> Origin:
        """A copy or a correction by the lecturer keeps the time and lateness of its original."""
        kept = self.kept(student, assignment)
        sent = [version for version in kept if origin_of(version.name).platform]
        if counting in sent or not sent:
            return origin_of(counting.name)

        same = [version for version in sent if version.digest == counting.digest]
        candidates = same or _sound(sent) or sent
        original = max(candidates, key=lambda version: (version.attempt, version.rank))
        return origin_of(original.name)

    def beside(self, student: str, assignment: str, counting: Version) -> Beside:
        age = Age(counting.attempt, counting.run)
        return self.extras.beside(student, assignment, self.text(counting), age)

    def keep(self, file: Arrival, student: str, assignment: str) -> None:
        placed = self.course.notebook("submitted", student, assignment)
        counting, _, settled = self.standing(student, assignment)
        run = self.record["runs"]
        attempt = origin_of(file.name).attempt

        # A file in one of the two proper places outranks any other. Of those two, the later does.
        beside_its_folder = placed.parent.with_name(placed.name)
        is_proper = file.path in (placed, beside_its_folder)
        status = file.path.stat()
        changed = max(status.st_mtime, status.st_ctime)
        rank = [run, changed if is_proper else 0]

        if counting and counting.digest == file.digest and counting.run < run:
            is_new_attempt = attempt > counting.attempt
            changes_nothing = settled and not is_proper and not is_new_attempt
            if file.path == placed or changes_nothing:
                return

        history = self.record["kept"].setdefault(f"{student}/{assignment}", [])
        twins = [each for each in self.kept(student, assignment) if each.digest == file.digest]
        if twins:
            copy = twins[0].copy
        else:
            copy = f"versions/{student}/{assignment}/{len(history) + 1}-{file.digest[:6]}.ipynb"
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
