"""What `lnb.figure` gives: a picture with its claims, its numbers and its runs."""

from html import escape
from typing import Any

import pandas as pd

from lnb.errors import LnbError
from lnb.figures.ledger import COLUMNS, Claim, Entry, Sheet
from lnb.figures.runs import Trial
from lnb.models.base import Model
from lnb.rendering.palette import INK
from lnb.rendering.style import Picture, points, styled
from lnb.support.narrow_encodings import printable

CHANGED = "changed"  # The status of a figure whose settings are not the paper's.
CHANGED_INK = "#A33E00"


class Exhibit:
    """A paper's figure or table, recomputed, at the paper's settings or at others."""

    def __init__(self, entry: Entry, runs: Trial) -> None:
        self.id = entry.id
        self.settings = runs.settings
        self.changes = dict(runs.changes)
        # The paper's title states its result, which may no longer hold.
        self.title = f"{entry.id} with {runs.changes_in_words}" if self.changes else entry.title
        self.status: str = CHANGED if self.changes else entry.status

        sheet = Sheet(entry.kind, runs)
        with styled():
            self._fill(sheet, entry)
            self.figure = self._finished(sheet, entry.source)

        self.table = sheet.table
        self._claims = sheet.claims
        self._inference = "" if self.changes else sheet.inference
        self._data = sheet.data
        # A run holds its whole history, so only what is needed to make it again is kept.
        self._runs = {}
        for label, run in runs.models.items():
            self._runs[label] = type(run), run.parameters

    def _fill(self, sheet: Sheet, entry: Entry) -> None:
        try:
            entry.draw(sheet)
        except (ArithmeticError, LookupError, ValueError) as error:
            if not self.changes:
                raise
            raise LnbError(
                f"{self.title} cannot be drawn: its runs lack something that it measures."
            ) from error

    def _finished(self, sheet: Sheet, source: str) -> Picture:
        picture = sheet.figure
        if picture is None:
            assert sheet.table is not None
            picture = _table_picture(sheet.table)

        footer = self._footer(sheet, source)
        picture.has_long_writing = bool(self.changes)
        ink = CHANGED_INK if self.changes else INK
        picture.suptitle(self.title, x=0.01, ha="left", fontweight="bold", color=ink, wrap=True)
        picture.supxlabel(footer, x=0.99, ha="right", fontsize=points(9.5), color=INK, wrap=True)
        return picture

    def _footer(self, sheet: Sheet, source: str) -> str:
        standing = "Not the paper's settings" if self.changes else self.status.capitalize()
        if self.changes and sheet.claims:
            held = sum(claim.holds for claim in sheet.claims)
            standing += f", and {held} of {len(sheet.claims)} claims hold"
        footer = f"{standing}  ·  after {source}"
        if sheet.assumed:
            return f"Assumed: {sheet.assumed}\n{footer}"
        return footer

    @property
    def models(self) -> dict[str, Model]:
        """Copies of the models that it ran, as a dict by label.

        Examples
        --------
        >>> import lnb
        >>> lnb.figure("aster-fig6").models
        {'plant': Aster(time=40)}
        """
        return {label: kind(**values) for label, (kind, values) in self._runs.items()}

    @property
    def data(self) -> dict[str, pd.DataFrame]:
        """The numbers that it draws, as a dict of tables. A column's name ends in its unit.

        Examples
        --------
        >>> import lnb
        >>> list(lnb.figure("aster-fig6").data["branches"])
        ['branch', 'length_au', 'stage']
        """
        return {name: _joined(parts) for name, parts in self._data.items()}

    @property
    def claims(self) -> pd.DataFrame:
        """What the paper says, beside what we find.

        Returns
        -------
        DataFrame
            A row per `claim`, with the figure's `id` and `status`, the value in the `paper` and
            `ours` as text, whether it `holds`, and its `kind`: prediction, fit, input recovered or
            check. There are no rows if the paper states nothing that could fail.

        Examples
        --------
        >>> import lnb
        >>> bool(lnb.figure("phyllotaxis-table2").claims["holds"].all())
        True
        """
        rows = [
            {
                "id": self.id,
                "status": self.status,
                "claim": self._wording(claim),
                "paper": claim.paper,
                "ours": claim.ours,
                "holds": claim.holds,
                "kind": claim.kind,
            }
            for claim in self._claims
        ]
        return pd.DataFrame(rows, columns=COLUMNS).astype({"holds": bool})

    def _wording(self, claim: Claim) -> str:
        """The reason for a miss was found at the paper's settings, and says nothing of others."""
        return claim.text if self.changes else claim.wording

    def verdicts(self) -> list[tuple[Claim, str]]:
        """Each claim, with a few words if a change has turned it."""
        return [(claim, self._turned(claim)) for claim in self._claims]

    def _turned(self, claim: Claim) -> str:
        if not self.changes or claim.as_recorded:
            return ""
        if claim.holds:
            return "it failed at the paper's settings"
        return "it held at the paper's settings"

    @property
    def surprises(self) -> list[Claim]:
        """The claims whose outcome is not the recorded one."""
        return [claim for claim in self._claims if not claim.as_recorded]

    def __repr__(self) -> str:
        lines = [f"{self.id} ({self.status}): {self.title}"]
        for claim, turned in self.verdicts():
            verdict = "holds" if claim.holds else "FAILS"
            values = f"paper: {claim.paper} | ours: {claim.ours}"
            if turned:
                values += f" | {turned}"
            lines.append(f"  {verdict} ({claim.kind}): {self._wording(claim)} | {values}")
        if self._inference:
            lines.append(f"  Our inference: {self._inference}")
        return "\n".join(lines)

    def __str__(self) -> str:
        return printable(repr(self))

    def claims_html(self) -> str:
        """The claims, as an HTML table."""

        def row(tag: str, *cells: str) -> str:
            inner = (f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)
            return f"<tr>{''.join(inner)}</tr>"

        if not self._claims:
            return "<p>No claims: the text states nothing here that our model could fail.</p>"

        rows = []
        for claim, turned in self.verdicts():
            verdict = "✓ yes" if claim.holds else "✗ no"
            if turned:
                verdict += f", but {turned}"
            cells = self._wording(claim), claim.kind, claim.paper, claim.ours, verdict
            rows.append(row("td", *cells))

        head = row("th", "Claim", "Kind", "Paper", "Ours", "Holds")
        table = f"<table><thead>{head}</thead><tbody>{''.join(rows)}</tbody></table>"
        if self._inference:
            return f"{table}<p><b>Our inference.</b> {escape(self._inference)}</p>"
        return table

    def _ipython_display_(self) -> None:
        from IPython.display import display

        picture: dict[str, Any] = {"image/png": self.figure._repr_png_(), "text/plain": self.title}
        display(picture, raw=True, metadata={"image/png": {"alt": self.title}})
        display({"text/html": self.claims_html(), "text/plain": repr(self)}, raw=True)


def _joined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Empty parts are left out, since they would turn a column of integers into floats."""
    filled = [part for part in parts if len(part)]
    return pd.concat(filled or parts[:1], ignore_index=True)


def _row_color(row: int) -> str:
    if row == 0:
        return "#DCE6EE"
    return "white" if row % 2 else "#F3F5F7"


def _table_picture(table: pd.DataFrame) -> Picture:
    cells = table.astype(object).where(table.notna(), "none")
    rows = [table.columns, *cells.to_numpy().tolist()]
    text = [list(map(str, row)) for row in rows]
    characters = [max(map(len, column)) + 3 for column in zip(*text, strict=True)]

    text_width = 0.09 * sum(characters)  # The picture is measured in inches.
    width = max(7, text_width)
    height = 0.8 + 0.27 * len(text)
    picture = Picture(width, height, room=min(width / text_width, 1.25))

    axes = picture.subplots()
    axes.set_axis_off()
    drawn = axes.table(text, colWidths=characters, cellLoc="center", bbox=axes.dataLim.unit())
    drawn.auto_set_font_size(value=False)
    for (row, _), cell in drawn.get_celld().items():
        cell.set(linewidth=0, facecolor=_row_color(row))
        cell.set_text_props(fontweight="bold" if row == 0 else "normal", fontsize=points(10))
    return picture
