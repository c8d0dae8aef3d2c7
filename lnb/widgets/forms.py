"""What the upload panel needs to know about one kind of table. It holds no widget."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from lnb.io.tables import Upload
from lnb.widgets.overlays import Points

Parts = dict[str, str]  # The part that each column plays, if it has one.
Values = dict[str, Any]  # What each field holds.


class Field(NamedTuple):
    """A menu if it has choices, and otherwise a box to type in."""

    label: str
    choices: Mapping[str, Any] = {}
    example: str = ""
    is_rare: bool = False  # It is hidden until it has a value, or a message asks for it.


class Reading(NamedTuple):
    """What would be used. It cannot be confirmed while there is a `problem`."""

    problem: str = ""
    doubts: Sequence[str] = ()
    lines: Sequence[str] = ()
    labels: tuple[str, str] = ("", "")
    curves: Sequence[Points] = ()
    names: Sequence[str] = ()  # Of the curves.
    points: Sequence[Points] = ()  # Each in the colour of its curve.
    use: Callable[[], None] = lambda: None


HOW_WRITTEN = {
    "dayfirst": Field(
        "order of dates",
        {"work it out": None, "day first": True, "month first": False},
        is_rare=True,
    ),
    "decimal": Field(
        "decimal mark", {"work it out": None, "point": ".", "comma": ","}, is_rare=True
    ),
    "time_format": Field("form of dates", example="%d.%m.%Y", is_rare=True),
}


class Form:
    """Its fields have the names of the options that do the same in Python."""

    confirm: str  # The words on the button.
    parts: Sequence[str]
    shared_parts: Sequence[str] = ()  # Those that several columns may play.
    fields: Mapping[str, Field]

    def table(self, file: Upload, sheet: str | None) -> pd.DataFrame:
        """Open the file, and give its cells."""
        raise NotImplementedError

    def guess(self) -> tuple[Parts, Values]:
        raise NotImplementedError

    def read(self, parts: Parts, values: Values) -> Reading:
        raise NotImplementedError


_OPTION = re.compile(r"""(?:\b([Gg]ive|[Tt]ry) (?:a date as )?)?\b([a-z_]+)=('[^']*'|\d+)?""")


def in_form_words(text: str, fields: Mapping[str, Field]) -> str:
    """Reword a reader's message to name fields, not options, and drop advice that needs Python."""

    def field_for(found: re.Match[str]) -> str:
        verb, name, value = found.groups()
        if name not in fields:
            return found[0]
        field = fields[name]
        choices = {repr(choice): label for label, choice in field.choices.items()}
        words = f"“{field.label}”"
        if value:
            words += " to " + choices.get(value, value.strip("'"))
        if not verb:
            return words
        return f"Set {words}" if verb.istitle() else f"set {words}"

    def is_of_use(sentence: str) -> bool:
        options = {name for _, name, _ in _OPTION.findall(sentence)}
        return options <= fields.keys() and "lnb." not in sentence

    first, *others = re.split(r"(?<=\.) (?=[A-Z])", text)
    kept = " ".join([first, *filter(is_of_use, others)])
    return _OPTION.sub(field_for, kept)
