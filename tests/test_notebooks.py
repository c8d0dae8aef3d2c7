"""nbval runs the notebooks. These are the faults that it would let through."""

import re
from pathlib import Path

import nbformat
import pytest

from lnb.figures.catalogue import ENTRIES

NOTEBOOKS = sorted((Path(__file__).parent.parent / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_a_notebook_is_stored_run_small_and_with_pictures(path):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert path.stat().st_size < 1_500_000
    assert "widgets" not in notebook.metadata
    for cell in code:
        kinds = {kind for output in cell.outputs for kind in output.get("data", {})}
        assert not any("widget" in kind for kind in kinds)
        if re.search(r"(?m)^lnb\.(explore|plot|figure|phase_diagram)\(", cell.source):
            assert "image/png" in kinds


def test_every_figure_is_in_a_lesson():
    text = "".join(path.read_text(encoding="utf-8") for path in NOTEBOOKS)
    assert [id for id in ENTRIES if f'lnb.figure(\\"{id}\\")' not in text] == []
