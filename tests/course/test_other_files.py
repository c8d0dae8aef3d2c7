"""Every file that is handed in is used, or is named in a note."""

import pytest

from lnb.course.grading.extras import place_from
from tests.course.courses import answered, as_bytes, collected, graded, hand_in, new_course, zipped

READS = as_bytes(answered("ann", 'leaves = int(open("count.txt").read())'))
MOODLE = "Ann Oak_1_assignsubmission_file_/"
BLACKBOARD = "Week 1_ann_attempt_2026-01-0{}-10-00-00{}".format


@pytest.fixture
def course(tmp_path):
    return new_course(tmp_path / "course", "id,name,student id\nann,Ann Oak,71\nbo,Bo Elm,72\n")


def beside(course, *downloads):
    """What lies beside Ann's notebook, the notes, whether that is settled, and what is left."""
    for number, files in enumerate(downloads):
        versions, strays = collected(course, zipped(course.parent / f"{number}.zip", files))
    found = versions.beside("ann", "tiny", versions.standing("ann", "tiny").counting)
    files = {name: path.read_bytes() for name, path in found.files.items()}
    return files, " ".join(found.notes), found.settled, [stray.note for stray in strays]


@pytest.mark.parametrize(
    ("notebook", "data"),
    [
        (MOODLE + "tiny.ipynb", MOODLE + "count.txt"),
        ("oakann_71_5_tiny.ipynb", "oakann_71_6_count.txt"),
        (BLACKBOARD(1, "_tiny.ipynb"), BLACKBOARD(1, "_count.txt")),
        (BLACKBOARD(1, "_tiny.ipynb"), BLACKBOARD(2, "_count.txt")),
        ("ann/tiny.ipynb", "ann/count.txt"),
    ],
)
def test_data_lie_beside_their_notebook_and_follow_a_later_download(course, notebook, data):
    bos = {"bo/tiny.ipynb": answered("bo"), "bo/count.txt": b"1"}
    first = {notebook: READS, data: b"7"} | bos
    assert beside(course, first) == ({"count.txt": b"7"}, "", True, [])
    assert beside(course, first | {data: b"8"}) == ({"count.txt": b"8"}, "", True, [])


@pytest.mark.parametrize("folder", ["", "work/"])
def test_data_follow_a_notebook_that_is_known_by_its_signature_only_if_they_come_with_it(
    course, folder
):
    first = {f"{folder}tiny.ipynb": READS, f"{folder}count.txt": b"7"}
    assert beside(course, first) == ({"count.txt": b"7"}, "", True, [])
    files, _, _, strays = beside(course, {f"{folder}count.txt": b"8"})
    assert (files, len(strays)) == ({"count.txt": b"7"}, 1)


def test_canvas_numbers_a_file_that_is_sent_again(course):
    first = {"oakann_71_5_tiny.ipynb": READS, "oakann_71_6_count.txt": b"7"}
    second = {"oakann_71_7_tiny-1.ipynb": READS, "oakann_71_8_count-1.txt": b"8"}
    files, notes, _, _ = beside(course, first, second)
    assert (files["count.txt"], notes) == (b"8", "")


def test_a_later_script_and_an_unused_file_are_named(course):
    first = {BLACKBOARD(1, "_tiny.ipynb"): READS, BLACKBOARD(1, ".txt"): b"Name: Ann Oak (ann)\n"}
    _, notes, settled, _ = beside(course, first | {BLACKBOARD(1, "_essay.pdf"): b"%PDF"})
    assert settled
    assert notes.startswith("Also handed in, and not named in the notebook: versions/ann/files/")
    assert notes.endswith("essay.pdf.")
    _, notes, settled, _ = beside(course, {BLACKBOARD(2, "_tiny.py"): b"leaves = 8"})
    assert (settled, "_tiny.py came after the notebook" in notes) == (False, True)


def test_a_file_that_may_be_anyones_goes_to_no_one(course):
    files = {"a.ipynb": READS, "b.ipynb": answered("bo"), "count.txt": b"8"}
    found, _, _, strays = beside(course, files)
    assert (found, strays) == ({}, ["count.txt lies beside the notebooks of several students."])


@pytest.mark.parametrize(
    ("notebook", "path", "place"),
    [
        ("w.zip/w/a.ipynb", "w.zip/w/data/x.csv", "data/x.csv"),
        ("a.ipynb", "data.zip/x.csv", "x.csv"),
        ("code/a.ipynb", "data/x.csv", "../data/x.csv"),
        ("a/b/c/a.ipynb", "x.csv", "x.csv"),
        ("a.ipynb", "../../../x.csv", "x.csv"),
        ("a.ipynb", "/C:/x.csv", "C_/x.csv"),
    ],
)
def test_a_file_keeps_its_place_but_never_leaves_the_run(notebook, path, place):
    assert place_from(notebook, path) == place


def test_notebooks_run_with_what_came_with_them(course, tmp_path):
    imports = answered("bo", "from helper import leaves")
    inner = zipped(tmp_path / "w.zip", {"w/tiny.ipynb": imports, "w/helper.py": b"leaves = 8"})
    files = {
        MOODLE + "tiny.ipynb": READS,
        MOODLE + "count.txt": b"8",
        "Bo Elm_2_assignsubmission_file_/w.zip": inner.read_bytes(),
    }
    marks = graded(course, zipped(tmp_path / "all.zip", files))
    assert marks[["score", "note"]].to_numpy().tolist() == [["5.0", ""], ["5.0", ""]]
    hand_in(course, "ann", b"7", "count.txt")
    hand_in(course, "bo", b"leaves = 9", "tiny.py")
    marks = graded(course, status=1)
    assert marks["score"].tolist() == ["2.0", "5.0"]
    assert "tiny.py came after the notebook" in marks["note"]["bo"]
    (course / "source" / "tiny" / "count.txt").write_text("8")
    next(course.glob("versions/bo/files/*tiny.py")).unlink()
    marks = graded(course)
    assert marks["score"]["ann"] == "5.0"
    assert "differs from the assignment's" in marks["note"]["ann"]
