"""nbval runs the notebooks. These are the faults that it would let through."""

import re
import tomllib
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest

from lnb.figures.catalogue import ENTRIES
from lnb.figures.runs import Trial

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "notebooks"
NOTEBOOKS = sorted([*FOLDER.glob("*.ipynb"), *FOLDER.glob("figures/*.ipynb")])
HANDED_OUT = [*NOTEBOOKS, *FOLDER.glob("assignments/*.ipynb")]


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
        if re.search(r"(?m)^lnb\.(anatomy|explore|plot|figure|phase_diagram)\(", cell.source):
            assert "image/png" in kinds


@pytest.mark.parametrize("id", ENTRIES)
def test_every_figure_is_in_its_papers_notebook_with_its_settings_spelt_out(id):
    cells = nbformat.read(FOLDER / "figures" / f"{id.partition('-')[0]}.ipynb", 4).cells
    place = next(
        place
        for place, cell in enumerate(cells)
        if re.match(rf'lnb\.figure\(\s*"{id}"', cell.source)
    )
    assert cells[place - 1].cell_type == "markdown"

    def figure(id, **settings):
        return Trial(id, ENTRIES[id].runs, settings), settings

    trial, written = eval(cells[place].source, {"lnb": SimpleNamespace(figure=figure)})
    assert (written, trial.changes) == (trial.settings, {})


def test_the_wheel_has_every_notebook():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    shipped = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert {path.relative_to(ROOT).as_posix() for path in HANDED_OUT} <= set(shipped)


def test_every_link_leads_to_a_notebook():
    links = [
        (path.parent / target).resolve()
        for path in HANDED_OUT
        for target in re.findall(r"\]\(([\w./]+\.ipynb)\)", path.read_text(encoding="utf-8"))
    ]
    assert set(links) == {path.resolve() for path in HANDED_OUT}
