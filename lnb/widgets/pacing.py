"""Slow work, done a slice at a time so that the kernel hears the user in between.

After each slice the browser asks for the next. That request waits in line behind whatever the user
has done meanwhile, so a newer value or Stop comes first, and no thread is needed.
"""

from collections.abc import Callable, Mapping
from math import inf
from threading import RLock
from typing import Any

from lnb.support.pausing import Paused, pausing
from lnb.widgets.browser_scripts import Progress
from lnb.widgets.controls import Guard
from lnb.widgets.markup import put

FIRST_SLICE = 0.8  # Seconds. Work that ends within this shows no progress.
LATER_SLICE = 0.3


class Job:
    def __init__(self, work: Callable[[], None]) -> None:
        self.work = work
        self.seconds = FIRST_SLICE
        self._pauses: list[str] = []

    def note_pause(self, place: str) -> None:
        """Work that pauses at the same place twice has made no progress, so it gets longer."""
        if place in self._pauses:
            self.seconds *= 2
        elif not self._pauses:
            self.seconds = LATER_SLICE
        self._pauses.append(place)


class Pacer:
    def __init__(self, guarded: Guard, lock: RLock) -> None:
        self.widget = Progress()
        self.widget.on_msg(self._heard)
        self._guarded = guarded
        self._lock = lock
        self._jobs: dict[str, Job] = {}  # The newest is the last, and is done first.
        self._is_watched = False

    def run(self, title: str, work: Callable[[], None]) -> None:
        """Start the work, in place of any earlier work of that title."""
        with self._lock:
            if self.widget.is_stopped:
                self._jobs.clear()
            self.drop(title)
            self._jobs[title] = Job(self._guarded(work))
            self._work()

    def drop(self, title: str) -> None:
        self._jobs.pop(title, None)

    def _work(self) -> None:
        while self._jobs:
            title, job = self._jobs.popitem()
            try:
                # With no browser to ask for the next slice, the work is done in one go.
                with pausing(job.seconds if self._is_watched else inf):
                    job.work()
            except Paused as pause:
                job.note_pause(str(pause))
                self._jobs[title] = job
                text = f"{title}: {pause}"
                turn = self.widget.turn + 1
                put(self.widget, text=text, share=pause.share, turn=turn, is_stopped=False)
                return
        put(self.widget, text="", is_stopped=False)

    def _heard(self, _: object, content: Mapping[str, Any], __: object) -> None:
        with self._lock:
            self._is_watched = True
            if content.get("stop"):
                self.widget.is_stopped = bool(self._jobs)
            elif content.get("go_on") or self._is_awaited(content.get("turn")):
                self._work()

    def _is_awaited(self, turn: int | None) -> bool:
        """A second view asks for each turn too, and a request may cross with newer work."""
        return turn == self.widget.turn and not self.widget.is_stopped
