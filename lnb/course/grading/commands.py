"""`lnb course setup` and `lnb course grade`."""

from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd

from lnb.course.grading import gradebook
from lnb.course.grading.downloads import unpack
from lnb.course.grading.folder import Course, digest, files_in, store
from lnb.course.grading.matching import Matcher, signature
from lnb.course.grading.mending import read_cells
from lnb.course.grading.releases import add_sources, current_releases, hand_out
from lnb.course.grading.roster import enrol, enrolled, is_usable_id, read_class_list, upload_table
from lnb.course.grading.running import Job, run_submission
from lnb.course.grading.versions import Stray, Version, Versions
from lnb.course.grading.workers import Workers
from lnb.errors import LnbError
from lnb.io.spreadsheets import csv_bytes
from lnb.io.writing import write_atomically

Pair = tuple[str, str]  # a student's ID and an assignment's name


def set_up(class_list: Path, folder: Path, sources: Path | None) -> None:
    """Run again, it adds new students and takes up edited sources. It replaces no one's work."""
    course, listed = Course(folder), read_class_list(class_list)
    with course.locked():
        add_sources(course, sources)
        with course.gradebook() as book:
            enrol(course, book, listed)
            students = enrolled(course, book)
        releases = current_releases(course)
        for student in students:
            (folder / "submitted" / student).mkdir(parents=True, exist_ok=True)
            for release in releases.values():
                hand_out(course, release, student)
    print(f"Students: {len(students)}. Their notebooks are in {folder / 'handouts'}.")
    print(f"When they have handed in, run: lnb course grade {folder} DOWNLOAD")


def _reason(error: BaseException) -> str:
    if isinstance(error, BrokenExecutor):
        return "the process that ran it was killed"
    text = " ".join(str(error).split())[:200].rstrip(".")
    return text if isinstance(error, LnbError) else f"{type(error).__name__}: {text}"


def _concerns(stray: Stray, pair: Pair, has_version: bool) -> bool:
    """Whether a file that could not be matched may have cost this row its marks."""
    student, assignment = pair
    students, assignments = stray.match.students, stray.match.assignments
    possible = student in (students or pair) and assignment in (assignments or pair)
    return possible and (bool(students and assignments) or not has_version)


class _Grading:
    """One run of `lnb course grade`. It can be stopped at any moment, and run again."""

    def __init__(self, course: Course, book: Any, again: bool) -> None:
        self.course, self.book = course, book
        self.releases, self.students = current_releases(course), enrolled(course, book)
        self.matcher, versions = Matcher(self.students, self.releases), Versions(course)
        self.strays = versions.collect(self.matcher)
        versions.place_for_nbgrader()
        pairs = [(student, name) for student in self.students for name in self.releases]
        self.standings = {pair: versions.standing(*pair) for pair in pairs}
        self.config = course.config()
        self.keys: dict[Pair, str] = {}  # What a run must have been of, for its mark to stand.
        self.jobs: dict[Pair, Job] = {}
        self.finished: dict[Pair, list[str]] = {}  # The notes of each run that stands.
        self.failures: dict[Pair, str] = {}
        for pair, standing in self.standings.items():
            if standing.counting:
                job = self._job(*pair, standing.counting)
                data = (path.read_bytes() for path in (job.submission, *job.files.values()))
                self.keys[pair] = digest(job.release.version, job.variant, list(job.files), *data)
                run = gradebook.LastRun(course, *pair).about
                if run.get("key") == self.keys[pair] and self._submitted(pair) and not again:
                    self.finished[pair] = run["notes"]
                else:
                    self.jobs[pair] = job

    def _job(self, student: str, assignment: str, version: Version) -> Job:
        submission = self.course.folder / version.copy
        # A student may have signed with another of their own IDs, such as their username.
        signed = " ".join(signature(read_cells(submission.read_bytes())).split())
        is_own = self.matcher.with_id(signed) == {student} and is_usable_id(signed)
        files = files_in(self.course.notebook("submitted", student, assignment).parent)
        files |= files_in(self.course.folder / "source" / assignment)
        data = {name: path for name, path in files.items() if path.suffix != ".ipynb"}
        release = self.releases[assignment]
        return Job(submission, signed if is_own else student, release, data, self.config)

    def _submitted(self, pair: Pair) -> Any:
        student, name = pair
        theirs = self.book.find_student(student).submissions
        return next((n for s in theirs for n in s.notebooks if n.name == s.name == name), None)

    def run_notebooks(self, workers: Workers) -> None:
        for pair, outcome in workers.run(run_submission, self.jobs, "Grading"):
            try:
                notebook = outcome.result()
                notebook.metadata.lnb.key = self.keys[pair]
                gradebook.record(self.course, self.book, self.config, *pair, notebook)
                self.finished[pair] = notebook.metadata.lnb.notes
            except Exception as error:  # Whatever one notebook does, the others are graded.
                self.book.db.rollback()
                self.failures[pair] = f"Could not be run: {_reason(error)}."

    def write_feedback(self, workers: Workers) -> None:
        stamps = {}
        for pair in self.standings:
            page = gradebook.feedback_path(self.course, *pair)
            if pair in self.finished:
                stamp = gradebook.feedback_stamp(self._submitted(pair), self.keys[pair])
                if page.exists() and page.read_bytes().endswith(stamp) and pair not in self.jobs:
                    continue
                stamps[pair] = stamp
            page.unlink(missing_ok=True)
        jobs = {pair: (self.course, *pair) for pair in stamps}
        for pair, outcome in workers.run(gradebook.feedback_page, jobs, "Feedback"):
            if error := outcome.exception():
                self.failures[pair] = f"No feedback page could be made: {_reason(error)}."
            else:
                store(gradebook.feedback_path(self.course, *pair), outcome.result() + stamps[pair])

    def _row(self, pair: Pair) -> dict[str, Any]:
        (student, name), (counting, notes, _) = pair, self.standings[pair]
        strays = [s.note for s in self.strays if _concerns(s, pair, counting is not None)]
        notes = [*notes, *(f"Not graded, and perhaps theirs: {note}" for note in strays[:3])]
        score = None
        if pair in self.failures:
            notes.insert(0, self.failures[pair])
        if pair in self.finished:
            score, to_do = gradebook.mark(self._submitted(pair))
            notes += [*self.finished[pair], *to_do]
        elif counting and pair not in self.failures:
            notes.insert(0, "Not graded yet. Run lnb course grade again.")
        elif not notes:
            notes = ["Not handed in"]
        row = {"id": student, "name": self.students[student].name, "assignment": name}
        return row | {"score": score, "out_of": self.releases[name].points, "note": " ".join(notes)}

    def write_marks(self) -> pd.DataFrame:
        self.book.db.rollback()  # This also forgets cached rows, so that new hand marks show.
        columns = ["id", "name", "assignment", "score", "out_of", "note"]
        marks = pd.DataFrame(map(self._row, self.standings), columns=columns)
        write_atomically(self.course.folder / "marks.csv", csv_bytes(marks))
        upload = upload_table(self.course, self.students, marks)
        write_atomically(self.course.folder / "upload.csv", csv_bytes(upload))
        return marks

    def report(self, marks: pd.DataFrame) -> bool:
        """Print what needs the lecturer, and say whether everything was graded."""
        lines = [
            f"{pair[0]}, {pair[1]}: {note}"
            for (pair, standing), note in zip(self.standings.items(), marks["note"], strict=True)
            if pair in self.failures or not standing.settled
        ]
        lines += [f"Not graded: {stray.note} It is at {stray.path}" for stray in self.strays]
        lines += [
            f"{each.name} has marks, which are left out until it is back in source/."
            for each in self.book.assignments
            if each.submissions and each.name not in self.releases
        ]
        for line in lines:
            print("".join(letter if letter.isprintable() else "?" for letter in line))
        if self.strays:
            print("Move each such file to submitted/ID/ASSIGNMENT.ipynb, or out of the course.")
        noted = int((marks["score"].notna() & (marks["note"] != "")).sum())
        unmarked = sum(self._submitted(pair).needs_manual_grade for pair in self.finished)
        print(f"Graded: {len(self.finished)}. With a note to read: {noted}.")
        if unmarked:
            print(f"Marks that are not final until you have marked them in Formgrader: {unmarked}.")
        print(f"marks.csv, upload.csv and feedback/ are in {self.course.folder}.")
        return not lines


def grade(folder: Path, downloads: Sequence[Path] = (), again: bool = False) -> bool:
    """Grade what is new, write the marks, and say whether everything was graded."""
    course = Course(folder)
    if not course.database.exists():
        raise LnbError(
            f"{folder} is not a course. Make one with: lnb course setup CLASS_LIST FOLDER"
        )
    with course.locked(), course.gradebook() as book, closing(Workers()) as workers:
        for download in downloads:
            unpack(course, download)
        grading = _Grading(course, book, again)
        grading.write_marks()  # If we are killed, no replaced notebook shows its old mark.
        try:
            grading.run_notebooks(workers)
            grading.write_feedback(workers)
        finally:
            marks = grading.write_marks()
        return grading.report(marks)
