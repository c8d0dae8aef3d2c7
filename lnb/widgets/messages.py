"""An explorer's notes, or the errors that stand in their place."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets as w
import traitlets as t

from lnb.errors import LnbError
from lnb.widgets.markup import block


class Messages(w.HTML):  # type: ignore[misc]
    said: Any = t.List()  # Each is "note" or "error", and its text.
    shows_lines = True  # Whether to quote a faulty line of rules, which an editor shows better.
    failure = ""  # It lasts until the next picture.
    _notes: tuple[str, ...] = ()
    _refusals: tuple[str, ...] = ()  # They last for as long as the text that they are about.

    @t.observe("said")
    def _write(self, _: object) -> None:
        blocks = []
        for kind, text in self.said:
            if text.startswith("Line ") and not self.shows_lines:
                text = re.sub(r"\n  .*\n +\^", "", text)
            css_class = f"lnb-{kind}"
            if kind == "error" and "^" in text:  # A caret must line up with the line above it.
                css_class += " lnb-code"
            blocks.append(block(text, css_class))
        self.value = "".join(blocks)

    def _say(self, *errors: str) -> None:
        said = [("error", text) for text in errors if text]
        if not said:
            said = [("note", text) for text in self._notes]
        self.said = said

    def note(self, *texts: str) -> None:
        self._notes = texts
        self.failure = ""
        self._say(*self._refusals)

    def refuse(self, *texts: str) -> None:
        """Say what is wrong with typed text. With no texts, take back what was said of it."""
        if texts == self._refusals:
            return
        self._refusals = texts
        if texts:
            self._say(*texts)
        else:
            self._say(self.failure)

    def fail(self, text: str) -> None:
        self.failure = text
        self._say(text, *self._refusals)

    @property
    def errors(self) -> list[tuple[str, str]]:
        return [(kind, text) for kind, text in self.said if kind == "error"]

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """An exception in a browser's callback would otherwise show nowhere."""
        try:
            yield
        except LnbError as error:
            self.fail(str(error))
        except KeyboardInterrupt:
            self.fail("Interrupted. This is the last picture.")
        except Exception as error:
            self.fail(f"lnb itself failed here ({type(error).__name__}: {error})")
