"""Each new file is kept for its student, or else stays where it is and is reported."""

from pathlib import Path
from typing import NamedTuple

from lnb.course.grading.arrivals import SUBMITTED, Arrival, has_rival, new_files
from lnb.course.grading.downloads import WAITING
from lnb.course.grading.extras import mentions, place_from
from lnb.course.grading.folder import files_in
from lnb.course.grading.matching import Match, Matcher
from lnb.course.grading.origins import origin_of
from lnb.course.grading.versions import Versions


class Stray(NamedTuple):
    """A file that stays where it is, until the lecturer moves it."""

    path: Path
    match: Match
    note: str
    is_work: bool = True  # False if it is no notebook, and nothing shows that a student sent it.


class Host(NamedTuple):
    """A notebook that another file may belong with."""

    student: str
    assignment: str
    name: str  # as it was handed in

    def place_of(self, file: Arrival) -> str:
        origin = origin_of(self.name)
        own_path = file.match.origin.path
        if origin.platform:
            return place_from(origin.path, own_path)
        if _shared_folders(self.name, file.name):
            return place_from(self.name, file.name)
        return place_from("", own_path)


def _shared_folders(one: str, other: str) -> int:
    """How many of the folders in the first path the other begins with."""
    folders = one.split("/")[:-1]
    depth = 0
    for ours, theirs in zip(folders, other.split("/"), strict=False):
        if ours != theirs:
            break
        depth += 1
    return depth


def _is_placed(notebook: Arrival) -> bool:
    return not notebook.match.doubt and bool(notebook.match.assignments)


def _have_one_place(one: Match, other: Match) -> bool:
    return one.students == other.students and one.assignments == other.assignments


def _folder_of(file: Arrival) -> str:
    return file.name.rpartition("/")[0]


class _Collector:
    def __init__(self, versions: Versions, matcher: Matcher) -> None:
        self.versions = versions
        self.matcher = matcher
        self.course = versions.course
        self.strays: list[Stray] = []
        arrivals = new_files(self.course, matcher, versions.record["seen"])
        self.others = [file for file in arrivals if not file.match.is_notebook]
        self.notebooks = [file for file in arrivals if file.match.is_notebook]
        self.notebooks = list(map(self._unless_rivalled, self.notebooks))

    def _unless_rivalled(self, notebook: Arrival) -> Arrival:
        match = notebook.match
        if not _is_placed(notebook):
            return notebook
        (student,) = match.students
        kept = []
        for assignment in match.assignments:
            kept += [version.name for version in self.versions.kept(student, assignment)]
        new = [
            other.name
            for other in self.notebooks
            if _is_placed(other) and _have_one_place(other.match, match)
        ]

        # The doubt outlasts the other file, which the lecturer may have moved by now.
        disputed = self.versions.record.setdefault("disputed", {})
        path = self.course.relative(notebook.path)
        if has_rival(notebook, kept, new, self.matcher.senders):
            disputed[path] = student
        if disputed.get(path) != student:
            return notebook
        doubt = f"seems to be from {student}, but so does a file from another sender"
        return notebook._replace(match=match._replace(doubt=doubt))

    def _mark_as_seen(self, file: Arrival) -> None:
        self.versions.record["seen"][self.course.relative(file.path)] = file.digest

    def _leave(self, file: Arrival, reason: str, is_work: bool = True) -> None:
        self.strays.append(Stray(file.path, file.match, f"{file.name} {reason}.", is_work))

    def take_notebook(self, file: Arrival) -> None:
        if not _is_placed(file):
            self._leave(file, file.match.doubt or file.match.problem)
            return
        for assignment in file.match.assignments:
            self.versions.keep(file, file.match.students[0], assignment)
        self._mark_as_seen(file)

    def _came_with(self, file: Arrival) -> list[Arrival]:
        """The nearest notebooks that the same sender handed in at the same time."""
        origin = file.match.origin
        together = [each for each in self.notebooks if each.download == file.download]
        if file.download != SUBMITTED:
            together = [each for each in together if each.match.origin.sender == origin.sender]
        if file.download == SUBMITTED or (not origin.platform and not file.match.doubt):
            together = [each for each in together if each.match.students == file.match.students]
        if not origin.platform and file.match.doubt:  # Only the folder can tell whose it is.
            together = [each for each in together if file.name.startswith(_folder_of(each))]

        def nearness(notebook: Arrival) -> int:
            return _shared_folders(file.name, notebook.name)

        nearest = max(map(nearness, together), default=0)
        return [each for each in together if nearness(each) == nearest]

    def _earlier_hosts(self, file: Arrival) -> list[Host]:
        """The notebooks that its sender handed in before, the latest first."""
        match = file.match
        by_platform = match.origin.platform and file.download != SUBMITTED
        hosts = []
        for student, assignment in self.versions.pairs():
            if not by_platform and (match.doubt or match.students != [student]):
                continue
            for version in self.versions.kept(student, assignment):
                if not by_platform or origin_of(version.name).sender == match.origin.sender:
                    host = Host(student, assignment, version.name)
                    hosts.append((version.rank, host))
        return [host for _, host in sorted(hosts, reverse=True)]

    def _is_named_by(self, host: Host, file: Arrival) -> bool:
        kept = self.versions.kept(host.student, host.assignment)
        texts = map(self.versions.text, kept)
        return any(mentions(text, file.match.origin.path) for text in texts)

    def _hosts(self, file: Arrival, notebooks: list[Arrival]) -> list[Host]:
        hosts = [
            Host(notebook.match.students[0], assignment, notebook.name)
            for notebook in filter(_is_placed, notebooks)
            for assignment in notebook.match.assignments
        ]
        candidates = hosts if notebooks else self._earlier_hosts(file)
        named = [host for host in candidates if host.assignment in file.match.assignments]
        using = [host for host in candidates if self._is_named_by(host, file)]
        # A file that is named for an assignment does not go to last week's.
        latest = [] if file.match.assignments else candidates[:1]
        chosen = using or named or hosts or latest
        first_of_each = {host.assignment: host for host in reversed(chosen)}
        return list(first_of_each.values())

    def _lies_in_place(self, file: Arrival) -> bool:
        """What is in submitted/ID/ASSIGNMENT/ is used from there."""
        top, *parts = self.course.relative(file.path).split("/")
        if top != SUBMITTED or len(parts) <= 2:
            return False
        student, assignment = parts[:2]
        return bool(self.versions.kept(student, assignment))

    def take_other(self, file: Arrival) -> None:
        if self._lies_in_place(file):
            return
        notebooks = self._came_with(file)
        owners = {tuple(notebook.match.students) for notebook in notebooks}
        if len(owners) > 1:
            self._leave(file, "lies beside the notebooks of several students", is_work=False)
            return
        if any(notebook.match.doubt for notebook in notebooks):
            self._leave(file, "came with a notebook whose student is in doubt", is_work=False)
            return

        hosts = self._hosts(file, notebooks)
        if hosts:
            run = self.versions.record["runs"]
            for host in hosts:
                place = host.place_of(file)
                self.versions.extras.keep(file, host.student, host.assignment, place, run)
            self._mark_as_seen(file)
        else:
            has_sender = bool(file.match.students or file.match.origin.platform)
            self._leave(file, file.problem or "is not a notebook", is_work=has_sender)


def collect(versions: Versions, matcher: Matcher) -> list[Stray]:
    """Keep each new file that has a certain place, and give back the others."""
    versions.record["runs"] += 1
    collector = _Collector(versions, matcher)
    for notebook in collector.notebooks:
        collector.take_notebook(notebook)
    for other in collector.others:
        collector.take_other(other)
    versions.save()

    course = versions.course
    for path in files_in(course.folder / WAITING).values():
        if course.relative(path) in versions.record["seen"]:
            path.unlink()
    return collector.strays
