"""The cotton explorer's weather, and its crop beside the real one."""

from collections.abc import Mapping

import bqplot as bq
import ipywidgets as w
import numpy as np

from lnb.models.base import Model
from lnb.models.cotton import Cotton
from lnb.models.cotton.columns import CROP
from lnb.models.cotton.model import FIELD_CROP
from lnb.models.cotton.seasons import SEASONS, season_of
from lnb.rendering.palette import GREEN
from lnb.widgets.browser_scripts import Upload
from lnb.widgets.charts import TEXT, scales
from lnb.widgets.controls import Offers
from lnb.widgets.explorer import Explorer
from lnb.widgets.markup import button, styled
from lnb.widgets.models.cotton.guide import STEADY, is_greenhouse_plant_outdoors
from lnb.widgets.parts import Chart, Part, Points

OWN = "Your weather"


def chooser(explorer: Explorer[Cotton]) -> Part:
    def choose() -> None:
        if menu.value != OWN:
            season = SEASONS.get(menu.value)
            settings = season.settings if season else {"weather": ()}
            explorer.change(**settings)

    def open_file(files: Mapping[str, bytes]) -> None:
        # Its readers are slow to import.
        from lnb.widgets.models.cotton.weather_form import WeatherForm

        explorer.upload_panel.open_file(WeatherForm(explorer), files)

    def update() -> None:
        weather = explorer.model.weather
        name = season_of(weather)
        if not name:
            name = OWN if weather else STEADY
        options = [STEADY, *SEASONS]
        if name not in options:
            options.append(name)
        menu.offer(options, name)

    menu = Offers(choose, tooltip="Season")
    about = "A file of dates and temperatures, from a weather service, a crop model or a logger"
    upload = Upload("Weather", about, open_file, explorer.guarded)
    # In a narrow column, the menu shrinks and the button does not.
    menu.layout.min_width = "0"
    upload.layout.flex = "none"
    return Part(w.HBox([menu, upload]), update)


def field_crop_button(explorer: Explorer[Cotton]) -> Part:
    def make_it_a_crop() -> None:
        density = explorer.model.density or FIELD_CROP["density"]
        settings = FIELD_CROP | {"density": density}
        explorer.change(**settings)

    def update() -> None:
        made.layout.display = None if is_greenhouse_plant_outdoors(explorer.model) else "none"

    about = "Take the parameters of the field crop, and keep this weather and these cuts"
    made = styled(button("Make it a field crop", about, make_it_a_crop), "lnb-cure")
    return Part(made, update)


class CropChart(Chart):
    """It drops the faint earlier curve when the weather changes, as the real dots change too."""

    _weather: object = None

    def show(self, model: Model) -> None:
        weather = model.parameters["weather"]
        if weather != self._weather:
            self.remember(wanted=False)
        self._weather = weather
        super().show(model)


def crop_chart(measure: str) -> Chart:
    def points(plant: Cotton) -> list[Points]:
        ours = plant.crop[measure]
        season = SEASONS.get(season_of(plant.weather))
        real = getattr(season, measure, [])
        if season and measure == "lai":  # The day of the real peak is not known.
            real = [(0, real), (len(plant.weather), real)]
        days, values = np.reshape(real, (-1, 2)).T
        return [(ours.index, ours), (days, values)]

    line = bq.Lines(scales=scales(), colors=[GREEN])
    # The last weighing is on the chart's edge, so it must not be clipped.
    style = {"scales": line.scales, "colors": [TEXT], "apply_clip": False}
    if measure == "lai":
        real = bq.Lines(**style, stroke_width=1)
        key = "level line: real peak"
    else:
        real = bq.Scatter(**style)
        key = "● real crop"
    label = CROP[measure].label
    return CropChart(f"The crop's {label}", (f"day ({key})", label), [line, real], points)
