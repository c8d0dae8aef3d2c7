"""What a check has found. Decisions rest on its kind, so its wording is free to change."""

from enum import Enum, auto
from typing import NamedTuple


class Problem(Enum):
    """The kinds of finding."""

    NEVER_MATCHES = auto()
    NEVER_USED = auto()
    WORD_AS_MODULES = auto()
    LONG_ARROW = auto()
    BAR_AS_CHOICE = auto()
    SIGN_AS_COMMENT = auto()
    QUOTATION_MARKS = auto()
    BULLET = auto()
    PUNCTUATION_AS_COLOUR = auto()
    RADIANS = auto()
    IDLE_BRACES = auto()
    IDLE_CHANCE = auto()


class Finding(NamedTuple):
    kind: Problem
    note: str


ON_CHOICE = "| turns the turtle round. For a choice, write rules that each end in : 1"
