"""Every figure and table, by id."""

import re
from typing import Any

from lnb.errors import LnbError, unknown
from lnb.figures import arabidopsis, aster, branching, cotton, phyllotaxis
from lnb.figures.exhibit import Exhibit
from lnb.figures.ledger import Entry
from lnb.figures.runs import Trial


def _reading_order(entry: Entry) -> list[int | str]:
    """Numbers are compared as numbers, so that fig2 comes before fig10."""
    parts = re.split(r"(\d+)", entry.id)
    return [int(part) if part.isdigit() else part for part in parts]


PAPERS = (
    phyllotaxis.PAPER,
    aster.PAPER,
    branching.PAPER,
    cotton.PAPER,
    cotton.SILVA,
    cotton.CROPS,
    arabidopsis.PAPER,
    arabidopsis.OTHERS,
)
ENTRIES = {
    entry.id: entry for paper in PAPERS for entry in sorted(paper.entries, key=_reading_order)
}


def find(id: str) -> Entry:
    if not isinstance(id, str) or id not in ENTRIES:
        raise LnbError(unknown("figure", id, ENTRIES))
    return ENTRIES[id]


def figure(id: str, **changes: Any) -> Exhibit:
    """Recompute a figure or a table of one of the papers, as it is or with other settings.

    Parameters
    ----------
    id : str
        Such as "aster-fig6" or "cotton-table1". docs/ledger.md lists them all.
    **changes
        Parameters to change in each of its models. Where those differ in a parameter, a list gives
        a new value for each of theirs. The claims are judged again.

    Returns
    -------
    Exhibit
        It shows itself in a notebook, and has `figure`, `claims`, `data` and `models`.

    Examples
    --------
    >>> import lnb
    >>> lnb.figure("phyllotaxis-table2").status
    'exact'
    >>> lnb.figure("aster-fig6", time=45).claims["holds"].tolist()
    [True, True, False]
    """
    entry = find(id)
    return Exhibit(entry, Trial(entry.id, entry.runs, changes))
