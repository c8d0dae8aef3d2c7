"""Multiscale tree graphs in AMAPmod's FORM-A, a table with tabs between its cells."""

import re
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lnb.errors import LnbError
from lnb.io.writing import inert
from lnb.text import decode, read_bytes

MOST_VERTICES, MOST_CELLS = 500_000, 20_000_000
COLUMNS = ["label", "scale", "complex", "parent", "edge"]

_SECTION = re.compile(r"\s*(CODE|CLASSES|DESCRIPTION|FEATURES|MTG)\s*:\s*(\S*)", re.I)
_STEP = re.compile(r"(/|<\.<|\+\.\+|<<|\+\+|<|\+)([A-Za-z])([0-9]{0,15})")
_REAL_TYPES = "INT", "REAL", "DOUBLE"


class _Reader:
    def __init__(self, name: str) -> None:
        self.name, self.line = name, 0
        self.scales: dict[str, int] = {}
        self.types: dict[str, str] = {}
        self.columns: dict[int, str] | None = None
        self.vertices: list[dict[str, Any]] = []
        # For each column of the code, the latest vertex at each scale.
        self.latest: dict[int, dict[int, int]] = {}

    def fail(self, problem: str) -> LnbError:
        return LnbError(f"{self.name}, line {self.line}: {problem}")

    def read(self, text: str) -> pd.DataFrame:
        section = ""
        for self.line, line in enumerate(text.split("\n"), start=1):
            cells = [cell.strip().strip('"').strip() for cell in line.split("\t")]
            words = " ".join(cells).split()
            if not words or words[0].startswith("#"):
                continue
            if found := _SECTION.match(line):
                section = found[1].upper()
                if section == "CODE" and found[2].upper() != "FORM-A":
                    raise self.fail(f"only FORM-A is supported; this is {found[2][:20]!r}.")
            elif section == "CLASSES" and words[0].upper() != "SYMBOL":
                if len(words) < 2 or not re.fullmatch("[0-9]{1,2}", words[1]):
                    raise self.fail("a class needs a symbol and a scale.")
                self.scales[words[0]] = int(words[1])
            elif (
                section == "FEATURES"
                and len(words) > 1
                and words[0].upper() + words[1].upper() != "NAMETYPE"
            ):
                self.types[words[0]] = words[1].upper()
            elif section == "MTG" and self.columns is None:
                if cells[0].upper() not in ("ENTITY-CODE", "TOPO"):
                    raise self.fail(
                        "expected ENTITY-CODE, then the features' names, with tabs between."
                    )
                self.columns = {k: cell for k, cell in enumerate(cells) if k and cell}
            elif section == "MTG":
                self._entities(cells)
        if not self.vertices:
            raise LnbError(f"{self.name} is not an MTG file: it has no entities under 'MTG:'.")
        table = pd.DataFrame(
            self.vertices, index=pd.RangeIndex(1, len(self.vertices) + 1, name="vertex")
        )
        return table.astype({"complex": "Int64", "parent": "Int64"})

    def _entities(self, cells: Sequence[str]) -> None:
        assert self.columns is not None
        column = next(k for k, cell in enumerate(cells) if cell)
        code = cells[column].replace(" ", "")
        if code.startswith("*"):
            raise self.fail("repeated measurements of an entity (*) are not supported.")
        source = column if code.startswith("^") else column - 1
        if source >= 0 and source not in self.latest:
            raise self.fail(f"{code[:30]!r} has nothing above it to join.")
        latest, code = dict(self.latest.get(source, {})), code.removeprefix("^")
        if _STEP.sub("", code) or not code:
            raise self.fail(f"{code[:30]!r} is not an entity code such as /P1, ^<E2 or +A1/E1.")
        described: list[int] = []
        for edge, symbol, number in _STEP.findall(code):
            described = [
                self._add(edge[0], label, latest)
                for label in self._labels(edge, symbol, number, latest)
            ]
            described = described if "." in edge else described[-1:]
        self.latest = {k: kept for k, kept in self.latest.items() if k < column} | {column: latest}
        for k, feature in self.columns.items():
            if column < k < len(cells) and cells[k]:
                key = f"{feature}_" if feature in COLUMNS else feature
                for vertex in described:
                    self.vertices[vertex - 1][key] = self._value(feature, cells[k])

    def _labels(
        self, edge: str, symbol: str, number: str, latest: Mapping[int, int]
    ) -> Iterator[str]:
        if not self.scales.get(symbol):
            raise self.fail(f"the class {symbol} is not declared under CLASSES.")
        if len(edge) > 1:
            before = latest.get(self.scales[symbol])
            start = self.vertices[before - 1]["label"][1:] if before else ""
            if not (start and number and int(start) < int(number)):
                raise self.fail(
                    f"the run up to {symbol}{number} needs a lower number to start from."
                )
            yield from (f"{symbol}{between}" for between in range(int(start) + 1, int(number)))
        yield symbol + number

    def _add(self, edge: str, label: str, latest: dict[int, int]) -> int:
        scale, vertices = self.scales[label[0]], self.vertices
        if len(vertices) >= MOST_VERTICES or len(vertices) * len(self.columns or ()) > MOST_CELLS:
            raise self.fail(
                f"this passes the limit of {MOST_VERTICES:,} vertices or {MOST_CELLS:,} values."
            )
        parent = latest.get(scale)
        if edge == "/":
            whole = latest.get(max((coarser for coarser in latest if coarser < scale), default=0))
            # A first component hangs where its complex does.
            edge = vertices[whole - 1]["edge"] if whole and parent else ""
            parent = parent if edge else None
        elif parent is None:
            raise self.fail(f"{label} follows nothing of its own scale.")
        else:
            whole = vertices[parent - 1]["complex"]
        vertices.append(dict(zip(COLUMNS, (label, scale, whole, parent, edge), strict=True)))
        vertex: int | None = len(vertices)
        while vertex:
            latest[vertices[vertex - 1]["scale"]], vertex = vertex, vertices[vertex - 1]["complex"]
        return len(vertices)

    def _value(self, feature: str, text: str) -> float | str:
        if self.types.get(feature) not in _REAL_TYPES:
            return text
        try:
            return np.nan if text.upper() == "NA" else float(text.replace(",", "."))
        except ValueError:
            raise self.fail(f"{feature} is declared a number, and is {text[:30]!r}.") from None


def parse_mtg(data: bytes, name: str) -> pd.DataFrame:
    return _Reader(name).read(decode(data))


def read_mtg(path: str | PathLike[str]) -> pd.DataFrame:
    """A row per vertex: label, scale, complex, parent, edge ("<" or "+") and its features."""
    return parse_mtg(read_bytes(Path(path)), str(path))


class Entity(NamedTuple):
    """A unit of a plant. Each side axis comes straight after the unit that bears it."""

    order: int
    starts_axis: bool
    features: Mapping[str, Any]
    axis_features: Mapping[str, Any] = {}


def mtg_bytes(entities: Sequence[Entity], plant: Mapping[str, Any]) -> bytes:
    """A plant P, of axes A, of entities E."""
    lines: list[tuple[int, str, Mapping[str, Any]]] = [(0, "/P1", plant)]
    axes, counts, rooted = 0, {}, False
    for order, starts_axis, features, axis_features in entities:
        # A branch with nothing below it, or two orders up at once, joins what there is.
        column = min(order, lines[-1][0] + starts_axis) if rooted else 0
        if starts_axis and (column or not rooted):
            axes, counts[column] = axes + 1, 0
            lines.append((column, f"+A{axes}" if rooted else f"^/A{axes}", axis_features))
        counts[column] += 1
        lines.append((column, f"^{'/' if counts[column] == 1 else '<'}E{counts[column]}", features))
        rooted = True
    kinds = {
        name: isinstance(value, str) for *_, features in lines for name, value in features.items()
    }
    depth = max(line[0] for line in lines) + 1
    if len(lines) > MOST_VERTICES or len(lines) * (depth + len(kinds)) > 5 * MOST_CELLS:
        raise LnbError(
            f"This plant is too large for an MTG file, whose limit is {MOST_VERTICES:,} vertices."
        )

    def cell(value: Any) -> str:
        return (
            str(inert(value))
            if isinstance(value, str)
            else ""
            if value is None or value != value
            else repr(float(value))
        )

    head = [
        "CODE:\tFORM-A\n\nCLASSES:\nSYMBOL\tSCALE\tDECOMPOSITION\tINDEXATION\tDEFINITION",
        "$\t0\tFREE\tFREE\tIMPLICIT",
        *(
            f"{symbol}\t{scale}\tFREE\tFREE\tEXPLICIT"
            for scale, symbol in enumerate("PAE", start=1)
        ),
        "\nDESCRIPTION:\nLEFT\tRIGHT\tRELTYPE\tMAX\nA\tA\t+\t?\nE\tE\t<\t1\nE\tE\t+\t?",
        "\nFEATURES:\nNAME\tTYPE",
        *(f"{name}\t{'STRING' if is_text else 'REAL'}" for name, is_text in kinds.items()),
        "\nMTG:\nENTITY-CODE" + "\t" * depth + "\t".join(kinds),
    ]
    body = (
        "\t" * column
        + code
        + "\t" * (depth - column)
        + "\t".join(cell(features.get(name)) for name in kinds)
        for column, code, features in lines
    )
    return "\n".join([*head, *body, ""]).encode()
