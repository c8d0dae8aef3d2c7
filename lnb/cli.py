"""The `lnb` command."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from lnb.errors import LnbError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="lnb", description="A laboratory for plant development.")
    parser.add_argument("--version", action="version", version=f"lnb {version('lnb')}")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser(
        "lab",
        help="copy the notebooks to a folder and open JupyterLab",
        description="Copy the notebooks to a folder, never over a file, and open JupyterLab. "
        "Other options, written as --port=8890 or --no-browser, go to JupyterLab.",
        allow_abbrev=False,
    )
    lab.add_argument("folder", nargs="?", type=Path, default=Path("lnb-notebooks"))

    figures = commands.add_parser("figures", help="recompute the papers' figures and tables")
    figures.add_argument("ids", nargs="*", metavar="ID", help="such as phyllotaxis-fig5 (all)")
    figures.add_argument("--out", type=Path, required=True, metavar="DIR")
    figures.add_argument("--format", choices=["png", "pdf", "svg"], default="png")

    run = commands.add_parser("run", help="derive an L-system, and print or draw it")
    run.add_argument(
        "file", type=Path, metavar="FILE", help="rules in book notation, or a cpfg file"
    )
    run.add_argument("-n", "--steps", type=int, help="in place of the file's own number")
    run.add_argument(
        "--view", type=Path, metavar="FILE", help="a cpfg view file (the one beside it)"
    )
    run.add_argument("--seed", type=int, default=0)
    run.add_argument("--out", type=Path, metavar="FILE", help="a picture or a mesh, by its suffix")
    return parser


def _run(args: argparse.Namespace) -> int:
    import lnb

    steps = {} if args.steps is None else {"time": args.steps}
    with warnings.catch_warnings(action="ignore"):
        model = lnb.LSystem.from_file(args.file, args.view, seed=args.seed, **steps)
    for note in model.notes:
        print(f"lnb: {note}", file=sys.stderr)
    if args.out:
        lnb.export(model, args.out)
    else:
        print(model.word)
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    """Exit with 0 for success, 1 if a claim's outcome is not the recorded one, 2 for bad input."""
    parser = _parser()
    args, extra = parser.parse_known_args(argv)
    if extra and args.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    # Each command imports what it needs, so that --help answers at once.
    try:
        if args.command == "lab":
            from lnb.lab import open_lab

            return open_lab(args.folder, extra)
        if args.command == "run":
            return _run(args)
        from lnb.figures.report import write_report

        return 0 if write_report(args.ids, args.out, args.format) else 1
    except BrokenPipeError:  # As in `lnb run plant.l | head`.
        return 0
    except (LnbError, OSError) as error:
        print(f"lnb: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
