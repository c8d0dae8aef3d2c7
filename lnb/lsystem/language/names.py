"""Modules with names of any length, as `module Bud(vigour), Leaf(area)` declares them."""

import re
from collections.abc import Collection

from lnb.lsystem.language.expressions import ARROW, NAME
from lnb.lsystem.language.macros import Preprocessor

# A line with an arrow is a rule, and one with more words is a sentence about modules.
DECLARATION = re.compile(
    rf"(?m)^[ \t]*module[ \t]+(?={NAME}[ \t]*(?:[(,;#/\r]|$))(?![^#/\n]*{ARROW})"
)
STEPS = "FfGg"
# A declaration ends with its line, unless that breaks after a comma or an opening bracket.
_LISTING = re.compile(r"(?:[^\n#/]|(?<=[,(])[ \t]*\n)*")


def declared_in(text: str) -> set[str]:
    """The names in its `module` lines, found before the text is parsed."""
    text = Preprocessor.comments.sub(" ", text)
    names: set[str] = set()
    for found in DECLARATION.finditer(text):
        listing = _LISTING.match(text[found.end() :])[0]  # type: ignore[index]
        without_parameters = re.sub(r"\([^()]*\)", "", listing)
        names.update(re.findall(NAME, without_parameters))
    return names


def split(run: str, declared: Collection[str]) -> list[str]:
    """The modules in a run of letters.

    Declared names may touch each other, or a step of the turtle. Any other run is read a letter
    at a time, so that the end of an undeclared SideBud is not taken for a declared Bud.
    """
    if not re.fullmatch(NAME, run):
        return [run]
    longest_first = sorted(declared, key=len, reverse=True)
    name_or_letter = "|".join([*longest_first, "."])
    names = re.findall(name_or_letter, run)
    if all(name in declared or name in STEPS for name in names):
        return names
    return list(run)


def signature(name: str, parameters: Collection[str]) -> str:
    return f"{name}({', '.join(parameters)})" if parameters else name
