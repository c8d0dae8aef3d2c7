"""The buttons that take back or bring back an explorer's whole state."""

from collections.abc import Callable

import ipywidgets as w

from lnb.widgets.markup import button
from lnb.widgets.resuming import Resume
from lnb.widgets.state import State


class Toolbar:
    """`restore` carries out an action on the state, and shows what goes wrong."""

    def __init__(self, state: State, place: str, restore: Callable[..., None]) -> None:
        self._state = state
        self.resume = Resume(state, place, restore)
        self.undo = button("Undo", "Take back the last change", lambda: restore(state.undo))
        self.redo = button("Redo", "Make that change again", lambda: restore(state.redo))
        about = "Back to the preset, or to the start"
        self.reset = button("Reset", about, lambda: restore(state.reset, with_camera=True))
        self.buttons: list[w.Widget] = [self.resume.button, self.undo, self.redo, self.reset]

    def show(self) -> None:
        self.undo.disabled = not self._state.past
        self.redo.disabled = not self._state.future
