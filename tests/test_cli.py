import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest

from lnb.cli import main
from lnb.cli.lab import FIRST_NOTEBOOK, compile_kernels, copy_notebooks
from lnb.figures.phyllotaxis import simulations


@pytest.mark.parametrize(
    ("format", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?x")]
)
def test_figures_writes_pictures_tables_and_the_ledger(tmp_path, format, start):
    ids = ["phyllotaxis-fig7", "phyllotaxis-table2"]
    assert main(["figures", *ids, "--out", str(tmp_path / "new"), "--format", format]) == 0
    assert (tmp_path / "new" / f"{ids[0]}.{format}").read_bytes().startswith(start)
    assert len(pd.read_csv(tmp_path / "new" / f"{ids[1]}.csv")) == 20
    ledger = pd.read_csv(tmp_path / "new" / "ledger.csv")
    assert list(ledger) == ["id", "status", "claim", "paper", "ours", "holds", "kind"]
    assert list(ledger["id"].unique()) == ids
    index = (tmp_path / "new" / "index.html").read_text(encoding="utf-8")
    assert all(
        (tmp_path / "new" / link).exists() for link in re.findall(r'(?:href|src)="([^#"]+)"', index)
    )
    assert index.count("<tr>") == len(ledger) + len(ids)


def test_figures_fails_when_a_claim_changes(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(simulations, "FIG5", [(254, 8, 19), *simulations.FIG5[1:]])
    assert main(["figures", "phyllotaxis-fig5", "--out", str(tmp_path)]) == 1
    assert "'Birth steps' does not hold" in capsys.readouterr().err


def test_bad_input_gets_one_line(tmp_path, capsys):
    (tmp_path / "file").write_text("mine")
    assert main(["figures", "fig99", "--out", str(tmp_path / "out")]) == 2
    assert main(["figures", "--out", str(tmp_path / "file")]) == 2
    assert main(["lab", str(tmp_path / "file")]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 3
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


@pytest.mark.slow
def test_the_warm_up_is_not_misled_by_a_clone_in_the_working_folder(tmp_path, monkeypatch, capfd):
    (tmp_path / "lnb").mkdir()
    (tmp_path / "lnb" / "__init__.py").write_text("print('the clone')")
    monkeypatch.chdir(tmp_path)
    compile_kernels()
    assert capfd.readouterr() == ("", "")


def test_copying_never_overwrites(tmp_path):
    copy_notebooks(tmp_path)
    notebook = tmp_path / FIRST_NOTEBOOK
    assert "lnb.explore" in notebook.read_text(encoding="utf-8")
    notebook.write_text("my answers")
    copy_notebooks(tmp_path)
    assert notebook.read_text() == "my answers"


def test_the_wheel_and_the_checkout_hand_out_the_same_files_and_no_solution(tmp_path):
    copy_notebooks(tmp_path)
    files = [path for path in tmp_path.rglob("*") if path.is_file() and path.name[0] != "."]
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())
    shipped = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert {f"notebooks/{path.relative_to(tmp_path).as_posix()}" for path in files} == set(shipped)
    assert not any(b"BEGIN SOLUTION" in path.read_bytes() for path in files)


def test_run_prints_the_word_or_writes_a_file(tmp_path, capsys):
    (rules := tmp_path / "plant.l").write_text("n = 1\nAxiom: F\nF --> F[+F]")
    assert main(["run", str(rules)]) == main(["run", str(rules), "-n", "2"]) == 0
    assert capsys.readouterr().out.split() == ["F[+F]", "F[+F][+F[+F]]"]
    assert main(["run", str(rules), "--out", str(tmp_path / "plant.png")]) == 0
    assert (tmp_path / "plant.png").read_bytes().startswith(b"\x89PNG")
    rules.write_text("Axiom: F(")
    assert main(["run", str(rules)]) == main(["run", str(tmp_path / "none.l")]) == 2
    assert "Line 1, column" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "folder"),
    [
        ("--port 8890 --no-browser", "lnb-notebooks"),
        ("--no-browser mine --port 8890", "mine"),
        ("--port=8890 mine --no-browser", "mine"),
    ],
)
def test_an_options_value_is_not_the_folder(monkeypatch, words, folder):
    calls = []
    monkeypatch.setattr("lnb.cli.lab.open_lab", lambda *arguments: calls.append(arguments))
    main(["lab", *words.split()])
    assert [(path.name, sorted(options)) for path, options in calls] == [
        (folder, ["--no-browser", "--port=8890"])
    ]


def test_run_prints_letters_that_the_code_page_lacks(tmp_path):
    (rules := tmp_path / "greek.l").write_text("n = 1\nAxiom: α\nα --> Fα", encoding="utf-8")
    printed = subprocess.check_output(
        [sys.executable, "-m", "lnb", "run", rules], env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert printed.decode().strip() == "Fα"


def test_run_gives_its_notes_apart_from_its_result(tmp_path, capsys):
    rules = tmp_path / "weed.l"
    rules.write_text("Axiom: F\nF --> FF\nF --> F+F")
    assert main(["run", str(rules), "-n", "2"]) == 0
    printed = capsys.readouterr()
    assert printed.out == "FFFF\n"
    assert "Line 3 is never used" in printed.err
    assert main(["run", str(rules), "--out", str(tmp_path / "weed.png")]) == 0
    assert (tmp_path / "weed.png").read_bytes().startswith(b"\x89PNG")
