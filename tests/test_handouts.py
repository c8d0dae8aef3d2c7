"""`lnb lab` on a folder that an earlier release filled."""

import json
from hashlib import sha256

import pytest

from lnb.cli import handouts


def notebook(text, outputs=(), kernel="python3", display_name="Python 3", **changes):
    cell = {"cell_type": "code", "metadata": {}, "source": [text], "outputs": list(outputs)}
    kernelspec = {"name": kernel, "display_name": display_name}
    return json.dumps({"cells": [cell | changes], "metadata": {"kernelspec": kernelspec}})


@pytest.fixture
def release(tmp_path, monkeypatch, capsys):
    """Ship a lesson with this text, hand it out, and give what is printed."""
    (tmp_path / "shipped").mkdir()
    monkeypatch.setattr(handouts, "_shipped_notebooks", lambda: tmp_path / "shipped")

    def release(text):
        (tmp_path / "shipped" / "a.ipynb").write_text(notebook(text))
        handouts.copy_notebooks(tmp_path / "mine")
        return capsys.readouterr().out

    return release


def test_a_copy_that_was_only_run_is_renewed(release, tmp_path):
    mine = tmp_path / "mine" / "a.ipynb"
    assert release("one") == ""
    added = {"trusted": True, "editable": True, "tags": [], "slideshow": {"slide_type": ""}}
    run = notebook("one", ["a picture"], display_name="Python 3 (ipykernel)", metadata=added)
    mine.write_text(run)
    assert (release("one"), mine.read_text()) == ("", run)
    assert "Renewed" in release("two")
    assert mine.read_text() == notebook("two")


def test_a_changed_copy_stays_and_the_advice_works(release, tmp_path):
    mine = tmp_path / "mine" / "a.ipynb"
    release("one")
    mine.write_text(notebook("my answers"))
    assert release("one") == ""
    for _ in range(2):
        assert "There is a newer one: rename yours" in release("two")
    assert mine.read_text() == notebook("my answers")
    mine.rename(mine.with_stem("kept"))
    assert (release("two"), mine.read_text()) == ("", notebook("two"))


def test_without_a_record_only_a_known_copy_is_renewed(release, tmp_path, monkeypatch):
    release("one")
    (tmp_path / "mine" / handouts.RECORD).write_text("[damaged")
    assert "Kept your" in release("two")
    monkeypatch.setattr(handouts, "FINGERPRINTS", handouts._fingerprint(notebook("one").encode()))
    assert "Renewed" in release("two")


@pytest.mark.parametrize("recorded_by_0_2_0", [False, True])
@pytest.mark.parametrize(
    "edit",
    [
        {"metadata": {"slideshow": {"slide_type": "slide"}}},
        {"metadata": {"tags": ["week 1"]}},
        {"metadata": {"editable": False}},
        {"metadata": {"jupyter": {"source_hidden": True}}},
        {"cell_type": "raw"},
        {"kernel": "course"},
    ],
    ids=str,
)
def test_an_edit_beside_the_text_is_an_edit_too(release, tmp_path, edit, recorded_by_0_2_0):
    mine = tmp_path / "mine" / "a.ipynb"
    release("one")
    if recorded_by_0_2_0:
        text_alone = sha256(b'["one"]').hexdigest()[:12]
        (mine.parent / handouts.RECORD).write_text(json.dumps({"a.ipynb": text_alone}))
    mine.write_text(edited := notebook("one", **edit))
    assert release("one") == ""
    assert "Kept your" in release("two")
    assert mine.read_text() == edited
