"""`lnb figures`: write figures, tables and the ledger to a folder."""

import sys
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from lnb.figures.catalogue import ENTRIES, find
from lnb.figures.ledger import Exhibit


def write_report(ids: Sequence[str], folder: Path, suffix: str) -> bool:
    """Return whether every claim came out as recorded."""
    entries = [find(id) for id in dict.fromkeys(ids or ENTRIES)]
    folder.mkdir(parents=True, exist_ok=True)
    ledgers, surprises = [], []
    for number, entry in enumerate(entries, start=1):
        exhibit = Exhibit(entry)
        exhibit.figure.savefig(folder / f"{entry.id}.{suffix}", dpi=150)
        if exhibit.table is not None:
            exhibit.table.to_csv(folder / f"{entry.id}.csv", index=False)
        ledgers.append(exhibit.claims)
        surprises += [(entry.id, claim) for claim in exhibit._surprises]
        held = f"{ledgers[-1]['holds'].sum()} of {len(ledgers[-1])} claims hold"
        print(f"[{number}/{len(entries)}] {entry.id}: {entry.status}, {held}", flush=True)
    pd.concat(ledgers).to_csv(folder / "ledger.csv", index=False)
    for id, claim in surprises:
        outcome = "holds, but is recorded as a miss" if claim.holds else "does not hold"
        values = f"paper: {claim.paper}; ours: {claim.ours}"
        print(f"{id}: '{claim.text}' {outcome} ({values})", file=sys.stderr)
    return not surprises
