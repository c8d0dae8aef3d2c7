"""A plant's units, written as a multiscale tree graph."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lnb.errors import LnbError
from lnb.io.mtg import MOST_CELLS, MOST_VERTICES
from lnb.io.spreadsheets import inert

_HEAD = """\
CODE:\tFORM-A

CLASSES:
SYMBOL\tSCALE\tDECOMPOSITION\tINDEXATION\tDEFINITION
$\t0\tFREE\tFREE\tIMPLICIT
P\t1\tFREE\tFREE\tEXPLICIT
A\t2\tFREE\tFREE\tEXPLICIT
E\t3\tFREE\tFREE\tEXPLICIT

DESCRIPTION:
LEFT\tRIGHT\tRELTYPE\tMAX
A\tA\t+\t?
E\tE\t<\t1
E\tE\t+\t?

FEATURES:
NAME\tTYPE"""


class Entity(NamedTuple):
    """A unit of a plant. Each side axis comes straight after the unit that bears it.

    An axis of order 0 stands on the ground, and each other is of one order more than its bearer.
    """

    order: int
    starts_axis: bool
    features: Mapping[str, Any]
    axis_features: Mapping[str, Any] = {}


class _Line(NamedTuple):
    column: int  # in which its code stands
    code: str
    features: Mapping[str, Any]


def _lines(entities: Sequence[Entity], plant: Mapping[str, Any]) -> list[_Line]:
    # Several axes on the ground each need a line of their own under the plant's.
    on_the_ground = sum(entity.starts_axis and entity.order == 0 for entity in entities)
    indent = 1 if on_the_ground > 1 else 0
    from_the_plant = "/" if indent else "^/"

    lines = [_Line(0, "/P1", plant)]
    axes = 0
    counts = {}  # For each column, the entities so far on its latest axis.
    for entity in entities:
        column = entity.order + indent
        if entity.starts_axis:
            axes += 1
            counts[column] = 0
            edge = "+" if entity.order else from_the_plant
            lines.append(_Line(column, f"{edge}A{axes}", entity.axis_features))
        counts[column] += 1
        edge = "/" if counts[column] == 1 else "<"
        lines.append(_Line(column, f"^{edge}E{counts[column]}", entity.features))
    return lines


def _feature_types(lines: Sequence[_Line]) -> dict[str, str]:
    types = {}
    for line in lines:
        for name, value in line.features.items():
            types[name] = "STRING" if isinstance(value, str) else "REAL"
    return types


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return str(inert(value))
    is_missing = value is None or value != value
    return "" if is_missing else repr(float(value))


def mtg_bytes(entities: Sequence[Entity], plant: Mapping[str, Any]) -> bytes:
    """A plant P, of axes A, of entities E."""
    lines = _lines(entities, plant)
    types = _feature_types(lines)
    depth = max(line.column for line in lines) + 1
    cell_count = len(lines) * (depth + len(types))
    if len(lines) > MOST_VERTICES or cell_count > 5 * MOST_CELLS:
        raise LnbError(
            f"This plant is too large for an MTG file, whose limit is {MOST_VERTICES:,} vertices."
        )

    rows = [_HEAD]
    rows += [f"{name}\t{kind}" for name, kind in types.items()]
    rows.append("\nMTG:")
    rows.append("ENTITY-CODE" + "\t" * depth + "\t".join(types))
    for line in lines:
        before = "\t" * line.column
        after = "\t" * (depth - line.column)
        cells = [_cell(line.features.get(name)) for name in types]
        rows.append(before + line.code + after + "\t".join(cells))
    text = "\n".join(rows) + "\n"
    return text.encode()
