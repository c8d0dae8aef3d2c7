"""How a cotton plant is drawn: its treated branch is turned to the right, and marked."""

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle.drawing import Drawing, surfaces
from lnb.models.appearance import FROM_ABOVE, Appearance, drawn_by_turtle
from lnb.models.cotton.canopy import true_to_size
from lnb.models.cotton.tables import LAYOUTS, OTHER_ORGANS, STAGES, branch_name, organs, stage_of

if TYPE_CHECKING:
    from lnb.models.cotton.model import Cotton

HIGHLIGHT, THICKENING = (0.9, 0.36, 0.0), 0.55  # Of the treated branch; cm, to show among leaves.


def appearance(plant: "Cotton") -> Appearance:
    node, word = plant.treated_node, plant.word
    plain = plant.kept(_unmarked, [name for name in plant.parameters if name != "treated_node"])
    turn = 135 * (node + 1) - 74
    # With no physiology a branch cannot answer to a treatment, so none is singled out.
    is_marked = plant.coloring == "natural" and plant.physiology

    def draw(triangles: int) -> Drawing:
        drawing = plain.drawing(triangles)
        mesh = _marked(drawing.mesh, _branch(word, node)) if is_marked else drawing.mesh
        return drawing._replace(mesh=mesh.moved(turn, 0))

    return replace(plain, draw=draw, true_shape=cache(lambda: plain.surfaces().moved(turn, 0)))


def _unmarked(plant: "Cotton") -> Appearance:
    derivation, day, word, view = plant.derivation, plant.time, plant.word, plant.loaded.view
    inputs = plant.picture_inputs
    image, stage_ages = cache(lambda: derivation.image(day, **inputs)), plant.stage_ages
    return replace(
        drawn_by_turtle(word, lambda: (*image(), view)),
        unit="cm",
        seen_from=FROM_ABOVE,
        describe=lambda position: _describe(word, position, stage_ages),
        true_shape=lambda: surfaces(*true_to_size(word, *image()), view),
    )


def _branch(word: Word, node: int) -> Ints:
    stems = organs(word, "I")
    return word.positions("I").compress((stems.origin == node) & (stems.side == 0))


def _marked(mesh: Mesh, owners: Ints) -> Mesh:
    corners = np.unique(mesh.faces[np.isin(mesh.owners, owners)])
    colors, vertices = mesh.colors.copy(), mesh.vertices.copy()
    colors[corners] = HIGHLIGHT
    vertices[corners] += THICKENING * mesh.normals[corners]
    return replace(mesh, colors=colors, vertices=vertices)


def _describe(word: Word, position: int, stage_ages: Floats) -> str:
    module = word[position]
    if module.name not in LAYOUTS:
        return f"{OTHER_ORGANS.get(module.name, 'module').capitalize()}: {module}"
    organ = LAYOUTS[module.name].one(word, position)
    name, unit = {"I": ("internode", "cm"), "L": ("leaf", "cm²")}.get(
        module.name, (STAGES[stage_of(organ["age"], stage_ages)], "g")
    )
    where = f"main-stem node {organ['node']:.0f}"
    if organ["or"]:
        branch = branch_name(int(organ["or"]), int(organ["side"]))
        where = f"position {organ['node']:.0f} of {branch}"
    size = f"{organ['size']:.3g} {unit}"
    return f"{name.capitalize()} at {where}: {size}, {organ['age']:.0f} degree-days old."
