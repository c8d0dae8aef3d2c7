"""A mesh as GLB, OBJ or PLY."""

import numpy as np
import trimesh

from lnb.errors import LnbError
from lnb.geometry.mesh import Mesh

FORMATS = ("glb", "obj", "ply")


def mesh_bytes(mesh: Mesh, format: str) -> bytes:
    if not len(mesh.faces):
        raise LnbError("There is nothing to export: at this time the model draws nothing.")
    # glTF keeps colours as linear light; the others as they are shown.
    colors = np.clip(mesh.colors, 0, 1) ** (2.2 if format == "glb" else 1)
    rgba = np.rint(255 * np.column_stack([colors, np.ones(len(colors))])).astype(np.uint8)
    normals = np.where(mesh.normals.any(axis=1, keepdims=True), mesh.normals, [0, 1, 0])
    solid = trimesh.Trimesh(
        mesh.vertices, mesh.faces, vertex_normals=normals, vertex_colors=rgba, process=False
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
