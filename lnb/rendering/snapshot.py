"""A small picture of a plant with its caption, quick enough to go with every explorer."""

import reprlib
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import replace
from html import escape
from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from lnb.errors import LnbError
from lnb.geometry.colors import along, rgb
from lnb.geometry.mesh import Mesh, round_length
from lnb.models.appearance import Appearance
from lnb.models.base import Model
from lnb.rendering.palette import INK
from lnb.rendering.raster import render

WIDTH, HEIGHT, MARGIN = 620, 430, 14
SKY_COLORS = rgb("C9DBED E9F1F8")


def widened(mesh: Mesh, pixel: float) -> Mesh:
    """So that no stem is thinner than one and a half of these pixels."""
    return replace(mesh, vertices=mesh.vertices + 0.75 * pixel * mesh.normals)


def length_text(length: float, unit: str) -> str:
    return f"{length:g} {unit.removesuffix('s') if length == 1 else unit}"


def draw_scale_bar(page: Image.Image, per_pixel: float, unit: str) -> None:
    pen, bottom, length = ImageDraw.Draw(page), page.height - MARGIN, round_length(100 * per_pixel)
    pen.line([MARGIN, bottom, MARGIN + length / per_pixel, bottom], INK, 2)
    pen.text((MARGIN, bottom - 6), length_text(length, unit), INK, ImageFont.load_default(13), "ls")


def snapshot(look: Appearance, mesh: Mesh, title: str, footer: str, height: int = HEIGHT) -> bytes:
    """A PNG. It needs no matplotlib, whose import would take longer than the explorer does."""
    sky = np.rint(255 * along(SKY_COLORS, np.linspace(0, 1, height))).astype(np.uint8)
    page, pixels = Image.fromarray(sky[:, None]).resize((WIDTH, height)), round(0.8 * height)
    mesh = widened(mesh, np.ptp(mesh.bounds, axis=0).max() / pixels)
    rgba, (left, right, _, _) = render(mesh, *look.viewpoint, pixels, staging=look.staging)
    plant = Image.fromarray(np.rint(255 * rgba).astype(np.uint8))
    page.paste(plant, ((WIDTH - plant.width) // 2, (height - plant.height) // 2 + 6), plant)

    pen, small, large = ImageDraw.Draw(page), *map(ImageFont.load_default, (13, 20))
    pen.text((MARGIN, MARGIN), title, INK, large)
    pen.text((WIDTH - MARGIN, height - MARGIN), footer, INK, small, "rs")
    if len(mesh.faces):
        draw_scale_bar(page, (right - left) / plant.width, look.unit)
    page.save(packed := BytesIO(), "png")
    return packed.getvalue()


def card(model: Model, changed: Mapping[str, Any]) -> dict[str, Any]:
    """A notebook's output for a model: its picture, beside the parameters that were changed."""
    name, bundle = type(model).__name__, dict[str, Any]()
    try:
        look = model.appearance
        png = snapshot(look, look.mesh(), name, " ".join(look.notes))
        bundle["image/png"] = encoded = b64encode(png).decode()
        source = f"data:image/png;base64,{encoded}"
        picture = f'<img alt="{escape(name)} in 3D" width="{WIDTH * 3 // 4}" src="{source}">'
    except LnbError as error:
        picture = f"<pre>{escape(str(error))}</pre>"
    rows = "".join(
        f"<tr><th>{escape(key)}</th><td>{escape(reprlib.repr(value))}</td></tr>"
        for key, value in changed.items()
    )
    table = f"<table>{rows}</table>" if rows else "<p>Every parameter has its default.</p>"
    style = "display:flex; flex-wrap:wrap; gap:1em; align-items:flex-start"
    return bundle | {"text/html": f'<div style="{style}">{picture}<div>{table}</div></div>'}
