"""The field as the line printer showed it: one character per cell (Table I)."""

from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np

from lnb.models.phyllotaxis.kernel import NO_LEAF
from lnb.models.phyllotaxis.simulation import State

# The paper's 80 symbols can be read from its printouts as far as the capitals. The rest are ours.
SYMBOLS = digits + ascii_uppercase + ascii_lowercase + "!#$%&()*+/:;<=>?@^"
BAR = "\N{COMBINING LONG STROKE OVERLAY}"
LEAF = "\N{BLACK SQUARE}"


def symbol(concentration: float) -> str:
    """When the symbols run out they begin again, with a bar through them."""
    rounded = max(0, int(np.floor(concentration + 0.5)))
    laps, index = divmod(rounded, len(SYMBOLS))
    return SYMBOLS[index] + (BAR if laps else "")


def lines(state: State) -> list[str]:
    """A line per row, from row 1 upward."""
    rows = zip(state.field.tolist(), state.born.tolist(), strict=True)
    return ["".join(map(_character, levels, births)) for levels, births in rows]


def _character(concentration: float, born: int) -> str:
    return symbol(concentration) if born == NO_LEAF else LEAF


def ruler(width: int) -> list[str]:
    """A line with a tick at every fifth column, and a line with a number that ends under each."""
    columns = range(5, width + 1, 5)
    return ["    |" * len(columns), "".join(f"{column:>5}" for column in columns)]
