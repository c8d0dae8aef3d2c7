"""Tables 1 to 6: the printed keys, tested on every system, and the lost keys, derived."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lnb.figures.branching.drawing import BY_CLASSES, PAPER
from lnb.figures.branching.patterns import branch_places
from lnb.figures.ledger import CHECK, PREDICTION, Kind, Sheet
from lnb.models.branching import Branching, morphology
from lnb.models.branching.census import CYCLES, Forest, shape_of
from lnb.models.branching.recurrence import recurrences
from lnb.models.branching.systems import all_systems, is_exponential


class Grown(NamedTuple):
    """A system's shapes at every cycle."""

    s: tuple[str, ...]

    def feature(self, name: str) -> list[int]:
        return _features(self.s[-1])[name].tolist()

    @property
    def found(self) -> list[str]:
        return _formulas(self.s)

    def obeys(self, formula: Callable[[tuple[str, ...], int], str]) -> bool:
        return all(self.s[n] == formula(self.s, n) for n in range(12, CYCLES + 1))

    def adds_a_branch(self) -> bool:
        return all(self.s[n].startswith(self.s[n - 2] + "[") for n in range(2, CYCLES + 1))

    def spacings(self) -> set[int]:
        """Of the side branches along the oldest branch of the second order."""
        return set(np.diff(np.unique(branch_places(self.s[-1], 2)[-1])).tolist())


@cache
def _features(shape: str) -> pd.DataFrame:
    return morphology.features(morphology.as_word(shape))


@cache
def _formulas(shapes: tuple[str, ...]) -> list[str]:
    return list(map(str, recurrences(shapes)))


@cache
def histories() -> dict[str, Grown]:
    systems = [system for system in all_systems() if not is_exponential(system)]
    forest = Forest(systems)
    known: dict[str, str] = {}  # Many systems share their shapes, and so can share the memory.
    stages = (
        [known.setdefault(s, s) for s in map(shape_of, forest.words(n))] for n in range(CYCLES + 1)
    )
    return dict(zip(systems, map(Grown, zip(*stages, strict=True)), strict=True))


def matching(pattern: str) -> dict[str, Grown]:
    wanted = re.compile(re.escape(pattern).replace(r"\-", "[^.]+"))
    return {rules: grown for rules, grown in histories().items() if wanted.fullmatch(rules)}


class Row(NamedTuple):
    number: str
    pattern: str
    statement: str
    test: Callable[[Grown], object]
    known_miss: str = ""
    kind: Kind = PREDICTION  # A check if it follows from the rules for 111 and 101 alone.


def _refers(grown: Grown, *terms: str) -> bool:
    return all(term in " ".join(grown.found) for term in terms)


LOST = "The scan has lost the brackets of the paper's."
SHIFTED = "The scan may have lost or shifted a column of this row."

# fmt: off
TABLE_1 = [
    Row("1", "-.-.-.-.-.-.-.1", "no development", lambda g: set(g.s) == {"1"}, kind=CHECK),
    Row("4.1", "-.-.-.-.-.0.-.0", "no development", lambda g: set(g.s) == {"1"}, kind=CHECK),
    Row("4.2", "-.-.-.-.-.1.-.0", "no development", lambda g: set(g.s) == {"1"}, kind=CHECK),
    Row("4.3", "-.-.-.-.-.1[1].-.0", "a rosette: S(n) = S(n-2)[x(n)]", Grown.adds_a_branch, kind=CHECK),
    Row("4.3.1", "-.1.-.-.-.1[1].-.0", "S(n) = S(n-2)[•]", lambda g: g.obeys(lambda s, n: f"{s[n - 2]}[1]")),
    Row("4.3.2.1", "-.0.-.1.-.1[1].-.0", "branches of one symbol", lambda g: max(g.feature("length")) == 1),
    Row("4.3.2.2", "-.0.-.0.-.1[1].-.0", "S(n) = S(n-2)[S(n-3)]", lambda g: g.obeys(lambda s, n: f"{s[n - 2]}[{s[n - 3]}]")),
    Row("4.3.3", "-.11.-.-.-.1[1].-.0", "longest in the first order", lambda g: np.argmax(g.feature("length")) == 1),
    Row("4.3.2.3", "-.0.-.11.-.1[1].-.0", "longest in the first order", lambda g: np.argmax(g.feature("length")) == 1, "In many, branches of the second order are longer."),
    Row("4.4", "-.-.-.-.-.11.-.0", "elongated", lambda g: g.feature("length")[0] > 3, "64 stop at two symbols, and 32 branch from an axis of two. The paper notes an exception."),
]
TABLE_2 = [
    Row("1", "-.11.-.-.-.1[1].-.0", "first order elongated", lambda g: g.feature("length")[1] > 3),
    Row("1.1", "1.11.-.-.-.1[1].-.0", "first order only, of length n/2", lambda g: g.feature("length") == [1, CYCLES // 2]),
    Row("1.2.1", "0.11.-.1.-.1[1].-.0", "clusters at first-order tips", lambda g: g.feature("most_at_end")[1] > 1),
    Row("1.2.1.1", "0.11.-.1.-.1[1].1.0", "8 branches at those tips", lambda g: g.feature("most_at_end")[1] == 8),
    Row("1.2.1.2", "0.11.-.1.-.1[1].0.0", "4 branches at those tips", lambda g: g.feature("most_at_end")[1] == 4, f"It holds where 100 gives 0. {SHIFTED}"),
    Row("1.2.1.3", "0.11.1.1.-.1[1].-.0", "higher orders branch at tips", lambda g: max(g.feature("most_at_end")[2:]) > 0),
    Row("1.2.2", "0.11.-.0.-.1[1].-.0", "first order straight", lambda g: g.feature("most_at_end")[1] == 0),
    Row("1.2.2.1", "0.11.0.0.-.1[1].-.0", "all orders straight", lambda g: max(g.feature("most_at_end")[1:]) == 0, f"0.11.0.0.0.1[1].1.0 is not. {SHIFTED}"),
    Row("1.2.2.1.1", "0.11.0.0.0.1[1].0.0", "two orders at most", lambda g: len(g.feature("length")) == 3),
    Row("1.2.2.1.2", "0.11.0.0.1.1[1].-.0", "made of cycles n-2, n-5 and n-4", lambda g: _refers(g, "(n-2)", "(n-5)", "(n-4)")),
    Row("1.2.2.2", "0.11.1.0.0.1[1].0.0", "x(n) is made of x(n-2), x(n-9), x(n-7)", lambda g: _refers(g, "x(n-2)", "x(n-9)", "x(n-7)"), f"We find x(n) = y(n)x(n-2), but no formula for y. {LOST}"),
]
TABLE_3 = [
    Row("1", "-.-.-.11.-.1[1].-.0", "S(n) = S(n-2)[x(n)]", Grown.adds_a_branch, kind=CHECK),
    Row("1.1", "-.1.-.11.-.1[1].-.0", "n/2 branches of one symbol", lambda g: g.s[-1] == "1" + "[1]" * (CYCLES // 2)),
    Row("1.2", "-.0.-.11.-.1[1].-.0", "higher orders present", lambda g: len(g.feature("length")) > 2),
    Row("1.2.1", "0.0.-.11.0.1[1].-.0", "first order of 2, with 1 at its tip", lambda g: (g.feature("length")[1], g.feature("most_at_end")[1]) == (2, 1)),
    Row("1.2.1.1", "0.0.-.11.0.1[1].0.0", "a branch on every second symbol", lambda g: g.spacings() == {2}),
    Row("1.2.1.1", "0.0.-.11.0.1[1].0.0", "x(n) is made of x(n-1), x(n-5), x(n-4)", lambda g: _refers(g, "x(n-1)", "x(n-5)", "x(n-4)"), f"We find no formula for x. {LOST}"),
    Row("1.2.1.2", "0.0.-.11.0.1[1].1.0", "a branch on every fourth symbol", lambda g: g.spacings() == {4}),
    Row("1.2.1.2", "0.0.-.11.0.1[1].1.0", "x(n) ends with x(n-4)", lambda g: _refers(g, "x(n-4)"), f"We find no formula for x. {LOST}"),
]
# fmt: on


def _tested(sheet: Sheet, rows: list[Row]) -> None:
    lines = []
    for row in rows:
        systems = matching(row.pattern)
        outcomes = {grown: bool(row.test(grown)) for grown in set(systems.values())}
        text = f"Row {row.number}: {row.statement}"
        sheet.every(text, map(outcomes.get, systems.values()), row.known_miss, row.kind)
        shapes = len({grown.s[-1] for grown in outcomes})
        holding = sum(outcomes[grown] for grown in systems.values())
        pattern = row.pattern.replace("-", "–")
        lines.append((row.number, pattern, row.statement, shapes, len(systems), holding))
    columns = ["row", "rules", "statement", "shapes", "systems", "systems_it_holds_for"]
    key = sheet.record("key", pd.DataFrame(lines, columns=columns))
    sheet.table = pd.DataFrame(
        {
            "row": key["row"],
            "rules for 000 to 111": key["rules"],
            "the paper says": key["statement"],
            "shapes": key["shapes"],
            "holds for": list(map("{} of {}".format, key["systems_it_holds_for"], key["systems"])),
        }
    )


@PAPER.entry("A key to all the systems", "agrees", PREDICTION)
def table1(sheet: Sheet) -> None:
    census = Branching.census()
    growing = len(census.query("symbols > 2"))
    doubling = {"1.1.1.1.1.1.1[1].11": "S(n-1)S(n-1)", "1.1.1.1.1.1.11.1[1]": "S(n-1)[S(n-1)]"}
    found = (
        Branching(rules=rules).recurrences[0].startswith(f"S(n) = {f},")
        for rules, f in doubling.items()
    )
    _tested(sheet, TABLE_1)
    sheet.every("Rows 2 and 3: the two exponential recurrences", found, kind=CHECK)
    sheet.equal("Systems", 3584, len(census), kind=CHECK)
    near = abs(growing - 1000) <= 250
    sheet.claim("Systems that pass two symbols, to ±25%", "about 1000", growing, near)


@PAPER.entry("Rosettes that lengthen on 001", "agrees", PREDICTION)
def table2(sheet: Sheet) -> None:
    _tested(sheet, TABLE_2)


@PAPER.entry("Rosettes that lengthen on 011", "agrees", PREDICTION)
def table3(sheet: Sheet) -> None:
    _tested(sheet, TABLE_3)


def _key(systems: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Fork on the rule that leaves the least mixed, until each group is of one class and form."""
    rules: Any = systems["rules"].str.split(".", expand=True)
    free = [place for place in rules if rules[place].nunique() > 1]
    if systems["group"].nunique() == 1:
        yield ".".join("–" if place in free else rules[place].iloc[0] for place in rules), systems
        return
    fork = min(free, key=lambda place: systems.groupby(rules[place])["group"].nunique().sum())
    for _, part in systems.groupby(rules[fork]):
        yield from _key(part)


def _spans(key: pd.DataFrame, measure: str) -> list[str]:
    ends = zip(key[f"least_{measure}"], key[f"most_{measure}"], strict=True)
    return [f"{least} to {most}" if least < most else str(least) for least, most in ends]


def _derived(sheet: Sheet, chosen: Callable[[pd.DataFrame], pd.Series]) -> pd.DataFrame:
    """The key to these systems' classes."""
    classes = morphology.classes(sheet.runs.now("classes"))["ward"].rename("class")
    systems = morphology.growing().join(classes, on="shape")
    rules = systems["rules"].str.split(".", expand=True)
    systems["group"] = systems["form"] + systems["class"].astype(str)
    lines = []
    for pattern, group in _key(systems[(rules[5] == "11") & chosen(rules)]):
        features = [_features(shape_of(word)) for word in group["word"]]
        measures = {
            "symbols": group["symbols"].tolist(),
            "main_axis_symbols": [each["length"][0] for each in features],
            "orders": [len(each) - 1 for each in features],
        }
        line = {
            "rules": pattern,
            "systems": len(group),
            "shapes": group["shape"].nunique(),
            "ward_class": group["class"].iloc[0],
        }
        for name, values in measures.items():
            line |= {f"least_{name}": min(values), f"most_{name}": max(values)}
        lines.append(line)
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
    key = _derived(sheet, lambda rules: rules[1] == "1[1]")
    short = key["systems"][key["most_main_axis_symbols"] == 2].sum()
    sheet.claim("Systems that do not elongate", "some", short, short > 0)


@PAPER.entry(
    "A key to the elongated systems that branch on 011", "reconstructed", CHECK, BY_CLASSES
)
def table5(sheet: Sheet) -> None:
    key = _derived(sheet, lambda rules: rules[3] == "1[1]")
    sheet.every("Rows whose systems elongate", key["least_main_axis_symbols"] > 3)


@PAPER.entry("A key to the other elongated systems", "reconstructed", CHECK, BY_CLASSES)
def table6(sheet: Sheet) -> None:
    key = _derived(sheet, lambda rules: (rules[1] != "1[1]") & (rules[3] != "1[1]"))
    split = (key["ward_class"].value_counts() > 1).sum()
    sheet.claim("Classes that need several combinations of rules", "some", split, split > 0)
