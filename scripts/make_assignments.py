"""Make the students' notebooks from the sources with solutions, by nbgrader's own rules."""

from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.preprocessors import ClearSolutions, ComputeChecksums, LockCells

from lnb.cli.lab import compile_kernels
from scripts.refresh_notebooks import run_for_storing

FOLDER = Path(__file__).parent.parent / "notebooks" / "assignments"
SOURCES = sorted(FOLDER.glob("source/*/*.ipynb"))


def without_solutions(source: Path) -> NotebookNode:
    notebook = nbformat.read(source, as_version=4)
    for step in (LockCells(), ClearSolutions(), ComputeChecksums()):
        notebook, _ = step.preprocess(notebook, {"language": "python"})
    return notebook


def add_stills(notebook: NotebookNode) -> None:
    """Run the cells before the first task, so that the page has its picture without a kernel."""
    cells = notebook.cells
    first_task = next(
        at for at, cell in enumerate(cells) if cell.metadata.get("nbgrader", {}).get("solution")
    )
    notebook.cells = cells[:first_task]
    run_for_storing(notebook, FOLDER)
    notebook.cells += cells[first_task:]


if __name__ == "__main__":
    compile_kernels()
    for path in SOURCES:
        handout = without_solutions(path)
        add_stills(handout)
        nbformat.write(handout, FOLDER / path.name)
