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
from lnb.widgets.markup import block, button, counted, dispose, escaped, put, set_class, styled

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

UNUSED = "(not used)"
FIRST_ROWS = 4
LONGEST_CELL = 60  # Characters.
MOST_COLUMNS = 60
MOST_POINTS = 4000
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
        self.shut()  # If this file fails, no earlier table may stay on show with its form.
        self._form = form
        [(name, data)] = files.items()
        self._file = Upload(name, data)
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
        parts: Parts = {}
        values: Values = {}
        if not self._failure:
            parts, values = self._form.guess()
        self._parts = parts

        heading = self._heading(table)
        guarded = self._explorer.guarded
        about = "Change the plant. Undo takes it back."
        self.confirm = button(self._form.confirm, about, guarded(self._use))
        styled(self.confirm, "lnb-cure")
        self.cancel = button("Cancel", "Leave the plant as it is", self.shut)

        self.menus: dict[str, w.Dropdown] = {}
        used_first = sorted(map(str, table), key=lambda name: name not in self._parts)
        self._columns = {name: self._column(table[name]) for name in used_first[:MOST_COLUMNS]}

        self.fields: dict[str, w.Widget] = {}
        for name, field in self._form.fields.items():
            self.fields[name] = self._field(field, values.get(name))
        fields = [*self._sheet_menu(sheet), *self.fields.values()]
        self.report = styled(w.HTML(), "lnb-report", "lnb-status", "lnb-scrolls")
        self._make_plot()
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

    def _heading(self, table: pd.DataFrame) -> w.Widget:
        rows, columns = table.shape
        size = f"{counted(rows, 'row')}. Check what each column is, and how it was read."
        if columns > MOST_COLUMNS:
            size += f" {MOST_COLUMNS} of its {columns} columns are shown."
        title = f'<span class="lnb-headline">{escaped(self._file.name)}</span>'
        return w.HTML(f'<div class="lnb-title">{title}</div>{block(size, "lnb-facts")}')

    def _make_plot(self) -> None:
        plane = scales()
        self.curves = bq.Lines(scales=plane, colors=list(COLORS), stroke_width=1.5)
        self.points = bq.Scatter(scales=plane, default_size=16)
        style = {"colors": [TEXT], "default_size": 11, "align": "end", "y_offset": -8}
        self.names = bq.Label(scales=plane, apply_clip=False, **style)
        self.plot = chart("What was read", [self.curves, self.points, self.names], {}, {})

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

        rows = f'<div class="lnb-subhead" title="{escape(name)}">{escaped(name)}</div>'
        for cell in cells.head(FIRST_ROWS):
            text = "–" if cell is None else str(cell)[:LONGEST_CELL]
            rows += block(text, "lnb-quiet")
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

        def chosen(_: object) -> None:
            self._lay_out(self._sheet_cells(menu.value), menu.value)

        titles = [(title, title) for title in self._sheets]
        options = [("work it out", None), *titles]
        menu = w.Dropdown(
            description="sheet",
            options=options,
            index=0 if sheet is None else 1 + self._sheets.index(sheet),
        )
        menu.observe(chosen, "value")
        self.sheet = menu
        return [menu]

    # From the user to what is read.

    def _part_chosen(self, name: str, change: Mapping[str, str]) -> None:
        """A part that only one column can play is taken from the column that had it."""
        if self._is_filling:
            return
        part = change["new"]
        parts = dict(self._parts)
        if part not in self._form.shared_parts:
            parts = {column: had for column, had in parts.items() if had != part}
        parts[name] = part
        if part == UNUSED:
            del parts[name]
        self._parts = parts

        self._is_filling = True
        for column, menu in self.menus.items():
            menu.value = self._parts.get(column, UNUSED)
        self._is_filling = False
        self._read()

    def _values(self) -> Values:
        """A box that is empty gives None."""
        values = {}
        for name, field in self.fields.items():
            if isinstance(field, w.Text):
                values[name] = field.value.strip() or None
            else:
                values[name] = field.value
        return values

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
            set_class(column, "lnb-used", wanted=name in self._parts)

        fields = {**self._form.fields, "sheet": Field("sheet")}
        blocks = [block(in_form_words(reading.problem, fields), "lnb-error")]
        blocks += [block(in_form_words(doubt, fields), "lnb-note") for doubt in reading.doubts]
        blocks += [block(line, "lnb-reading") for line in reading.lines]
        self.report.value = "".join(blocks)
        self.confirm.disabled = bool(reading.problem)
        self._draw(reading)

    def _draw(self, reading: Reading) -> None:
        curves = np.array(reading.curves or [([], [])], float)
        curve_x = curves[:, 0]
        curve_y = curves[:, 1]
        dot_x, dot_y, colors = _dots(reading)
        put(self.curves, x=curve_x, y=curve_y)
        put(self.points, x=dot_x, y=dot_y, colors=colors or [BLUE])

        named = curves[: len(reading.names)]
        ends = named[:, :, -1:].reshape(-1, 2)
        put(self.names, x=ends[:, 0], y=ends[:, 1], text=list(reading.names))

        all_x = np.r_[curve_x.ravel(), dot_x]
        all_y = np.r_[curve_y.ravel(), dot_y]
        for axis, label, values in zip(self.plot.axes, reading.labels, (all_x, all_y), strict=True):
            axis.label = label
            low = np.nanmin(values, initial=0)
            high = np.nanmax(values, initial=0)
            span(axis, low, 1.08 * high)
        self.plot.layout.visibility = None if reading.curves or reading.points else "hidden"


def _dots(reading: Reading) -> tuple[list[float], list[float], list[str]]:
    """The x, y and colour of each point, evenly thinned if there are too many to draw."""
    dot_x = []
    dot_y = []
    colors = []
    for points, color in zip(reading.points, cycle(COLORS)):
        for x, y in np.column_stack(points):
            dot_x.append(x)
            dot_y.append(y)
            colors.append(color)
    stride = 1 + len(colors) // MOST_POINTS
    return dot_x[::stride], dot_y[::stride], colors[::stride]
