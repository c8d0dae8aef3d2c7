"""The parameters in a file of an earlier release, changed once so that they grow the same plant.

Nothing here may be deleted: users' files depend on each step.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from lnb.errors import LnbError
from lnb.lsystem.language.names import DECLARATION, declared_in
from lnb.lsystem.pasted import SECOND_READING, THIRD_READING
from lnb.models.cotton import old_rules
from lnb.models.playground import LSystem

Values = dict[str, Any]  # A model's parameters, by name.

_COMMENT = r"/\*.*?\*/|^[ \t]*#[ \t][^\n]*"
_LIGHT = r"(light)\b(?:[ \t]*\([^\n]*\))?"
_NEIGHBOUR = r"(?:nearest +)?(neighbou?r)"
_SENSE = rf"\bsense[ \t]*[:=][ \t]*(?:{_LIGHT}|{_NEIGHBOUR})(?:[ \t]*[,;])?"
_COMMENT_OR_SENSE = re.compile(f"{_COMMENT}|{_SENSE}", re.I | re.M | re.S)


def _with_one_sense(values: Values) -> Values:
    """The last sense that the rules named put the others out of use."""
    rules = values["rules"]
    # The group that matched says which sense it is. In a comment, none does.
    senses = [found.lastindex for found in _COMMENT_OR_SENSE.finditer(rules) if found.lastindex]
    if not senses:
        return values

    def unless_overruled(found: re.Match[str]) -> str:
        if found.lastindex in (None, senses[-1]):
            return found[0]
        return f"/* {found[0]} */"

    return values | {"rules": _COMMENT_OR_SENSE.sub(unless_overruled, rules)}


def _with_cottons_constants(values: Values) -> Values:
    return values | {"rules": old_rules.upgraded(values["rules"])}


def _without_declarations(values: Values) -> Values:
    """A line that declares modules was passed over, and names were read a letter at a time."""
    rules = re.sub(DECLARATION.pattern + ".*", r"# \g<0>", values["rules"])
    return values | {"rules": rules}


def _read_verbatim(values: Values) -> Values:
    return LSystem.from_first_release(values).parameters


def _read_as_in_second_release(values: Values) -> Values:
    return _marked_if_it_matters(values, SECOND_READING)


def _read_as_in_third_release(values: Values) -> Values:
    if not declared_in(values["rules"]):
        return values
    return _marked_if_it_matters(values, THIRD_READING)


def _marked_if_it_matters(values: Values, mark: str) -> Values:
    """Text that ends in a release's mark is tidied as that release did it."""
    if values.get("verbatim"):
        return values
    marked = values | {"rules": values["rules"] + mark}
    old = LSystem(**marked).loaded.program
    with suppress(LnbError):
        new = LSystem(**values).loaded.program
        draws_alike = old.grammar.drawn == new.grammar.drawn
        moves_alike = old.grammar.moving == new.grammar.moving
        if old.derives_as(new) and draws_alike and moves_alike:
            return values
    return marked


class Upgrade(NamedTuple):
    releases: tuple[str, ...]  # whose files need it
    model: str | None  # None stands for any model that has rules.
    change: Callable[[Values], Values]


# In the order in which they are made.
UPGRADES = (
    Upgrade(("0.1.0", "0.2.0", "0.3.0"), None, _with_one_sense),
    # 0.3.0 would load older rules and save them again as they were.
    Upgrade(("0.1.0", "0.2.0", "0.3.0"), "Cotton", _with_cottons_constants),
    Upgrade(("0.1.0", "0.2.0"), "LSystem", _without_declarations),
    Upgrade(("0.1.0",), "LSystem", _read_verbatim),
    Upgrade(("0.2.0",), "LSystem", _read_as_in_second_release),
    Upgrade(("0.3.0",), "LSystem", _read_as_in_third_release),
)


def _release_of(saved: dict[str, Any]) -> object:
    """The first two releases recorded none. Their files differ in a way that matters only to an
    L-system, which got the parameter `verbatim` in the second."""
    if "release" in saved:
        return saved["release"]
    return "0.2.0" if "verbatim" in saved["parameters"] else "0.1.0"


def upgraded_parameters(saved: dict[str, Any]) -> Values:
    """From the whole of a saved file, whose model and parameters are known to be there."""
    values: Values = saved["parameters"]
    if not isinstance(values.get("rules"), str):
        return values
    release = _release_of(saved)
    for upgrade in UPGRADES:
        if release in upgrade.releases and upgrade.model in (None, saved["model"]):
            values = upgrade.change(values)
    return values
