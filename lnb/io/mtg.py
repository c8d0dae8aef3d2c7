"""Multiscale tree graphs in AMAPmod's FORM-A, a table with tabs between its cells."""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, takewhile
from os import PathLike
from string import digits
from typing import Any

import numpy as np
import pandas as pd

from lnb.errors import LnbError
from lnb.support.text_files import as_path, decode, read_bytes

MOST_VERTICES = 500_000
MOST_CELLS = 20_000_000
MOST_DOUBTS = 5  # that a warning lists
COLUMNS = ["label", "scale", "complex", "parent", "edge"]

_SECTION = re.compile(r"\s*(CODE|CLASSES|DESCRIPTION|FEATURES|MTG)\s*:\s*(\S*)", re.I)
_STEP = re.compile(r"(/|<\.<|\+\.\+|<<|\+\+|<|\+)([^\W\d]\w{0,60})")
_HEADINGS = "ENTITY-CODE", "TOPO"
_REAL_TYPES = "INT", "REAL", "DOUBLE"


class _Reader:
    def __init__(self, name: str) -> None:
        self.name = name
        self.line = 0
        self.scales: dict[str, int] = {}
        self.types: dict[str, str] = {}
        self.columns: dict[int, str] | None = None
        self.vertices: list[dict[str, Any]] = []
        # For each column of the code, the latest vertex at each scale.
        self.latest: dict[int, dict[int, int]] = {}
        # The same before a ^+ line, to go back to if its branch is described in the next column.
        self.bearers: dict[int, dict[int, int]] = {}
        self.described: list[int] = []  # by the last line of code
        self.observations: dict[int, list[dict[str, Any]]] = {}
        self.doubts: list[str] = []

    def fail(self, problem: str) -> LnbError:
        return LnbError(f"{self.name}, line {self.line}: {problem}")

    def read(self, text: str) -> pd.DataFrame:
        section = ""
        for number, line in enumerate(text.split("\n"), start=1):
            self.line = number
            cells = [cell.strip().strip('"').strip() for cell in line.split("\t")]
            words = " ".join(cells).split()
            if not words or words[0].startswith("#"):
                continue
            found = _SECTION.match(line)
            if found:
                section = found[1].upper()
                if section == "CODE" and found[2].upper() != "FORM-A":
                    raise self.fail(f"only FORM-A is supported; this is {found[2][:20]!r}.")
            elif section == "CLASSES":
                self._declare_class(words)
            elif section == "FEATURES":
                self._declare_feature(words)
            elif section == "MTG" and (self.columns is None or cells[0].upper() in _HEADINGS):
                self._headings(cells)
            elif section == "MTG":
                self._entities(cells)

        if not self.vertices:
            raise LnbError(f"{self.name} is not an MTG file: it has no entities under 'MTG:'.")
        for vertex, observations in self.observations.items():
            self._vertex(vertex).update(_gathered(observations))
        if self.doubts:
            doubts = self.doubts[:MOST_DOUBTS]
            if len(self.doubts) > MOST_DOUBTS:
                doubts.append(f"And {len(self.doubts) - MOST_DOUBTS} more.")
            warnings.warn(f"{self.name}: {' '.join(doubts)}", stacklevel=4)

        index = pd.RangeIndex(1, len(self.vertices) + 1, name="vertex")
        table = pd.DataFrame(self.vertices, index=index)
        return table.astype({"complex": "Int64", "parent": "Int64"})

    def _vertex(self, number: int) -> dict[str, Any]:
        """Vertices are numbered from 1."""
        return self.vertices[number - 1]

    def _declare_class(self, words: Sequence[str]) -> None:
        if words[0].upper() == "SYMBOL":  # It is the section's heading.
            return
        if len(words) < 2 or not re.fullmatch("[0-9]{1,2}", words[1]):
            raise self.fail("a class needs a symbol and a scale.")
        symbol, scale = words[:2]
        self.scales[symbol] = int(scale)

    def _declare_feature(self, words: Sequence[str]) -> None:
        if len(words) < 2:
            return
        name, kind = words[:2]
        is_heading = (name + kind).upper() == "NAMETYPE"
        if not is_heading:
            self.types[name] = kind.upper()

    def _headings(self, cells: Sequence[str]) -> None:
        if cells[0].upper() not in _HEADINGS:
            raise self.fail("expected ENTITY-CODE, then the features' names, with tabs between.")
        names = takewhile(lambda cell: not cell.startswith("#"), cells)
        self.columns = {place: name for place, name in enumerate(names) if place and name}

    def _entities(self, cells: Sequence[str]) -> None:
        assert self.columns is not None
        column = next(place for place, cell in enumerate(cells) if cell)
        code = cells[column].partition("#")[0].replace(" ", "")
        if code.lstrip("^") != "*":
            self._follow(self._mended(code), column)
        elif not self.described:
            raise self.fail("* measures an entity again, and there is none above it.")

        features = {}
        for place, feature in self.columns.items():
            if column < place < len(cells) and cells[place]:
                key = f"{feature}_" if feature in COLUMNS else feature
                features[key] = self._value(feature, cells[place])
        for vertex in self.described:
            self.observations.setdefault(vertex, []).append(features)

    def _mended(self, code: str) -> str:
        """Typed files have slips: a stray key before the code, or no edge. Each is reported."""
        mended = re.sub(r"^[\w^](?=\^[/<+])|^\d(?=[/<+])", "", code)
        if mended.removeprefix("^").rstrip(digits) in self.scales:
            mended = f"^<{mended.removeprefix('^')}"
        if mended != code:
            self.doubts.append(f"On line {self.line}, {code[:30]!r} is read as {mended[:30]!r}.")
        return mended

    def _follow(self, code: str, column: int) -> None:
        """Add the vertices that one line of code names."""
        steps = _STEP.findall(code)
        if _STEP.sub("", code.removeprefix("^")) or not steps:
            raise self.fail(f"{code[:30]!r} is not an entity code such as /P1, ^<E2 or +A1/E1.")
        # In the first column, only a new plant starts afresh.
        continues = code.startswith("^") or (column == 0 and self._goes_on(*steps[0]))
        source = column if continues else column - 1
        if source >= 0 and source not in self.latest:
            raise self.fail(f"{code[:30]!r} has nothing above it to join.")

        before = self.latest.get(source, {})
        latest = dict(before)
        self.described = []
        for edge, label in steps:
            if not self._scale(label):
                continue
            labels = self._run(edge, label, latest)
            added = [self._add(edge[0], each, latest) for each in labels]
            # After an edge such as <.<, the features are those of every vertex in the run.
            self.described = added if "." in edge else added[-1:]

        if code.startswith("/") and source in self.bearers:
            self.latest[source] = self.bearers.pop(source)
        self.latest = _left_of(column, self.latest)
        self.latest[column] = latest
        self.bearers = _left_of(column, self.bearers)
        _, last_label = steps[-1]
        if code.startswith("^+") and self._scale(last_label) < max(before, default=0):
            self.bearers[column] = before

    def _goes_on(self, edge: str, label: str) -> bool:
        coarsest = min((scale for scale in self.scales.values() if scale), default=0)
        return 0 in self.latest and (edge != "/" or self._scale(label) > coarsest)

    def _scale(self, label: str) -> int:
        symbol = label if label in self.scales else re.split(r"\d", label)[0]
        if symbol == "Scene" and symbol not in self.scales:  # Some programs write the root, $, so.
            return 0
        if symbol not in self.scales:
            raise self.fail(f"the class {symbol} is not declared under CLASSES.")
        return self.scales[symbol]

    def _run(self, edge: str, label: str, latest: Mapping[int, int]) -> Iterator[str]:
        """The labels up to this one, if the edge is one such as <<."""
        if len(edge) > 1:
            before = latest.get(self._scale(label))
            start = _index(self._vertex(before)["label"]) if before else None
            end = _index(label)
            if start is None or end is None or start >= end:
                raise self.fail(f"the run up to {label} needs a lower number to start from.")
            symbol = label.rstrip(digits)
            for between in range(start + 1, end):
                yield f"{symbol}{between}"
        yield label

    def _add(self, edge: str, label: str, latest: dict[int, int]) -> int:
        """Add a vertex and give its number. It and its complexes become the `latest`."""
        scale = self._scale(label)
        count = len(self.vertices)
        if count >= MOST_VERTICES or count * len(self.columns or ()) > MOST_CELLS:
            raise self.fail(
                f"this passes the limit of {MOST_VERTICES:,} vertices or {MOST_CELLS:,} values."
            )

        parent = latest.get(scale)
        # Some programs join a first component to its complex by + or <.
        if edge == "/" or max(latest, default=scale) == scale - 1:
            coarser = [other for other in latest if other < scale]
            whole = latest.get(max(coarser, default=0))
            # A first component hangs where its complex does, and a further one nowhere.
            is_first = parent and self._vertex(parent)["complex"] != whole
            edge = self._vertex(whole)["edge"] if whole and is_first else ""
            parent = parent if edge else None
        elif parent is None:
            raise self.fail(f"{label} follows nothing of its own scale.")
        else:
            whole = self._vertex(parent)["complex"]
        self.vertices.append(
            {"label": label, "scale": scale, "complex": whole, "parent": parent, "edge": edge}
        )

        number: int | None = len(self.vertices)
        while number:
            vertex = self._vertex(number)
            latest[vertex["scale"]] = number
            number = vertex["complex"]
        return len(self.vertices)

    def _value(self, feature: str, text: str) -> float | str:
        if feature not in self.types and re.fullmatch(r"-?\d+([.,]\d+)?", text):
            doubt = f"{feature} is not under FEATURES, so its numbers are kept as text."
            if doubt not in self.doubts:
                self.doubts.append(doubt)
        if self.types.get(feature) not in _REAL_TYPES:
            return text
        try:
            return np.nan if text.upper() == "NA" else float(text.replace(",", "."))
        except ValueError:
            problem = f"{feature} is declared a number, and is {text[:30]!r}. It is kept as text."
            self.doubts.append(f"On line {self.line}, {problem}")
            return text


def _left_of(column: int, by_column: dict[int, dict[int, int]]) -> dict[int, dict[int, int]]:
    return {other: vertices for other, vertices in by_column.items() if other < column}


def _index(label: str) -> int | None:
    number = label[len(label.rstrip(digits)) :]
    return int(number) if number else None


def _gathered(observations: list[dict[str, Any]]) -> dict[str, Any]:
    """A feature that was measured again becomes a list, with a place for each observation."""
    first, *later = observations
    gathered = dict(first)
    measured_again = dict.fromkeys(chain.from_iterable(later))
    for name in measured_again:
        gathered[name] = [features.get(name, np.nan) for features in observations]
    return gathered


def parse_mtg(data: bytes, name: str) -> pd.DataFrame:
    return _Reader(name).read(decode(data))


def read_mtg(path: str | PathLike[str]) -> pd.DataFrame:
    """Read a multiscale tree graph, in AMAPmod's format, as a table.

    Parameters
    ----------
    path : str or path
        The file.

    Returns
    -------
    DataFrame
        A row per vertex, numbered from 1: its `label` and `scale`, the `complex` that it is part
        of, its `parent`, the `edge` from that ("<" or "+"), and its features in the file's units. A
        feature that was measured on several dates holds a list.

    Examples
    --------
    >>> import lnb
    >>> lnb.export(lnb.LSystem("Axiom: F[+F]F"), "twig.mtg")
    >>> lnb.read_mtg("twig.mtg").query("scale == 3")["edge"].tolist()
    ['', '+', '<']
    """
    source = as_path(path, 'lnb.read_mtg("tree.mtg")')
    return parse_mtg(read_bytes(source), str(path))
