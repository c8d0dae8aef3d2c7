"""One run of `lnb course grade`. It can be stopped at any moment, and run again."""

from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

import pandas as pd

from lnb.course.base import mismatch
from lnb.course.grading import gradebook, lateness
from lnb.course.grading.class_lists import is_usable_id
from lnb.course.grading.collecting import Stray, collect
from lnb.course.grading.decisions import Decisions
from lnb.course.grading.folder import Course, digest, is_disk_full, store
from lnb.course.grading.matching import Matcher, signature
from lnb.course.grading.origins import origin_of
from lnb.course.grading.releases import current_releases
from lnb.course.grading.roster import enrolled
from lnb.course.grading.running import Job, run_submission
from lnb.course.grading.uploads import Upload
from lnb.course.grading.versions import Standing, Version, Versions
from lnb.course.grading.workers import Workers
from lnb.errors import LnbError
from lnb.io.spreadsheets import csv_bytes
from lnb.io.writing import write_atomically

Pair = tuple[str, str]  # a student's ID and an assignment's name


def _reason(error: BaseException) -> str:
    if isinstance(error, BrokenExecutor):
        return "the process that ran it was killed"
    if is_disk_full(error):
        return "the disk is full"
    text = " ".join(str(error).split())[:200].rstrip(".")
    return text if isinstance(error, LnbError) else f"{type(error).__name__}: {text}"


def _concerns(stray: Stray, pair: Pair, has_version: bool) -> bool:
    """Whether a file that could not be matched may have cost this row its marks."""
    student, assignment = pair
    students = stray.match.students
    assignments = stray.match.assignments
    may_be_theirs = not students or student in students
    may_answer_it = not assignments or assignment in assignments
    if not (stray.is_work and may_be_theirs and may_answer_it):
        return False
    is_specific = bool(students and assignments)
    return is_specific or not has_version


def _is_from_dropped(stray: Stray, dropped: set[str]) -> bool:
    """Whether it surely comes from a student who has left."""
    students = set(stray.match.students)
    return bool(students) and students <= dropped and not stray.match.doubt


def _key(job: Job) -> str:
    """A digest of all that decides the outcome of a run."""
    paths = [job.submission, *job.files.values()]
    contents = [path.read_bytes() for path in paths]
    return digest(job.release.version, job.variant + job.refusal, list(job.files), *contents)


class Marking:
    """What counts for each student and assignment, and what has become of it."""

    def __init__(self, course: Course, book: Any, again: bool) -> None:
        self.course = course
        self.book = book
        self.config = course.config()
        self.releases = current_releases(course)
        self.decisions = Decisions(course, book)
        everyone = enrolled(course, book)
        dropped = set(self.decisions.dropped)
        self.students = {id: each for id, each in everyone.items() if id not in dropped}
        # Those who have left are still known, so that their files go to nobody else.
        self.matcher = Matcher(everyone, self.releases)
        self.versions = Versions(course)
        strays = collect(self.versions, self.matcher)
        self.strays = [stray for stray in strays if not _is_from_dropped(stray, dropped)]
        self.versions.place_for_nbgrader()

        self.standings: dict[Pair, Standing] = {}
        self.keys: dict[Pair, str] = {}  # A mark stands only if its run had this digest.
        self.jobs: dict[Pair, Job] = {}
        self.finished: dict[Pair, list[str]] = {}  # The notes of each run that stands.
        self.failures: dict[Pair, str] = {}
        for student in self.students:
            for assignment in self.releases:
                self._plan((student, assignment), again)

    def _plan(self, pair: Pair, again: bool) -> None:
        """Find the version that counts, and make a job of it unless its last run still stands."""
        standing = self.versions.standing(*pair)
        self.standings[pair] = standing
        counting = standing.counting
        if not counting:
            return
        beside = self.versions.beside(*pair, counting)
        notes = standing.notes + self._old_guess(pair, counting) + beside.notes
        self.standings[pair] = Standing(counting, notes, standing.settled and beside.settled)

        job = self._job(pair, counting, beside.files)
        self.keys[pair] = _key(job)
        last_run = gradebook.LastRun(self.course, *pair).about
        is_current = last_run.get("key") == self.keys[pair]
        if is_current and self.submitted(pair) and not again:
            self.finished[pair] = last_run["notes"]
        else:
            self.jobs[pair] = job

    def _job(self, pair: Pair, counting: Version, files: dict[str, Path]) -> Job:
        student, assignment = pair
        senders = self.matcher.senders
        signed = signature(self.versions.cells(counting))
        # A student may have signed with another of their own IDs, such as their username.
        is_own_id = senders.with_id(signed) == {student} and is_usable_id(signed)
        return Job(
            submission=self.course.folder / counting.copy,
            variant=signed if is_own_id else student,
            refusal="" if senders.may_sign(student, signed) else mismatch(signed, student),
            release=self.releases[assignment],
            files=files,
            config=self.config,
        )

    def _old_guess(self, pair: Pair, counting: Version) -> list[str]:
        """Release 0.3.0 gave a file to a student whose name was merely similar."""
        student, _ = pair
        origin = origin_of(counting.name)
        is_old = counting.run <= self.versions.record["loose_runs"]
        is_in_own_folder = counting.name.startswith(f"{student}/")
        if not is_old or not origin.platform or is_in_own_folder:
            return []

        signed = signature(self.versions.cells(counting))
        sender = self.matcher.senders.of(origin, signed)
        if sender.students == {student} and not sender.doubt:
            return []
        return [
            f"{counting.name} may not be theirs. If not, move {counting.copy} out of the course."
        ]

    def submitted(self, pair: Pair) -> Any:
        """The notebook's entry in the grade book, if it has one."""
        student, name = pair
        for submission in self.book.find_student(student).submissions:
            for notebook in submission.notebooks:
                if notebook.name == submission.name == name:
                    return notebook
        return None

    def own_mark(self, pair: Pair) -> float | None:
        """The mark that the lecturer has put in place of the notebook's."""
        return self.decisions.marks.get("/".join(pair))

    def run_notebooks(self, workers: Workers) -> None:
        for pair, outcome in workers.run(run_submission, self.jobs, "Grading"):
            try:
                notebook = outcome.result()
                notebook.metadata.lnb.key = self.keys[pair]
                gradebook.record(self.course, self.book, *pair, notebook)
                self.finished[pair] = notebook.metadata.lnb.notes
            except Exception as error:  # Whatever one notebook does, the others are graded.
                self.book.db.rollback()
                if not outcome.exception() and self.course.is_full(error):
                    raise
                self.failures[pair] = f"Could not be run: {_reason(error)}."

    def _judge_lateness(self, pair: Pair) -> str:
        counting = self.standings[pair].counting
        assert counting
        origin = self.versions.origin(*pair, counting)
        own_date = self.decisions.due.get("/".join(pair))
        note = lateness.judge(self.course, self.config, self.submitted(pair), origin, own_date)
        self.book.db.commit()
        return note

    def write_feedback(self, workers: Workers) -> None:
        stamps = {}
        for pair in self.standings:
            page = gradebook.feedback_path(self.course, *pair)
            if pair in self.finished:
                self._judge_lateness(pair)
                submitted = self.submitted(pair)
                stamp = gradebook.feedback_stamp(submitted, self.keys[pair], self.own_mark(pair))
                is_current = page.exists() and page.read_bytes().endswith(stamp)
                if is_current and pair not in self.jobs:
                    continue
                stamps[pair] = stamp
            page.unlink(missing_ok=True)

        jobs = {pair: (self.course, *pair, self.own_mark(pair)) for pair in stamps}
        for pair, outcome in workers.run(gradebook.feedback_page, jobs, "Feedback"):
            error = outcome.exception()
            if error:
                self.failures[pair] = f"No feedback page could be made: {_reason(error)}."
            else:
                page = gradebook.feedback_path(self.course, *pair)
                store(page, outcome.result() + stamps[pair])

    def _earned(self, pair: Pair) -> tuple[float | None, list[str]]:
        standing = self.standings[pair]
        counting = standing.counting
        has_version = counting is not None
        strays = [stray for stray in self.strays if _concerns(stray, pair, has_version)]
        notes = list(standing.notes)
        for stray in strays[:3]:
            notes.append(f"Not graded, and perhaps theirs: {stray.note}")
        if pair in self.failures:
            notes.insert(0, self.failures[pair])
        if pair in self.finished:
            notes += self.finished[pair]
            late = self._judge_lateness(pair)
            if late:
                notes.append(late)
            score, to_do = gradebook.mark(self.submitted(pair))
            return score, notes + to_do
        if counting and pair not in self.failures:
            notes.insert(0, "Not graded yet. Run lnb course grade again.")
        return None, notes or ["Not handed in"]

    def _row(self, pair: Pair) -> dict[str, Any]:
        student, name = pair
        score, notes = self._earned(pair)
        own = self.own_mark(pair)
        if own is not None:
            earned = "" if score is None else f", in place of {score:g}"
            notes.insert(0, f"You set this mark{earned}.")
            score = own
        return {
            "id": student,
            "name": self.students[student].name,
            "assignment": name,
            "score": score,
            "out_of": self.releases[name].points,
            "note": " ".join(notes),
        }

    def write_marks(self) -> tuple[pd.DataFrame, Upload]:
        self.book.db.rollback()  # This also forgets cached rows, so that new hand marks show.
        columns = ["id", "name", "assignment", "score", "out_of", "note"]
        marks = pd.DataFrame(map(self._row, self.standings), columns=columns)
        write_atomically(self.course.folder / "marks.csv", csv_bytes(marks))
        upload = Upload(self.course, self.students, marks)
        upload.write()
        return marks, upload
