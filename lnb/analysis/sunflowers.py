"""The spirals of many meristems, counted beside those of real sunflowers."""

import pandas as pd

from lnb.models.base import data
from lnb.models.meristem import Meristem
from lnb.models.phyllotaxis.pattern import Pattern
from lnb.support.pausing import may_pause

SEEDS = 30
# Of 768 counts by Swinton, Ochu et al. (2016). The related kind has Fibonacci's rule from another
# start, as in 2, 4, 6, 10, ..., in 1, 3, 4, 7, ... and in 1, 4, 5, 9, ...
REAL = {"Fibonacci": 565, "related": 67, "other": 136}
RELATED_STARTS = (2, 4), (1, 3), (1, 4)


def _is_in_series(count: int, first: int, second: int) -> bool:
    while first < count:
        first, second = second, first + second
    return first == count


def _kind(count: int) -> str:
    if _is_in_series(count, 1, 2):
        return "Fibonacci"
    if any(_is_in_series(count, *start) for start in RELATED_STARTS):
        return "related"
    return "other"


def _found_so_far(head: Meristem) -> tuple[Meristem, dict[int, Pattern]]:
    return head.at(head.time), {}


def endings(head: Meristem) -> list[Pattern]:
    """The patterns that it ends on, with its own seed and those that follow."""
    twin, found = head.kept(_found_so_far, data.depends_on(type(head)))
    for number in range(len(found), SEEDS):
        seed = (twin.seed + number) % 2**32
        found[number] = twin.with_changes(seed=seed).pattern
        may_pause("seed", number + 1, SEEDS)
    return list(found.values())


def spiral_counts(head: Meristem) -> pd.DataFrame:
    """The share of the counts, two to a head, that is of each kind. Irregular heads are "other"."""
    kinds = []
    for pattern in endings(head):
        if not pattern.contacts:
            kinds += ["other", "other"]
            continue
        jugacity = pattern.jugacity or 1
        kinds += [_kind(number * jugacity) for number in pattern.contacts]

    ours = pd.Series(kinds).value_counts()
    table = pd.DataFrame({"ours": ours, "sunflowers": REAL}, index=list(REAL))
    return (table / table.sum()).fillna(0)
