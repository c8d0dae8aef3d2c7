"""Build the website: `python -m scripts.build_site [FOLDER]`. It needs no network."""

import shutil
import sys
from html import escape
from inspect import isclass, ismodule
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from sphinx.cmd.build import build_main

import lnb
from lnb.cli.handouts import copy_notebooks

ROOT = Path(__file__).parent.parent
MANUAL = (
    "using figures light fitting weather language pasting cpfg own-model sampling "
    "teaching grading own-assignment api"
)
PAPERS = "phyllotaxis aster branching cotton arabidopsis"
ABOUT = "ledger references platforms performance architecture engine recipes"
BESIDE_THE_README = "CHANGELOG", "CONTRIBUTING"
STILL = "```{note}\nThese pictures are still. For the sliders, [open the lab](/index.md).\n```"


def contents(caption: str, *pages: str) -> str:
    return "\n".join(
        ["\n```{toctree}", ":hidden:", ":glob:", f":caption: {caption}", "", *pages, "```\n"]
    )


def front_page() -> str:
    def docs(names: str) -> list[str]:
        return [f"docs/{name}" for name in names.split()]

    return "".join(
        [
            (ROOT / "README.md").read_text(encoding="utf-8"),
            contents("Look", "gallery"),
            contents("Lessons", "notebooks/0*", "notebooks/1*", "notebooks/glossary"),
            contents("Manual", *docs(MANUAL), "api"),
            contents("The models", *docs(PAPERS), "docs/meristem"),
            contents("The papers' figures", *(f"notebooks/figures/{p}" for p in PAPERS.split())),
            contents("Assignments", "notebooks/assignments/*"),
            contents("About", *docs(ABOUT), *BESIDE_THE_README),
        ]
    )


def reference() -> str:
    lines = ["Every argument", "==============", ""]
    for name in lnb.__all__:
        thing = getattr(lnb, name)
        kind = "class" if isclass(thing) else "module" if ismodule(thing) else "function"
        members = [] if kind == "function" else ["   :members:"]
        lines += [name, "-" * len(name), "", f".. auto{kind}:: lnb.{name}", *members, ""]
    model = [
        "Every model",
        "-----------",
        "",
        "See :class:`lnb.building.Model` for what all share.",
    ]
    return "\n".join([*lines[:3], *model, "", *lines[3:]])


def gallery(folder: Path) -> str:
    """Export the plants to this folder, and give the page that frames them."""
    plants = {
        "A widening apex finds Fibonacci's numbers": (lnb.Meristem(), {}),
        "Arabidopsis, hour by hour": (lnb.Arabidopsis(), {}),
        "An Aster flowers from the middle": (lnb.Aster(), {}),
        "Stronger leaves, fewer spirals": (
            lnb.Phyllotaxis.preset("matched"),
            {"leaf_level": [3, 6, 12, 25, 45, 100, 200, 400]},
        ),
        "A season of cotton": (lnb.Cotton(), {}),
        "Two symbols and eight rules": (lnb.Branching.preset("fig8", time=22), {}),
        "Two trees grow apart": (lnb.LSystem.preset("neighbours", time=11), {}),
    }
    folder.mkdir(parents=True)
    page = "# Gallery\n\nPress **Play**, drag to turn a plant, and click an organ for its name. "
    page += "Each is one file, made by [`lnb.export`](docs/using.md#a-web-page).\n"
    for number, (title, (model, steps)) in enumerate(plants.items()):
        lnb.export(model, folder / f"{number}.html", **steps)
        page += (
            f'\n## {title}\n\n<iframe src="plants/{number}.html" title="{escape(title)}" '
            'sandbox="allow-scripts" loading="lazy"></iframe>\n'
        )
    return page


def as_a_page(path: Path) -> None:
    """Put the title first, and under it how to get the sliders that a page cannot have."""
    notebook = nbformat.read(path, as_version=4)
    first = next(cell for cell in notebook.cells if cell.cell_type == "markdown")
    title, _, first.source = first.source.partition("\n")
    note = STILL if any("lnb.explore(" in cell.source for cell in notebook.cells) else ""
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(f"{title}\n\n{note}"))
    nbformat.write(notebook, path)


def build(out: Path) -> int:
    with TemporaryDirectory() as name:
        # myst-nb leaves its working files beside the output, so that too is made here.
        source, built = Path(name, "source"), Path(name, "built")
        shutil.copytree(ROOT / "docs", source / "docs", ignore=shutil.ignore_patterns("site"))
        for page in BESIDE_THE_README:
            shutil.copy(ROOT / f"{page}.md", source)
        copy_notebooks(source / "notebooks")
        for notebook in (source / "notebooks").rglob("*.ipynb"):
            as_a_page(notebook)
        pages = {
            "index.md": front_page(),
            "api.rst": reference(),
            "gallery.md": gallery(source / "extra" / "plants"),
        }
        for page, text in pages.items():
            (source / page).write_text(text, encoding="utf-8")
        options = (
            "-W",
            "--keep-going",
            "-q",
            "-d",
            str(source / "cache"),
            "-c",
            str(ROOT / "docs" / "site"),
        )
        extra = f"html_extra_path={source / 'extra'}"
        status = build_main([*options, "-D", extra, str(source), str(built)])
        if status == 0:
            shutil.copytree(built, out, dirs_exist_ok=True)
        return status


if __name__ == "__main__":
    sys.exit(build(Path(sys.argv[1] if sys.argv[1:] else "site")))
