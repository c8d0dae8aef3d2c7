"""Which file counts for whom. No notebook is run here."""

import os
import shutil

import pytest

import lnb
from lnb.course.grading import downloads
from tests.course.courses import answered, as_bytes, collected, hand_in, new_course, zipped


@pytest.fixture
def course(tmp_path):
    return new_course(tmp_path / "course", "id,name\nann,Ann Oak\nbo,Bo Elm\n")


def collect(folder, *files):
    """What counts for Ann, the notes on it, whether that is settled, and the files left over."""
    versions, strays = collected(folder, *files)
    counting, notes, settled = versions.standing("ann", "tiny")
    data = counting and (folder / counting.copy).read_bytes()
    return data, " ".join(notes), settled, [stray.note for stray in strays]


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


def test_a_printout_does_not_replace_the_notebook_and_a_zip_is_reported(course, tmp_path):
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
        "Cy Fir_3_assignsubmission_file_/tiny.ipynb is from Cy Fir, who is not on the list.",
        "Bo Elm_2_assignsubmission_file_/essay.pdf is not a notebook.",
        "index.html is not a notebook.",
    ]
    assert collect(course) == first
    assert len(list(course.glob("unmatched/*"))) == 3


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


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("1-9 - Ann Oak - Jan 5, 2026 115 PM", "1-9 - Ann Oak - Jan 5, 2026 230 PM"),
        ("Submitted files/Ann Oak/tiny/Version 9", "Submitted files/Ann Oak/tiny/Version 10"),
        ("Working files/Ann Oak/Week 1", "Submitted files/Ann Oak/Week 1/Version 1"),
    ],
)
def test_of_two_attempts_in_one_download_the_later_counts(course, tmp_path, earlier, later):
    download = zipped(tmp_path / "all.zip", {f"{later}/a.ipynb": B, f"{earlier}/a.ipynb": A})
    assert collect(course, download) == (B, "", True, [])


def test_an_attempt_that_repeats_an_older_one_still_counts_as_the_latest(course, tmp_path):
    name = "Week 1_ann_attempt_2026-01-0{}-10-00-00_tiny.ipynb".format
    for day, notebook in ((1, A), (3, A), (2, B)):
        counting = collect(course, zipped(tmp_path / "all.zip", {name(day): notebook}))[0]
    assert counting == A


UNSIGNED = as_bytes(answered(code="leaves = 1"))


def test_a_namesake_waits_also_after_the_lecturer_has_placed_the_right_file(course, tmp_path):
    own = as_bytes(answered(code="leaves = 2"))
    files = {
        "Ann Oak_1_assignsubmission_file_/tiny.ipynb": own,
        "Ann Oak_2_assignsubmission_file_/tiny.ipynb": UNSIGNED,
    }
    counting, _, _, strays = collect(course, zipped(tmp_path / "all.zip", files))
    assert (counting, len(strays)) == (None, 2)
    (waiting,) = course.glob("unmatched/*Oak_1_*")
    waiting.rename(course / "submitted" / "ann" / waiting.name)
    counting, _, _, strays = collect(course)
    assert (counting, len(strays)) == (own, 1)
    again = zipped(tmp_path / "2.zip", {min(files): (newer := as_bytes(answered()))})
    assert collect(course, again)[0] == newer


def test_anonymous_moodle_is_matched_by_signature_and_a_copy_replaces_nothing(course, tmp_path):
    name = "Participant_{}_assignsubmission_file/{}".format
    files = {name(71, "tiny.ipynb"): A, name(71, "count.txt"): b"8"}
    assert collect(course, zipped(tmp_path / "1.zip", files)) == (A, "", True, [])
    files = {name(72, "tiny.ipynb"): B, name(73, "tiny.ipynb"): UNSIGNED}
    counting, _, _, strays = collect(course, zipped(tmp_path / "2.zip", files))
    assert counting == A
    assert ["another sender" in note for note in strays] == [True, False]
    assert collect(course, zipped(tmp_path / "3.zip", {name(71, "tiny.ipynb"): C}))[0] == C
