"""Figures and tables with their claims: the paper's value, ours, and whether they agree."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import isnan
from typing import Final, Literal, NamedTuple

import pandas as pd

from lnb.figures.runs import NO_RUNS, Runs, Trial
from lnb.rendering.style import ROOM_FOR_TYPE, Picture

Status = Literal["exact", "agrees", "calibrated", "reconstructed", "schematic"]
MOST_LISTED = 30
COLUMNS = ["id", "status", "claim", "paper", "ours", "holds", "kind"]

# What a claim is evidence of. Only a prediction tests the model.
Kind = Literal["prediction", "fit", "input recovered", "check"]
PREDICTION: Final = "prediction"  # The paper's value was not an input.
FIT: Final = "fit"  # A parameter, a start or an example was chosen to give it.
RECOVERED: Final = "input recovered"  # It went in, and is measured back.
CHECK: Final = "check"  # A theorem, or a count on something that we built to suit the text.
KINDS = [PREDICTION, FIT, RECOVERED, CHECK]


class Claim(NamedTuple):
    text: str
    paper: str
    ours: str
    holds: bool
    known_miss: str  # Why the claim is on record as not holding, if it is.
    kind: Kind

    @property
    def as_recorded(self) -> bool:
        is_expected_to_hold = not self.known_miss
        return self.holds == is_expected_to_hold

    @property
    def wording(self) -> str:
        return f"{self.text}. Known miss: {self.known_miss}" if self.known_miss else self.text


def shown(value: float, form: str = ".5g") -> str:
    """With other settings, what a claim measures may not be there at all."""
    return "none" if isnan(value) else format(value, form)


def _words(value: object) -> str:
    if value is None:
        return "none"
    if not isinstance(value, list):
        return str(value)
    if not value:
        return "none"
    listed = " ".join(map(str, value[:MOST_LISTED]))
    return f"{listed} …" if len(value) > MOST_LISTED else listed


class Sheet:
    """An entry's function takes its `runs` from this, records their numbers, and draws from those.

    It also records its claims here, in order. Each is of the entry's kind, unless it names another.
    """

    def __init__(self, kind: Kind, runs: Trial) -> None:
        self.kind = kind
        self.runs = runs
        self.data: dict[str, list[pd.DataFrame]] = {}
        self.claims: list[Claim] = []
        self.figure: Picture | None = None  # A table needs no picture of its own.
        self.table: pd.DataFrame | None = None
        self.assumed = ""  # Written on the picture.
        self.inference = ""  # An explanation of ours, which is shown but not counted.

    def picture(self, width: float, height: float, room: float = ROOM_FOR_TYPE) -> Picture:
        self.figure = Picture(width, height, room)
        return self.figure

    def record(self, name: str, table: pd.DataFrame, /, **labels: object) -> pd.DataFrame:
        """Add rows to one of the figure's tables, and give them back to be drawn.

        `labels` are columns that tell these rows from the others, such as their panel.
        """
        rows = table.reset_index(drop=True)
        for place, (column, label) in enumerate(labels.items()):
            rows.insert(place, column, label)  # type: ignore[arg-type]
        self.data.setdefault(name, []).append(rows)
        return rows

    def worded(self, as_in_the_paper: str, if_changed: str) -> str:
        """Writing that states the paper's result must give way when the settings differ."""
        return if_changed if self.runs.changes else as_in_the_paper

    def claim(
        self,
        text: str,
        paper: object,
        ours: object,
        holds: object,
        miss: str = "",
        kind: Kind | None = None,
    ) -> None:
        """`miss` says why the claim is known not to hold."""
        claim = Claim(
            text=text,
            paper=_words(paper),
            ours=_words(ours),
            holds=bool(holds),
            known_miss=miss,
            kind=kind or self.kind,
        )
        self.claims.append(claim)

    def equal(
        self, text: str, paper: object, ours: object, miss: str = "", kind: Kind | None = None
    ) -> None:
        self.claim(text, paper, ours, paper == ours, miss, kind)

    def every(
        self, text: str, outcomes: Iterable[object], miss: str = "", kind: Kind | None = None
    ) -> None:
        """Claim that something holds in every case. If there are no cases, the claim fails."""
        held = [bool(outcome) for outcome in outcomes]
        holds = len(held) > 0 and all(held)
        self.claim(text, "all", f"{sum(held)} of {len(held)}", holds, miss, kind)

    def within(
        self,
        text: str,
        paper: float,
        ours: float,
        tolerance: float,
        miss: str = "",
        kind: Kind | None = None,
    ) -> None:
        holds = abs(ours - paper) <= tolerance
        self.claim(f"{text}, to ±{tolerance:.3g}", f"{paper:.5g}", shown(ours), holds, miss, kind)

    def at_most(self, text: str, ours: float, bound: float, kind: Kind | None = None) -> None:
        """Claim a bound on an error, for which the paper gives no value."""
        self.claim(f"{text}, at most {bound:g}", "", shown(ours), ours <= bound, kind=kind)


def totals(ledger: pd.DataFrame) -> list[str]:
    """For each kind, how many of the claims hold, as "3 of 4"."""
    counts = []
    for kind in KINDS:
        held = ledger.loc[ledger["kind"] == kind, "holds"]
        counts.append(f"{held.sum()} of {len(held)}" if len(held) else "none")
    return counts


def totals_in_words(ledger: pd.DataFrame) -> str:
    names = "predictions", "fits", "inputs recovered", "checks"
    pairs = zip(totals(ledger), names, strict=True)
    parts = [f"{total} {name}" for total, name in pairs if total != "none"]
    return f"{', '.join(parts)} hold" if parts else "no claims"


Draw = Callable[[Sheet], None]


@dataclass(frozen=True)
class Entry:
    id: str
    source: str
    title: str
    status: Status
    kind: Kind
    runs: Runs
    draw: Draw


class Paper:
    """Collects one paper's entries."""

    def __init__(self, name: str, citation: str) -> None:
        self.name = name
        self.citation = citation
        self.entries: list[Entry] = []

    def entry(
        self, title: str, status: Status, kind: Kind, runs: Runs = NO_RUNS, at: str = ""
    ) -> Callable[[Draw], Draw]:
        """The function's name ends the id. `at` is the place in the paper: "Fig. 2" for `fig2`."""

        def record(draw: Draw) -> Draw:
            key = draw.__name__
            place = at or key.replace("fig", "Fig. ").replace("table", "Table ")
            source = f"{self.citation}, {place}"
            id = f"{self.name}-{key}"
            self.entries.append(Entry(id, source, title, status, kind, runs, draw))
            return draw

        return record
