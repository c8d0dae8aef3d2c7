"""Play. The browser asks for several frames ahead, and shows each when it is due.

So the kernel's time is ahead of the picture's. Whenever the user stops or presses anything, the
browser says which frame it shows, and the kernel first goes back to that.
"""

from collections.abc import Callable, Iterable, Mapping
from time import monotonic
from typing import Any, Protocol

import anywidget
import ipywidgets as w
import traitlets as t

from lnb.widgets.browser_scripts import script
from lnb.widgets.reel import Reel

BEFORE_RUN = -1  # The step that stands for the picture from which a run began.
SLOW = 0.3  # Seconds. After a frame that takes so long, the browser asks for one at a time.


class Timeline(Protocol):
    time: float
    last_frame: int

    def frame_of(self, time: float) -> int: ...
    def time_of(self, frame: int) -> int: ...
    def go_to(self, time: float) -> None: ...


class Player(anywidget.AnyWidget):  # type: ignore[misc]
    _esm = script("insides.js", "player.js")
    interval = t.Int(100).tag(sync=True)  # Milliseconds from one frame to the next.

    def __init__(self, timeline: Timeline) -> None:
        super().__init__()
        self.playing = False
        self.start: int | None = 0  # The first frame, or None to play on.
        self.widgets: Callable[[], Iterable[w.Widget]] = tuple  # All that a frame may change.
        self.on_pause: Callable[[], None] = lambda: None
        self._timeline = timeline
        self._reel = Reel(self.send)
        self._run = ""  # The browser's name for the frames that it is asking for.
        self._first = 0
        self._times: dict[int, float] = {}  # The time at each step of that run.
        self._last_slow = -1  # The number of the last bundle that was slow.
        self.on_msg(lambda _, content, __: self._heard(content))

    def play_on(self) -> None:
        self.playing = True
        self.send({"play_on": True})

    def stop(self) -> None:
        """Stop at the kernel's own time, to which the picture jumps."""
        if self.playing:
            self.playing = False
            self._run = ""
            self._halt_browser()

    def _halt_browser(self) -> None:
        with self._reel.bundle(halt=True):
            pass  # The bundle's label is the whole message.

    def _heard(self, content: Mapping[str, Any]) -> None:
        kind = content["kind"]
        if kind == "play":
            self._begin(content["run"], content["resumes"])
        elif kind == "step" and content["run"] == self._run:
            self._send_step(content["step"], content["seen"])
        elif kind == "stop" and content["run"] == self._run:
            self._go_back(content["step"], content["holds"])
        elif kind == "rewind":
            self.stop()
            self._timeline.go_to(self._timeline.time_of(0))
        elif kind == "applied" and not self.playing and content["number"] == self._reel.sent:
            self._reel.unload()
        elif kind == "opened":  # A page that was loaded again knows of no run.
            self.stop()

    def _begin(self, run: str, resumes: bool) -> None:
        if resumes and not self.playing:  # What the user pressed has stopped it.
            self._halt_browser()
            return

        timeline = self._timeline
        self._first = timeline.frame_of(timeline.time) + 1
        if not resumes and self.start is not None:
            self._first = self.start
        elif not resumes and self._first > timeline.last_frame:
            self._first = 0
        self.playing = True
        self._run = run
        self._times = {BEFORE_RUN: timeline.time}
        self._reel.load(widget for widget in self.widgets() if widget is not self)

    def _send_step(self, step: int, seen: int) -> None:
        """`seen` is the last bundle that the browser had when it asked."""
        timeline = self._timeline
        frame = min(self._first + step, timeline.last_frame)
        with self._reel.bundle(run=self._run, step=step) as label:
            if seen >= self._last_slow:
                began = monotonic()
                timeline.go_to(timeline.time_of(frame))
                label["is_last"] = frame == timeline.last_frame
                if monotonic() - began > SLOW:
                    self._last_slow = self._reel.sent + 1
            label["is_slow"] = seen < self._last_slow
            self._times[step] = timeline.time

    def _go_back(self, step: int, holds: bool) -> None:
        self._run = ""
        with self._reel.bundle():
            if self._times[step] != self._timeline.time:
                self._timeline.go_to(self._times[step])
            if not holds:
                self.playing = False
                self.on_pause()
