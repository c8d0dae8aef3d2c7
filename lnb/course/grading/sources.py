"""Where a course's assignments come from: lnb's own, and a lecturer's."""

import re
from pathlib import Path

import nbformat

from lnb.course.grading.folder import Course, digest, files_in, quoted, store
from lnb.course.grading.template import template
from lnb.errors import LnbError

SOURCES = Path("notebooks", "assignments", "source")
_PACKAGE = Path(__file__).parents[2]
_STUB = re.compile(r"(?m)^( *)# YOUR CODE HERE\n *raise NotImplementedError\(\)$")

Files = dict[str, bytes]  # By their paths in source/, such as "aster/aster.ipynb".


def _as_source(handout: Path) -> bytes:
    """A student's notebook has every check and its points, and lacks only the model answers."""
    notebook = nbformat.read(handout, as_version=4)
    for cell in notebook.cells:
        cell.source = _STUB.sub(r"\1### BEGIN SOLUTION\n\1### END SOLUTION", cell.source)
    return str(nbformat.writes(notebook)).encode()


def _unsolved() -> Files:
    """lnb's assignments, as an install has them."""
    handouts = sorted(_PACKAGE.glob("notebooks/assignments/*.ipynb"))
    return {f"{path.stem}/{path.name}": _as_source(path) for path in handouts}


def _sources_in(place: Path) -> Files:
    """Each NAME/NAME.ipynb, and the data beside it."""
    files = {}
    for notebook in sorted(place.glob("*/*.ipynb")):
        if notebook.stem != notebook.parent.name:
            continue
        for name, path in files_in(notebook.parent).items():
            if path == notebook or path.suffix != ".ipynb":
                files[f"{notebook.stem}/{name}"] = path.read_bytes()
    return files


def _solved() -> Files:
    return _sources_in(SOURCES) or _sources_in(_PACKAGE.parent / SOURCES)


def _add_ours(course: Course) -> None:
    """A new course gets them all. An older one only gets the model answers that it lacks."""
    unsolved = _unsolved()
    solved = _solved()
    is_new = not course.database.exists()
    if is_new and not (solved or unsolved):
        raise LnbError(f"Found no assignments in {SOURCES}, such as aster/aster.ipynb.")
    for name, data in (solved or unsolved).items():
        copy = course.folder / "source" / name
        if copy.exists() and copy.read_bytes() == unsolved.get(name):
            store(copy, data)
        elif is_new and not copy.exists():
            store(copy, data)
            if not solved:
                print(f"Added {copy.stem}, without its model answers. --sources adds them.")


def add_sources(course: Course, named: Path | None) -> None:
    """Copy in what the course lacks, and renew each copy that has not been edited there."""
    if named is None:
        _add_ours(course)
        return
    files = _sources_in(named)
    if not files:
        raise LnbError(
            f"Found no assignments in {named}. Each needs a folder of its own name there, as in "
            "aster/aster.ipynb."
        )

    copied = course.read("sources")
    unsolved = _unsolved()
    for name, data in files.items():
        copy = course.folder / "source" / name
        there = copy.read_bytes() if copy.exists() else None
        holds_nothing_new = there in (None, data, unsolved.get(name))
        is_as_copied = digest(there) == copied.get(name)
        if holds_nothing_new or is_as_copied:
            store(copy, data)
            copied[name] = digest(data)
            course.write("sources", copied)
        elif digest(data) != copied.get(name):
            print(
                f"Kept {copy}, which differs from {named / name}. To replace it, delete it first."
            )


def new_source(name: str, folder: Path) -> None:
    """A small assignment to edit. If the name is that of one of lnb's, it is a copy of that."""
    if not re.fullmatch(r"[^\W_][\w-]{0,59}", name):
        raise LnbError(f"An assignment's name has letters, digits, - and _; got {name!r}.")
    key = f"{name}/{name}.ipynb"
    path = folder / key
    if path.exists() or path.is_symlink():
        raise LnbError(f"{path} is already there, and was left as it is. Choose another name.")
    ours = _unsolved() | _solved()
    store(path, ours.get(key) or template(name))
    print(f"Wrote {path}. Edit it in JupyterLab, and then run:")
    print(f"lnb course setup CLASS_LIST COURSE --sources {quoted(folder)}")
