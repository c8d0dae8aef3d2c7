"""The panel in which a user says what a table's columns are, sees how it was read, and confirms."""

from collections.abc import Mapping
from functools import partial
from html import escape
from itertools import cycle
from typing import TYPE_CHECKING, Any

import bqplot as bq
import ipywidgets as w
import numpy as np
import pandas as pd

from lnb.errors import LnbError
from lnb.io.tables import Upload, chosen_sheets, is_workbook
from lnb.rendering.palette import BLUE, GREEN, ORANGE, RED, SKY
from lnb.widgets.charts import TEXT, chart, scales, span
from lnb.widgets.forms import Field, Form, Parts, Reading, Values, in_form_words
from lnb.widgets.markup import block, button, counted, dispose, escaped, put, styled

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

UNUSED = "(not used)"
FIRST_ROWS, MOST_COLUMNS, MOST_POINTS = 4, 60, 4000
COLORS = BLUE, ORANGE, GREEN, RED, SKY


class UploadPanel(w.VBox):  # type: ignore[misc]
    """It is empty until a file is opened. The model changes only when the user confirms."""

    children: Any

    def __init__(self, explorer: "Explorer[Any]") -> None:
        super().__init__()
        styled(self, "lnb-upload")
        self._explorer = explorer
        self._is_filling = False  # Whether lnb, and not the user, is setting a menu.

    def open_file(self, form: Form, files: Mapping[str, bytes]) -> None:
        if len(files) != 1:
            raise LnbError("Choose one file.")
        self._form = form
        self._file = Upload(*next(iter(files.items())))
        name, data = self._file
        self._sheets = list(chosen_sheets(data, name, None)) if is_workbook(name, data) else []
        cells: pd.DataFrame | LnbError
        try:
            cells = form.table(self._file, None)
            sheet = None
        except LnbError:
            if len(self._sheets) < 2:
                raise
            sheet = self._sheets[0]
            cells = self._sheet_cells(sheet)
        self._explorer.timebar.stop()
        self._lay_out(cells, sheet)

    def shut(self) -> None:
        self._explorer.remove_class("lnb-uploading")
        self._replace([])

    def _replace(self, children: list[w.Widget]) -> None:
        old = self.children
        self.children = children
        for child in old:
            dispose(child)

    def _sheet_cells(self, sheet: str | None) -> pd.DataFrame | LnbError:
        """A sheet with no table leaves the panel open, so that another can be chosen."""
        try:
            return self._form.table(self._file, sheet)
        except LnbError as error:
            return error

    # Its parts.

    def _lay_out(self, cells: pd.DataFrame | LnbError, sheet: str | None) -> None:
        self._failure = str(cells) if isinstance(cells, LnbError) else ""
        table = pd.DataFrame() if isinstance(cells, LnbError) else cells
        self._parts, values = ({}, {}) if self._failure else self._form.guess()

        size = f"{counted(len(table), 'row')}. Check what each column is, and how it was read."
        if table.shape[1] > MOST_COLUMNS:
            size += f" {MOST_COLUMNS} of its {table.shape[1]} columns are shown."
        title = f'<span class="lnb-headline">{escaped(self._file.name)}</span>'
        heading = w.HTML(f'<div class="lnb-title">{title}</div>{block(size, "lnb-facts")}')
        guarded = self._explorer.guarded
        about = "Change the plant. Undo takes it back."
        self.confirm = styled(button(self._form.confirm, about, guarded(self._use)), "lnb-cure")
        self.cancel = button("Cancel", "Leave the plant as it is", self.shut)

        self.menus: dict[str, w.Dropdown] = {}
        used_first = sorted(map(str, table), key=lambda name: name not in self._parts)
        self._columns = {name: self._column(table[name]) for name in used_first[:MOST_COLUMNS]}
        self.fields = {
            name: self._field(field, values.get(name)) for name, field in self._form.fields.items()
        }
        fields = [*self._sheet_menu(sheet), *self.fields.values()]
        self.report = styled(w.HTML(), "lnb-report", "lnb-status", "lnb-scrolls")
        self.curves = bq.Lines(scales=scales(), colors=list(COLORS), stroke_width=1.5)
        self.points = bq.Scatter(scales=self.curves.scales, default_size=16)
        style = {"colors": [TEXT], "default_size": 11, "align": "end", "y_offset": -8}
        self.names = bq.Label(scales=self.curves.scales, apply_clip=False, **style)
        self.plot = chart("What was read", [self.curves, self.points, self.names], {}, {})
        verdict = [styled(w.VBox(fields), "lnb-fields"), self.plot, self.report]

        self._read()
        self._replace(
            [
                styled(w.HBox([heading, self.confirm, self.cancel]), "lnb-upload-top"),
                styled(w.HBox(list(self._columns.values())), "lnb-sheet"),
                styled(w.HBox(verdict), "lnb-verdict"),
            ]
        )
        self._explorer.add_class("lnb-uploading")

    def _column(self, cells: pd.Series) -> w.Widget:
        name = str(cells.name)
        menu = w.Dropdown(
            options=[UNUSED, *self._form.parts],
            value=self._parts.get(name, UNUSED),
            tooltip=f"What {name} is",
            layout={"width": "auto"},
        )
        menu.observe(partial(self._part_chosen, name), "value")
        self.menus[name] = menu
        texts = ["–" if cell is None else str(cell)[:60] for cell in cells.head(FIRST_ROWS)]
        rows = f'<div class="lnb-subhead" title="{escape(name)}">{escaped(name)}</div>'
        rows += "".join(block(text, "lnb-quiet") for text in texts)
        return w.VBox([menu, w.HTML(rows)])

    def _field(self, field: Field, value: Any) -> w.Widget:
        if field.choices:
            made = w.Dropdown(description=field.label, options=list(field.choices.items()))
            if value is not None:
                made.value = value
        else:
            made = w.Text(
                str(value or ""),
                description=field.label,
                placeholder=field.example,
                continuous_update=False,
            )
        made.layout.display = "none" if field.is_rare and value is None else None
        made.observe(lambda _: self._read(), "value")
        return made

    def _sheet_menu(self, sheet: str | None) -> list[w.Widget]:
        if len(self._sheets) < 2:
            return []
        options = [("work it out", None), *((title, title) for title in self._sheets)]
        menu = w.Dropdown(
            description="sheet",
            options=options,
            index=0 if sheet is None else 1 + self._sheets.index(sheet),
        )
        menu.observe(lambda _: self._lay_out(self._sheet_cells(menu.value), menu.value), "value")
        self.sheet = menu
        return [menu]

    # From the user to what is read.

    def _part_chosen(self, name: str, change: Mapping[str, str]) -> None:
        """A part that only one column can play is taken from the column that had it."""
        if self._is_filling:
            return
        part = change["new"]
        is_single = part not in self._form.shared_parts
        parts: Parts = {x: p for x, p in self._parts.items() if not (p == part and is_single)}
        self._parts = {x: p for x, p in (parts | {name: part}).items() if p != UNUSED}
        self._is_filling = True
        for column, menu in self.menus.items():
            menu.value = self._parts.get(column, UNUSED)
        self._is_filling = False
        self._read()

    def _values(self) -> Values:
        """A box that is empty gives None."""
        return {
            name: (field.value.strip() or None) if isinstance(field, w.Text) else field.value
            for name, field in self.fields.items()
        }

    def _read(self) -> None:
        try:
            if self._failure:
                raise LnbError(self._failure)
            self._reading = self._form.read(self._parts, self._values())
        except LnbError as error:
            self._reading = Reading(str(error))
        except Exception as error:  # In a browser's callback, it would show nowhere.
            self._reading = Reading(f"lnb itself failed here ({type(error).__name__}: {error})")
        self._show(self._reading)

    def _use(self) -> None:
        self._read()  # A cell may have changed the model since.
        if not self._reading.problem:
            self.shut()
            self._reading.use()

    # From what is read to the page.

    def _show(self, reading: Reading) -> None:
        said = " ".join([reading.problem, *reading.doubts])
        for name, field in self.fields.items():
            if f"{name}=" in said:
                field.layout.display = None
        for name, column in self._columns.items():
            (column.add_class if name in self._parts else column.remove_class)("lnb-used")

        fields = {**self._form.fields, "sheet": Field("sheet")}
        blocks = [block(in_form_words(reading.problem, fields), "lnb-error")]
        blocks += [block(in_form_words(doubt, fields), "lnb-note") for doubt in reading.doubts]
        blocks += [block(line, "lnb-reading") for line in reading.lines]
        self.report.value = "".join(blocks)
        self.confirm.disabled = bool(reading.problem)
        self._draw(reading)

    def _draw(self, reading: Reading) -> None:
        curves = np.array(reading.curves or [([], [])], float)
        dots = [
            (x, y, color)
            for (xs, ys), color in zip(reading.points, cycle(COLORS))
            for x, y in np.column_stack([xs, ys])
        ]
        dots = dots[:: 1 + len(dots) // MOST_POINTS]
        x, y, colors = map(list, zip(*dots, strict=True)) if dots else ([], [], [])
        put(self.curves, x=curves[:, 0], y=curves[:, 1])
        put(self.points, x=x, y=y, colors=colors or [BLUE])
        ends = curves[: len(reading.names), :, -1:].reshape(-1, 2)
        put(self.names, x=ends[:, 0], y=ends[:, 1], text=list(reading.names))
        shown = np.r_[curves[:, 0].ravel(), x], np.r_[curves[:, 1].ravel(), y]
        for axis, label, values in zip(self.plot.axes, reading.labels, shown, strict=True):
            axis.label = label
            span(axis, np.nanmin(values, initial=0), 1.08 * np.nanmax(values, initial=0))
        self.plot.layout.visibility = None if reading.curves or reading.points else "hidden"
