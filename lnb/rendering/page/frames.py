"""Meshes as a few compressed bytes, which viewer.js unpacks."""

import json
import zlib
from base64 import b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np

from lnb.geometry.camera import Staging
from lnb.geometry.colors import code
from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.models.appearance import Appearance
from lnb.rendering.page.lights import LIGHTS

# Places are rounded to this many steps across the box. More would not show, and would cost bytes.
STEPS = 2**13 - 1
COLOR_STEPS = 63


def _differences(numbers: Ints, kind: str) -> bytes:
    """Each row less the one before, column by column, with all the low bytes first.

    Neighbours in a mesh are alike, so this is mostly zeros, which compress well.
    """
    differences = np.diff(numbers.astype(np.int64), axis=0, prepend=0)
    by_column = differences.T.astype(kind).ravel()
    bytes_of_each = by_column.view(np.uint8).reshape(-1, by_column.itemsize)
    return bytes_of_each.T.tobytes()


def packed_frame(mesh: Mesh, box: Floats, owners: Ints, names: Sequence[str]) -> str:
    """`names` go with `owners`, which are sorted."""
    size = np.ptp(box, axis=0).max() or 1
    corner = box[0]
    labels = []
    for label in mesh.labels:
        place = (label.place - corner) / size
        labels.append([label.text, place.tolist(), code(label.color)])
    contents = [len(mesh.vertices), len(mesh.faces), list(names), labels]
    head = json.dumps(contents).encode()

    vertices = np.rint((mesh.vertices - corner) / size * STEPS)
    colors = np.rint(COLOR_STEPS * mesh.colors.clip(0, 1))
    name_numbers = np.searchsorted(owners, mesh.owners)
    parts = [
        len(head).to_bytes(4, "little"),
        head,
        _differences(vertices, "<u2"),
        _differences(colors, "u1"),
        _differences(mesh.faces, "<u4"),
        _differences(name_numbers[:, None], "<u4"),
    ]
    compressed = zlib.compress(b"".join(parts), level=5)
    return b64encode(compressed).decode()


def setting_of(look: Appearance, box: Floats) -> dict[str, Any]:
    """How the viewer shows the frames that were packed in this box."""
    staging = look.staging or Staging(look.viewpoint)
    return {
        "steps": STEPS,
        "size": np.ptp(box, axis=0).tolist(),
        "foot": (-box.mean(axis=0)).tolist(),
        "unit": look.unit,
        "viewpoint": list(map(float, look.viewpoint)),
        "twist": staging.twist,
        "ground": bool(look.viewpoint[1] > 0 and not look.staging),
        "background": code(staging.background) if staging.background else "",
        "lights": LIGHTS,
    }
