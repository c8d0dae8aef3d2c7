"""A GIF of a plant growing."""

import warnings
from dataclasses import replace
from io import BytesIO

import numpy as np
from PIL import Image

from lnb.geometry.mesh import Mesh, merge
from lnb.models.appearance import LIVE_TRIANGLES, Appearance
from lnb.models.base import Model, declarations
from lnb.models.parameters import Integer, Number
from lnb.rendering.growth_frame import enclosing, in_one_room
from lnb.rendering.raster import render
from lnb.rendering.snapshot import as_image, draw_scale_bar, widened

FRAMES = 40
PIXELS = 420
SECONDS = 5
LAST_FRAME_MS = 1500
# A frame is this many pixels wide at least, and has a footer this high, for the scale bar.
NARROWEST = 140
FOOTER = 34


def through_time(model: Model) -> list[Model]:
    """Twins from the start up to the model's `time`."""
    time = declarations(type(model))["time"]
    assert isinstance(time, Number)
    times = np.linspace(min(time.slider[0], model.time), model.time, FRAMES)
    digits = 0 if isinstance(time, Integer) or np.ptp(times) > FRAMES else 3

    # The last is grown first, so that the others share its history.
    last = model.at(model.time)
    last.appearance.mesh()
    earlier = np.unique(times[:-1].round(digits))
    earlier = earlier[earlier < model.time]
    stages = [last.at(each) for each in earlier.tolist()]
    return [*stages, last]


def gif_bytes(model: Model) -> bytes:
    look = model.appearance
    meshes = []
    for stage in through_time(model):
        mesh, notes = stage.appearance.whole(LIVE_TRIANGLES)
        meshes.append(mesh)
        for note in notes:
            warnings.warn(f"At time {stage.time:g}: {note}", stacklevel=2)

    placed = in_one_room(meshes, look.viewpoint)
    room = _around_all([mesh for mesh, _ in placed])
    frames = [_frame(look, mesh, zoom, room) for mesh, zoom in placed]

    frame_ms = 1000 * SECONDS // max(len(frames), 10)
    durations = [frame_ms] * len(frames)
    durations[-1] = LAST_FRAME_MS
    packed = BytesIO()
    frames[0].save(
        packed, "gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )
    return packed.getvalue()


def _around_all(meshes: list[Mesh]) -> Mesh:
    """The last mesh, merged with any that reach beyond it, as when leaves have since fallen."""
    room = meshes[-1]
    for mesh in meshes:
        around_both = enclosing([room.bounds, mesh.bounds])
        if (around_both != room.bounds).any():
            room = merge([room, replace(mesh, labels=())])
    return room


def _frame(look: Appearance, mesh: Mesh, zoom: float, room: Mesh) -> Image.Image:
    pixel = np.ptp(room.bounds, axis=0).max() / PIXELS
    rendering = render(widened(mesh, pixel), *look.viewpoint, PIXELS, room, look.staging)
    plant = as_image(rendering.rgba)

    width = max(plant.width, NARROWEST)
    page = Image.new("RGB", (width, plant.height + FOOTER), "white")
    page.paste(plant, ((width - plant.width) // 2, 0), mask=plant)
    if len(mesh.faces):
        left, right, _, _ = rendering.extent
        draw_scale_bar(page, (right - left) / plant.width / zoom, look.unit)
    return page
