"""A submission made fit to grade: each answer is found, and each check is the assignment's own."""

import json
from copy import deepcopy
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
    return Cell(
        cell_type="code" if cell["cell_type"] == "code" else "markdown",
        source="".join(cell["source"]).encode(errors="replace").decode(),
        id=str(cell.get("id")),
        metadata=from_dict({"nbgrader": dict((cell.get("metadata") or {}).get("nbgrader") or {})}),
        attachments=from_dict(dict(cell.get("attachments") or {})),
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
    return read_notebook(data)[1]


def answers_digest(cells: list[Cell]) -> str:
    """It changes with what a student wrote, and not with outputs or empty cells."""
    return digest([c.source.strip() for c in cells if c.source.strip() and not utils.is_locked(c)])


def fixed_texts(release: Release) -> set[str]:
    """The instructions and checks, which every copy of an assignment has."""
    return {
        cell.source.strip()
        for cell in release.notebook.cells
        if not utils.is_solution(cell) and (label(cell) or cell.cell_type == "markdown")
    } - {""}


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
    """Its checksum tells, if it was handed out before the lecturer changed the original."""
    checksum = label(cell) and cell.metadata.nbgrader.get("checksum")
    return _same_text(cell, original) or bool(checksum and checksum == utils.compute_checksum(cell))


class _Mender:
    """Pairs the assignment's cells, the `originals`, with the student's `cells`, by position."""

    def __init__(self, cells: list[Cell], release: Release) -> None:
        self.cells, self.release, self.originals = cells, release, release.notebook.cells
        self.notes: list[str] = []
        self.taken: set[int] = set()
        self.copies: list[list[int]] = [[] for _ in self.originals]
        # A cell is known by its label, or failing that by its text, or else by its ID.
        for is_copy in (
            lambda cell, original: label(cell) and label(cell) == label(original),
            lambda cell, original: _same_text(cell, original) and not utils.is_solution(original),
            lambda cell, original: cell.id == original.get("id"),
        ):
            for original, copies in zip(self.originals, self.copies, strict=True):
                if not copies:
                    free = (at for at in range(len(cells)) if at not in self.taken)
                    copies += [at for at in free if is_copy(cells[at], original)]
                    if not label(original):  # An instruction may stand twice in an assignment.
                        del copies[1:]
                    self.taken.update(copies)

    def _gap(self, number: int) -> range:
        """The positions between the student's copies of the cells before and after an original."""
        before = next((copies for copies in reversed(self.copies[:number]) if copies), [-1])
        later = (at for copies in self.copies[number + 1 :] for at in copies if at > before[0])
        return range(before[0] + 1, next(later, len(self.cells)))

    def _answer(self, number: int) -> int | None:
        """The last copy that was filled in, or else a new cell that was written in its place."""
        original, copies = self.originals[number], self.copies[number]
        if filled := [at for at in copies if not _is_untouched(self.cells[at], original)]:
            return filled[-1]
        for at in self._gap(number) if utils.is_grade(original) or not copies else ():
            cell = self.cells[at]
            if (
                at not in self.taken
                and cell.cell_type == original.cell_type
                and cell.source.strip()
            ):
                self.notes.append(
                    f"The cell {label(original)} was found by its place, and not by its label."
                )
                self.taken.add(at)
                self.copies[number] = [at]
                return at
        return copies[-1] if copies else None

    def _locked(self, number: int, answer: int) -> int | None:
        """The last copy that is unchanged and follows its answer."""
        original, copies = self.originals[number], self.copies[number]
        whole = [at for at in copies if _is_untouched(self.cells[at], original) and at > answer]
        if copies and not whole:
            self.notes.append(f"The cell {label(original)} was changed or moved, and was put back.")
        return whole[-1] if whole else None

    def mended(self) -> list[Cell]:
        kept = [_fresh(c.cell_type, c.source, attachments=c.attachments) for c in self.cells]
        put_before: dict[int, list[Cell]] = {}
        answer = -1
        for number, original in enumerate(self.originals):
            if not (name := label(original)):
                continue
            if len(self.copies[number]) > 1:
                self.notes.append(f"The cell {name} was copied. All its copies were run in order.")
            if utils.is_solution(original):
                at = self._answer(number)
                answer = -1 if at is None else at
                cell = original if at is None else self.cells[at]
                source, attachments = cell.source, cell.get("attachments")
            else:
                at = self._locked(number, answer)
                source, attachments = self.release.locked.get(name, original.source), None
            labelled = _fresh(original.cell_type, source, original.metadata, attachments)
            if not self.copies[number]:
                self.notes.append(f"The cell {name} was missing.")
            if at is not None:
                kept[at] = labelled
            # An empty answer that has no points could only undo what another cell has set.
            elif utils.is_grade(original) or not utils.is_solution(original):
                place = max(self._gap(number).stop, answer + 1, *put_before)
                put_before.setdefault(place, []).append(labelled)
        groups = ([*put_before.get(at, ()), cell] for at, cell in enumerate(kept))
        return [cell for group in groups for cell in group] + put_before.get(len(kept), [])


def mended(cells: list[Cell], release: Release) -> tuple[NotebookNode, list[str]]:
    """The notebook to run, and a sentence on each repair."""
    mender = _Mender(cells, release)
    notebook = v4.new_notebook(metadata=deepcopy(release.notebook.metadata))
    notebook.cells = mender.mended()
    return notebook, mender.notes
