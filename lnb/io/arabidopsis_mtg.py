"""An Arabidopsis as an MTG of its growth curves, and back again."""

import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import pandas as pd

from lnb.errors import LnbError
from lnb.io.mtg import parse_mtg
from lnb.io.mtg_writing import Entity, mtg_bytes
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.arabidopsis.plan import FLOWER, PARTS, Plan, locate, metamer_name
from lnb.models.arabidopsis.values import FITTED, has_fitted_sizes

_CURVE = "A", "k", "t_m"
_ORGANS = "leaf", "internode"  # of a metamer
_PLANT = "plastochron", "flower_plastochron", "divergence", "flowers", "time"
_PLANT_SCALE = 1
_METAMER_SCALE = 3
_NO_LATERAL = -1, 0.0  # The leaves and the delay that stand for a bud which stays dormant.


def _curve(organ: str, values: Any) -> dict[str, float]:
    return {f"{organ}_{name}": value for name, value in zip(_CURVE, values, strict=True)}


def arabidopsis_to_mtg(model: Arabidopsis) -> bytes:
    """Every metamer that the plant will ever have, with its growth curves."""
    plan = model.plan
    plant = {name: getattr(model, name) for name in _PLANT}
    plant["fitted_sizes"] = has_fitted_sizes(model.parameters)
    for part, (a, k, t_m) in zip(PARTS, plan.part, strict=True):
        plant |= _curve(f"{FLOWER}_{part}", (a, k, t_m + plan.OPENING))
    plant["leaf_outline"] = " ".join(f"{x!r} {y!r}" for x, y in model.leaf_outline)
    if model.plastochrons:
        pairs = []
        for name, hours in model.plastochrons:
            _, index = locate(name) or (0, 0)
            pairs.append(f"{index} {hours!r}")
        plant["plastochrons"] = " ".join(pairs)
    return mtg_bytes(list(_axis(plan, 0)), plant)


def _axis(plan: Plan, n: int) -> Iterator[Entity]:
    """The metamers of axis n. Axis 0 is the main one, and its metamer i bears axis i."""
    leaves = plan.Rm[n]
    order = 0 if n == 0 else 1
    of_axis = {"Rm": leaves, "Rd": plan.Rd[n]}
    for i in range(int(leaves + plan.flowers[n])):
        features: dict[str, Any] = {"metamer": metamer_name(n, i), "angle": plan.angle[n, i]}
        if i < leaves:
            for organ in _ORGANS:
                features |= _curve(organ, getattr(plan, organ)[n, i])
        yield Entity(order, starts_axis=i == 0, features=features, axis_features=of_axis)
        if n == 0 and 0 < i < leaves:
            yield from _axis(plan, i)


def _read_curves(row: Any, name: str, organs: Iterable[str], prefix: str = "") -> Iterator[Any]:
    """A record of `growth` for each of these organs that has a curve in the row."""
    for organ in organs:
        a, k, t_m = (row.get(f"{prefix}{organ}_{each}") for each in _CURVE)
        if pd.notna(a):
            yield name, organ, a, k, t_m


def _table_of_one_plant(data: bytes, name: str) -> pd.DataFrame:
    try:
        with warnings.catch_warnings(action="error", category=UserWarning):
            table = parse_mtg(data, name)
    except UserWarning as doubt:
        raise LnbError(str(doubt)) from None

    plants = (table["scale"] == _PLANT_SCALE).sum()
    has_metamers = (table["scale"] == _METAMER_SCALE).any()
    if "leaf_A" not in table or plants != 1 or not has_metamers:
        raise LnbError(
            f"{name} is not the parameters of one Arabidopsis. To read "
            "any MTG as a table, use lnb.read_mtg."
        )
    if table.map(lambda value: isinstance(value, list)).any(axis=None):
        raise LnbError(f"{name} measures an organ twice (*), and a model takes one value.")
    return table


def _bearer_on(main: pd.DataFrame, lateral: pd.DataFrame) -> int | None:
    """Which metamer of the main axis bears this one, if any does."""
    bearer = lateral["parent"].iloc[0]
    if pd.isna(bearer) or bearer not in main.index:
        return None
    return list(main.index).index(bearer)


def _read_metamers(table: pd.DataFrame, name: str) -> dict[str, Any]:
    """The parameters that the axes and their metamers give."""
    all_metamers = table[table["scale"] == _METAMER_SCALE]
    axes = list(all_metamers.groupby("complex", sort=False))
    main = axes[0][1] if axes else table[:0]
    leaf_number = main["leaf_A"].count()

    laterals = dict.fromkeys(range(1, leaf_number), _NO_LATERAL)
    growth: list[Any] = []
    angles = []
    for axis, metamers in axes:
        n = 0
        if metamers is not main:
            bearer = _bearer_on(main, metamers)
            if bearer is None or bearer not in laterals:
                raise LnbError(
                    f"{name}: a lateral must stand on a leaf-bearing metamer of the main axis."
                )
            n = bearer
            of_axis: Any = table.loc[axis].dropna()
            leaves = int(metamers["leaf_A"].count())
            laterals[n] = leaves, of_axis.get("Rd", 0.0)
        for i, row in enumerate(metamers.to_dict("records")):
            metamer = metamer_name(n, i)
            growth += _read_curves(row, metamer, _ORGANS)
            if pd.notna(row.get("angle")):
                angles.append((metamer, row["angle"]))
    return {
        "leaf_number": leaf_number,
        "laterals": [(n, leaves, delay) for n, (leaves, delay) in laterals.items()],
        "growth": growth,
        "angles": angles,
    }


def _read_pairs(plant: pd.Series) -> dict[str, Any]:
    """The parameters that are lists of pairs, each of which is written as one text."""
    values: dict[str, Any] = {}
    if "leaf_outline" in plant:
        numbers = [float(word) for word in str(plant["leaf_outline"]).split()]
        values["leaf_outline"] = list(zip(numbers[::2], numbers[1::2], strict=True))
    if "plastochrons" in plant:
        words = str(plant["plastochrons"]).split()
        pairs = zip(words[::2], words[1::2], strict=True)
        values["plastochrons"] = [(f"m{index}", float(hours)) for index, hours in pairs]
    return values


def arabidopsis_from_mtg(data: bytes, name: str) -> Arabidopsis:
    """The topology says which metamer is which. Only what differs from the defaults is kept."""
    table = _table_of_one_plant(data, name)
    plant = table[table["scale"] == _PLANT_SCALE].iloc[0].dropna()
    of_metamers = _read_metamers(table, name)
    flower_growth = list(_read_curves(plant, FLOWER, PARTS, prefix=f"{FLOWER}_"))

    values: dict[str, Any] = {key: plant[key] for key in _PLANT if key in plant}
    values["leaf_number"] = of_metamers["leaf_number"]
    if not plant.get("fitted_sizes"):  # As in every file from 0.1.0 and 0.2.0.
        values["rules"] = Arabidopsis().rules.replace(FITTED, "#define FITTED_SIZES 0")
    try:
        model = Arabidopsis(
            **values,
            **_read_pairs(plant),
            laterals=of_metamers["laterals"],
            growth=flower_growth + of_metamers["growth"],
            angles=of_metamers["angles"],
        )
    except (LnbError, ValueError) as error:
        raise LnbError(f"{name}: {error}") from None
    return _without_defaults(model)


def _default_lateral(plan: Plan, n: int) -> tuple[Any, Any]:
    return (plan.Rm[n], plan.Rd[n]) if plan.flowers[n] else _NO_LATERAL


def _default_curve(plan: Plan, name: str, organ: str) -> tuple[float, ...]:
    if name == FLOWER:
        a, k, t_m = plan.part[PARTS.index(organ)]
        return a, k, t_m + plan.OPENING
    return tuple(getattr(plan, organ)[locate(name)])


def _without_defaults(model: Arabidopsis) -> Arabidopsis:
    """An override that repeats the default would pin it against the explorer's sliders."""
    bare = model.with_changes(laterals=(), growth=(), angles=())
    usual = bare.plan
    bare.laterals = [
        (n, leaves, delay)
        for n, leaves, delay in model.laterals
        if (leaves, delay) != _default_lateral(usual, n)
    ]

    usual = bare.plan  # The laterals have changed it.
    growth = [
        (name, organ, a, k, t_m)
        for name, organ, a, k, t_m in model.growth
        if (a, k, t_m) != _default_curve(usual, name, organ)
    ]
    angles = [(name, angle) for name, angle in model.angles if angle != usual.angle[locate(name)]]
    bare.update(growth=growth, angles=angles)
    return bare
