"""Modules with names of any length, as `module Bud(vigour), Leaf(area)` declares them."""

import re
from collections.abc import Collection

from lnb.lsystem.language.expressions import ARROW, NAME
from lnb.lsystem.language.macros import Preprocessor

# With an arrow it is a rule, and with more words it is a sentence about modules.
DECLARATION = re.compile(
    rf"(?m)^[ \t]*module[ \t]+(?={NAME}[ \t]*(?:[(,;#/\r]|$))(?![^#/\n]*{ARROW})"
)
STEPS = "FfGg"


def declared_in(text: str) -> set[str]:
    """The names in its `module` lines, found before the text is parsed."""
    text = Preprocessor.comments.sub(" ", text)
    lines = (
        re.match(r"(?:[^\n#/]|(?<=[,(])[ \t]*\n)*", text[found.end() :])[0]  # type: ignore[index]
        for found in DECLARATION.finditer(text)
    )
    return {name for line in lines for name in re.findall(NAME, re.sub(r"\([^()]*\)", "", line))}


def split(run: str, declared: Collection[str]) -> list[str]:
    """The modules in a run of letters.

    Declared names may touch each other, or a step of the turtle. Any other run is read a letter
    at a time, so that the end of an undeclared SideBud is not taken for a declared Bud.
    """
    if not re.fullmatch(NAME, run):
        return [run]
    longest_first = sorted(declared, key=len, reverse=True)
    names = re.findall("|".join([*longest_first, "."]), run)
    return names if all(name in declared or name in STEPS for name in names) else list(run)


def signature(name: str, parameters: Collection[str]) -> str:
    return f"{name}({', '.join(parameters)})" if parameters else name
