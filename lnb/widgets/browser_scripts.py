"""What only the browser can do. Each class here has its script in `scripts/`."""

from collections.abc import Callable, Mapping
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets as w
import traitlets as t

from lnb.errors import LnbError
from lnb.rendering.page.scripts import page_file, without_imports

# Jupyter's server drops the connection at a message of 10 MiB.
MOST_UPLOAD_BYTES = 9_000_000


def _read(name: str) -> str:
    return files("lnb.widgets").joinpath(name).read_text(encoding="utf-8")


def script(*names: str) -> str:
    """A widget's script is one text, so the helpers that it imports are put in front of it."""
    texts = [_read(f"scripts/{name}") for name in names]
    return without_imports("".join(texts))


def stylesheet() -> w.HTML:
    css = _read("style.css")
    return w.HTML(f"<style>{css}</style>", layout={"display": "none"})


class Names(anywidget.AnyWidget):  # type: ignore[misc]
    """Gives the controls and pictures beside it the names that a screen reader speaks."""

    _esm = script("names.js")


class Motion(anywidget.AnyWidget):  # type: ignore[misc]
    """Says when the user has let go."""

    _esm = script("motion.js")
    sketch = t.Int(0).tag(sync=True)  # Counts the sketches since the last finished picture.

    def __init__(self, on_rest: Callable[[], None]) -> None:
        super().__init__()
        self._on_rest = on_rest
        self.on_msg(self._received)

    def _received(self, _: object, content: Mapping[str, int], buffers: object) -> None:
        # A report that crossed with a newer sketch on its way here is out of date.
        if content["rest"] == self.sketch:
            self._on_rest()


class Readouts(anywidget.AnyWidget):  # type: ignore[misc]
    """Keeps a late answer from overwriting a number that is being typed."""

    _esm = script("readouts.js")


class Progress(anywidget.AnyWidget):  # type: ignore[misc]
    """Shows how far slow work has got, with a button to stop it, and asks for each next turn."""

    _esm = script("progress.js")
    text = t.Unicode().tag(sync=True)  # Empty when there is no work.
    share = t.Float(0).tag(sync=True)
    turn = t.Int(0).tag(sync=True)
    is_stopped = t.Bool(False).tag(sync=True)


class KernelWatch(anywidget.AnyWidget):  # type: ignore[misc]
    """When the kernel has gone, it turns the controls off and says what to do."""

    _esm = script("insides.js", "kernel_watch.js")


class BrowserCopy(anywidget.AnyWidget):  # type: ignore[misc]
    """Keeps `text` in the browser, and any typing that the kernel has not heard of.

    It first sends what it kept earlier, and leaves that text alone until `is_heard` is set.
    """

    _esm = script("browser_copy.js")
    key = t.Unicode().tag(sync=True)
    text = t.Unicode().tag(sync=True)
    is_heard = t.Bool(False).tag(sync=True)


class Removables(anywidget.AnyWidget):  # type: ignore[misc]
    """A list in which each item has a button that removes it."""

    _esm = script("removables.js")
    title = t.Unicode().tag(sync=True)
    items: Any = t.List().tag(sync=True)

    def __init__(self, title: str, remove: Callable[[str], None]) -> None:
        super().__init__(title=title)
        self.on_msg(lambda _, content, __: remove(content["item"]))


class Viewport(anywidget.AnyWidget):  # type: ignore[misc]
    """Sizes a renderer to its box, draws the scale bar and labels, and zooms and turns."""

    _esm = page_file("shared.js") + script("insides.js", "steering.js", "viewport.js")
    renderer = t.Unicode().tag(sync=True)  # The id of pythreejs's widget.
    aspect = t.Float(1).tag(sync=True)  # The narrowest shape that holds the plant.
    scale = t.Float(1).tag(sync=True)  # The scene's units in one of the plant's.
    unit = t.Unicode().tag(sync=True)
    labels: Any = t.List().tag(sync=True)  # Each is a text, a place, a colour and a CSS class.
    foot: Any = t.List([0, 0, 0]).tag(sync=True)  # The plant's origin, in the scene.
    focus: Any = t.List([0, 0, 0]).tag(sync=True)  # Where the + button goes.
    backdrop = t.Unicode().tag(sync=True)  # A colour in place of the sky.


class Screen(anywidget.AnyWidget):  # type: ignore[misc]
    """The button for the full screen. It also scrolls to an explorer whose cell has just run."""

    _esm = script("screen.js")
    enlarged = t.Float(1).tag(sync=True)  # The size of the type, over the usual.


class RuleText(anywidget.AnyWidget):  # type: ignore[misc]
    """An editor with line numbers and colours. It sends the line that is clicked.

    The two sides write the text in traits of their own, so that neither overwrites the other.
    """

    _esm = script("coloring.js", "editing.js", "weaving.js", "editor.js")
    value = t.Unicode()
    typing: Any = t.List([0, ""]).tag(sync=True)  # The browser's count of its edits, and its text.
    answer: Any = t.List([0, "", ""]).tag(sync=True)  # The count heard; the text before and after.
    name = t.Unicode().tag(sync=True)
    help = t.Unicode().tag(sync=True)
    marks: Any = t.List().tag(sync=True)  # Each is a line, a column or 0, a kind and a text.
    lit: Any = t.List().tag(sync=True)  # The lines of the chosen rule.
    heard = t.Int(0).tag(sync=True)  # The count of the last edit that the explorer has dealt with.
    _is_typed = False

    @t.observe("typing")
    def _typed(self, _: object) -> None:
        count, text = self.typing
        self._is_typed = text != self.value
        self.value = text
        self.heard = count

    @t.observe("value")
    def _answer(self, change: Mapping[str, str]) -> None:
        if not self._is_typed:
            count, _ = self.typing
            self.answer = [count, change["old"], change["new"]]
        self._is_typed = False


class Modules(anywidget.AnyWidget):  # type: ignore[misc]
    """A stretch of a word, in which a click or an arrow key chooses a module."""

    _esm = script("modules.js")
    texts: Any = t.List().tag(sync=True)
    first = t.Int().tag(sync=True)  # The position of the first text, in a word of this size.
    size = t.Int().tag(sync=True)
    lit: Any = t.List().tag(sync=True)

    def __init__(self, on_choice: Callable[[int], None]) -> None:
        super().__init__()
        self.on_msg(lambda _, content, __: on_choice(content["module"]))


class Download(anywidget.AnyWidget):  # type: ignore[misc]
    """A button that asks the kernel for a file, and saves what `offer` then sends."""

    _esm = script("download.js")
    text = t.Unicode().tag(sync=True)
    help = t.Unicode().tag(sync=True)

    def __init__(self, text: str, help: str, action: Callable[[], None]) -> None:
        super().__init__(text=text, help=help)
        self.on_msg(lambda *_: action())

    def offer(self, name: str, data: bytes) -> None:
        self.send({"name": name}, [data])


class Upload(anywidget.AnyWidget):  # type: ignore[misc]
    """A button that hands over the chosen files, by name, or says that they are too large."""

    _esm = script("upload.js")
    text = t.Unicode().tag(sync=True)
    help = t.Unicode().tag(sync=True)
    limit = t.Int(MOST_UPLOAD_BYTES).tag(sync=True)

    def __init__(
        self,
        text: str,
        help: str,
        action: Callable[[Mapping[str, bytes]], None],
        guarded: Callable[[Callable[..., None]], Callable[..., None]],
    ) -> None:
        super().__init__(text=text, help=help)
        self._action = action
        self.on_msg(guarded(self._received))

    def _received(self, _: object, content: Mapping[str, Any], buffers: list[memoryview]) -> None:
        names = ", ".join(content["names"])
        if content.get("unreadable"):
            raise LnbError(f"The browser could not read {names}.")

        size = content["size"]
        if size > self.limit:
            raise LnbError(
                f"{names}: {size / 1e6:,.1f} MB is more than the "
                f"{self.limit / 1e6:g} MB that this button can send. Put large files beside the "
                "notebook with Jupyter's file browser, and open them from code."
            )

        contents = map(bytes, buffers)
        self._action(dict(zip(content["names"], contents, strict=True)))
