"""`lnb.export`: anything that lnb makes, to a file of the kind that its suffix names."""

import warnings
from io import BytesIO
from os import PathLike
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from lnb.errors import LnbError
from lnb.figures.exhibit import Exhibit
from lnb.io import meshes
from lnb.io.plants import to_mtg
from lnb.io.spreadsheets import csv_bytes, xlsx_bytes
from lnb.io.writing import write_atomically
from lnb.models.base import Model
from lnb.models.comparing import Several
from lnb.rendering.animation import gif_bytes
from lnb.rendering.page import page_bytes
from lnb.rendering.plots import plot
from lnb.rendering.style import checked_dpi
from lnb.support.text_files import as_path

PICTURES = {"png": 150, "svg": 300, "pdf": 300}  # With the usual dots per inch.
TABLES = {"csv": csv_bytes, "xlsx": xlsx_bytes}
MESH_TRIANGLES = 2_000_000


def export(
    thing: Model | Several | Exhibit | Figure | pd.DataFrame,
    path: str | PathLike[str],
    **steps: Any,
) -> None:
    """Write something to a file, of the kind that the file's suffix names.

    Parameters
    ----------
    thing : Model, Exhibit, Figure or DataFrame
        A model can be a mesh (glb, obj, ply, stl), a picture (png, svg, pdf), a gif, a web page
        (html), a table (csv, xlsx) or an mtg. A list or a dict of models can be a picture. The
        others can be a picture or a table.
    path : str or path
        The file, which is written whole or not at all.
    **steps
        For a page, one parameter with a list of values. The slider takes those in place of time.
        For a picture, `dpi` sets the dots per inch.

    Examples
    --------
    >>> import lnb
    >>> from pathlib import Path
    >>> lnb.export(lnb.LSystem("Axiom: F(2)"), "stem.csv")
    >>> Path("stem.csv").read_text().split()
    ['module,parameter_1', 'F,2.0']
    """
    target = as_path(path, 'lnb.export(model, "plant.png")')
    suffix = target.suffix.lower().removeprefix(".")
    if isinstance(thing, Model) and suffix == "html":
        write_atomically(target, page_bytes(thing, steps))
        return
    dpi = _resolution(steps.pop("dpi", None), suffix) if suffix in PICTURES else 0
    if steps:
        raise LnbError(f"Only a model's page (.html) can step through {', '.join(steps)}.")
    write_atomically(target, _contents(thing, suffix, dpi))


def _resolution(dpi: object, suffix: str) -> float:
    """As asked, or else as the user has told matplotlib, or else as is usual."""
    if dpi is not None:
        return checked_dpi(dpi)
    chosen = matplotlib.rcParams["savefig.dpi"]
    return PICTURES[suffix] if chosen == "figure" else float(chosen)


def _contents(thing: Any, suffix: str, dpi: float) -> bytes:
    match thing:
        case Model() if suffix in meshes.FORMATS:
            mesh, notes = thing.appearance.whole(MESH_TRIANGLES, lines=False)
            for note in notes:
                warnings.warn(note, stacklevel=3)
            return meshes.mesh_bytes(mesh, suffix, thing.appearance.unit)
        case Model() if suffix == "gif":
            return gif_bytes(thing)
        case Model() if suffix == "mtg":
            return to_mtg(thing)
        case Model() if suffix in TABLES:
            return TABLES[suffix](thing.main_table)
        case Model() if suffix in PICTURES:
            return _contents(plot(thing), suffix, dpi)
        case list() | tuple() | dict() if suffix in PICTURES:
            return _contents(plot(thing), suffix, dpi)
        case Exhibit() if suffix in TABLES:
            first = thing.claims if thing.table is None else thing.table
            return xlsx_bytes(first, thing.data) if suffix == "xlsx" else csv_bytes(first)
        case Exhibit() if suffix in PICTURES:
            return _contents(thing.figure, suffix, dpi)
        case Figure() if suffix in PICTURES:
            drawn = BytesIO()
            thing.savefig(drawn, format=suffix, dpi=dpi)
            return drawn.getvalue()
        case pd.DataFrame() if suffix in TABLES:
            return TABLES[suffix](thing)
    raise LnbError(_why_not(thing, suffix))


def _why_not(thing: object, suffix: str) -> str:
    offers: dict[Any, Any] = {
        list | tuple | dict: PICTURES,
        Model: (*meshes.FORMATS, *PICTURES, "gif", "html", *TABLES, "mtg"),
        Exhibit: (*PICTURES, *TABLES),
        Figure: PICTURES,
        pd.DataFrame: tuple(TABLES),
    }
    for kind, suffixes in offers.items():
        if isinstance(thing, kind):
            hint = " For JSON, use lnb.save." if suffix == "json" else ""
            choices = ", ".join(f".{each}" for each in suffixes)
            return f"The suffix must be one of {choices}; got '.{suffix}'.{hint}"
    return f"lnb.export takes a model, a figure or a table; got {type(thing).__name__}."
