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
from lnb.geometry.mesh import Floats, Mesh, round_length
from lnb.models.appearance import Appearance
from lnb.models.base import Model
from lnb.rendering.palette import INK
from lnb.rendering.raster import render

WIDTH = 620
HEIGHT = 430
MARGIN = 14
SMALL_TYPE = 13
LARGE_TYPE = 20
SKY_COLORS = rgb("C9DBED E9F1F8")


def widened(mesh: Mesh, pixel: float) -> Mesh:
    """A copy in which no stem is thinner than one and a half of these pixels."""
    return replace(mesh, vertices=mesh.vertices + 0.75 * pixel * mesh.normals)


def as_image(colors: Floats) -> Image.Image:
    """An image from rows of colours that run from 0 to 1."""
    return Image.fromarray(np.rint(255 * colors).astype(np.uint8))


def length_text(length: float, unit: str) -> str:
    if length == 1:
        unit = unit.removesuffix("s")
    return f"{length:g} {unit}"


def draw_scale_bar(page: Image.Image, per_pixel: float, unit: str) -> None:
    length = round_length(100 * per_pixel)
    bottom = page.height - MARGIN
    pen = ImageDraw.Draw(page)
    pen.line([MARGIN, bottom, MARGIN + length / per_pixel, bottom], INK, width=2)
    font = ImageFont.load_default(SMALL_TYPE)
    pen.text((MARGIN, bottom - 6), length_text(length, unit), INK, font, anchor="ls")


def snapshot(look: Appearance, mesh: Mesh, title: str, footer: str, height: int = HEIGHT) -> bytes:
    """A PNG. It needs no matplotlib, whose import would take longer than the explorer does."""
    sky = along(SKY_COLORS, np.linspace(0, 1, height))
    page = as_image(sky[:, None]).resize((WIDTH, height))

    pixels = round(0.8 * height)
    mesh = widened(mesh, np.ptp(mesh.bounds, axis=0).max() / pixels)
    rendering = render(mesh, *look.viewpoint, pixels, staging=look.staging)
    plant = as_image(rendering.rgba)
    x = (WIDTH - plant.width) // 2
    y = (height - plant.height) // 2 + 6
    page.paste(plant, (x, y), mask=plant)

    pen = ImageDraw.Draw(page)
    small = ImageFont.load_default(SMALL_TYPE)
    large = ImageFont.load_default(LARGE_TYPE)
    pen.text((MARGIN, MARGIN), title, INK, large)
    pen.text((WIDTH - MARGIN, height - MARGIN), footer, INK, small, anchor="rs")
    if len(mesh.faces):
        left, right, _, _ = rendering.extent
        draw_scale_bar(page, (right - left) / plant.width, look.unit)

    packed = BytesIO()
    page.save(packed, "png")
    return packed.getvalue()


def card(model: Model, changed: Mapping[str, Any]) -> dict[str, Any]:
    """A notebook's output for a model: its picture, beside the parameters that were changed."""
    name = type(model).__name__
    bundle: dict[str, Any] = {}
    try:
        look = model.appearance
        png = snapshot(look, look.mesh(), name, " ".join(look.notes))
        encoded = b64encode(png).decode()
        bundle["image/png"] = encoded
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
    bundle["text/html"] = f'<div style="{style}">{picture}<div>{table}</div></div>'
    return bundle
