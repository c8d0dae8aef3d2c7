"""What Windows does differently, as far as it can be imitated on any system."""

import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import lnb
from lnb.io.tables import read_table


def test_a_narrow_code_page_gets_words_in_place_of_signs():
    code = "import lnb; print('λ → 5°'); lnb.LSystem('Axiom: A\\nA → [')"
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    run = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert run.stdout.strip() == "lambda -> 5°".encode("cp1252")
    assert b"\n  A -> [" in run.stderr


@pytest.mark.slow
def test_a_figure_prints_to_a_file_in_the_systems_code_page(tmp_path, monkeypatch):
    monkeypatch.setattr("locale.getpreferredencoding", lambda _: "cp1252")
    figure = lnb.figure("phyllotaxis-fig13")
    with (tmp_path / "a.txt").open("w", encoding="cp1252") as file:
        print(figure, file=file)
    assert "λ" in repr(figure)
    assert "D, lambda, L and T" in (tmp_path / "a.txt").read_text("cp1252")


def test_a_file_that_another_program_holds_is_named_and_kept(tmp_path, monkeypatch):
    def held(*_):
        raise PermissionError(13, "Access is denied")

    (path := tmp_path / "marks.csv").write_text("old")
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(lnb.LnbError, match=r"marks\.csv\. If it is open .* Excel, close it"):
        lnb.export(pd.DataFrame({"a": [1]}), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_csv_with_accents_is_marked_for_excel_and_reads_back(tmp_path):
    lnb.export(table := pd.DataFrame({"name": ["Zoë"], "mm": [2]}), path := tmp_path / "a.csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfname,mm")
    assert pd.read_csv(path).equals(table)
    assert read_table(path, ["name"]).cells["name"].tolist() == ["Zoë"]
