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

# The treated branch is coloured and thickened, so that it shows among the leaves.
HIGHLIGHT = 0.9, 0.36, 0.0
THICKENING = 0.55  # cm


def appearance(plant: "Cotton") -> Appearance:
    node = plant.treated_node
    word = plant.word
    other_parameters = [name for name in plant.parameters if name != "treated_node"]
    plain = plant.kept(_unmarked, other_parameters)
    turn = 135 * (node + 1) - 74  # Each node stands 135° round from the one below.
    # With no physiology a branch cannot answer to a treatment, so none is singled out.
    is_marked = plant.coloring == "natural" and plant.physiology

    def draw(triangles: int) -> Drawing:
        drawing = plain.drawing(triangles)
        mesh = drawing.mesh
        if is_marked:
            mesh = _marked(mesh, _branch(word, node))
        return drawing._replace(mesh=mesh.moved(turn, 0))

    @cache
    def true_shape() -> Mesh:
        return plain.surfaces().moved(turn, 0)

    return replace(plain, draw=draw, true_shape=true_shape)


def _unmarked(plant: "Cotton") -> Appearance:
    # All is read now, because the plant may have changed by the time that it is drawn.
    derivation = plant.derivation
    day = plant.time
    word = plant.word
    view = plant.loaded.view
    inputs = plant.picture_inputs
    stage_ages = plant.stage_ages

    @cache
    def image() -> tuple[Word, Ints]:
        return derivation.image(day, **inputs)

    return replace(
        drawn_by_turtle(word, lambda: (*image(), view)),
        unit="cm",
        seen_from=FROM_ABOVE,
        describe=lambda position: _describe(word, position, stage_ages),
        true_shape=lambda: surfaces(*true_to_size(word, *image()), view),
    )


def _branch(word: Word, node: int) -> Ints:
    """The positions in the word of the internodes on this branch's own axis."""
    stems = organs(word, "I")
    is_on_axis = (stems.origin == node) & (stems.side == 0)
    return word.positions("I").compress(is_on_axis)


def _marked(mesh: Mesh, owners: Ints) -> Mesh:
    corners = np.unique(mesh.faces[np.isin(mesh.owners, owners)])
    colors = mesh.colors.copy()
    colors[corners] = HIGHLIGHT
    vertices = mesh.vertices.copy()
    vertices[corners] += THICKENING * mesh.normals[corners]
    return replace(mesh, colors=colors, vertices=vertices)


def _describe(word: Word, position: int, stage_ages: Floats) -> str:
    module = word[position]
    if module.name not in LAYOUTS:
        return f"{OTHER_ORGANS.get(module.name, 'module').capitalize()}: {module}"

    organ = LAYOUTS[module.name].one(word, position)
    if module.name == "I":
        name = "internode"
        unit = "cm"
    elif module.name == "L":
        name = "leaf"
        unit = "cm²"
    else:
        name = STAGES[stage_of(organ["age"], stage_ages)]
        unit = "g"

    where = f"main-stem node {organ['node']:.0f}"
    if organ["or"]:
        branch = branch_name(int(organ["or"]), int(organ["side"]))
        where = f"position {organ['node']:.0f} of {branch}"
    size = f"{organ['size']:.3g} {unit}"
    return f"{name.capitalize()} at {where}: {size}, {organ['age']:.0f} degree-days old."
