"""A file that cannot be read is named with its reason, and costs no other student their mark."""

from zipfile import ZIP_BZIP2, ZIP_STORED, ZipFile

import pytest

from lnb.course.grading import downloads
from tests.course.courses import answered, as_bytes, graded, new_course, zipped

ANN = as_bytes(answered("ann"))
BO = as_bytes(answered("bo", "leaves = 8  # Mine."))


@pytest.fixture
def course(tmp_path):
    return new_course(tmp_path / "course", "id,name\nann,Ann Oak\nbo,Bo Elm\n")


def with_bos_file(path, method):
    with ZipFile(path, "w") as archive:
        archive.writestr("ann_tiny.ipynb", ANN)
        archive.writestr("bo_tiny.ipynb", BO, method)
    return path


def oddly_packed(tmp_path, monkeypatch):
    return with_bos_file(tmp_path / "all.zip", ZIP_BZIP2)


def damaged_in_the_zip(tmp_path, monkeypatch):
    path = with_bos_file(tmp_path / "all.zip", ZIP_STORED)
    path.write_bytes(path.read_bytes().replace(b"Mine.", b"Nine."))
    return path


def a_damaged_zip_of_his_own(tmp_path, monkeypatch):
    return zipped(tmp_path / "all.zip", {"ann_tiny.ipynb": ANN, "bo_tiny.zip": b"PK\3\4 cut"})


def too_large(tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "LARGEST_FILE", len(ANN))
    return with_bos_file(tmp_path / "all.zip", ZIP_STORED)


@pytest.mark.parametrize(
    ("download", "reason"),
    [
        (oddly_packed, "unusual method"),
        (damaged_in_the_zip, "damaged or encrypted"),
        (a_damaged_zip_of_his_own, "damaged zip"),
        (too_large, "larger than"),
    ],
)
def test_the_note_gives_the_reason(course, tmp_path, monkeypatch, download, reason):
    marks = graded(course, download(tmp_path, monkeypatch), status=1)
    assert float(marks["score"]["ann"]) > 0
    assert marks["score"]["bo"] == ""
    assert reason in marks["note"]["bo"]


def test_an_unsigned_notebook_is_named_only_to_those_who_have_none(course, tmp_path):
    files = {"ann_tiny.ipynb": ANN, "tiny.ipynb": answered("guest")}
    notes = graded(course, zipped(tmp_path / "all.zip", files), status=1)["note"]
    assert "perhaps theirs" in notes["bo"]
    assert "perhaps theirs" not in notes["ann"]
