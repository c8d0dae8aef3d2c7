"""Four ways to install the last commit, each into a new environment.

They take minutes and need a package index, so they run only when this file is named.
"""

import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.request import urlopen

import psutil
import pytest

from tests.browser.lab import running_command, running_lab

ROOT = Path(__file__).parent.parent


def run(*command, **options):
    return subprocess.run(command, check=True, **options)


def wait_for_the_compiler():
    while any(
        "lnb.cli.warming" in (p.info["cmdline"] or ()) for p in psutil.process_iter(["cmdline"])
    ):
        time.sleep(0.5)


@pytest.fixture
def python(tmp_path):
    run("git", "clone", "--quiet", ROOT, tmp_path / "clone")
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    return str(tmp_path / "venv" / "bin" / "python")


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_package_runs_from_a_read_only_folder(python, tmp_path, monkeypatch, route):
    source = f"git+{(tmp_path / 'clone').as_uri()}"
    if route == "wheel":
        run(python, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, tmp_path / "clone")
        (source,) = tmp_path.glob("*.whl")
    run(python, "-m", "pip", "install", "-q", "--no-compile", source)
    shutil.rmtree(tmp_path / "clone")
    (package,) = tmp_path.glob("venv/lib/*/site-packages/lnb")
    # Root writes in spite of permissions, so the cache's place is also taken by a file.
    for folder in [path.parent for path in package.rglob("__init__.py")]:
        (folder / "__pycache__").touch()
    run("chmod", "-R", "a-w", package)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    with running_lab(tmp_path, python) as address, urlopen(address) as page:
        assert b"JupyterLab" in page.read()
    wait_for_the_compiler()
    assert len(list(tmp_path.glob("notebooks/assignments/**/*.ipynb"))) == 7
    assert any((tmp_path / "cache").rglob("*.nbi"))
    run(python, "-m", "pip", "install", "-q", "--no-compile", "nbgrader")
    (tmp_path / "class.csv").write_text("id\nann\n")
    run(python, "-m", "lnb", "course", "setup", "class.csv", "course", cwd=tmp_path)
    run(python, "-m", "lnb", "course", "grade", "course", "course/handouts", cwd=tmp_path)
    assert (tmp_path / "course" / "marks.csv").read_text().count(",0.0,20.0,") == 7
    ids = [
        f"{paper}-fig1" for paper in ("phyllotaxis", "aster", "branching", "cotton", "arabidopsis")
    ]
    run(python, "-m", "lnb", "figures", *ids, "--out", "figures", cwd=tmp_path)
    assert len(list(tmp_path.glob("figures/*.png"))) == len(ids)


def test_after_the_readmes_first_command_no_lesson_compiles(tmp_path):
    run("git", "clone", "--quiet", ROOT, clone := tmp_path / "clone")
    line = re.search(r"(?m)^python3 -m venv .*lnb lab$", (clone / "README.md").read_text()).group()
    with running_command(tmp_path, ["bash", "-c", line], cwd=clone):
        wait_for_the_compiler()
        compiled = set(clone.rglob("*.nbc"))
    assert compiled
    assert all(".venv" in path.parts for path in compiled)
    path = {"PATH": f"{clone / '.venv' / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    lessons = sorted(clone.glob("lnb-notebooks/[01]*.ipynb"))
    assert len(lessons) == 11
    run(
        clone / ".venv/bin/jupyter",
        "execute",
        "--inplace",
        *lessons,
        env=os.environ | path,
        cwd=tmp_path,
    )
    assert [lesson.name for lesson in lessons if "lnb is compiling" in lesson.read_text()] == []
    assert set(clone.rglob("*.nbc")) == compiled


def test_the_steps_that_binder_takes(python, tmp_path):
    path = f"{Path(python).parent}{os.pathsep}{os.environ['PATH']}"
    there = {"cwd": tmp_path / "clone", "env": os.environ | {"PATH": path}}
    run(
        python,
        "-m",
        "pip",
        "install",
        "-q",
        "--no-compile",
        "-r",
        "binder/requirements.txt",
        **there,
    )
    run("bash", "binder/postBuild", **there)
    run(python, "-m", "pip", "check", **there)
    drawn = run(
        python, "-c", "import lnb; lnb.explore(lnb.Arabidopsis())", capture_output=True, **there
    )
    assert b"compiling" not in drawn.stderr
    shown = run("jupyter-lab", "--show-config", capture_output=True, text=True, **there).stdout
    assert "websocket_compression_options" in shown
    first = shown.split("/lab/tree/")[1].split("'")[0]
    assert (tmp_path / "clone" / first).is_file()
