"""The page that shows each figure beside its claims. It needs no network."""

from collections.abc import Mapping
from html import escape

import pandas as pd

from lnb.figures.exhibit import Exhibit
from lnb.figures.ledger import totals_in_words
from lnb.io.saving import as_code

MOST_UNFOLDED = 4
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #22272e;
  max-width: 1400px; margin: 2em auto; padding: 0 1em }
section { display: flex; flex-wrap: wrap; gap: 2em; align-items: start;
  border-top: 1px solid #ccd; padding: 1.5em 0 }
section > * { flex: 1 1 28em; min-width: 0 }
img { max-width: 100% }
h2 { margin: 0; font-size: 1.15em }
table { border-collapse: collapse; width: 100% }
td, th { padding: 0.3em 0.6em; border-bottom: 1px solid #e3e5e8; vertical-align: top }
td:last-child { white-space: nowrap }
nav a { margin-right: 1em }
dt { margin-top: 0.4em }
dd { margin: 0; font: 13px monospace; white-space: pre; overflow-x: auto; user-select: all }
"""


def _runs(exhibit: Exhibit) -> str:
    """List the code of each run. A long list starts folded away."""
    models = exhibit.models
    if not models:
        return ""
    lines = (
        f"<dt>{escape(label)}</dt><dd>{escape(as_code(model))}</dd>"
        for label, model in models.items()
    )
    state = " open" if len(models) <= MOST_UNFOLDED else ""
    title = "Its run" if len(models) == 1 else f"Its {len(models)} runs"
    return f"<details{state}><summary>{title}</summary><dl>{''.join(lines)}</dl></details>"


def section(exhibit: Exhibit, picture: str, tables: Mapping[str, str]) -> str:
    """`picture` is the name of its file, and `tables` has that of each table."""
    title = escape(exhibit.title)
    shown = "Open the PDF" if picture.endswith(".pdf") else f'<img src="{picture}" alt="{title}">'
    links = ", ".join(f'<a href="{file}">{name}</a>' for name, file in tables.items())
    about = f"{exhibit.id} · {exhibit.status}"
    if links:
        about += f" · As CSV: {links}"
    return (
        f'<section id="{exhibit.id}"><a href="{picture}">{shown}</a><div><h2>{title}</h2>'
        f"<p>{about}</p>{exhibit.claims_html()}{_runs(exhibit)}</div></section>"
    )


def page(sections: Mapping[str, str], ledger: pd.DataFrame) -> str:
    first_ids: dict[str, str] = {}
    for id in sections:
        paper = id.split("-")[0]
        first_ids.setdefault(paper, id)
    links = "".join(f'<a href="#{id}">{paper.capitalize()}</a>' for paper, id in first_ids.items())
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        "<title>lnb: figures and claims</title>"
        f"<style>{_STYLE}</style><h1>Figures and claims</h1><p>{totals_in_words(ledger)}. "
        "Only a prediction tests a model: a fit was aimed at, an input recovered went in, and a "
        'check is a theorem or our own construction. See <a href="ledger.csv">ledger.csv</a>.</p>'
        f"<nav>{links}</nav>\n" + "\n".join(sections.values()) + "</html>\n"
    )
