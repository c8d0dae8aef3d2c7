"""Every version that was handed in, and the one that counts.

A file is new when its contents are, whatever its date. Each is copied to versions/, and never
changed there.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lnb.course.grading.downloads import File, read_file, waiting_files
from lnb.course.grading.folder import Course, digest, files_in, store
from lnb.course.grading.matching import Match, Matcher


class Version(NamedTuple):
    copy: str  # its path in the course
    name: str  # as it was handed in
    digest: str
    problem: str
    when: str
    rank: list[float]  # The run that found it, and then how deliberately it was put in place.


class Standing(NamedTuple):
    """What a student has handed in for one assignment."""

    counting: Version | None
    notes: list[str]
    settled: bool  # False if something that was handed in cannot be graded.


class Stray(NamedTuple):
    """A file that stays where it is, until the lecturer moves it."""

    path: Path
    match: Match
    note: str


class Versions:
    """The record of what has been handed in."""

    def __init__(self, course: Course) -> None:
        self.course = course
        self.record: dict[str, Any] = {"runs": 0, "seen": {}, "kept": {}} | course.read("versions")

    def _kept(self, student: str, assignment: str) -> list[Version]:
        """To withdraw a version, the lecturer moves its copy away."""
        kept = (Version(*each) for each in self.record["kept"].get(f"{student}/{assignment}", ()))
        return [version for version in kept if (self.course.folder / version.copy).exists()]

    def standing(self, student: str, assignment: str) -> Standing:
        kept = self._kept(student, assignment)
        latest = max((version.when for version in kept if not version.problem), default="")
        kept = [version for version in kept if not version.when or version.when >= latest]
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

    def _key(self, path: Path) -> str:
        return path.relative_to(self.course.folder).as_posix()

    def _keep(self, path: Path, file: File, match: Match, assignment: str) -> None:
        (student,), contents = match.students, digest(file.data)
        placed = self.course.notebook("submitted", student, assignment)
        counting, _, settled = self.standing(student, assignment)
        # A file in one of the two proper places outranks any other. Of those two, the later does.
        proper = path in (placed, placed.parent.with_name(placed.name))
        rank = [self.record["runs"], max(path.stat().st_mtime, path.stat().st_ctime) * proper]
        is_repeat = counting and counting.digest == contents and counting.rank[0] < rank[0]
        if is_repeat and (path == placed or (settled and not proper)):
            return
        history = self.record["kept"].setdefault(f"{student}/{assignment}", [])
        suffix = ".ipynb" if match.is_notebook else path.suffix
        copy = f"versions/{student}/{assignment}/{len(history) + 1}-{contents[:6]}{suffix}"
        copy = next((v.copy for v in self._kept(student, assignment) if v.digest == contents), copy)
        store(self.course.folder / copy, file.data)
        history.append(Version(copy, file.name, contents, match.problem, match.when, rank))

    def _arrivals(self, matcher: Matcher) -> Iterator[tuple[Path, File, Match]]:
        submitted = files_in(self.course.folder / "submitted")
        for in_submitted, files in (
            (True, ((path, read_file(name, path)) for name, path in submitted.items())),
            (False, waiting_files(self.course)),
        ):
            for path, file in files:
                if self.record["seen"].get(self._key(path)) != digest(file.data):
                    yield path, file, matcher.match(file, in_submitted)

    def collect(self, matcher: Matcher) -> list[Stray]:
        """Keep each new file that has a certain place, and give back the others."""
        self.record["runs"] += 1
        strays, extras, with_notebooks = [], [], set[str]()
        for path, file, match in self._arrivals(matcher):
            if not match.is_notebook:
                extras.append((path, match, file.name))
            elif match.doubt or not match.assignments:
                strays.append(Stray(path, match, f"{file.name} {match.doubt or match.problem}."))
                with_notebooks.update(match.students)
            else:
                for assignment in match.assignments:
                    self._keep(path, file, match, assignment)
                self.record["seen"][self._key(path)] = digest(file.data)
                with_notebooks.update(match.students)
        # Receipts, data and printouts matter only where they came in place of a notebook.
        for path, match, name in extras:
            pairs = [(s, a) for s in match.students for a in match.assignments]
            lacking = any(not self._kept(*pair) for pair in pairs)
            if lacking or (not pairs and set(match.students) - with_notebooks):
                strays.append(Stray(path, match, f"{name} is not a notebook."))
            else:
                self.record["seen"][self._key(path)] = digest(read_file(name, path).data)
        self.course.write("versions", self.record)
        for path, _ in list(waiting_files(self.course)):
            if self._key(path) in self.record["seen"]:
                path.unlink()
        return strays

    def place_for_nbgrader(self) -> None:
        """Put each version that counts where nbgrader's own pages look for it."""
        for key in self.record["kept"]:
            student, assignment = key.split("/")
            placed = self.course.notebook("submitted", student, assignment)
            counting = self.standing(student, assignment).counting
            there = digest(placed.read_bytes()) if placed.exists() else None
            if counting and there in (None, self.record["seen"].get(self._key(placed))):
                store(placed, (self.course.folder / counting.copy).read_bytes())
                self.record["seen"][self._key(placed)] = counting.digest
        self.course.write("versions", self.record)
