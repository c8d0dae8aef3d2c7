"""Where an explorer's parts stand on the page."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import bqplot as bq
import ipywidgets as w

from lnb.widgets.browser_scripts import KernelWatch, Names, Readouts, Screen, stylesheet
from lnb.widgets.charts import enlarge
from lnb.widgets.folds import fold
from lnb.widgets.markup import descendants, side_by_side, styled

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer


def full(explorer: "Explorer[Any]") -> list[w.Widget]:
    controls = [explorer.control(name) for name in (*explorer.added_controls(), *explorer.main)]
    if explorer.more:
        folded = w.VBox([explorer.control(name) for name in explorer.more])
        controls.append(fold("more", "Further parameters", folded))
    panel = [explorer.presets.widget, _scrolling(controls), explorer.lighting.widget]
    buttons = styled(w.HBox(explorer.save_buttons.buttons), "lnb-actions")
    footer = styled(w.HBox([explorer.selection, buttons]), "lnb-footer")
    return [*_around(explorer, panel, explorer.stage()), footer, explorer.save_buttons.output]


def small(
    explorer: "Explorer[Any]", controls: Sequence[str], views: Sequence[str]
) -> list[w.Widget]:
    # The parts come first: a wrong name must not leave a box behind.
    chosen = [explorer.control(name) for name in controls]
    row = side_by_side(*map(explorer.view, views))
    panel = [_scrolling(chosen), explorer.selection]
    explorer.add_class("lnb-small")
    return [*_around(explorer, panel, row), explorer.save_buttons.output]


def add_beside(explorer: "Explorer[Any]", view: w.Widget, key: w.Widget) -> None:
    """Give a small explorer one more view, in front, and its key under the views."""
    views, stage = explorer.boxes
    views.children = [view, *views.children]
    stage.children = [*stage.children, key]


def _scrolling(controls: Sequence[w.Widget]) -> w.Widget:
    return styled(w.VBox(controls), "lnb-controls")


def _around(explorer: "Explorer[Any]", panel: Sequence[w.Widget], views: w.Widget) -> list[Any]:
    """The heading, over the controls on the left and the views on the right."""
    screen = Screen()

    def resized(change: dict[str, Any]) -> None:
        for each in descendants(views):
            if isinstance(each, bq.Figure):
                enlarge(each, change["new"] / change["old"])

    screen.observe(resized, "enlarged")
    buttons = [*explorer.toolbar.buttons, *[explorer.save_buttons.code] * explorer.is_small, screen]
    notes = [styled(explorer.message, "lnb-message", "lnb-scrolls"), *explorer.parts.remedies]
    time = [] if explorer.is_small else [explorer.timebar.widget]
    keys = explorer.roll, explorer.lighting.legend
    stage = styled(w.VBox([*time, styled(views, "lnb-views"), *keys]), "lnb-stage")
    explorer.boxes = views, stage
    columns = [styled(w.VBox([*panel, *notes]), "lnb-panel"), stage]
    return [
        stylesheet(),
        explorer.heading.widget,
        styled(w.HBox(buttons), "lnb-actions", "lnb-corner"),
        styled(w.HBox(columns), "lnb-columns"),
        explorer.upload_panel,
        explorer.pacer.widget,
        KernelWatch(),
        explorer.toolbar.resume.copy,
        explorer.motion,
        Readouts(),
        Names(),
    ]
