"""Wrapping and shrinking the writing in a picture whose type is too large for its layout."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import product
from textwrap import fill

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

WITHIN_AXES = "within axes"  # The gid of a block of text that must not outgrow its axes.
GAP = 0.012  # Of the picture's width, between one title and the next.


def _with_more_breaks(text: str) -> Iterator[str]:
    """The text as it is, then broken at its last comma, and then in ever shorter lines."""
    yield text
    yield ",\n".join(text.rsplit(", ", 1))
    for characters in range(len(text), 4, -1):
        lines = text.split("\n")
        yield "\n".join(fill(line, characters, break_long_words=False) for line in lines)


def _wrap(text: Text, room: float, undo: Callable[..., object]) -> None:
    """Break the text into lines until it fits `room`, which is in pixels along the writing."""
    whole = text.get_text()
    along = 1 if text.get_rotation() else 0
    undo(text.set, text=whole, wrap=text.get_wrap())
    text.set_wrap(False)
    for wording in _with_more_breaks(whole):
        text.set_text(wording)
        if text.get_window_extent().size[along] <= room:
            return


def _titles(axes: Axes) -> list[Text]:
    """The axes' title on the left, which is where lnb puts titles."""
    title = axes.get_title("left")
    texts = (each for each in axes.get_children() if isinstance(each, Text))
    return [text for text in texts if title and text.get_text() == title]


def _room_for_title(axes: Axes, picture: Figure) -> float:
    """As far as the next title on its level, or the picture's edge."""
    box = axes.bbox
    end = picture.bbox.x1
    for other in picture.axes:
        is_to_the_right = other.bbox.x0 >= box.x1
        is_level = other.bbox.y0 < box.y1 and box.y0 < other.bbox.y1
        if is_to_the_right and is_level and _titles(other):
            end = min(end, other.bbox.x0)
    return float(end - box.x0 - GAP * picture.bbox.width)


def _lay_out(picture: Figure) -> None:
    engine = picture.get_layout_engine()
    if engine:
        engine.execute(picture)
    for axes in picture.axes:
        axes.apply_aspect()


def _stack_the_foot(picture: Figure, undo: Callable[..., object]) -> None:
    """Lift a legend above the footer, since the layout puts both at the very bottom."""
    footers = [text for text in picture.texts if text.get_text() == picture.get_supxlabel()]
    for footer, legend in product(footers, picture.legends):
        below = footer.get_window_extent()
        if legend.get_window_extent().overlaps(below):
            undo(legend.set_bbox_to_anchor, None)
            undo(footer.set_text, footer.get_text())
            legend.set_bbox_to_anchor((0, below.y1 / picture.bbox.height, 1, 1))
            footer.set_text(f" \n \n{footer.get_text()}")  # The layout then leaves room for it.


@contextmanager
def giving_way(picture: Figure) -> Iterator[None]:
    """Fit the writing for one drawing only, so that the picture can be resized afterwards."""
    blocks = []
    for axes in picture.axes:
        blocks += [(axes, text) for text in axes.texts if text.get_gid() == WITHIN_AXES]

    with ExitStack() as changes:
        undo = changes.callback
        for _, text in blocks:
            undo(text.set, in_layout=text.get_in_layout(), fontsize=text.get_fontsize())
            text.set_in_layout(False)

        _lay_out(picture)
        _stack_the_foot(picture, undo)
        for axes in picture.axes:
            for title in _titles(axes):
                _wrap(title, _room_for_title(axes, picture), undo)
            if axes.get_ylabel():
                _wrap(axes.yaxis.label, 1.1 * axes.bbox.height, undo)

        _lay_out(picture)
        for axes, text in blocks:
            box = text.get_window_extent()
            fits = 0.95 * min(axes.bbox.width / box.width, axes.bbox.height / box.height)
            text.set_fontsize(min(fits, 1) * float(text.get_fontsize()))
        yield
