"""Working an explorer without a browser."""

import ipywidgets as w
import numpy as np

from lnb.widgets.browser_scripts import Removables, RuleText
from lnb.widgets.markup import descendants


def sliders(explorer):
    controls = explorer.controls | getattr(explorer, "defines", {})
    return {name: each.slider for name, each in controls.items() if hasattr(each, "slider")}


def stops(slider, most):
    """Values from one end to the other, on the slider's own steps."""
    steps = round((slider.max - slider.min) / slider.step)
    places = slider.min + np.unique(np.linspace(0, steps, most).round()) * slider.step
    return (10**places if isinstance(slider, w.FloatLogSlider) else places).tolist()


def download(explorer):
    files = {}
    explorer.save_buttons.download.offer = files.__setitem__
    explorer.save_buttons.download._handle_custom_msg({}, [])
    return files


def upload(explorer, files, button=None):
    content = {"names": list(files), "size": sum(map(len, files.values()))}
    buffers = list(map(memoryview, files.values()))
    (button or explorer.save_buttons.upload)._handle_custom_msg(content, buffers)


def _in_sight(widget):
    if widget.layout.display != "none":
        yield widget
        for child in widget.children if isinstance(widget, w.Box) else ():
            yield from _in_sight(child)


def readings(explorer):
    """What each control shows. Undo and Redo depend on the past, and the fold only hides."""
    folds = [each for each in descendants(explorer) if "lnb-fold" in each._dom_classes]
    closed = [each for each in folds if "lnb-on" not in each._dom_classes]
    for fold in closed:
        fold.click()
    found = [explorer.timebar.limits, explorer.timebar.slider.value]
    for each in _in_sight(explorer):
        if isinstance(each, w.Text | w.Checkbox | w.ToggleButton | RuleText):
            found.append(each.value)
        elif isinstance(each, w.Dropdown):
            found.append((each.label, list(each.options)))
        elif isinstance(each, Removables):
            found.append(each.items)
        elif isinstance(each, w.Button) and each not in explorer.toolbar.buttons:
            found.append((each.description, each.disabled, "lnb-on" in each._dom_classes))
    for fold in closed:
        fold.click()
    for control in [*explorer.controls.values(), *explorer.lighting.sliders.values()]:
        if hasattr(control, "slider"):
            assert control._at_handle(control._position)
    return found
