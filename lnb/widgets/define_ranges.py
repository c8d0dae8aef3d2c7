"""Which #defines of a model's rules get a slider, and over what range."""

import re
from collections.abc import Container
from math import log10
from typing import Any

from lnb.lsystem.language.expressions import NUMBER
from lnb.models.grown import Grown
from lnb.models.parameters import Integer, Number, Real


def slider_step(low: float, high: float) -> float:
    """A power of ten that gives some hundreds of stops."""
    return 10.0 ** round(log10(high - low) - 2.3)


MOST_SLIDERS = 24


def definition(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?m)^([ \t]*#[ \t]*define[ \t]+{name}[ \t]+\(?)([-−+]?{NUMBER})")


def _is_written(name: str, value: float, rules: str) -> bool:
    written = definition(name).search(rules)
    return bool(written and float(written[2]) == value)


def _guess_range(name: str, value: float, decimals: int) -> Number[Any]:
    """From 0 to twice the value. If a step would then skip its last digit, closer round it."""
    reach = (2 * abs(value) or 1) if decimals else max(2 * abs(value), 5)
    low, high = (-reach, reach) if value < 0 else (0, reach)
    if not decimals:
        return Integer(0, -(10**9), 10**9, slider=(int(low), int(high)), label=name, help="")
    if (step := slider_step(low, high)) > 1.5 * 10.0**-decimals:
        low, high = (round(value / step + side) * step for side in (-10, 10))
    return Real(0, -1e300, 1e300, slider=(low, high), label=name, help="")


def range_of(name: str, value: float, rules: str) -> Number[Any]:
    """It has as many decimals as the number was written with."""
    written = definition(name).search(rules)
    decimals = len(written[2].partition(".")[2]) if written else 0
    if value != int(value) or abs(value) >= 1e8 or (written and "." in written[2]):
        decimals = max(decimals, 1)
    return _guess_range(name, value, decimals)


def users_own(model: Grown, built_in: str, shown: Container[str] = ()) -> list[str]:
    """Those that the user has added or set, or that are `shown` already. Cotton has many more."""
    if model.rules == built_in and not model.defines:
        return []
    return [
        name
        for name, value in model.constants.items()
        if definition(name).search(model.rules)
        and (name in shown or not _is_written(name, value, built_in))
    ]
