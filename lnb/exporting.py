"""`lnb.export`: anything that lnb makes, to a file of the kind that its suffix names."""

from io import BytesIO
from os import PathLike
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from lnb.errors import LnbError
from lnb.figures.animation import gif_bytes
from lnb.figures.ledger import Exhibit
from lnb.figures.plots import plot
from lnb.io import meshes
from lnb.io.plants import to_mtg
from lnb.io.writing import csv_bytes, write_atomically
from lnb.models.base import Model

PICTURES = ("png", "svg", "pdf")
MESH_TRIANGLES = 2_000_000


def export(thing: Model | Exhibit | Figure | pd.DataFrame, path: str | PathLike[str]) -> None:
    """Write a model, a paper's figure, a plot or a table."""
    target = Path(path)
    write_atomically(target, _contents(thing, target.suffix.lower().removeprefix(".")))


def _contents(thing: object, suffix: str) -> bytes:
    match thing:
        case Model() if suffix in meshes.FORMATS:
            return meshes.mesh_bytes(thing._build_mesh(MESH_TRIANGLES), suffix)
        case Model() if suffix == "gif":
            return gif_bytes(thing)
        case Model() if suffix == "mtg":
            return to_mtg(thing)
        case Model() if suffix == "csv":
            return csv_bytes(thing._table)
        case Model() if suffix in PICTURES:
            return _contents(plot(thing), suffix)
        case Exhibit() if suffix == "csv":
            return csv_bytes(thing.claims if thing.table is None else thing.table)
        case Exhibit() if suffix in PICTURES:
            return _contents(thing.figure, suffix)
        case Figure() if suffix in PICTURES:
            thing.savefig(drawn := BytesIO(), format=suffix, dpi=150)
            return drawn.getvalue()
        case pd.DataFrame() if suffix == "csv":
            return csv_bytes(thing)
    offers = {
        Model: (*meshes.FORMATS, *PICTURES, "gif", "csv", "mtg"),
        Exhibit: (*PICTURES, "csv"),
        Figure: PICTURES,
        pd.DataFrame: ("csv",),
    }
    for kind, suffixes in offers.items():
        if isinstance(thing, kind):
            hint = " For JSON, use lnb.save." * (suffix == "json")
            raise LnbError(
                f"The suffix must be one of .{', .'.join(suffixes)}; got '.{suffix}'.{hint}"
            )
    raise LnbError(f"lnb.export takes a model, a figure or a table; got {type(thing).__name__}.")
