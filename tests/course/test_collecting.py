"""Which file counts for whom. No notebook is run here."""

import os
import shutil

import nbformat
import pytest

import lnb
from lnb.course.grading import downloads
from lnb.course.grading.downloads import File, unpack
from lnb.course.grading.folder import Course
from lnb.course.grading.matching import Matcher
from lnb.course.grading.releases import Release, current_releases
from lnb.course.grading.roster import Student, enrolled
from lnb.course.grading.versions import Versions
from scripts.make_assignments import FOLDER
from tests.course.courses import answered, as_bytes, hand_in, new_course, zipped

CLASS = [
    Student("7001", "Ann", "Oak", {"id": "7001", "username": "aoak"}),
    Student("7002", "Bo", "Elm", {"id": "7002", "username": "b_elm"}),
    Student("7003", "Jo Ann", "Oak", {"id": "7003", "username": "joak"}),
    Student("7004", "Zoë", "Cotton", {"id": "7004", "username": "zc"}),
    Student("7005", "Bo", "Elm", {"id": "7005", "username": "elm"}),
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
        ("Ann Oak_7002_assignsubmission_file_/aster (1).ipynb", "guest", "7001"),
        ("Jo Ann Oak_9_assignsubmission_file/work.zip/aster.ipynb", "7001", "7003"),
        ("week 3/Zoe\u0308 Cotton_9_assignsubmission_file_mine.ipynb", "guest", "7004"),
        ("Bo Elm_9_assignsubmission_file_/aster.ipynb", "7005", "7005"),
        ("Week 1_b_elm_attempt_2026-01-05-10-00-00_aster.ipynb", "guest", "7002"),
        ("7002-7003 - Ann Oak - Jan 5, 2026 1104 AM - aster.ipynb", "guest", "7001"),
        ("51-9 - Zoë Cotton- Jan 5, 2026 104 PM/aster.ipynb", "guest", "7004"),
        ("7001/aster.ipynb", "guest", "7001"),
        ("Aster_AOAK.ipynb.json", "7001", "7001"),
        ("aster (1).ipynb", "joak", "7003"),
        ("Di Yew_9_assignsubmission_file_/aster.ipynb", "1", "1"),
    ],
)
def test_a_files_name_and_contents_give_its_student_and_assignment(name, signed, student):
    assert match(name, signed)[:4] == ([student], ["aster"], "", "")


@pytest.mark.parametrize(
    ("name", "signed", "candidates"),
    [
        ("Bo Elm_9_assignsubmission_file_/aster.ipynb", "guest", ["7002", "7005"]),
        ("Di Yew_9_assignsubmission_file_/aster.ipynb", "7001", ["7001"]),
        ("7001_aster.ipynb", "7002", ["7001", "7002"]),
        ("aster (1).ipynb", "guest", []),
    ],
)
def test_a_doubtful_student_is_not_guessed(name, signed, candidates):
    found = match(name, signed)
    assert (found.students, bool(found.doubt)) == (candidates, True)


def test_another_notebook_is_not_taken_for_the_assignment():
    assert "named for cotton, but holds the assignment aster" in match("7001/cotton.ipynb").problem
    lesson = match("7001/03_aster.ipynb", holding=FOLDER.parent / "03_aster.ipynb")
    assert lesson.problem == "holds another notebook, and not aster"


@pytest.fixture
def course(tmp_path):
    return new_course(tmp_path / "course", "id,name\nann,Ann Oak\nbo,Bo Elm\n")


def collect(folder, *files):
    """What counts for Ann, the notes on it, whether that is settled, and the files left over."""
    course = Course(folder)
    for download in files:
        unpack(course, download)
    with course.gradebook() as book:
        matcher = Matcher(enrolled(course, book), current_releases(course))
    versions = Versions(course)
    strays = [stray.note for stray in versions.collect(matcher)]
    versions.place_for_nbgrader()
    counting, notes, settled = versions.standing("ann", "tiny")
    data = counting and (folder / counting.copy).read_bytes()
    return data, " ".join(notes), settled, strays


A, B, C = (as_bytes(answered("ann", f"leaves = {n}")) for n in (7, 8, 9))


@pytest.mark.parametrize("place", ["tiny.ipynb", "tiny/tiny.ipynb", "tiny (1).ipynb"])
def test_each_version_is_kept_and_the_last_whole_one_counts(course, place):
    for version in (A, B, A):
        os.utime(hand_in(course, "ann", version, place), (0, 0))
        assert collect(course) == (version, "", True, [])
    hand_in(course, "ann", B[:200], place)
    for _ in range(2):
        counting, notes, settled, _ = collect(course)
        assert (counting, settled) == (A, False)
        assert f"{place} is damaged or cut short" in notes
    assert {p.read_bytes() for p in course.glob("versions/ann/tiny/*")} == {A, B, B[:200]}
    next(course.glob("versions/ann/tiny/4-*")).unlink()
    assert collect(course) == (A, "", True, [])


def test_a_printout_is_passed_over_but_a_zip_is_not(course, tmp_path):
    hand_in(course, "ann", A)
    hand_in(course, "ann", b"%PDF", "tiny.ipynb - Colab.pdf")
    assert collect(course) == (A, "", True, [])
    zipped(course / "submitted" / "ann" / "tiny.zip", {"tiny.ipynb": B})
    assert "tiny.zip is a zip that must be unpacked" in collect(course)[1]


def test_two_files_that_came_together_wait_for_the_lecturer(course, tmp_path):
    files = {f"Ann Oak_1_assignsubmission_file_/{n}.ipynb": v for n, v in (("a", A), ("b", B))}
    download = zipped(tmp_path / "all.zip", files)
    counting, notes, settled, _ = collect(course, download)
    assert (counting, settled, "differ, and came together" in notes) == (None, False, True)
    hand_in(course, "ann", A)
    assert collect(course, download) == (A, "", True, [])


def test_the_latest_attempt_counts_whichever_download_comes_last(course, tmp_path):
    name = "Week 1_ann_attempt_2026-01-0{}-10-00-00{}".format
    late = {name(9, "_tiny.ipynb"): B, name(9, ".txt"): b"Name: Ann", name(5, "_tiny.ipynb"): A}
    assert collect(course, zipped(tmp_path / "late.zip", late)) == (B, "", True, [])
    early = zipped(tmp_path / "early.zip", {name(2, "_tiny.ipynb"): C})
    assert collect(course, early) == (B, "", True, [])
    assert len(list(course.glob("versions/ann/tiny/*"))) == 3


def test_a_new_download_does_not_undo_the_lecturers_correction(course, tmp_path):
    collect(course, zipped(tmp_path / "1.zip", {"ann/tiny.ipynb": A}))
    hand_in(course, "ann", B)
    collect(course)
    assert collect(course, zipped(tmp_path / "2.zip", {"ann/tiny.ipynb": A, "x.txt": b""}))[0] == B
    assert collect(course, zipped(tmp_path / "3.zip", {"ann/tiny.ipynb": C}))[0] == C


def test_what_has_no_place_is_listed_every_time(course, tmp_path):
    inner = zipped(tmp_path / "inner.zip", {"w/tiny.ipynb": A, "w/data.csv": b"1"}).read_bytes()
    files = {
        "Ann Oak_1_assignsubmission_file_/work.zip": inner,
        "Bo Elm_2_assignsubmission_file_/essay.pdf": b"%PDF",
        "Cy Fir_3_assignsubmission_file_/tiny.ipynb": answered("cy"),
        "__MACOSX/._tiny.ipynb": b"\0",
        "index.html": b"<p>",
    }
    first = collect(course, zipped(tmp_path / "all.zip", files))
    assert first[0] == A
    assert first[3] == [
        "Cy Fir_3_assignsubmission_file_/tiny.ipynb names no student on the class list.",
        "Bo Elm_2_assignsubmission_file_/essay.pdf is not a notebook.",
    ]
    assert collect(course) == first
    assert len(list(course.glob("unmatched/*"))) == 2


def test_a_zip_writes_only_inside_the_course(course, tmp_path):
    names = "../../ann/tiny.ipynb", f"{tmp_path}/x.ipynb", "..\\..\\y.ipynb", "z" * 300 + ".ipynb"
    download = zipped(tmp_path / "all.zip", dict.fromkeys(names, A))
    before = set(tmp_path.iterdir())
    assert collect(course, download)[0] == A
    assert set(tmp_path.iterdir()) == before


def test_a_zip_cannot_fill_the_disk(course, tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "LARGEST_FILE", 10_000)
    monkeypatch.setattr(downloads, "LARGEST_DOWNLOAD", 50_000)
    inner = zipped(tmp_path / "inner.zip", {"tiny.ipynb": b" " * 20_000}).read_bytes()
    large = zipped(tmp_path / "a.zip", {"ann/tiny.ipynb": A + b" " * 20_000, "bo/tiny.zip": inner})
    counting, notes, _, _ = collect(course, large)
    assert (counting, "is larger than" in notes) == (None, True)
    assert sum(path.stat().st_size for path in course.glob("versions/*/*/*")) == 0
    many = zipped(tmp_path / "b.zip", {f"{n}.ipynb": b" " * 9_000 for n in range(9)})
    with pytest.raises(lnb.LnbError, match="Nothing was taken"):
        collect(course, many)
    assert list(course.glob("unmatched/*")) == []


def test_a_folder_is_taken_like_a_zip_and_a_broken_download_is_refused(course, tmp_path):
    download = zipped(tmp_path / "all.zip", {"ann_tiny.ipynb": A})
    shutil.unpack_archive(download, tmp_path / "all")
    assert collect(course, tmp_path / "all")[0] == A
    download.write_bytes(download.read_bytes()[:-30])
    for path, problem in ((download, "a whole zip"), (tmp_path, "holds the course itself")):
        with pytest.raises(lnb.LnbError, match=problem):
            collect(course, path)
