"""Rewrite the parts of the manual that are generated from the code."""

import re
from pathlib import Path

import lnb
from lnb.models.base import declarations
from lnb.widgets.controls import number_text

DOCS = Path(__file__).parent.parent / "docs"
GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.S)


def table(head: list[str], rows: list[list[str]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "".join(
        "| " + " | ".join(c.replace("|", "\\|") for c in line) + " |\n" for line in lines
    )


def default_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_text(value)
    return f"`{value!r}`" if len(repr(value)) < 40 else "see below"


def parameter_table(model_name: str) -> str:
    rows = [
        [f"`{name}`", p.symbol, default_text(p.default_value), p.unit, p.allowed, p.help]
        for name, p in declarations(getattr(lnb, model_name)).items()
    ]
    return table(["Parameter", "Symbol", "Default", "Unit", "Allowed", "Meaning"], rows)


def updated(page: Path) -> str:
    text = page.read_text(encoding="utf-8")
    return GENERATED.sub(lambda found: found[1] + parameter_table(found[2]) + found[3], text)


if __name__ == "__main__":
    for path in DOCS.glob("*.md"):
        path.write_text(updated(path), encoding="utf-8")
