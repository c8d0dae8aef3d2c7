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

STEPS = 2**13 - 1  # Across the largest side of the box. Finer would not show, and costs bytes.


def _differences(numbers: Ints, kind: str) -> bytes:
    """Each row less the one before, column by column, with all the low bytes first.

    Neighbours in a mesh are alike, so this is mostly zeros, which compress well.
    """
    steps = np.diff(numbers.astype(np.int64), axis=0, prepend=0).T.astype(kind).ravel()
    return steps.view(np.uint8).reshape(-1, steps.itemsize).T.tobytes()


def packed_frame(mesh: Mesh, box: Floats, owners: Ints, names: Sequence[str]) -> str:
    """`names` go with `owners`, which are sorted."""
    size = np.ptp(box, axis=0).max() or 1
    labels = [[text, ((place - box[0]) / size).tolist(), code(c)] for text, place, c in mesh.labels]
    head = json.dumps([len(mesh.vertices), len(mesh.faces), list(names), labels]).encode()
    parts = [
        len(head).to_bytes(4, "little"),
        head,
        _differences(np.rint((mesh.vertices - box[0]) / size * STEPS), "<u2"),
        _differences(np.rint(63 * mesh.colors.clip(0, 1)), "u1"),
        _differences(mesh.faces, "<u4"),
        _differences(np.searchsorted(owners, mesh.owners)[:, None], "<u4"),
    ]
    return b64encode(zlib.compress(b"".join(parts), 5)).decode()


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
