"""A mesh as GLB, OBJ, PLY or STL."""

import numpy as np
import trimesh

from lnb.errors import LnbError
from lnb.geometry.mesh import Ints, Mesh
from lnb.geometry.shells import closed
from lnb.models.appearance import METRES

FORMATS = ("glb", "obj", "ply", "stl")


def _surfaces(mesh: Mesh) -> Ints:
    """The faces that have an area, unlike some at a sphere's pole or a leaf's tip."""
    a, b, c = (mesh.vertices[corner] for corner in mesh.faces.T)
    extent = np.ptp(mesh.bounds, axis=0).max()
    size = np.float32(max(extent, 1e-30))
    normals = np.cross((b - a) / size, (c - a) / size)
    has_area = np.abs(normals).max(axis=1, initial=0) > 1e-15
    return np.asarray(mesh.faces[has_area])


def _stl_bytes(mesh: Mesh) -> bytes:
    points, shells = closed(mesh)
    upright = points[:, [0, 2, 1]] * [1, -1, 1]  # A quarter turn about x: slicers have z up.
    solid = trimesh.Trimesh(upright, shells, process=False)
    return bytes(solid.export(file_type="stl"))


def _rgba(colors: np.ndarray, gamma: float) -> np.ndarray:
    shades = np.clip(colors, 0, 1) ** gamma
    opaque = np.column_stack([shades, np.ones(len(shades))])
    return np.asarray(np.rint(255 * opaque), dtype=np.uint8)


def mesh_bytes(mesh: Mesh, format: str, unit: str = "") -> bytes:
    faces = _surfaces(mesh)
    if not len(faces):
        raise LnbError("There is nothing to export: at this time the model draws nothing.")
    if format == "stl":
        return _stl_bytes(mesh)

    # glTF is in metres, and keeps colours as linear light. The others keep them as they are shown.
    is_gltf = format == "glb"
    scale = METRES.get(unit, 1) if is_gltf else 1
    gamma = 2.2 if is_gltf else 1
    options = {"tree_postprocessor": _show_both_sides} if is_gltf else {}

    has_normal = mesh.normals.any(axis=1, keepdims=True)
    solid = trimesh.Trimesh(
        mesh.vertices * scale,
        faces,
        vertex_normals=np.where(has_normal, mesh.normals, [0, 1, 0]),
        vertex_colors=_rgba(mesh.colors, gamma),
        process=False,
    )
    data = solid.export(file_type=format, **options)
    return data.encode() if isinstance(data, str) else bytes(data)


def _show_both_sides(tree: dict[str, list[dict[str, object]]]) -> None:
    """A leaf is one sheet, which a viewer would otherwise hide from below."""
    matte = {"metallicFactor": 0.0, "roughnessFactor": 0.7}
    tree["materials"] = [{"doubleSided": True, "pbrMetallicRoughness": matte}]
    for primitive in tree["meshes"][0]["primitives"]:  # type: ignore[attr-defined]
        primitive["material"] = 0
