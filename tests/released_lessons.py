"""Each notebook of each earlier release, run by today's lnb.

They take minutes and need the repository's history, so they run only when this file is named.
"""

import subprocess
import tarfile
from io import BytesIO
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

RELEASES = {"0.1.0": "b023bda", "0.2.0": "dd725d3", "0.3.0": "8d79442"}


@pytest.mark.parametrize("release", RELEASES)
def test_every_cell_runs(release, tmp_path):
    command = "git", "archive", RELEASES[release], "notebooks"
    packed = subprocess.check_output(command, cwd=Path(__file__).parent.parent)
    with tarfile.open(fileobj=BytesIO(packed)) as archive:
        archive.extractall(tmp_path, filter="data")
    # tests/course/test_released_assignments.py solves the assignments.
    paths = [path for path in tmp_path.rglob("*.ipynb") if "assignments" not in path.parts]
    assert len(paths) >= 8
    for path in paths:
        where = {"metadata": {"path": path.parent}}
        NotebookClient(nbformat.read(path, 4), resources=where).execute()
