"""Collect the files that a model uses, from its own folder and nowhere else."""

import re
from collections.abc import Callable, Collection
from pathlib import Path, PurePosixPath
from typing import Any

from lnb.errors import LnbError
from lnb.lsystem.cpfg.directives import CpfgPreprocessor, tidy
from lnb.lsystem.cpfg.environments import executable
from lnb.lsystem.cpfg.viewfile import named_files
from lnb.lsystem.language.parser import is_cpfg
from lnb.lsystem.machine.loading import bounded_nesting
from lnb.support.text_files import decode, read_bytes

_INCLUDE = re.compile(r'(?m)^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)')


def _keep_quoted(found: re.Match[str]) -> str:
    return found[0] if found[0].startswith('"') else " "


def _included(text: str) -> list[str]:
    """The files that a text's #include lines name, outside its comments."""
    without_comments = CpfgPreprocessor.comments.sub(_keep_quoted, text)
    return [tidy(name) for name in _INCLUDE.findall(without_comments)]


def _command_line(specifications: str, main: str) -> list[str]:
    """The words by which vlab starts cpfg on this model, or else on any in the folder."""
    lines = [line.split() for line in specifications.splitlines() if "cpfg" in line]
    for words in lines:
        if main in words:
            return words
    return lines[0] if lines else []


def _companions(main: str, names: Collection[str], command: list[str], suffix: str) -> list[str]:
    """Those on vlab's own command line, else those of the same name, else the only one."""
    candidates = [
        name for name in sorted(names) if re.fullmatch(suffix, PurePosixPath(name).suffix.lower())
    ]
    listed = [name for name in candidates if name in command]
    stem = PurePosixPath(main).stem
    namesakes = [name for name in candidates if PurePosixPath(name).stem == stem]
    only = candidates if len(candidates) == 1 else []
    return listed or namesakes or only


def gather(
    main: str, names: Collection[str], read: Callable[[str], bytes | None], view: str | None = None
) -> dict[str, Any]:
    """The parameters of an LSystem. `read` gives a file of the folder, or None if there is none."""

    def text_of(name: str) -> str:
        return decode(read(name) or b"")

    rules = text_of(main)
    if "lpfgall.h" in rules:
        raise LnbError(f"{main} is an lpfg model. Its C++ is not supported.")
    if not is_cpfg(rules):
        if view is not None:
            raise LnbError(
                f"{main} has no 'Lsystem:' line, and only a cpfg file takes a view file."
            )
        return {"rules": rules, "view": "", "files": {}}

    command = _command_line(text_of("specifications"), main)
    if view is None:
        views = _companions(main, names, command if main in command else [], r"\.v")
        view = text_of(views[0]) if views else ""

    files: dict[str, str] = {}
    waiting = [rules, view]
    while waiting:
        for name in _included(waiting.pop()):
            if name not in files and read(name) is not None:
                files[name] = text_of(name)
                waiting.append(files[name])
    with bounded_nesting():
        files |= {
            name: text_of(name) for name in named_files(view, files) if read(name) is not None
        }
    for name in _companions(main, names, command, r"\.ma(t|p\d?)"):
        if data := read(name):
            files[name] = data.decode("latin-1")
    for name in _companions(main, names, command, r"\.e")[:1]:
        files[name] = text_of(name)
        _, settings = executable(files[name])
        if settings and read(settings) is not None:
            files[settings] = text_of(settings)
    return {"rules": rules, "view": view, "files": files}


def read_folder(path: Path, view: Path | None) -> dict[str, Any]:
    main = read_bytes(path)
    folder = path.parent.resolve()

    def read(name: str) -> bytes | None:
        if name == path.name:
            return main
        try:
            target = (folder / name).resolve()
            inside = target.is_relative_to(folder) and target.is_file()
        except (OSError, ValueError, RuntimeError):
            return None
        return read_bytes(target) if inside else None

    if view is not None and not view.exists() and (path.parent / view).exists():
        view = path.parent / view
    names = [entry.name for entry in folder.iterdir()]
    view_text = None if view is None else decode(read_bytes(view))
    return gather(path.name, names, read, view_text)
