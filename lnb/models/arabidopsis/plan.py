"""The plan of the whole plant: each metamer's growth curves and angle."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats
from lnb.models.arabidopsis.values import V, values_for

AXES, METAMERS = 24, 64
# The curves that all flowers share, in the order of the rules' array.
PARTS = ["internode", "pedicel", "filament", "sepal", "petal", "anther", "carpel"]
FLOWER = "flower"
MOST_LEAVES, MOST_FLOWERS = 22, 40  # On the main axis.
# In one unit of a meristem's time. Its defaults then give m9 and m10 the paper's 27.9 hours.
MERISTEM_HOURS = 88.0
FLOWER_LEAD = 240  # Hours from a flower's initiation to its opening.


class Plan(NamedTuple):
    """Arrays by axis and metamer. Axis 0 is the main one, and axis n is borne by metamer n."""

    Rm: Floats
    Rd: Floats
    flowers: Floats
    born: Floats
    angle: Floats
    leaf: Floats  # A, k and t_m
    internode: Floats
    part: Floats  # with t_m counted from the flower's opening
    OPENING: float


def metamer_name(axis: int, index: int) -> str:
    return f"m{axis}-{index}" if axis else f"m{index}"


def locate(name: str) -> tuple[int, int] | None:
    """The axis and index of "m7-2", of "m9", or of a bare "9"."""
    found = re.fullmatch(
        r"(?:m|leaf|l)?[ _]*([0-9]{1,3})(?:\.0)?(?:-([0-9]{1,3}))?", name.strip().lower()
    )
    if not found or (found[2] and not int(found[1])):
        return None
    return (int(found[1]), int(found[2])) if found[2] else (0, int(found[1]))


def _leaf_curves(widths: Floats, k: float, staged: Floats) -> Floats:
    """Curves that pass the staging width at the given hours."""
    half_size = staged + np.log(np.maximum(widths / V["staging_width"] - 1, 0.1)) / k
    return np.column_stack([widths, np.full(len(widths), k), half_size])


def _angles(divergence: float) -> Floats:
    weights = np.pad(V["decussate_weights"], (1, METAMERS - 9))
    return np.asarray(divergence + weights * (np.resize([90, 180], METAMERS) - divergence))


def _delays(plastochrons: Iterable[tuple[str, float]], usual: Floats) -> Floats:
    """How much later than usual each leaf comes. Those beyond `leaf_number` wait for their turn."""
    longer = np.zeros(len(usual) + 1)
    for name, hours in plastochrons:
        axis, index = locate(name) or (0, 0)
        if axis or not 0 < index < MOST_LEAVES:
            raise ParameterError(
                f"plastochrons: {name!r} is no main-stem leaf. Name m1 to m{MOST_LEAVES - 1}."
            )
        if index < len(longer):
            longer[index] = hours - usual[index - 1]
    return longer.cumsum()


def make_plan(values: Mapping[str, Any]) -> Plan:
    count, flower_plastochron = values["leaf_number"], values["flower_plastochron"]
    rm, rd, flowers = np.zeros((3, AXES))
    leaf, internode = np.zeros((2, AXES, METAMERS, 3))
    leaf[..., 1] = internode[..., 1] = 1

    intervals = np.full(count - 1, 27.9)
    early = V["early_plastochrons"][: count - 3]
    intervals[: len(early)] = early
    staged = V["cotyledon_time"] + np.r_[0, intervals.cumsum()] * values["plastochron"] / 27.9
    staged += _delays(values["plastochrons"], np.diff(staged))
    first, largest = V["rosette_widths"]
    widths = np.r_[
        [V["cotyledon_width"]] * 2,
        first,
        np.linspace(first, largest, count - 5),
        V["cauline_widths"],
    ]
    leaf[0, :count] = _leaf_curves(widths, V["leaf_k"], staged)
    budding = staged[-1] + V["to_first_flower"]
    opening = float(budding + np.log(V["bud_width"] / V["staging_bud"]) / V["bud_k"])
    stems = np.column_stack([V["internode_lengths"], [V["internode_k"]] * 3, V["internode_times"]])
    internode[0, count - 2 : count] = stems[:2] + np.array([0, 0, opening])
    rm[0], flowers[0] = count, values["flowers"]

    own = {parent: rest for parent, *rest in values["laterals"]}
    for axis in sorted({*range(V["first_lateral"], count), *own}):
        if axis >= count:
            raise ParameterError(f"laterals: m{axis} bears no leaf, as leaf_number is {count}.")
        rank = min(count - 1 - axis, 6)
        leaves, rd[axis] = own.get(axis, (V["lateral_leaves"][rank], V["lateral_delays"][rank]))
        if leaves < 0:
            continue
        rm[axis], flowers[axis] = leaves, max(1, values["flowers"] // 2)
        index, bolting = np.arange(leaves), V["lateral_bolting"][rank]
        ahead = rd[axis] - V["lateral_plastochron"] * (leaves - 1 - index)
        width, narrowing = V["lateral_leaf_width"]
        length, shortening = V["lateral_internode_length"]
        leaf[axis, :leaves] = _leaf_curves(
            width * narrowing ** (index + (6 - rank) / 2), V["lateral_leaf_k"], staged[-1] + ahead
        )
        internode[axis, :leaves, 0] = length * shortening ** (index - bolting) * (index >= bolting)
        internode[axis, :leaves, 1] = V["lateral_internode_k"]
        internode[axis, :leaves, 2] = opening + V["internode_times"][1] + ahead

    sizes = values_for(values)
    two_phase = ([V[name][0], V[f"{name}_k"], V[name][1]] for name in PARTS[1:3])
    part = np.array([stems[2], *two_phase, *(sizes[name] for name in PARTS[3:])], float)
    angle = np.full((AXES, METAMERS), values["divergence"])
    angle[0], angle[1:, 0] = _angles(values["divergence"]), 90
    plan = Plan(rm, rd, flowers, np.zeros((AXES, METAMERS)), angle, leaf, internode, part, opening)
    _override(plan, values)
    _time_births(plan, flower_plastochron)
    return plan


def _override(plan: Plan, values: Mapping[str, Any]) -> None:
    def find(parameter: str, name: str, limits: Floats) -> tuple[int, int]:
        at = locate(name)
        if at is None or at[0] >= AXES or at[1] >= limits[at[0]]:
            last = f"m{plan.Rm[0] - 1:.0f}"
            text = (
                f"{parameter}: this plant has no such metamer as {name!r}. Its leaves are on m0 to "
                f"{last} (see leaf_number), and on laterals such as {last}-0."
            )
            if limits[0] > plan.Rm[0]:
                text += f" Its flowers go up to m{limits[0] - 1:.0f} (see flowers)."
            raise ParameterError(text)
        return at

    for name, organ, *curve in values["growth"]:
        if name == FLOWER and organ in PARTS:
            plan.part[PARTS.index(organ)] = np.subtract(curve, [0, 0, plan.OPENING])
        elif name == FLOWER or organ not in ("leaf", "internode"):
            raise ParameterError(
                f"growth: {name} has no {organ} of its own. Flower parts go under '{FLOWER}'."
            )
        else:
            getattr(plan, organ)[find("growth", name, plan.Rm)] = curve
    in_sequence = 0  # An unbroken run from m1 may go on beyond the plant, as a meristem's does.
    for name, degrees in values["angles"]:
        if locate(name) == (0, in_sequence + 1) and in_sequence + 1 < METAMERS:
            in_sequence += 1
            plan.angle[0, in_sequence] = degrees
        else:
            plan.angle[find("angles", name, plan.Rm + plan.flowers)] = degrees


def _time_births(plan: Plan, flower_plastochron: float) -> None:
    """A metamer starts when its first organ is at 0.5%, and no later than all that it bears."""
    born, index = plan.born, np.arange(METAMERS)
    curves = np.stack([plan.leaf, plan.internode])
    starts = np.where(curves[..., 0] > 0, curves[..., 2] - 5.3 / curves[..., 1], 1e9).min(axis=0)
    rank = index - plan.Rm[:, None]
    blooms = plan.OPENING - FLOWER_LEAD + plan.Rd[:, None] + rank * flower_plastochron
    born[:] = np.where(rank < 0, starts, np.where(rank < plan.flowers[:, None], blooms, 1e9))
    for axes in (slice(1, None), slice(1)):
        born[axes] = np.minimum.accumulate(born[axes, ::-1], axis=1)[:, ::-1]
        born[0, 1:AXES] = np.minimum(born[0, 1:AXES], born[1:, 0])
