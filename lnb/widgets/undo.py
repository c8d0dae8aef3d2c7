"""Undo and Redo, so that no click loses what was typed or set."""

from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

from lnb.widgets.markup import button

S = TypeVar("S")
MOST_STEPS = 500


class Undo(Generic[S]):
    def __init__(self, present: Callable[[], S], restore: Callable[[S], None]) -> None:
        self._present, self._restore, self._restoring = present, restore, False
        self._past, self._future = deque[S](maxlen=MOST_STEPS), deque[S]()
        self.back = button(
            "Undo", "Take back the last change", lambda: self._go(self._past, self._future)
        )
        self.forward = button(
            "Redo", "Make that change again", lambda: self._go(self._future, self._past)
        )
        self._offer()

    def record(self, state: S) -> None:
        """Keep a state that is being left."""
        if not self._restoring:
            self._past.append(state)
            self._future.clear()
            self._offer()

    def _go(self, source: deque[S], target: deque[S]) -> None:
        if source:
            target.append(self._present())
            self._restoring = True
            try:
                self._restore(source.pop())
            finally:
                self._restoring = False
                self._offer()

    def _offer(self) -> None:
        self.back.disabled, self.forward.disabled = not self._past, not self._future
