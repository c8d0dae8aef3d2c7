"""The plan of the whole plant: each metamer's growth curves and angle."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats
from lnb.models.arabidopsis.values import V, values_for

# The sizes of the rules' arrays.
AXES = 24
METAMERS = 64
# The curves that all flowers share, in the order of the rules' array.
PARTS = ["internode", "pedicel", "filament", "sepal", "petal", "anther", "carpel"]
FLOWER = "flower"

# On the main axis.
MOST_LEAVES = 22
MOST_FLOWERS = 40

PAPER_PLASTOCHRON = 27.9  # Hours between the last leaves.
# In one unit of a meristem's time. Its defaults then give m9 and m10 the paper's plastochron.
MERISTEM_HOURS = 88.0
FLOWER_LEAD = 240  # Hours from a flower's initiation to its opening.
NEVER = 1e9  # The hour of birth of a metamer that the plant does not have.
LOWEST_RANK = 6  # Laterals are ranked from 0 at the top. Any that are lower grow like this one.

_METAMER = re.compile(
    r"(?:m|leaf|l)?[ _]*(?P<main>[0-9]{1,3})(?:\.0)?(?:-(?P<lateral>[0-9]{1,3}))?"
)


class Plan(NamedTuple):
    """Arrays by axis and metamer. Axis 0 is the main one, and axis n is borne by metamer n.

    The rules read them by these names. A growth curve is a row of A, k and t_m.
    """

    Rm: Floats  # The number of leaves on each axis.
    Rd: Floats  # The delay of each axis, in hours.
    flowers: Floats  # The number of flowers on each axis.
    born: Floats  # The hour at which each metamer appears.
    angle: Floats  # Its divergence from the metamer before.
    leaf: Floats  # The curve of its leaf's width.
    internode: Floats  # The curve of its internode's length.
    part: Floats  # The curve of each of PARTS, with t_m counted from the flower's opening.
    OPENING: float  # The hour at which the first flower opens.


def metamer_name(axis: int, index: int) -> str:
    return f"m{axis}-{index}" if axis else f"m{index}"


def locate(name: str) -> tuple[int, int] | None:
    """The axis and index of "m7-2", of "m9", or of a bare "9"."""
    found = _METAMER.fullmatch(name.strip().lower())
    if not found:
        return None
    on_main_axis = int(found["main"])
    if not found["lateral"]:
        return 0, on_main_axis
    if on_main_axis == 0:  # m0 bears no lateral.
        return None
    return on_main_axis, int(found["lateral"])


def make_plan(values: Mapping[str, Any]) -> Plan:
    """The plan for these parameters: the built-in numbers first, and then the user's own."""
    staged = _staging_times(values)
    last_leaf = staged[-1]
    plan = Plan(
        Rm=np.zeros(AXES),
        Rd=np.zeros(AXES),
        flowers=np.zeros(AXES),
        born=np.zeros((AXES, METAMERS)),
        angle=_angles(values["divergence"]),
        leaf=_flat_curves(),
        internode=_flat_curves(),
        part=_flower_curves(values),
        OPENING=_first_opening(last_leaf),
    )
    _add_main_axis(plan, values, staged)
    _add_laterals(plan, values, last_leaf)
    _use_own_curves(plan, values["growth"])
    _use_own_angles(plan, values["angles"])
    _time_births(plan, values["flower_plastochron"])
    return plan


# Times and angles.


def _staging_times(values: Mapping[str, Any]) -> Floats:
    """The hour at which each leaf of the main axis reaches the staging width."""
    count = values["leaf_number"]
    intervals = np.full(count - 1, PAPER_PLASTOCHRON)
    early = V["early_plastochrons"][: count - 3]
    intervals[: len(early)] = early

    elapsed = np.r_[0, intervals.cumsum()] * values["plastochron"] / PAPER_PLASTOCHRON
    staged: Floats = V["cotyledon_time"] + elapsed
    return staged + _delays(values["plastochrons"], usual=np.diff(staged))


def _delays(plastochrons: Iterable[tuple[str, float]], usual: Floats) -> Floats:
    """How much later than usual each leaf comes. Any beyond `leaf_number` are passed over."""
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


def _first_opening(last_leaf: float) -> float:
    """The first flower opens when its bud has grown from the staging width to its full one."""
    budding = last_leaf + V["to_first_flower"]
    swelling = np.log(V["bud_width"] / V["staging_bud"]) / V["bud_k"]
    return float(budding + swelling)


def _angles(divergence: float) -> Floats:
    """The main axis starts nearly decussate, at 180° and 90° by turns, and then settles."""
    early = V["decussate_weights"]
    weights = np.zeros(METAMERS)
    weights[1 : len(early) + 1] = early
    decussate = np.resize([90, 180], METAMERS)

    angles = np.full((AXES, METAMERS), divergence)
    angles[0] = divergence + weights * (decussate - divergence)
    angles[1:, 0] = 90  # The first metamer of each lateral.
    return angles


# Growth curves.


def _flat_curves() -> Floats:
    """A curve for each metamer, which stays at 0. Its k is 1, so that it can be divided by."""
    return np.full((AXES, METAMERS, 3), [0.0, 1.0, 0.0])


def _leaf_curves(widths: Floats, k: float, staged: Floats) -> Floats:
    """Curves that pass the staging width at the given hours."""
    yet_to_grow = np.maximum(widths / V["staging_width"] - 1, 0.1)
    half_size = staged + np.log(yet_to_grow) / k
    return np.column_stack([widths, np.full(len(widths), k), half_size])


def _internode_curves() -> Floats:
    """Those of the two cauline metamers, and then of any flower's. t_m counts from an opening."""
    rates = np.full(3, V["internode_k"])
    return np.column_stack([V["internode_lengths"], rates, V["internode_times"]])


def _flower_curves(values: Mapping[str, Any]) -> Floats:
    sizes = values_for(values)
    curves = {"internode": _internode_curves()[2]}
    for part in ("pedicel", "filament"):
        length, half_size = V[part]
        curves[part] = length, V[f"{part}_k"], half_size
    for part in ("sepal", "petal", "anther", "carpel"):
        curves[part] = sizes[part]
    return np.array([curves[part] for part in PARTS], float)


def _add_main_axis(plan: Plan, values: Mapping[str, Any], staged: Floats) -> None:
    count = values["leaf_number"]
    plan.Rm[0] = count
    plan.flowers[0] = values["flowers"]

    first, largest = V["rosette_widths"]
    cotyledons = [V["cotyledon_width"]] * 2
    widening = np.linspace(first, largest, count - 5)  # From m3 to the last rosette leaf.
    widths = np.r_[cotyledons, first, widening, V["cauline_widths"]]
    plan.leaf[0, :count] = _leaf_curves(widths, V["leaf_k"], staged)

    # Below the flowers, only the two cauline metamers lengthen.
    cauline = _internode_curves()[:2]
    cauline[:, 2] += plan.OPENING
    plan.internode[0, count - 2 : count] = cauline


def _add_laterals(plan: Plan, values: Mapping[str, Any], last_leaf: float) -> None:
    count = values["leaf_number"]
    own = {parent: (leaves, delay) for parent, leaves, delay in values["laterals"]}
    usual = range(V["first_lateral"], count)
    for axis in sorted({*usual, *own}):
        if axis >= count:
            raise ParameterError(f"laterals: m{axis} bears no leaf, as leaf_number is {count}.")
        rank = min(count - 1 - axis, LOWEST_RANK)
        built_in = V["lateral_leaves"][rank], V["lateral_delays"][rank]
        leaves, delay = own.get(axis, built_in)
        plan.Rd[axis] = delay
        if leaves >= 0:  # Otherwise the bud stays dormant.
            plan.Rm[axis] = leaves
            plan.flowers[axis] = max(1, values["flowers"] // 2)
            _add_lateral_curves(plan, axis, rank, last_leaf)


def _add_lateral_curves(plan: Plan, axis: int, rank: int, last_leaf: float) -> None:
    leaves = int(plan.Rm[axis])
    index = np.arange(leaves)
    # Each metamer follows the main axis's last leafy one by these hours.
    lags = plan.Rd[axis] - V["lateral_plastochron"] * (leaves - 1 - index)

    # Leaves narrow along a lateral, and from each lateral to the one above it.
    width, narrowing = V["lateral_leaf_width"]
    widths = width * narrowing ** (index + (LOWEST_RANK - rank) / 2)
    plan.leaf[axis, :leaves] = _leaf_curves(widths, V["lateral_leaf_k"], last_leaf + lags)

    length, shortening = V["lateral_internode_length"]
    bolting = V["lateral_bolting"][rank]
    lengths = np.where(index >= bolting, length * shortening ** (index - bolting), 0)
    rates = np.full(leaves, V["lateral_internode_k"])
    half_size = plan.OPENING + V["internode_times"][1] + lags
    plan.internode[axis, :leaves] = np.column_stack([lengths, rates, half_size])


# The user's own measurements.


def _use_own_curves(plan: Plan, growth: Iterable[tuple[str, str, float, float, float]]) -> None:
    for name, organ, final, k, t_m in growth:
        if name == FLOWER and organ in PARTS:
            plan.part[PARTS.index(organ)] = final, k, t_m - plan.OPENING
        elif name == FLOWER or organ not in ("leaf", "internode"):
            raise ParameterError(
                f"growth: {name} has no {organ} of its own. Flower parts go under '{FLOWER}'."
            )
        else:
            curves = plan.leaf if organ == "leaf" else plan.internode
            place = _find(plan, "growth", name, counts=plan.Rm)
            curves[place] = final, k, t_m


def _use_own_angles(plan: Plan, angles: Iterable[tuple[str, float]]) -> None:
    following = 1  # An unbroken run from m1 may go on beyond the plant, as a meristem's does.
    for name, degrees in angles:
        if locate(name) == (0, following) and following < METAMERS:
            plan.angle[0, following] = degrees
            following += 1
        else:
            place = _find(plan, "angles", name, counts=plan.Rm + plan.flowers)
            plan.angle[place] = degrees


def _find(plan: Plan, parameter: str, name: str, counts: Floats) -> tuple[int, int]:
    """Locate a metamer, which must be among the first `counts` of its axis."""
    place = locate(name)
    if place is not None:
        axis, index = place
        if axis < AXES and index < counts[axis]:
            return place

    last = f"m{plan.Rm[0] - 1:.0f}"
    text = (
        f"{parameter}: this plant has no such metamer as {name!r}. Its leaves are on m0 to "
        f"{last} (see leaf_number), and on laterals such as {last}-0."
    )
    if counts[0] > plan.Rm[0]:
        text += f" Its flowers go up to m{counts[0] - 1:.0f} (see flowers)."
    raise ParameterError(text)


# When each metamer appears.


def _time_births(plan: Plan, flower_plastochron: float) -> None:
    """A metamer appears when its first organ starts, and no later than anything that it bears."""
    flower_number = np.arange(METAMERS) - plan.Rm[:, None]  # Negative for a leafy metamer.
    is_leafy = flower_number < 0
    exists = flower_number < plan.flowers[:, None]

    leafy_starts = np.minimum(_starts(plan.leaf), _starts(plan.internode))
    first_flowers = plan.OPENING - FLOWER_LEAD + plan.Rd[:, None]
    flower_starts = first_flowers + flower_number * flower_plastochron
    born = plan.born
    born[:] = np.select([is_leafy, exists], [leafy_starts, flower_starts], default=NEVER)

    # The laterals come first, since the main axis bears them.
    born[1:] = _no_later_than_those_above(born[1:])
    bearers = born[0, 1:AXES]
    born[0, 1:AXES] = np.minimum(bearers, born[1:, 0])
    born[0] = _no_later_than_those_above(born[0])


def _starts(curves: Floats) -> Floats:
    """The hour at which each curve is at 0.5% of its final size, which is 5.3 / k before t_m."""
    final, k, t_m = np.moveaxis(curves, -1, 0)
    return np.where(final > 0, t_m - 5.3 / k, NEVER)


def _no_later_than_those_above(hours: Floats) -> Floats:
    from_the_top = hours[..., ::-1]
    earliest: Floats = np.minimum.accumulate(from_the_top, axis=-1)
    return earliest[..., ::-1]
