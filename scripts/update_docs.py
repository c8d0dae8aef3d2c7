"""Rewrite the generated parts of the manual. With --ledger, also those that are slow to compute."""

import re
import sys
from inspect import Signature, getdoc, isclass, ismodule, signature
from pathlib import Path
from typing import Any

import pandas as pd

import lnb
from lnb.figures.catalogue import ENTRIES
from lnb.figures.exhibit import Exhibit
from lnb.figures.ledger import totals
from lnb.models.base import declarations
from lnb.models.columns import declared_tables
from lnb.models.parameters import number_text

DOCS = Path(__file__).parent.parent / "docs"
KIND_HEADS = ["Predictions", "Fits", "Inputs recovered", "Checks"]
EXPLAINED_IN = {
    "anatomy": "teaching.md",
    "Arabidopsis": "arabidopsis.md",
    "assignment": "own-assignment.md",
    "Aster": "aster.md",
    "Branching": "branching.md",
    "building": "own-model.md",
    "Cotton": "cotton.md",
    "course": "own-assignment.md",
    "explore": "using.md#explorers",
    "export": "using.md#saving-and-export",
    "figure": "figures.md",
    "fit_allometry": "fitting.md#plastochrons-and-allometry",
    "fit_growth": "fitting.md",
    "lattice": "phyllotaxis.md#lattice-geometry",
    "light": "light.md",
    "limits": "using.md#limits",
    "LnbError": "using.md#models",
    "load": "using.md#saving-and-export",
    "LSystem": "language.md",
    "Meristem": "meristem.md",
    "phase_diagram": "using.md#sweeps",
    "Phyllotaxis": "phyllotaxis.md",
    "plastochrons": "fitting.md#plastochrons-and-allometry",
    "plot": "figures.md#drawing-plants",
    "read_mtg": "arabidopsis.md#mtg-files",
    "read_weather": "weather.md",
    "save": "using.md#saving-and-export",
    "sweep": "using.md#sweeps",
}
GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.S)


def row(cells: list[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"


def table(head: list[str], rows: list[list[str]]) -> str:
    """Without the columns that are empty."""
    used = [at for at in range(len(head)) if any(cells[at] for cells in rows)]
    return "".join(row([line[at] for at in used]) for line in [head, ["---"] * len(head), *rows])


def default_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_text(value)
    return f"`{value!r}`" if len(repr(value)) < 70 else "built in"


def parameter_table(model_name: str) -> str:
    rows = [
        [f"`{name}`", p.symbol, default_text(p.default_value), p.unit, p.allowed, p.source, p.help]
        for name, p in declarations(getattr(lnb, model_name)).items()
    ]
    return table(["Parameter", "Symbol", "Default", "Unit", "Allowed", "Source", "Meaning"], rows)


def columns_table(model_name: str) -> str:
    rows = [
        [f"`{member}`" * (not place), f"`{name}`", column.unit, column.in_words]
        for member, columns in declared_tables(getattr(lnb, model_name)).items()
        for place, (name, column) in enumerate(columns.items())
    ]
    return table(["Table", "Column", "Unit", "Meaning"], rows)


def sources_table() -> str:
    rows = lnb.Arabidopsis.sources().itertuples()
    cells = [[r.Index, default_text(r.value), r.source, r.meaning] for r in rows]
    return table(["Name", "Value", "Source", "Meaning"], cells)


def _call(name: str, thing: Any) -> str:
    """A model's parameters have a table of their own, on its page."""
    if ismodule(thing) or isclass(thing):
        return name
    parameters = []
    for each in signature(thing).parameters.values():
        default = round(each.default, 3) if isinstance(each.default, float) else each.default
        parameters.append(each.replace(annotation=each.empty, default=default))
    return f"{name}{Signature(parameters)}"


def api_table() -> str:
    rows = []
    for name in sorted(lnb.__all__, key=str.lower):
        thing = getattr(lnb, name)
        summary = (getdoc(thing) or "").partition("\n\n")[0].replace("\n", " ")
        link = f"[`lnb.{_call(name, thing)}`]({EXPLAINED_IN[name]})"
        rows.append([link, summary])
    return table(["Name", "What it is or does"], rows)


def ledger_rows(exhibit: Exhibit) -> tuple[str, str]:
    """Its line of the summary, and its lines among the misses."""
    claims = exhibit.claims
    held = [total.replace("none", "") for total in totals(claims)]
    misses = claims[~claims["holds"]][["id", "claim", "kind", "paper", "ours"]].to_numpy().tolist()
    return row([exhibit.id, exhibit.title, exhibit.status, *held]), "".join(map(row, misses))


def totals_table(ledger: pd.DataFrame) -> str:
    papers = ledger.groupby(ledger["id"].str.split("-").str[0], sort=False)
    rows = [[str(paper).capitalize(), *totals(claims)] for paper, claims in papers]
    return table(["Claims that hold", *KIND_HEADS], [*rows, ["All", *totals(ledger)]])


def ledger_tables() -> str:
    exhibits = [lnb.figure(id) for id in ENTRIES]
    summary, misses = zip(*map(ledger_rows, exhibits), strict=True)
    ledger = pd.concat([each.claims for each in exhibits if len(each.claims)], ignore_index=True)
    return "".join(
        [
            totals_table(ledger),
            "\n### By figure\n\n",
            *(row(["Id", "Shows", "Status", *KIND_HEADS]), row(["---"] * 7), *summary),
            "\n### Claims that do not hold\n\n",
            *(row(["Id", "Claim", "Kind", "Paper", "Ours"]), row(["---"] * 5), *misses),
        ]
    )


def stand_table() -> str:
    rows = []
    for density in (0, 1, 2, 4, 8, 12, 20):
        plant = lnb.Cotton(density=density)
        length = plant.branches.query("kind == 'vegetative'")["length_cm"].sum()
        per_area = f"{density * plant.harvest:.0f}" if density else ""
        rows.append([f"{density or 'alone'}", f"{plant.harvest:.0f}", per_area, f"{length:.0f}"])
    return table(["Plants per m²", "Bolls, g a plant", "g/m²", "Vegetative branches, cm"], rows)


SLOW_PARTS = {"ledger": ledger_tables, "stand": stand_table}
NAMED_PARTS = {"api": api_table, "sources": sources_table, **SLOW_PARTS}


def generated(name: str) -> str:
    if name in NAMED_PARTS:
        return NAMED_PARTS[name]()
    if name.endswith("_columns"):
        return columns_table(name.removesuffix("_columns"))
    return parameter_table(name)


def updated(page: Path, ledger: bool = False) -> str:
    def fill(found: re.Match[str]) -> str:
        opening, name, closing = found.groups()
        if name in SLOW_PARTS and not ledger:
            return found[0]
        return opening + generated(name) + closing

    return GENERATED.sub(fill, page.read_text(encoding="utf-8"))


if __name__ == "__main__":
    for path in DOCS.glob("*.md"):
        path.write_text(updated(path, "--ledger" in sys.argv), encoding="utf-8")
