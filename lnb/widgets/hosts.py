"""Whether the full explorer can work in the notebook that is running."""

import sys
from functools import cache
from importlib.metadata import version

NEEDED = {"ipywidgets": (8, 1), "bqplot": (0, 13)}
WHERE = "The full explorer, with its charts, is in JupyterLab, which lnb lab opens."


@cache
def _too_old() -> list[str]:
    def installed(name: str) -> tuple[int, ...]:
        major_and_minor = version(name).split(".")[:2]
        return tuple(map(int, major_and_minor))

    return [name for name, least in NEEDED.items() if installed(name) < least]


def why_no_full_explorer() -> str:
    """Say where to find the full explorer, or nothing if it works here."""
    marimo = sys.modules.get("marimo")
    if "google.colab" in sys.modules or (marimo and marimo.running_in_notebook()):
        return WHERE
    if _too_old():
        return f"{WHERE} It needs pip install --upgrade {' '.join(_too_old())}"
    return ""
