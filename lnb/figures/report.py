"""`lnb figures`: write figures, tables and the ledger to a folder."""

import sys
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from lnb.figures.catalogue import ENTRIES, figure, find
from lnb.figures.exhibit import Exhibit
from lnb.figures.index import page, section
from lnb.figures.ledger import Claim, totals_in_words
from lnb.io.spreadsheets import csv_bytes
from lnb.io.writing import write_atomically
from lnb.rendering.style import checked_dpi


def _write_tables(exhibit: Exhibit, folder: Path) -> dict[str, str]:
    """Write each table as CSV, and give the names of the files."""
    files = {}
    if exhibit.table is not None:
        files["the table"] = f"{exhibit.id}.csv"
        write_atomically(folder / files["the table"], csv_bytes(exhibit.table))
    for name, table in exhibit.data.items():
        files[name] = f"{exhibit.id}.{name}.csv"
        write_atomically(folder / files[name], csv_bytes(table))
    return files


def _print_surprise(id: str, claim: Claim) -> None:
    outcome = "holds, but is recorded as a miss" if claim.holds else "does not hold"
    values = f"paper: {claim.paper}; ours: {claim.ours}"
    print(f"{id}: '{claim.text}' {outcome} ({values})", file=sys.stderr)


def write_report(ids: Sequence[str], folder: Path, suffix: str, dpi: float = 150) -> bool:
    """Return whether every claim came out as recorded."""
    dpi = checked_dpi(dpi)
    entries = [find(id) for id in dict.fromkeys(ids or ENTRIES)]
    folder.mkdir(parents=True, exist_ok=True)

    ledgers = []
    surprises = []
    sections = {}
    for number, entry in enumerate(entries, start=1):
        exhibit = figure(entry.id)
        picture = f"{entry.id}.{suffix}"
        exhibit.figure.savefig(folder / picture, dpi=dpi)
        tables = _write_tables(exhibit, folder)
        sections[entry.id] = section(exhibit, picture, tables)
        ledgers.append(exhibit.claims)
        surprises += [(entry.id, claim) for claim in exhibit.surprises]
        held = totals_in_words(exhibit.claims)
        print(f"[{number}/{len(entries)}] {entry.id}: {entry.status}, {held}", flush=True)

    with_claims = [claims for claims in ledgers if len(claims)]
    ledger = pd.concat(with_claims or ledgers)
    write_atomically(folder / "ledger.csv", csv_bytes(ledger))
    write_atomically(folder / "index.html", page(sections, ledger).encode())

    print(f"In all: {totals_in_words(ledger)}")
    for id, claim in surprises:
        _print_surprise(id, claim)
    return not surprises
