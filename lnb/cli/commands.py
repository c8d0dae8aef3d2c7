"""The `lnb` command."""

import argparse
import io
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

import lnb
from lnb.cli import course
from lnb.errors import LnbError
from lnb.support.text_files import as_path

# JupyterLab's options that take no value. The word after any other is its value, not the folder.
_FLAGS = {
    "-h", "--help", "--help-all", "-y", "--debug", "--no-browser", "--allow-root", "--autoreload",
    "--core-mode", "--dev-mode", "--watch", "--collaborative", "--custom-css", "--show-config",
    "--show-config-json", "--generate-config", "--expose-app-in-browser", "--splice-source",
    "--extensions-in-dev-mode", "--skip-dev-build",
}  # fmt: skip


def _with_values_joined(words: Sequence[str]) -> list[str]:
    """`--port 8890` becomes `--port=8890`."""
    joined: list[str] = []
    for word in words:
        last = joined[-1] if joined else ""
        is_option = last.startswith("--") and last != "--"
        awaits_value = is_option and last not in _FLAGS and "=" not in last
        if awaits_value and not word.startswith("-"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _path(text: str) -> Path:
    return as_path(text or ".", "plant.l")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="lnb", description="A laboratory for plant development.")
    parser.add_argument("--version", action="version", version=f"lnb {lnb.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser(
        "lab",
        help="copy the notebooks to a folder and open JupyterLab",
        description="Copy the notebooks to a folder, never over your changes, and open JupyterLab. "
        "Other options, such as --port 8890 or --no-browser, go to JupyterLab.",
        allow_abbrev=False,
    )
    lab.add_argument("folder", nargs="?", type=_path, default=Path("lnb-notebooks"))

    commands.add_parser("warm", help="compile the engine into a shared install, for all its users")

    figures = commands.add_parser("figures", help="recompute the papers' figures and tables")
    figures.add_argument("ids", nargs="*", metavar="ID", help="such as phyllotaxis-fig5 (all)")
    figures.add_argument("--out", type=_path, required=True, metavar="DIR")
    figures.add_argument("--format", choices=["png", "pdf", "svg"], default="png")
    figures.add_argument("--dpi", type=float, default=150, help="dots per inch (150)")

    run = commands.add_parser("run", help="derive an L-system, and print or draw it")
    run.add_argument(
        "file", type=_path, metavar="FILE", help="rules in book notation, or a cpfg file"
    )
    run.add_argument("-n", "--steps", type=int, help="in place of the file's own number")
    run.add_argument(
        "--view", type=_path, metavar="FILE", help="a cpfg view file (the one beside it)"
    )
    run.add_argument("--entry", default="", metavar="NAME", help="of a Fractint file (the first)")
    run.add_argument("--seed", type=int, default=0)
    run.add_argument(
        "--out", type=_path, metavar="FILE", help="a picture, a mesh or a page, by its suffix"
    )

    teaching = commands.add_parser("course", help="set up or grade a course, through nbgrader")
    course.add_steps(teaching, _path)
    return parser


def _run(args: argparse.Namespace) -> int:
    steps = {} if args.steps is None else {"time": args.steps}
    with warnings.catch_warnings(action="ignore"):
        model = lnb.LSystem.from_file(
            args.file, args.view, seed=args.seed, entry=args.entry, **steps
        )
    for note in model.notes:
        print(f"lnb: {note}", file=sys.stderr)
    if args.out:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as heard:
            lnb.export(model, args.out)
        for warning in heard:
            print(f"lnb: {warning.message}", file=sys.stderr)
    else:
        print(model.word)
    return 0


def _dispatch(args: argparse.Namespace, extra: list[str]) -> int:
    """Each command imports what it needs, so that --help answers at once."""
    if args.command == "lab":
        from lnb.cli.lab import open_lab

        return open_lab(args.folder, extra)
    if args.command == "warm":
        from lnb.cli.lab import warm_install

        return warm_install()
    if args.command == "run":
        return _run(args)
    if args.command == "course":
        return course.run(args)
    from lnb.figures.report import write_report

    return 0 if write_report(args.ids, args.out, args.format, args.dpi) else 1


def main(argv: Sequence[str] | None = None) -> int:
    """Exit with 0 for success, 1 for a changed claim or an ungraded file, 2 for bad input."""
    parser = _parser()
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["lab"]:
        words = _with_values_joined(words)
    args, extra = parser.parse_known_args(words)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")  # A code page may lack α.
    if extra and args.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(extra)}")

    try:
        return _dispatch(args, extra)
    except BrokenPipeError:  # As in `lnb run plant.l | head`.
        return 0
    except (LnbError, OSError) as error:
        print(f"lnb: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
