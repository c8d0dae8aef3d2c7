"""Regrowing an Arabidopsis from a user's table."""

import re
import warnings
from collections.abc import Mapping

import ipywidgets as w

from lnb.errors import LnbError
from lnb.io.series import has_times_across
from lnb.io.tables import Upload, read_table
from lnb.io.units import unit_named
from lnb.models.arabidopsis import Arabidopsis
from lnb.widgets import browser_scripts
from lnb.widgets.explorer import Explorer
from lnb.widgets.markup import counted
from lnb.widgets.parts import Part

NO_COLUMN, ACROSS = "(a column per organ)", "(a column per time)"
# Words by which a column is recognised, for a first guess that the user can change.
_GUESSES = {
    "time": ("hour", "time", "date", "hfs"),
    "size": ("width", "size", "length"),
    "by": ("leaf", "metamer", "name", "organ"),
}


def _with_way_out(message: str) -> str:
    """A message may ask for an option that this form has no field for."""
    if re.search(r"\b(dayfirst|decimal|sheet|time_format|time_unit)=", message):
        return f"{message} To give that option, call lnb.fit_growth and use_fits in a code cell."
    return message


class MeasurementLoader(Part):
    """Upload a table, say which column is which, and the plant regrows."""

    def __init__(self, explorer: Explorer[Arabidopsis]) -> None:
        self._explorer, self._file = explorer, Upload("", b"")
        self._choosing = False
        self.upload = browser_scripts.Upload(
            "Your measurements",
            "CSV or xlsx, with sizes in mm and times from sowing; or an MTG",
            self._open,
            explorer.guarded,
        )
        options: dict[str, list[str]] = {
            "time": [],
            "size": [],
            "by": [],
            "organ": ["leaf", "internode"],
        }
        self.menus = {
            name: w.Dropdown(
                description=name,
                options=choices,
                layout={"width": "auto"},
                style={"description_width": "44px"},
            )
            for name, choices in options.items()
        }
        self.sown = w.Text(
            description="sown",
            placeholder="if times are dates",
            continuous_update=False,
            layout={"width": "auto"},
            style={"description_width": "44px"},
        )
        for field in (*self.menus.values(), self.sown):
            field.observe(explorer.guarded(self._fit), "value")
        self._form = w.VBox([*self.menus.values(), self.sown], layout={"display": "none"})
        self._growth = explorer.model.growth  # What the plant had when the form was last used.
        super().__init__(w.VBox([self.upload, self._form]), self._show_form)

    def _show_form(self) -> None:
        """After Undo or a preset, the form would speak of a file that no longer has any part."""
        is_in_force = self._file.data and self._growth == self._explorer.model.growth
        self._form.layout.display = None if is_in_force else "none"

    def _take_over(self) -> None:
        self._growth = self._explorer.model.growth
        self._show_form()

    def _open(self, files: Mapping[str, bytes]) -> None:
        from lnb.io.saving import loads  # It knows every model, so it is slow to import.

        if len(files) != 1:
            raise LnbError("Choose one file of measurements.")
        file = Upload(*next(iter(files.items())))
        if file.name.lower().endswith(".mtg"):
            self._explorer.load(loads(file.data, file.name).parameters)
            return
        table = read_table(file, ())
        self._file = file
        left = names = [str(name) for name in table.cells]
        self._choosing = True
        for role, words in _GUESSES.items():
            likely = [name for word in words for name in left if word in name.lower()]
            if role == "time":
                likely += filter(unit_named, left)
            # In wide form, "leaf 1", "leaf 2", ... are all alike, and none names the others.
            alike = role != "time" and sum(any(ch.isdigit() for ch in name) for name in likely) > 1
            guess = names[0] if role == "time" else NO_COLUMN
            if likely and not alike:
                guess = likely[0]
            if has_times_across(table, ACROSS):
                guess = {"time": ACROSS, "size": NO_COLUMN, "by": names[0]}[role]
            self.menus[role].options = [*names, ACROSS if role == "time" else NO_COLUMN]
            self.menus[role].value, left = guess, [name for name in left if name != guess]
        self._choosing = False
        self._take_over()
        self._fit()

    def _fit(self, _: object = None) -> None:
        from lnb.analysis.fitting import fit_growth  # SciPy is slow to import.

        if self._choosing or not self._file.data:
            return
        time, size, by, organ = (
            None if menu.value == NO_COLUMN else menu.value for menu in self.menus.values()
        )
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as heard:
            start = self.sown.value or None
            try:
                fits = fit_growth(self._file, str(time), size, by, start=start, progress=False)
            except LnbError as error:
                raise LnbError(_with_way_out(str(error))) from None
        if fits.attrs["start"] is not None and not self.sown.value:
            raise LnbError("The times are dates. Type the date of sowing, such as 2024-03-31.")
        model = self._explorer.model
        count = len(model.usable_fits(fits, str(organ))[0])
        lines = model.use_fits(fits, str(organ))
        self._take_over()
        used = (
            f"{counted(count, 'curve')} now {'shapes' if count == 1 else 'shape'} the plant, "
            f"from {len(fits)} series (lowest r² {fits['r2'].min():.3f})."
        )
        # use_fits has its own lines on the series that could not be fitted.
        doubts = [str(each.message) for each in heard if "could not be" not in str(each.message)]
        self._explorer.message.note(" ".join(fits.attrs["reading"].splitlines()))
        self._explorer.tell(_with_way_out(" ".join([used, *[*doubts, *lines][:8]])))
