"""Line drawings of branching patterns."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from lnb.figures.ledger import Paper, Sheet
from lnb.figures.runs import Runs
from lnb.geometry.colors import along
from lnb.lsystem.machine.topology import tree
from lnb.models.branching import Branching, morphology
from lnb.models.branching.look import ORDER_COLORS, Look, projected, settings
from lnb.models.parameters import Integer
from lnb.rendering.style import points

PAPER = Paper("branching", "Hogeweg & Hesper (1974)")
_CLASSES = Integer(
    morphology.CLASSES, 2, 100, slider=(2, 40), help="The number of classes of form."
)
BY_CLASSES = Runs(own={"classes": _CLASSES})
ENDS = ["x0_symbols", "y0_symbols", "x1_symbols", "y1_symbols"]


def lines_of(word: str, look: Look) -> pd.DataFrame:
    """A row for each symbol, with the ends of its line in the picture."""
    if not word:
        return pd.DataFrame(columns=["order", *ENDS], dtype=float)
    symbols = morphology.as_word(word)
    ends, _ = projected(symbols, look)
    table = pd.DataFrame(ends.reshape(-1, 4), columns=ENDS)
    table.insert(0, "order", tree(symbols, "0", "1").orders)
    return table


def draw_pattern(sheet: Sheet, axes: Axes, model: Branching, word: str, title: str) -> None:
    """A line and a dot for each symbol of the model's word, or of a part of it."""
    panel = len(sheet.data.get("patterns", ())) + 1
    about = {"rules": model.rules, "cycle": model.time, "word": word}
    sheet.record("patterns", pd.DataFrame([about]), panel=panel)
    lines = sheet.record("lines", lines_of(word, settings(model)), panel=panel)

    ends = lines[ENDS].to_numpy().reshape(-1, 2, 2)
    colors = along(ORDER_COLORS, lines["order"] / 5)
    axes.add_collection(LineCollection(list(ends), colors=colors, lw=0.7))
    dot_size = np.clip(500 / max(len(ends), 1), 1.5, 14)
    axes.scatter(lines["x1_symbols"], lines["y1_symbols"], s=dot_size, c=colors, lw=0)

    if not word:  # An empty panel still needs a scale.
        axes.update_datalim([(0, 0), (0, 1)])
    axes.set_aspect(1, "datalim")
    axes.autoscale_view()
    axes.set_title(title, loc="center", fontsize=points(10))
    axes.set_axis_off()
