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
    names = [*explorer.added_controls(), *explorer.main]
    controls = [explorer.control(name) for name in names]
    if explorer.more:
        folded = w.VBox([explorer.control(name) for name in explorer.more])
        controls.append(fold("more", "Further parameters", folded))
    panel = [explorer.presets.widget, _scrolling(controls), explorer.lighting.widget]

    buttons = styled(w.HBox(explorer.save_buttons.buttons), "lnb-actions")
    footer = styled(w.HBox([explorer.selection, buttons]), "lnb-footer")
    body = _around(explorer, panel, explorer.stage())
    return [*body, footer, explorer.save_buttons.output]


def small(
    explorer: "Explorer[Any]", controls: Sequence[str], views: Sequence[str]
) -> list[w.Widget]:
    # The parts come first: a wrong name must not leave a box behind.
    chosen = [explorer.control(name) for name in controls]
    row = side_by_side(*map(explorer.view, views))
    panel = [_scrolling(chosen), explorer.selection]
    explorer.add_class("lnb-small")
    body = _around(explorer, panel, row)
    return [*body, explorer.save_buttons.output]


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
    buttons = list(explorer.toolbar.buttons)
    if explorer.is_small:
        buttons.append(explorer.save_buttons.code)
    buttons.append(screen)

    message = styled(explorer.message, "lnb-message", "lnb-scrolls")
    notes = [message, *explorer.parts.remedies]

    rows = [styled(views, "lnb-views"), explorer.roll, explorer.lighting.legend]
    if not explorer.is_small:
        rows.insert(0, explorer.timebar.widget)
    stage = styled(w.VBox(rows), "lnb-stage")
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
