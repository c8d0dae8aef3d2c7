"""Which #defines of a model's rules get a slider, and over what range."""

import re
from collections.abc import Container
from math import log10
from typing import Any

from lnb.lsystem.language.expressions import NUMBER
from lnb.models.grown import Grown
from lnb.models.parameters import Integer, Number, Real

MOST_SLIDERS = 24


def slider_step(low: float, high: float) -> float:
    """A power of ten that gives some hundreds of stops."""
    return 10.0 ** round(log10(high - low) - 2.3)


def definition(name: str) -> re.Pattern[str]:
    """Matches the #define of a name, as its `number` and all that comes `before` that."""
    before = rf"[ \t]*#[ \t]*define[ \t]+{name}[ \t]+\(?"
    return re.compile(rf"(?m)^(?P<before>{before})(?P<number>[-−+]?{NUMBER})")


def _is_written(name: str, value: float, rules: str) -> bool:
    written = definition(name).search(rules)
    return bool(written and float(written["number"]) == value)


def _guess_range(name: str, value: float, decimals: int) -> Number[Any]:
    """From 0 to twice the value, or nearer to it if a step would then skip its last digit."""
    twice = 2 * abs(value)
    reach = (twice or 1) if decimals else max(twice, 5)
    low = -reach if value < 0 else 0
    high = reach
    if not decimals:
        return Integer(0, -(10**9), 10**9, slider=(int(low), int(high)), label=name, help="")

    step = slider_step(low, high)
    last_digit = 10.0**-decimals
    if step > 1.5 * last_digit:
        low = round(value / step - 10) * step
        high = round(value / step + 10) * step
    return Real(0, -1e300, 1e300, slider=(low, high), label=name, help="")


def range_of(name: str, value: float, rules: str) -> Number[Any]:
    """The slider for a #define, with as many decimals as its number was written with."""
    found = definition(name).search(rules)
    written = found["number"] if found else ""
    _, point, digits = written.partition(".")
    decimals = len(digits)
    if value != int(value) or abs(value) >= 1e8 or point:
        decimals = max(decimals, 1)
    return _guess_range(name, value, decimals)


def users_own(model: Grown, built_in: str, shown: Container[str] = ()) -> list[str]:
    """The #defines that the user has added or set, or that are `shown` already.

    The built-in ones are left out, since cotton has too many of them.
    """
    if model.rules == built_in and not model.defines:
        return []
    names = []
    for name, value in model.constants.items():
        if not definition(name).search(model.rules):
            continue
        if name in shown or not _is_written(name, value, built_in):
            names.append(name)
    return names
