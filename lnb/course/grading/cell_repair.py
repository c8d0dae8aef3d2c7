"""A submission made fit to grade: each answer is found, and each check is the assignment's own."""

import json
from collections.abc import Callable
from copy import deepcopy
from itertools import chain
from typing import Any

from nbformat import NotebookNode, from_dict, v4
from nbgrader import utils

from lnb.course.grading.folder import digest
from lnb.course.grading.releases import Release, label
from lnb.errors import LnbError
from lnb.support.text_files import decode

Cell = NotebookNode


def _plain(cell: Any) -> Cell:
    """Only what grading needs, so that a flaw elsewhere in the file costs nothing."""
    cell_type = "code" if cell["cell_type"] == "code" else "markdown"
    source = "".join(cell["source"])
    metadata = cell.get("metadata") or {}
    grading = dict(metadata.get("nbgrader") or {})
    attachments = dict(cell.get("attachments") or {})
    return Cell(
        cell_type=cell_type,
        source=source.encode(errors="replace").decode(),
        id=str(cell.get("id")),
        metadata=from_dict({"nbgrader": grading}),
        attachments=from_dict(attachments),
    )


def read_notebook(data: bytes) -> tuple[dict[str, Any], list[Cell]]:
    """A file's JSON as it stands, and its cells as grading needs them."""
    if not data.strip():
        raise LnbError("is empty")
    if data.startswith(b"PK"):
        raise LnbError("is a zip that must be unpacked first")
    try:
        whole = json.loads(decode(data))
        return whole, [_plain(cell) for cell in whole["cells"]]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise LnbError("is damaged or cut short") from None


def read_cells(data: bytes) -> list[Cell]:
    _, cells = read_notebook(data)
    return cells


def answers_digest(cells: list[Cell]) -> str:
    """It changes with what a student wrote, and not with outputs or empty cells."""
    written = [cell for cell in cells if cell.source.strip() and not utils.is_locked(cell)]
    return digest([cell.source.strip() for cell in written])


def fixed_texts(release: Release) -> set[str]:
    """The instructions and checks, which every copy of an assignment has."""
    texts = set()
    for cell in release.notebook.cells:
        if not utils.is_solution(cell) and (label(cell) or cell.cell_type == "markdown"):
            texts.add(cell.source.strip())
    return texts - {""}


def _fresh(cell_type: str, source: str, metadata: Any = (), attachments: Any = None) -> Cell:
    """The student's own metadata is left behind, since a tag can switch a check off."""
    cell: Cell = v4.new_code_cell(source) if cell_type == "code" else v4.new_markdown_cell(source)
    cell.metadata.update(deepcopy(metadata))
    if attachments and cell_type != "code":
        cell.attachments = attachments
    return cell


def _same_text(one: Cell, other: Cell) -> bool:
    return bool(one.source.strip() == other.source.strip())


def _is_untouched(cell: Cell, original: Cell) -> bool:
    """If the lecturer has changed the original since it was handed out, the checksum tells."""
    checksum = label(cell) and cell.metadata.nbgrader.get("checksum")
    if _same_text(cell, original):
        return True
    return bool(checksum and checksum == utils.compute_checksum(cell))


def _has_its_label(cell: Cell, original: Cell) -> bool:
    return bool(label(cell)) and label(cell) == label(original)


def _has_its_fixed_text(cell: Cell, original: Cell) -> bool:
    return _same_text(cell, original) and not utils.is_solution(original)


def _has_its_id(cell: Cell, original: Cell) -> bool:
    return bool(cell.id == original.get("id"))


class _Mender:
    """Pairs the assignment's cells, the `originals`, with the student's `cells`.

    `number` is always a position among the originals, and `at` one among the student's cells.
    """

    def __init__(self, cells: list[Cell], release: Release) -> None:
        self.cells = cells
        self.release = release
        self.originals = release.notebook.cells
        self.notes: list[str] = []
        self.taken: set[int] = set()
        self.copies: list[list[int]] = [[] for _ in self.originals]
        # A cell is known by its label, or failing that by its text, or else by its ID.
        for is_copy in (_has_its_label, _has_its_fixed_text, _has_its_id):
            self._find_copies(is_copy)

    def _find_copies(self, is_copy: Callable[[Cell, Cell], bool]) -> None:
        for number, original in enumerate(self.originals):
            if self.copies[number]:
                continue
            free = (at for at in range(len(self.cells)) if at not in self.taken)
            copies = [at for at in free if is_copy(self.cells[at], original)]
            if not label(original):  # An instruction may stand twice in an assignment.
                copies = copies[:1]
            self.copies[number] = copies
            self.taken.update(copies)

    def _gap(self, number: int) -> range:
        """The positions between the student's copies of the cells before and after an original."""
        earlier = [copies[0] for copies in self.copies[:number] if copies]
        start = earlier[-1] + 1 if earlier else 0
        later = chain.from_iterable(self.copies[number + 1 :])
        stop = next((at for at in later if at >= start), len(self.cells))
        return range(start, stop)

    def _written_in_place(self, number: int) -> int | None:
        """A new cell that stands where an original should."""
        original = self.originals[number]
        for at in self._gap(number):
            cell = self.cells[at]
            is_alike = cell.cell_type == original.cell_type
            if at not in self.taken and is_alike and cell.source.strip():
                return at
        return None

    def _answer(self, number: int) -> int | None:
        """The last copy that was filled in, or else a new cell that was written in its place."""
        original = self.originals[number]
        copies = self.copies[number]
        filled = [at for at in copies if not _is_untouched(self.cells[at], original)]
        if filled:
            return filled[-1]

        if utils.is_grade(original) or not copies:
            at = self._written_in_place(number)
            if at is not None:
                self.notes.append(
                    f"The cell {label(original)} was found by its place, and not by its label."
                )
                self.taken.add(at)
                self.copies[number] = [at]
                return at
        return copies[-1] if copies else None

    def _locked(self, number: int, answer: int) -> int | None:
        """The last copy that is unchanged and follows its answer."""
        original = self.originals[number]
        copies = self.copies[number]
        whole = [at for at in copies if _is_untouched(self.cells[at], original) and at > answer]
        if copies and not whole:
            self.notes.append(f"The cell {label(original)} was changed or moved, and was put back.")
        return whole[-1] if whole else None

    def mended(self) -> list[Cell]:
        kept = [
            _fresh(cell.cell_type, cell.source, attachments=cell.attachments) for cell in self.cells
        ]
        put_before: dict[int, list[Cell]] = {}
        answer = -1  # The position of the latest answer, which its checks must follow.
        for number, original in enumerate(self.originals):
            name = label(original)
            if not name:
                continue
            if len(self.copies[number]) > 1:
                self.notes.append(f"The cell {name} was copied. All its copies were run in order.")

            if utils.is_solution(original):
                at = self._answer(number)
                answer = -1 if at is None else at
                cell = original if at is None else self.cells[at]
                source = cell.source
                attachments = cell.get("attachments")
            else:
                at = self._locked(number, answer)
                source = self.release.locked.get(name, original.source)
                attachments = None
            labelled = _fresh(original.cell_type, source, original.metadata, attachments)

            if not self.copies[number]:
                self.notes.append(f"The cell {name} was missing.")
            if at is not None:
                kept[at] = labelled
            # An empty answer that has no points could only undo what another cell has set.
            elif utils.is_grade(original) or not utils.is_solution(original):
                place = max(self._gap(number).stop, answer + 1, *put_before)
                put_before.setdefault(place, []).append(labelled)
        return _with_inserted(kept, put_before)


def _with_inserted(cells: list[Cell], put_before: dict[int, list[Cell]]) -> list[Cell]:
    whole = []
    for at, cell in enumerate(cells):
        whole += put_before.get(at, [])
        whole.append(cell)
    return whole + put_before.get(len(cells), [])


def mended(cells: list[Cell], release: Release) -> tuple[NotebookNode, list[str]]:
    """The notebook to run, and a sentence on each repair."""
    mender = _Mender(cells, release)
    notebook = v4.new_notebook(metadata=deepcopy(release.notebook.metadata))
    notebook.cells = mender.mended()
    return notebook, mender.notes
