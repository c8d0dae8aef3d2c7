"""One run of `lnb course grade`. It can be stopped at any moment, and run again."""

from concurrent.futures import BrokenExecutor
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
    students, assignments = stray.match.students, stray.match.assignments
    possible = student in (students or pair) and assignment in (assignments or pair)
    return stray.is_work and possible and (bool(students and assignments) or not has_version)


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
        self.strays = [
            stray
            for stray in collect(self.versions, self.matcher)
            if stray.match.doubt or not stray.match.students or set(stray.match.students) - dropped
        ]
        self.versions.place_for_nbgrader()

        self.standings: dict[Pair, Standing] = {}
        self.keys: dict[Pair, str] = {}  # What a run must have been of, for its mark to stand.
        self.jobs: dict[Pair, Job] = {}
        self.finished: dict[Pair, list[str]] = {}  # The notes of each run that stands.
        self.failures: dict[Pair, str] = {}
        for student in self.students:
            for assignment in self.releases:
                self._plan((student, assignment), again)

    def _plan(self, pair: Pair, again: bool) -> None:
        counting, notes, settled = self.standings[pair] = self.versions.standing(*pair)
        if not counting:
            return
        beside = self.versions.beside(*pair, counting)
        notes = [*notes, *self._old_guess(pair, counting), *beside.notes]
        self.standings[pair] = Standing(counting, notes, settled and beside.settled)

        student, assignment = pair
        senders = self.matcher.senders
        signed = signature(self.versions.cells(counting))
        # A student may have signed with another of their own IDs, such as their username.
        is_own_id = senders.with_id(signed) == {student} and is_usable_id(signed)
        job = Job(
            submission=self.course.folder / counting.copy,
            variant=signed if is_own_id else student,
            refusal="" if senders.may_sign(student, signed) else mismatch(signed, student),
            release=self.releases[assignment],
            files=beside.files,
            config=self.config,
        )
        data = (path.read_bytes() for path in (job.submission, *job.files.values()))
        self.keys[pair] = digest(
            job.release.version, job.variant + job.refusal, list(job.files), *data
        )
        run = gradebook.LastRun(self.course, *pair).about
        if run.get("key") == self.keys[pair] and self.submitted(pair) and not again:
            self.finished[pair] = run["notes"]
        else:
            self.jobs[pair] = job

    def _old_guess(self, pair: Pair, counting: Version) -> list[str]:
        """Release 0.3.0 gave a file to a student whose name was merely similar."""
        origin = origin_of(counting.name)
        is_old = counting.rank[0] <= self.versions.record["loose_runs"]
        if not (is_old and origin.platform) or counting.name.startswith(f"{pair[0]}/"):
            return []
        sender = self.matcher.senders.of(origin, signature(self.versions.cells(counting)))
        if sender.students == {pair[0]} and not sender.doubt:
            return []
        return [
            f"{counting.name} may not be theirs. If not, move {counting.copy} out of the course."
        ]

    def submitted(self, pair: Pair) -> Any:
        """The notebook's entry in the grade book, if it has one."""
        student, name = pair
        theirs = self.book.find_student(student).submissions
        return next((n for s in theirs for n in s.notebooks if n.name == s.name == name), None)

    def own_mark(self, pair: Pair) -> float | None:
        """The one that the lecturer has put in place of the notebook's."""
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
                if page.exists() and page.read_bytes().endswith(stamp) and pair not in self.jobs:
                    continue
                stamps[pair] = stamp
            page.unlink(missing_ok=True)
        jobs = {pair: (self.course, *pair, self.own_mark(pair)) for pair in stamps}
        for pair, outcome in workers.run(gradebook.feedback_page, jobs, "Feedback"):
            if error := outcome.exception():
                self.failures[pair] = f"No feedback page could be made: {_reason(error)}."
            else:
                store(gradebook.feedback_path(self.course, *pair), outcome.result() + stamps[pair])

    def _earned(self, pair: Pair) -> tuple[float | None, list[str]]:
        counting, notes, _ = self.standings[pair]
        strays = [s.note for s in self.strays if _concerns(s, pair, counting is not None)]
        notes = [*notes, *(f"Not graded, and perhaps theirs: {note}" for note in strays[:3])]
        if pair in self.failures:
            notes.insert(0, self.failures[pair])
        if pair in self.finished:
            late = self._judge_lateness(pair)
            score, to_do = gradebook.mark(self.submitted(pair))
            return score, [*notes, *self.finished[pair], *filter(None, [late]), *to_do]
        if counting and pair not in self.failures:
            notes.insert(0, "Not graded yet. Run lnb course grade again.")
        return None, notes or ["Not handed in"]

    def _row(self, pair: Pair) -> dict[str, Any]:
        student, name = pair
        score, notes = self._earned(pair)
        if (own := self.own_mark(pair)) is not None:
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
