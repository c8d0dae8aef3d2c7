"""Resume: what was changed in a cell's explorer is offered again by that cell's next one.

The changes are kept in a hidden folder beside the notebook. The browser keeps a copy, for a server
that forgets its files or cannot write them, and with it any typing that no kernel has heard of.
"""

import json
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from IPython import get_ipython

from lnb.errors import LnbError
from lnb.widgets.browser_scripts import BrowserCopy
from lnb.widgets.markup import button, put, styled
from lnb.widgets.state import Settings, State
from lnb.widgets.view_settings import checked_view

FOLDER = ".lnb-resume"
MOST_OFFERS = 5


def _digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:16]


def _is_json(value: object) -> bool:
    try:
        json.dumps(value)
    except (TypeError, ValueError):
        return False
    return True


def _as_text(offers: list[Settings]) -> str:
    """A parameter that holds a Python function comes from a cell, which will set it again."""
    entries = []
    for changes in offers:
        values = {name: value for name, value in changes.values.items() if _is_json(value)}
        entries.append(changes._replace(values=values)._asdict())
    return json.dumps({"version": 1, "changes": entries})


def _from_text(text: str) -> list[Settings]:
    """Damaged text gives no offers."""
    try:
        entries = json.loads(text)["changes"]
        return [Settings.from_json(entry) for entry in entries]
    except (ValueError, TypeError, KeyError, RecursionError, LnbError):
        return []


class Record:
    """The file for one explorer. Copies of a notebook have the same cells, but a file each."""

    def __init__(self, place: str) -> None:
        notebook = os.environ.get("JPY_SESSION_NAME", "")
        self._folder = Path(get_ipython().starting_dir) / FOLDER
        self._cell = _digest(place)
        self.name = f"{self._cell}-{_digest(Path(notebook).name)}"
        self.key = f"{self.name}-{_digest(str(self._folder))}"
        self._path = self._folder / f"{self.name}.json"

    def read(self) -> str:
        """A notebook that has been renamed or copied starts from the latest under another name."""
        with suppress(OSError, ValueError):
            path = self._path
            if not path.exists():
                others = self._folder.glob(f"{self._cell}-*.json")
                path = max(others, key=lambda other: other.stat().st_mtime)
            return path.read_text(encoding="utf-8")
        return ""

    def write(self, text: str) -> None:
        """It runs at each move of a slider, so it does not wait for the disk."""
        with suppress(OSError):  # The browser's copy remains.
            if not self._folder.exists():
                self._folder.mkdir()
                (self._folder / ".gitignore").write_text("*\n")
            draft = self._path.with_suffix(".part")
            draft.write_text(text, encoding="utf-8")
            draft.replace(self._path)


class Resume:
    """`place` names the explorer's cell. Without one, nothing is kept."""

    def __init__(self, state: State, place: str, restore: Callable[..., None]) -> None:
        self._state = state
        self._record = Record(place) if place else None
        self._text = self._record.read() if self._record else ""
        self._offers = _from_text(self._text)  # The latest is first.
        self._has_resumed = False
        # A model from an earlier cell may still hold the changes, which a restart would lose.
        self._inherited = Settings()
        if self._offers and self._is_in_force(self._offers[0]):
            self._inherited = self._offers.pop(0)
            self._has_resumed = True

        about = "Bring back the settings and the text that this explorer was left with"
        self.button = button("Resume", about, lambda: restore(self._resume))
        styled(self.button, "lnb-resume")
        self.copy = BrowserCopy(key=self._record.key if self._record else "")
        self.copy.on_msg(self._found_in_browser)
        self._show()

    def _is_in_force(self, changes: Settings) -> bool:
        start = self._state.start
        try:
            values = self._state.model.with_changes(**changes.values).parameters
            view = {**start.view, **checked_view(changes.view), "span": start.view["span"]}
        except LnbError:
            return False
        return Settings(values, view, changes.typed) == start

    def _show(self) -> None:
        self.button.layout.display = None if self._offers else "none"
        put(self.button, description="Resume older" if self._has_resumed else "Resume")

    def _resume(self) -> None:
        if not self._offers:
            return
        try:
            settings = self._state.start.with_changes(self._offers[0])
            self._state.replace(settings)
        except LnbError as error:
            self._offers.append(self._offers.pop(0))  # The others must stay within reach.
            raise LnbError(f"Those settings do not suit this cell as it is now. {error}") from None
        del self._offers[0]
        self._has_resumed = True
        self._show()
        self.keep()

    def keep(self, is_moving: bool = False) -> None:
        """What has not been resumed is kept too, so that a stray click cannot replace it."""
        if not self._record:
            return
        changes = self._state.settings.changes_from(self._state.start)
        changes = self._inherited.with_changes(changes)
        offers = [changes, *self._offers] if any(changes) else self._offers
        text = _as_text(offers[:MOST_OFFERS])
        if text != self._text and (offers or self._text):
            self._text = text
            self._record.write(text)
        if not is_moving:
            self.copy.text = self._text

    def _found_in_browser(self, _: object, content: Mapping[str, Any], __: object) -> None:
        if self.copy.is_heard:
            return
        if not self._text:
            self._offers = _from_text(content["text"])
        typed = content["typed"]
        if typed:
            latest = self._offers.pop(0) if self._offers else Settings()
            self._offers.insert(0, latest._replace(typed=typed))
        self._show()
        self.keep()
        self.copy.is_heard = True
