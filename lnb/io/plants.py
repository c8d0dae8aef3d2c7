"""Any model's topology as an MTG."""

from functools import singledispatch

import pandas as pd

from lnb.errors import LnbError
from lnb.io.arabidopsis_mtg import arabidopsis_to_mtg
from lnb.io.mtg_writing import Entity, mtg_bytes
from lnb.lsystem.machine.topology import tree
from lnb.lsystem.machine.word import Alphabet
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.base import Model
from lnb.models.derived import Derived
from lnb.models.meristem import Meristem
from lnb.models.organs import organ_names, parameter_columns
from lnb.models.phyllotaxis import Phyllotaxis


@singledispatch
def to_mtg(model: Model) -> bytes:
    """An entity for each module, but for those that only steer the turtle."""
    if not isinstance(model, Derived):
        raise LnbError(f"{type(model).__name__} has no word of modules to write as an MTG.")
    word = model.word
    undeclared = organ_names(Alphabet(word.alphabet.kinds), model.loaded.view)
    organs = set(undeclared) | set(dict(word.alphabet.declared))
    plant = tree(word, *(organs - {"{"}))

    symbols = word.symbols[plant.positions].tolist()
    names = [word.alphabet.kinds[symbol][0] for symbol in symbols]
    parameters = word.parameters_at(plant.positions).tolist()
    # The order is not the depth of brackets, since [[ opens two at once.
    starts_side_axis = plant.starts_branch & (plant.parents >= 0)
    orders = plant.accumulate(starts_side_axis).astype(int).tolist()
    starts = plant.starts_branch.tolist()

    declared = {name: parameter_columns(word.alphabet, name) for name, _ in word.alphabet.declared}
    numbered = [f"p{k + 1}" for k in range(word.alphabet.arities.max())]
    entities = []
    for order, starts_axis, name, values in zip(orders, starts, names, parameters, strict=True):
        features = {"module": name}
        features.update(zip(declared.get(name, numbered), values, strict=False))
        entities.append(Entity(order, starts_axis, features))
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
    entities = []
    for place, row in enumerate(rows):
        features = {str(name): value for name, value in row.items()}
        entities.append(Entity(order=0, starts_axis=place == 0, features=features))
    return entities


to_mtg.register(Arabidopsis, arabidopsis_to_mtg)
