"""Tables 4 to 6. The scan has lost these keys, so they are derived from our classes of form."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from lnb.figures.branching.drawing import BY_CLASSES, PAPER
from lnb.figures.branching.histories import features_of
from lnb.figures.ledger import CHECK, Sheet
from lnb.models.branching import morphology
from lnb.models.branching.census import shape_of

ELONGATES = "11"
BRANCHES = "1[1]"


def _rules_of(systems: pd.DataFrame) -> Any:
    """A column for each context, read as a binary number: `rules[0b101]` is the rule for 101."""
    return systems["rules"].str.split(".", expand=True)


def _forks(systems: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Split the systems by their rules, until each part is of one class and one form.

    Each part comes with its pattern of rules, which has a dash where its systems differ.
    """
    rules = _rules_of(systems)
    differing = [context for context in rules if rules[context].nunique() > 1]
    if systems["group"].nunique() == 1:
        first = rules.iloc[0]
        pattern = ["–" if context in differing else first[context] for context in rules]
        yield ".".join(pattern), systems
        return

    def mixture(context: int) -> int:
        groups_in_each_part = systems.groupby(rules[context])["group"].nunique()
        return int(groups_in_each_part.sum())

    best = min(differing, key=mixture)
    for _, part in systems.groupby(rules[best]):
        yield from _forks(part)


def _line(pattern: str, systems: pd.DataFrame) -> dict[str, object]:
    """A line of the key, with the least and the most of each measure among its systems."""
    line: dict[str, object] = {
        "rules": pattern,
        "systems": len(systems),
        "shapes": systems["shape"].nunique(),
        "ward_class": systems["class"].iloc[0],
    }
    features = [features_of(shape_of(word)) for word in systems["word"]]
    measures = {
        "symbols": systems["symbols"].tolist(),
        "main_axis_symbols": [by_order["length"][0] for by_order in features],
        "orders": [len(by_order) - 1 for by_order in features],
    }
    for name, values in measures.items():
        line[f"least_{name}"] = min(values)
        line[f"most_{name}"] = max(values)
    return line


def _spans(key: pd.DataFrame, measure: str) -> list[str]:
    ends = zip(key[f"least_{measure}"], key[f"most_{measure}"], strict=True)
    return [f"{least} to {most}" if least < most else str(least) for least, most in ends]


def _derive_key(sheet: Sheet, is_chosen: Callable[[pd.DataFrame], pd.Series]) -> pd.DataFrame:
    """Make the key to those elongated systems that `is_chosen` picks by their rules."""
    classes = morphology.classes(sheet.runs.now("classes"))["ward"]
    systems = morphology.growing().join(classes.rename("class"), on="shape")
    systems["group"] = systems["form"] + systems["class"].astype(str)
    rules = _rules_of(systems)
    chosen = systems[(rules[0b101] == ELONGATES) & is_chosen(rules)]

    lines = [_line(pattern, part) for pattern, part in _forks(chosen)]
    key = sheet.record("key", pd.DataFrame(lines))
    sheet.table = pd.DataFrame(
        {
            "rules for 000 to 111": key["rules"],
            "systems": key["systems"],
            "shapes": key["shapes"],
            "Ward class": key["ward_class"],
            "symbols": _spans(key, "symbols"),
            "main axis": _spans(key, "main_axis_symbols"),
            "orders": _spans(key, "orders"),
        }
    )
    return key


@PAPER.entry(
    "A key to the elongated systems that branch on 001", "reconstructed", CHECK, BY_CLASSES
)
def table4(sheet: Sheet) -> None:
    key = _derive_key(sheet, lambda rules: rules[0b001] == BRANCHES)
    short = key["systems"][key["most_main_axis_symbols"] == 2].sum()
    sheet.claim("Systems that do not elongate", "some", short, short > 0)


@PAPER.entry(
    "A key to the elongated systems that branch on 011", "reconstructed", CHECK, BY_CLASSES
)
def table5(sheet: Sheet) -> None:
    key = _derive_key(sheet, lambda rules: rules[0b011] == BRANCHES)
    sheet.every("Rows whose systems elongate", key["least_main_axis_symbols"] > 3)


@PAPER.entry("A key to the other elongated systems", "reconstructed", CHECK, BY_CLASSES)
def table6(sheet: Sheet) -> None:
    key = _derive_key(sheet, lambda rules: (rules[0b001] != BRANCHES) & (rules[0b011] != BRANCHES))
    split = (key["ward_class"].value_counts() > 1).sum()
    sheet.claim("Classes that need several combinations of rules", "some", split, split > 0)
