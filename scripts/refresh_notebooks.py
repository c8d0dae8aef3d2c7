"""Run the notebooks (all, or those named) and store their outputs."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from lnb.cli.lab import compile_kernels

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def run_for_storing(notebook: NotebookNode, folder: Path) -> None:
    """Run the cells, and keep a still in place of each widget."""
    resources = {"metadata": {"path": folder}}
    NotebookClient(
        notebook, record_timing=False, store_widget_state=False, resources=resources
    ).execute()
    notebook.metadata.language_info = {"name": "python"}
    for cell in notebook.cells:
        # A stored view has no model until the cell is run, and would hide the still picture.
        for output in cell.get("outputs", ()):
            if output.get("data", {}).pop(WIDGET_VIEW, None):
                output.metadata["image/png"] = {"alt": "A still of the explorer"}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    run_for_storing(notebook, path.parent)
    nbformat.write(notebook, path)
    print(f"{path.name}: {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    compile_kernels()
    folder = Path(__file__).parent.parent / "notebooks"
    everything = sorted([*folder.glob("*.ipynb"), *folder.glob("figures/*.ipynb")])
    for notebook_path in list(map(Path, sys.argv[1:])) or everything:
        refresh(notebook_path)
