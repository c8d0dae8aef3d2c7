"""Any model's topology as an MTG, and an Arabidopsis from one."""

import warnings
from collections.abc import Iterable, Iterator
from functools import singledispatch
from typing import Any

import pandas as pd

from lnb.errors import LnbError
from lnb.io.mtg import parse_mtg
from lnb.io.mtg_writing import Entity, mtg_bytes
from lnb.lsystem.machine.topology import tree
from lnb.lsystem.machine.word import Alphabet
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.arabidopsis.plan import FLOWER, PARTS, locate, metamer_name
from lnb.models.arabidopsis.values import FITTED, has_fitted_sizes
from lnb.models.base import Model
from lnb.models.derived import Derived
from lnb.models.meristem import Meristem
from lnb.models.organs import organ_names, parameter_columns
from lnb.models.phyllotaxis import Phyllotaxis

_CURVE = "A", "k", "t_m"
_ORGANS = "leaf", "internode"  # of a metamer
_PLANT = "plastochron", "flower_plastochron", "divergence", "flowers", "time"


@singledispatch
def to_mtg(model: Model) -> bytes:
    """An entity for each module, but for those that only steer the turtle."""
    if not isinstance(model, Derived):
        raise LnbError(f"{type(model).__name__} has no word of modules to write as an MTG.")
    word = model.word
    undeclared = organ_names(Alphabet(word.alphabet.kinds), model.loaded.view)
    plant = tree(word, *{*undeclared, *dict(word.alphabet.declared)} - {"{"})
    parameters = word.parameters_at(plant.positions).tolist()
    names = [word.alphabet.kinds[symbol][0] for symbol in word.symbols[plant.positions].tolist()]
    # Not the depth of brackets, since [[ opens two at once.
    orders = plant.accumulate(plant.starts_branch & (plant.parents >= 0)).astype(int)
    labels = {name: parameter_columns(word.alphabet, name) for name, _ in word.alphabet.declared}
    numbered = [f"p{k + 1}" for k in range(word.alphabet.arities.max())]
    entities = [
        Entity(
            order,
            starts,
            {"module": name} | dict(zip(labels.get(name, numbered), values, strict=False)),
        )
        for order, starts, name, values in zip(
            orders.tolist(), plant.starts_branch.tolist(), names, parameters, strict=True
        )
    ]
    return mtg_bytes(entities, {"time": model.time})


@to_mtg.register
def _(model: Phyllotaxis) -> bytes:
    leaves = _one_axis(model.leaves.sort_values(["row", "column"]))
    return mtg_bytes(leaves, {"time": model.time, "width": model.field.shape[1]})


@to_mtg.register
def _(model: Meristem) -> bytes:
    return mtg_bytes(_one_axis(model.leaves), {"time": model.time})


def _one_axis(leaves: pd.DataFrame) -> list[Entity]:
    rows = leaves.astype(float).to_dict("records")
    return [Entity(0, k == 0, {str(n): v for n, v in row.items()}) for k, row in enumerate(rows)]


def _curve(organ: str, values: Any) -> dict[str, float]:
    return {f"{organ}_{name}": value for name, value in zip(_CURVE, values, strict=True)}


@to_mtg.register
def _(model: Arabidopsis) -> bytes:
    """Every metamer that the plant will ever have, with its growth curves."""
    plan = model.plan

    def axis(n: int) -> Iterator[Entity]:
        for i in range(int(plan.Rm[n] + plan.flowers[n])):
            features: dict[str, Any] = {"metamer": metamer_name(n, i), "angle": plan.angle[n, i]}
            if i < plan.Rm[n]:
                for organ in _ORGANS:
                    features |= _curve(organ, getattr(plan, organ)[n, i])
            yield Entity(int(n > 0), i == 0, features, {"Rm": plan.Rm[n], "Rd": plan.Rd[n]})
            if n == 0 and 0 < i < plan.Rm[0]:
                yield from axis(i)

    plant = {name: getattr(model, name) for name in _PLANT}
    plant["fitted_sizes"] = has_fitted_sizes(model.parameters)
    for part, (a, k, t_m) in zip(PARTS, plan.part, strict=True):
        plant |= _curve(f"{FLOWER}_{part}", (a, k, t_m + plan.OPENING))
    plant["leaf_outline"] = " ".join(repr(value) for point in model.leaf_outline for value in point)
    if model.plastochrons:
        indices = ((locate(name) or (0, 0))[1] for name, _ in model.plastochrons)
        pairs = zip(indices, model.plastochrons, strict=True)
        plant["plastochrons"] = " ".join(f"{index} {hours!r}" for index, (_, hours) in pairs)
    return mtg_bytes(list(axis(0)), plant)


def _read_curves(row: Any, name: str, organs: Iterable[str], prefix: str = "") -> Iterator[Any]:
    """A record of `growth` for each of these organs that has a curve in the row."""
    for organ in organs:
        a, k, t_m = (row.get(f"{prefix}{organ}_{each}") for each in _CURVE)
        if pd.notna(a):
            yield name, organ, a, k, t_m


def arabidopsis_from_mtg(data: bytes, name: str) -> Arabidopsis:
    """The topology says which metamer is which. Only what differs from the defaults is kept."""
    try:
        with warnings.catch_warnings(action="error", category=UserWarning):
            table = parse_mtg(data, name)
    except UserWarning as doubt:
        raise LnbError(str(doubt)) from None
    if "leaf_A" not in table or (table["scale"] == 1).sum() != 1 or not (table["scale"] == 3).any():
        raise LnbError(
            f"{name} is not the parameters of one Arabidopsis. To read "
            "any MTG as a table, use lnb.read_mtg."
        )
    if table.map(lambda value: isinstance(value, list)).any(axis=None):
        raise LnbError(f"{name} measures an organ twice (*), and a model takes one value.")
    plant = table[table["scale"] == 1].iloc[0].dropna()
    axes = list(table[table["scale"] == 3].groupby("complex", sort=False))
    main = axes[0][1] if axes else table[:0]
    values: dict[str, Any] = {key: plant[key] for key in _PLANT if key in plant} | {
        "leaf_number": main["leaf_A"].count()
    }
    if not plant.get("fitted_sizes"):  # As in every file from 0.1.0 and 0.2.0.
        values["rules"] = Arabidopsis().rules.replace(FITTED, "#define FITTED_SIZES 0")
    laterals = dict.fromkeys(range(1, values["leaf_number"]), (-1, 0.0))
    growth = list(_read_curves(plant, FLOWER, PARTS, prefix=f"{FLOWER}_"))
    angles = []
    for whole, metamers in axes:
        bearer = metamers["parent"].iloc[0]
        n = 0
        if metamers is not main:
            n = list(main.index).index(bearer) if pd.notna(bearer) and bearer in main.index else -1
            if n not in laterals:
                raise LnbError(
                    f"{name}: a lateral must stand on a leaf-bearing metamer of the main axis."
                )
            of_axis: Any = table.loc[whole].dropna()
            laterals[n] = int(metamers["leaf_A"].count()), of_axis.get("Rd", 0.0)
        for i, row in enumerate(metamers.to_dict("records")):
            growth += _read_curves(row, metamer_name(n, i), _ORGANS)
            angles += [(metamer_name(n, i), row["angle"])] if pd.notna(row.get("angle")) else []
    try:
        if "leaf_outline" in plant:
            numbers = [float(word) for word in str(plant["leaf_outline"]).split()]
            values["leaf_outline"] = list(zip(numbers[::2], numbers[1::2], strict=True))
        if "plastochrons" in plant:
            words = str(plant["plastochrons"]).split()
            names = (f"m{index}" for index in words[::2])
            values["plastochrons"] = list(zip(names, map(float, words[1::2]), strict=True))
        model = Arabidopsis(
            **values,
            laterals=[(n, *rest) for n, rest in laterals.items()],
            growth=growth,
            angles=angles,
        )
    except (LnbError, ValueError) as error:
        raise LnbError(f"{name}: {error}") from None
    return _without_defaults(model)


def _without_defaults(model: Arabidopsis) -> Arabidopsis:
    """An override that repeats the default would pin it against the explorer's sliders."""
    bare = model.with_changes(laterals=(), growth=(), angles=())
    usual = bare.plan
    bare.laterals = [
        (n, leaves, delay)
        for n, leaves, delay in model.laterals
        if (leaves, delay) != ((usual.Rm[n], usual.Rd[n]) if usual.flowers[n] else (-1, 0))
    ]
    usual = bare.plan

    def default_curve(name: str, organ: str) -> Any:
        return (
            usual.part[PARTS.index(organ)] + [0, 0, usual.OPENING]
            if name == FLOWER
            else getattr(usual, organ)[locate(name)]
        )

    bare.update(
        growth=[
            record for record in model.growth if tuple(default_curve(*record[:2])) != record[2:]
        ],
        angles=[record for record in model.angles if usual.angle[locate(record[0])] != record[1]],
    )
    return bare
