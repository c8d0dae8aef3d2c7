"""A GIF of a plant growing."""

import warnings
from dataclasses import replace
from io import BytesIO

import numpy as np
from PIL import Image

from lnb.geometry.mesh import merge
from lnb.models.appearance import LIVE_TRIANGLES
from lnb.models.base import Model, declarations
from lnb.models.parameters import Integer, Number
from lnb.rendering.growth_frame import enclosing, in_one_room
from lnb.rendering.raster import render
from lnb.rendering.snapshot import draw_scale_bar, widened

FRAMES, PIXELS, SECONDS = 40, 420, 5
NARROWEST, FOOTER = 140, 34  # Pixels, to make room for the scale bar.


def through_time(model: Model) -> list[Model]:
    """Twins from the start up to the model's `time`."""
    time = declarations(type(model))["time"]
    assert isinstance(time, Number)
    times = np.linspace(min(time.slider[0], model.time), model.time, FRAMES)
    digits = 0 if isinstance(time, Integer) or np.ptp(times) > FRAMES else 3
    # The last comes first, so that the others share its history.
    last = model.at(model.time)
    last.appearance.mesh()
    earlier = np.unique(times[:-1].round(digits))
    return [*(last.at(each) for each in earlier[earlier < model.time].tolist()), last]


def gif_bytes(model: Model) -> bytes:
    look, meshes = model.appearance, []
    for stage in through_time(model):
        mesh, notes = stage.appearance.whole(LIVE_TRIANGLES)
        meshes.append(mesh)
        for note in notes:
            warnings.warn(f"At time {stage.time:g}: {note}", stacklevel=2)
    placed = in_one_room(meshes, look.viewpoint)
    # The last plant is not always the largest, as when leaves have fallen.
    room = placed[-1][0]
    for mesh, _ in placed:
        if (enclosing([room.bounds, mesh.bounds]) != room.bounds).any():
            room = merge([room, replace(mesh, labels=())])
    pixel = np.ptp(room.bounds, axis=0).max() / PIXELS

    frames = []
    for mesh, zoom in placed:
        rgba, (left, right, _, _) = render(
            widened(mesh, pixel), *look.viewpoint, PIXELS, room, look.staging
        )
        plant = Image.fromarray(np.rint(255 * rgba).astype(np.uint8))
        page = Image.new("RGB", (max(plant.width, NARROWEST), plant.height + FOOTER), "white")
        page.paste(plant, ((page.width - plant.width) // 2, 0), plant)
        if len(mesh.faces):
            draw_scale_bar(page, (right - left) / plant.width / zoom, look.unit)
        frames.append(page)
    durations = [1000 * SECONDS // max(len(frames), 10)] * (len(frames) - 1) + [1500]
    packed = BytesIO()
    frames[0].save(
        packed, "gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )
    return packed.getvalue()
