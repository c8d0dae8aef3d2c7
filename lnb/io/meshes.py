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
    size = np.float32(max(np.ptp(mesh.bounds, axis=0).max(), 1e-30))
    return np.asarray(
        mesh.faces[np.abs(np.cross((b - a) / size, (c - a) / size)).max(axis=1, initial=0) > 1e-15]
    )


def mesh_bytes(mesh: Mesh, format: str, unit: str = "") -> bytes:
    faces = _surfaces(mesh)
    if not len(faces):
        raise LnbError("There is nothing to export: at this time the model draws nothing.")
    if format == "stl":
        points, shells = closed(mesh)
        upright = points[:, [0, 2, 1]] * [1, -1, 1]  # A quarter turn about x: slicers have z up.
        return bytes(trimesh.Trimesh(upright, shells, process=False).export(file_type="stl"))
    vertices = mesh.vertices * (METRES.get(unit, 1) if format == "glb" else 1)
    # glTF keeps colours as linear light; the others as they are shown.
    colors = np.clip(mesh.colors, 0, 1) ** (2.2 if format == "glb" else 1)
    rgba = np.rint(255 * np.column_stack([colors, np.ones(len(colors))])).astype(np.uint8)
    normals = np.where(mesh.normals.any(axis=1, keepdims=True), mesh.normals, [0, 1, 0])
    solid = trimesh.Trimesh(
        vertices, faces, vertex_normals=normals, vertex_colors=rgba, process=False
    )
    data = solid.export(
        file_type=format, **({"tree_postprocessor": _show_both_sides} if format == "glb" else {})
    )
    return data.encode() if isinstance(data, str) else bytes(data)


def _show_both_sides(tree: dict[str, list[dict[str, object]]]) -> None:
    """A leaf is one sheet, which a viewer would otherwise hide from below."""
    matte = {"metallicFactor": 0.0, "roughnessFactor": 0.7}
    tree["materials"] = [{"doubleSided": True, "pbrMetallicRoughness": matte}]
    for primitive in tree["meshes"][0]["primitives"]:  # type: ignore[attr-defined]
        primitive["material"] = 0
