"""Cotton's rules from lnb 0.1.0 and 0.2.0, rewritten to name what the results are read from."""

import re
from typing import NamedTuple


class Constant(NamedTuple):
    name: str
    place: str  # A pattern, whose group is the number as the old rules have it.
    usual: str = ""  # For rules in which an edit has hidden the place.


CONSTANTS = (
    Constant("FLOWER_LIFE", r"FLOWERING \+ ([\d.]+) \? FLOWERS", usual="33"),
    Constant("BOLL_PERIOD", r"#define OPENING \(FLOWERING \+ ([\d.]+)\)", usual="569"),
    Constant("HEAT_LIMIT", r"fertility\(temperature\) = points \(([\d.]+),"),
    Constant("FULL_POOL", r"sqrt\(pool\[(?:POOL|row, unit)\] / ([\d.]+)\)"),
)

_DAY_OF_EACH_CUT = re.compile(r"\bcut\[81, *41\]")
_FILLED_FROM_CUTS = """
/* `cut` holds the day on which each leaf is first cut. It is filled from the model's list. */
#define CUTS 8
Define: { array cuts[CUTS, 4]; }
Start: {
    cut_row = CUTS;
    while (cut_row > 0) {
        cut_row -= 1;
        if (cuts[cut_row, 3] == 0) { cut[cuts[cut_row, 1], cuts[cut_row, 2]] = cuts[cut_row, 0]; }
    }
}
"""


def upgraded(rules: str) -> str:
    """Rules that grow the same plant. Those that name their constants are left as they are."""
    if "FLOWER_LIFE" in rules:
        return rules
    definitions = ""
    for constant in CONSTANTS:
        number = constant.usual
        found = re.search(constant.place, rules)
        if found:
            number = found[1]
            start, end = found.span(1)
            rules = rules[:start] + constant.name + rules[end:]
        if number:
            definitions += f"#define {constant.name} {number}\n"
    if _DAY_OF_EACH_CUT.search(rules):
        rules += _FILLED_FROM_CUTS
    return definitions + rules
