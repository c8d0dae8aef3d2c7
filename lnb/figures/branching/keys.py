"""Tables 1 to 3: the paper's keys, with each statement tested on every system that it covers."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from lnb.figures.branching.drawing import PAPER
from lnb.figures.branching.histories import Grown, matching
from lnb.figures.ledger import CHECK, PREDICTION, Kind, Sheet
from lnb.models.branching import Branching
from lnb.models.branching.census import CYCLES


class Row(NamedTuple):
    number: str
    pattern: str  # The rules for 000 to 111, with a dash where any rule will do.
    statement: str
    test: Callable[[Grown], object]
    known_miss: str = ""
    kind: Kind = PREDICTION  # A check if it follows from the rules for 111 and 101 alone.


LOST = "The scan has lost the brackets of the paper's."
SHIFTED = "The scan may have lost or shifted a column of this row."

# In a test, `lengths` and `at_tips` are lists by branch order, where the main axis is 0.
TABLE_1 = [
    Row("1", "-.-.-.-.-.-.-.1", "no development", Grown.stays_one_symbol, kind=CHECK),
    Row("4.1", "-.-.-.-.-.0.-.0", "no development", Grown.stays_one_symbol, kind=CHECK),
    Row("4.2", "-.-.-.-.-.1.-.0", "no development", Grown.stays_one_symbol, kind=CHECK),
    Row(
        "4.3",
        "-.-.-.-.-.1[1].-.0",
        "a rosette: S(n) = S(n-2)[x(n)]",
        Grown.adds_a_branch,
        kind=CHECK,
    ),
    Row(
        "4.3.1",
        "-.1.-.-.-.1[1].-.0",
        "S(n) = S(n-2)[•]",
        lambda grown: grown.obeys(lambda s, n: f"{s[n - 2]}[1]"),
    ),
    Row(
        "4.3.2.1",
        "-.0.-.1.-.1[1].-.0",
        "branches of one symbol",
        lambda grown: max(grown.lengths) == 1,
    ),
    Row(
        "4.3.2.2",
        "-.0.-.0.-.1[1].-.0",
        "S(n) = S(n-2)[S(n-3)]",
        lambda grown: grown.obeys(lambda s, n: f"{s[n - 2]}[{s[n - 3]}]"),
    ),
    Row(
        "4.3.3",
        "-.11.-.-.-.1[1].-.0",
        "longest in the first order",
        lambda grown: grown.longest_order == 1,
    ),
    Row(
        "4.3.2.3",
        "-.0.-.11.-.1[1].-.0",
        "longest in the first order",
        lambda grown: grown.longest_order == 1,
        known_miss="In many, branches of the second order are longer.",
    ),
    Row(
        "4.4",
        "-.-.-.-.-.11.-.0",
        "elongated",
        lambda grown: grown.lengths[0] > 3,
        known_miss="64 stop at two symbols, and 32 branch from an axis of two. The paper notes an exception.",
    ),
]
TABLE_2 = [
    Row("1", "-.11.-.-.-.1[1].-.0", "first order elongated", lambda grown: grown.lengths[1] > 3),
    Row(
        "1.1",
        "1.11.-.-.-.1[1].-.0",
        "first order only, of length n/2",
        lambda grown: grown.lengths == [1, CYCLES // 2],
    ),
    Row(
        "1.2.1",
        "0.11.-.1.-.1[1].-.0",
        "clusters at first-order tips",
        lambda grown: grown.at_tips[1] > 1,
    ),
    Row(
        "1.2.1.1",
        "0.11.-.1.-.1[1].1.0",
        "8 branches at those tips",
        lambda grown: grown.at_tips[1] == 8,
    ),
    Row(
        "1.2.1.2",
        "0.11.-.1.-.1[1].0.0",
        "4 branches at those tips",
        lambda grown: grown.at_tips[1] == 4,
        known_miss=f"It holds where 100 gives 0. {SHIFTED}",
    ),
    Row(
        "1.2.1.3",
        "0.11.1.1.-.1[1].-.0",
        "higher orders branch at tips",
        lambda grown: max(grown.at_tips[2:]) > 0,
    ),
    Row(
        "1.2.2", "0.11.-.0.-.1[1].-.0", "first order straight", lambda grown: grown.at_tips[1] == 0
    ),
    Row(
        "1.2.2.1",
        "0.11.0.0.-.1[1].-.0",
        "all orders straight",
        lambda grown: max(grown.at_tips[1:]) == 0,
        known_miss=f"0.11.0.0.0.1[1].1.0 is not. {SHIFTED}",
    ),
    Row(
        "1.2.2.1.1",
        "0.11.0.0.0.1[1].0.0",
        "two orders at most",
        lambda grown: grown.highest_order == 2,
    ),
    Row(
        "1.2.2.1.2",
        "0.11.0.0.1.1[1].-.0",
        "made of cycles n-2, n-5 and n-4",
        lambda grown: grown.refers_to("(n-2)", "(n-5)", "(n-4)"),
    ),
    Row(
        "1.2.2.2",
        "0.11.1.0.0.1[1].0.0",
        "x(n) is made of x(n-2), x(n-9), x(n-7)",
        lambda grown: grown.refers_to("x(n-2)", "x(n-9)", "x(n-7)"),
        known_miss=f"We find x(n) = y(n)x(n-2), but no formula for y. {LOST}",
    ),
]
TABLE_3 = [
    Row("1", "-.-.-.11.-.1[1].-.0", "S(n) = S(n-2)[x(n)]", Grown.adds_a_branch, kind=CHECK),
    Row(
        "1.1",
        "-.1.-.11.-.1[1].-.0",
        "n/2 branches of one symbol",
        lambda grown: grown.last_shape == "1" + "[1]" * (CYCLES // 2),
    ),
    Row(
        "1.2", "-.0.-.11.-.1[1].-.0", "higher orders present", lambda grown: grown.highest_order > 1
    ),
    Row(
        "1.2.1",
        "0.0.-.11.0.1[1].-.0",
        "first order of 2, with 1 at its tip",
        lambda grown: grown.lengths[1] == 2 and grown.at_tips[1] == 1,
    ),
    Row(
        "1.2.1.1",
        "0.0.-.11.0.1[1].0.0",
        "a branch on every second symbol",
        lambda grown: grown.spacings() == {2},
    ),
    Row(
        "1.2.1.1",
        "0.0.-.11.0.1[1].0.0",
        "x(n) is made of x(n-1), x(n-5), x(n-4)",
        lambda grown: grown.refers_to("x(n-1)", "x(n-5)", "x(n-4)"),
        known_miss=f"We find no formula for x. {LOST}",
    ),
    Row(
        "1.2.1.2",
        "0.0.-.11.0.1[1].1.0",
        "a branch on every fourth symbol",
        lambda grown: grown.spacings() == {4},
    ),
    Row(
        "1.2.1.2",
        "0.0.-.11.0.1[1].1.0",
        "x(n) ends with x(n-4)",
        lambda grown: grown.refers_to("x(n-4)"),
        known_miss=f"We find no formula for x. {LOST}",
    ),
]
EXPONENTIAL = {"1.1.1.1.1.1.1[1].11": "S(n-1)S(n-1)", "1.1.1.1.1.1.11.1[1]": "S(n-1)[S(n-1)]"}


def _test_row(sheet: Sheet, row: Row) -> dict[str, object]:
    """Claim the row's statement of each system that matches it, and give its line of the key."""
    systems = matching(row.pattern)
    # Many systems have the same history, which need be tested only once.
    outcomes = {grown: bool(row.test(grown)) for grown in set(systems.values())}
    held = [outcomes[grown] for grown in systems.values()]
    sheet.every(f"Row {row.number}: {row.statement}", held, row.known_miss, row.kind)
    return {
        "row": row.number,
        "rules": row.pattern.replace("-", "–"),
        "statement": row.statement,
        "shapes": len({grown.last_shape for grown in outcomes}),
        "systems": len(systems),
        "systems_it_holds_for": sum(held),
    }


def _test_key(sheet: Sheet, rows: list[Row]) -> None:
    lines = [_test_row(sheet, row) for row in rows]
    key = sheet.record("key", pd.DataFrame(lines))
    counts = zip(key["systems_it_holds_for"], key["systems"], strict=True)
    sheet.table = pd.DataFrame(
        {
            "row": key["row"],
            "rules for 000 to 111": key["rules"],
            "the paper says": key["statement"],
            "shapes": key["shapes"],
            "holds for": [f"{holding} of {systems}" for holding, systems in counts],
        }
    )


@PAPER.entry("A key to all the systems", "agrees", PREDICTION)
def table1(sheet: Sheet) -> None:
    _test_key(sheet, TABLE_1)

    are_found = []
    for rules, formula in EXPONENTIAL.items():
        recurrence = Branching(rules=rules).recurrences[0]
        are_found.append(recurrence.startswith(f"S(n) = {formula},"))
    sheet.every("Rows 2 and 3: the two exponential recurrences", are_found, kind=CHECK)

    census = Branching.census()
    sheet.equal("Systems", 3584, len(census), kind=CHECK)
    growing = len(census.query("symbols > 2"))
    near = abs(growing - 1000) <= 250
    sheet.claim("Systems that pass two symbols, to ±25%", "about 1000", growing, near)


@PAPER.entry("Rosettes that lengthen on 001", "agrees", PREDICTION)
def table2(sheet: Sheet) -> None:
    _test_key(sheet, TABLE_2)


@PAPER.entry("Rosettes that lengthen on 011", "agrees", PREDICTION)
def table3(sheet: Sheet) -> None:
    _test_key(sheet, TABLE_3)
