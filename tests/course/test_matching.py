"""Whose a file is, and which assignment it answers."""

from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lnb.course.grading.class_lists import Student
from lnb.course.grading.collecting import collect
from lnb.course.grading.downloads import File, unpack
from lnb.course.grading.folder import Course
from lnb.course.grading.matching import Matcher
from lnb.course.grading.origins import origin_of
from lnb.course.grading.releases import Release
from lnb.course.grading.versions import Versions
from scripts.make_assignments import FOLDER
from tests.course.courses import answered, as_bytes, zipped

CLASS = [
    Student("7001", "Ann", "Oak", {"id": "7001", "username": "aoak"}),
    Student("7002", "Bo", "Elm", {"id": "7002", "username": "b_elm"}),
    Student("7003", "Jo Ann", "Oak", {"id": "7003", "username": "joak"}),
    Student("7004", "Zoë", "Cotton", {"id": "7004", "username": "zc"}),
    Student("7005", "Bo", "Elm", {"id": "7005", "username": "elm"}),
    Student("7006", "Di", "O'Yew", {"id": "7006", "sis user id": "555", "sis login id": "di"}),
    Student("1", "", "", {}),
]
RELEASES = {
    path.stem: Release(path.stem, "", 20, nbformat.read(path, 4), {})
    for path in FOLDER.glob("*.ipynb")
}
MATCHER = Matcher({student.id: student for student in CLASS}, RELEASES)


def match(name, signed="guest", holding=FOLDER / "aster.ipynb"):
    text = holding.read_text(encoding="utf-8").replace('\\"guest\\"', f'\\"{signed}\\"')
    return MATCHER.match(File(name, text.encode()), in_submitted=False)


@pytest.mark.parametrize(
    ("name", "signed", "student"),
    [
        ("oakann_7001_7002_aster-1.ipynb", "guest", "7001"),
        ("elmbo_LATE_7002_55_Untitled.ipynb", "7001", "7002"),
        ("oakann_7002_55_aster.ipynb", "guest", "7002"),
        ("elmbo_7002_5_w.zip/Ann Oak_9_assignsubmission_file/aster.ipynb", "guest", "7002"),
        ("BIO_2026_1_week/Ann Oak_9_assignsubmission_file/aster.ipynb", "guest", "7001"),
        ("Ann Oak_7002_assignsubmission_file_/aster (1).ipynb", "guest", "7001"),
        ("Jo Ann Oak_9_assignsubmission_file/work.zip/aster.ipynb", "7001", "7003"),
        ("week 3/Zoe\u0308 Cotton_9_assignsubmission_file_mine.ipynb", "guest", "7004"),
        ("Cotton Zoe_9_assignsubmission_file_mine.ipynb", "zc", "7004"),
        ("Di OYew_9_assignsubmission_file_/aster.ipynb", "Di O'Yew", "7006"),
        ("Bo Elm_9_assignsubmission_file_/aster.ipynb", "7005", "7005"),
        ("Bo Elm_7005_9_assignsubmission_file_/aster.ipynb", "guest", "7005"),
        ("Participant_7002_assignsubmission_file_/aster.ipynb", "aoak", "7001"),
        ("Week 1_b_elm_attempt_2026-01-05-10-00-00_aster.ipynb", "guest", "7002"),
        ("7002-7003 - Ann Oak - Jan 5, 2026 1104 AM - aster.ipynb", "guest", "7001"),
        ("51-9 - Oak, Ann - Jan 5, 2026 104 PM/aster.ipynb", "guest", "7001"),
        ("51-9 - 7005 - Bo Elm- 5 January 2026 104 PM - aster.ipynb", "guest", "7005"),
        ("51-9 - Zoë Cotton- Jan 5, 2026 104 PM/aster.ipynb", "guest", "7004"),
        ("Submitted files/Zoë Cotton/Week 3/Version 2/aster.ipynb", "guest", "7004"),
        ("7001/aster.ipynb", "guest", "7001"),
        ("aster-joak/aster.ipynb", "guest", "7003"),
        ("Ann Oak - aster (2).ipynb", "guest", "7001"),
        ("Aster_AOAK.ipynb.json", "7001", "7001"),
        ("aster (1).ipynb", "joak", "7003"),
    ],
)
def test_a_files_name_and_contents_give_its_student_and_assignment(name, signed, student):
    assert match(name, signed)[:4] == ([student], ["aster"], "", "")


@pytest.mark.parametrize(
    ("name", "signed", "candidates"),
    [
        ("oakann_556_9_aster.ipynb", "guest", []),
        ("oakann_556_9_aster.ipynb", "7001", ["7001"]),
        ("firal_555_9_aster.ipynb", "guest", []),
        ("Week 1_x_aoak_attempt_2026-01-05-10-00-00_aster.ipynb", "guest", []),
        ("Di Smith_9_assignsubmission_file_/aster.ipynb", "guest", []),
        ("Mary Ann Oak-Smith_9_assignsubmission_file_/aster.ipynb", "guest", []),
        ("Oak Ann_9_assignsubmission_file_/aster.ipynb", "guest", []),
        ("Ann Oak_9_assignsubmission_file_/aster.ipynb", "7099", ["7001"]),
        ("Bo Elm_9_assignsubmission_file_/aster.ipynb", "guest", ["7002", "7005"]),
        ("Al Fir_9_assignsubmission_file_/aster.ipynb", "7001", ["7001"]),
        ("Al Fir_9_assignsubmission_file_/aster.ipynb", "1", ["1"]),
        ("Participant_7001_assignsubmission_file_/aster.ipynb", "guest", []),
        ("Di Smith/aster.ipynb", "guest", []),
        ("7001_aster.ipynb", "7002", ["7001", "7002"]),
        ("7001 final.ipynb", "7002", ["7001", "7002"]),
        ("aster (1).ipynb", "guest", []),
    ],
)
def test_a_doubtful_student_is_not_guessed(name, signed, candidates):
    found = match(name, signed)
    assert (found.students, bool(found.doubt)) == (candidates, True)


def test_blackboards_receipt_tells_where_a_title_with_underscores_ends():
    matcher = Matcher({student.id: student for student in CLASS}, RELEASES)
    origin = origin_of("Week_b_elm_attempt_2026-01-05-10-00-00.txt")
    matcher.senders.read_receipt(origin, "Name: Bo Elm (elm)\nAssignment: Week_b\n")
    assert matcher.senders.of(origin, "").students == {"7005"}


def test_another_notebook_is_not_taken_for_the_assignment():
    assert "named for cotton, but holds the assignment aster" in match("7001/cotton.ipynb").problem
    lesson = match("7001/03_aster.ipynb", holding=FOLDER.parent / "03_aster.ipynb")
    assert lesson.problem == "holds another notebook, and not aster"


@given(st.datetimes(datetime(2020, 1, 1), datetime(2040, 1, 1)))
def test_brightspaces_times_are_read_without_padding(time):
    hour = time.hour % 12 or 12
    for written in (
        f"{time:%b} {time.day}, {time:%Y} {hour}{time:%M %p}",
        f"{time:%d %B, %Y} {hour}{time:%M}\u202f{'p' if time.hour > 11 else 'a'}.m.",
        f"{time.day} {time:%B %Y} {time.hour}{time:%M}",
    ):
        origin = origin_of(f"1-2 - Ann Oak - {written}/aster.ipynb")
        assert origin.time == time.replace(second=0, microsecond=0)


LISTED = [
    Student("107", "Cy", "Elm", {"id": "107", "username": "celm"}),
    Student("1070", "Ann", "Oak", {"id": "1070", "username": "ann"}),
    Student("7", "Zoë", "Ash", {"id": "7", "username": "z_ash"}),
]
NAMES = {
    "Canvas": "{last}{first}_{id}_{number}_{file}",
    "Moodle": "{first} {last}_{number}_assignsubmission_file_/{file}",
    "anonymous": "Participant_{number}_assignsubmission_file_/{file}",
    "Blackboard": "Week 1_{username}_attempt_2026-01-0{day}-10-00-00_{file}",
    "Brightspace": "{number}-9 - {first} {last} - Jan {day}, 2026 115 PM/{file}",
    "Teams": "Submitted files/{first} {last}/tiny/Version {day}/{file}",
    "folders": "{first} {last}/{file}",
}


def like(text):
    """The text itself, something that holds it, or something that it holds."""
    forms = "{}0", "1{}", "x_{}", "{}_2", "Mary {}", "{}-Smith"
    return st.just(text) | st.sampled_from([text[:-1] or "9", *(f.format(text) for f in forms)])


def similar_to(student):
    def is_free(id):
        return not MINE.senders.with_id(id)

    return st.fixed_dictionaries(
        {
            "first": like(student.first_name),
            "last": like(student.last_name),
            "id": like(student.id).filter(str.isdigit).filter(is_free),
            "username": like(student.row["username"]).filter(is_free),
            "signs": st.booleans(),
        }
    )


STRANGERS = st.sampled_from(LISTED).flatmap(similar_to)
MINE = Matcher(
    {student.id: student for student in LISTED}, {"tiny": Release("tiny", "", 9, None, {})}
)


def files_of(platform, number, day, signed, **person):
    notebook = answered(signed, f"leaves = int(open('count.txt').read()) + {number}")
    contents = {"tiny.ipynb": as_bytes(notebook), "count.txt": str(number).encode()}
    name = NAMES[platform].format
    return {name(number=number, day=day, file=f, **person): data for f, data in contents.items()}


def what_is_run(*downloads):
    """For each listed student, the notebook and the data from which their mark would come."""
    students = {student.id: student for student in LISTED}
    matcher = Matcher(students, {"tiny": Release("tiny", "", 9, answered(), {})})
    with TemporaryDirectory() as scratch:
        course = Course(Path(scratch, "course"))
        course.folder.mkdir()
        for files in filter(None, downloads):
            unpack(course, zipped(Path(scratch, "all.zip"), files))
            collect(Versions(course), matcher)
        versions = Versions(course)
        runs = {}
        for id in students:
            if counting := versions.standing(id, "tiny").counting:
                beside = versions.beside(id, "tiny", counting).files
                runs[id] = counting.digest, {name: p.read_bytes() for name, p in beside.items()}
        return runs


@pytest.mark.parametrize("platform", NAMES)
@settings(max_examples=25)
@given(
    handed_in=st.lists(st.sampled_from(range(len(LISTED))), min_size=1, unique=True),
    strangers=st.lists(STRANGERS, min_size=1, max_size=4),
    order=st.sampled_from(["before", "together", "after"]),
)
def test_no_unlisted_student_changes_a_listed_ones_mark(platform, handed_in, strangers, order):
    own = {}
    for number in handed_in:
        id, first, last, row = LISTED[number]
        person = {"first": first, "last": last, "id": id, "username": row["username"]}
        own |= files_of(platform, number, 1, id, **person)
    others = {}
    for number, person in enumerate(strangers, start=100):
        is_namesake = MINE.senders.with_name("{first} {last}".format(**person))
        # Where a file's name is the same, nothing tells a namesake apart.
        if is_namesake and platform == "folders":
            continue
        signed = person["id"] if person["signs"] or is_namesake else "guest"
        others |= files_of(platform, number, 2, signed, **person)
    downloads = {"before": (others, own), "together": (own | others,), "after": (own, others)}
    expected = what_is_run(own)
    assert {id: data for id, (_, data) in expected.items()} == {
        LISTED[number].id: {"count.txt": str(number).encode()} for number in handed_in
    }
    assert what_is_run(*downloads[order]) == expected
