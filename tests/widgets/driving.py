"""Finding an explorer's sliders, and their stops."""

import ipywidgets as w
import numpy as np


def sliders(explorer):
    controls = explorer.controls | getattr(explorer, "defines", {})
    controls |= {"day": explorer.day, "share": explorer.share} if hasattr(explorer, "day") else {}
    return {name: each.slider for name, each in controls.items() if hasattr(each, "slider")}


def stops(slider, most):
    """Values from one end to the other, on the slider's own steps."""
    steps = round((slider.max - slider.min) / slider.step)
    places = slider.min + np.unique(np.linspace(0, steps, most).round()) * slider.step
    return (10**places if isinstance(slider, w.FloatLogSlider) else places).tolist()
