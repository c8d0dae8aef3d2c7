"""However a student leaves an explorer, the later cells give what the lesson says."""

import ast
import symtable

import nbformat
import pytest

from tests.lessons.reader import NOTEBOOKS

BOOKS = sorted([*NOTEBOOKS.glob("[01]*.ipynb"), *NOTEBOOKS.glob("assignments/source/*/*.ipynb")])


def explored(tree):
    """The variables that a statement hands to an explorer."""
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    exploring = (c for c in calls if ast.unparse(c.func) in ("lnb.explore", "lnb.phase_diagram"))
    return {call.args[0].id for call in exploring if isinstance(call.args[0], ast.Name)}


def globals_read(table):
    names = {s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()}
    return names.union(*map(globals_read, table.get_children()))


def dependences(sources):
    """Each statement that reads a model which an earlier explorer may have changed."""
    changeable, found = set(), []
    for source in sources:
        if source.startswith("%%lsystem"):
            _, name, *options = source.partition("\n")[0].split()
            (changeable.discard if "linked=no" in options else changeable.add)(name)
            continue
        for statement in ast.parse(source).body:
            table = symtable.symtable(ast.unparse(statement), "cell", "exec")
            assigned = {each.get_name() for each in table.get_symbols() if each.is_assigned()}
            if isinstance(statement, ast.For):
                changeable -= assigned
            if globals_read(table) & changeable:
                found.append(ast.unparse(statement))
            changeable = (changeable - assigned) | explored(statement)
    return found


@pytest.mark.parametrize("path", BOOKS, ids=lambda path: path.name)
def test_no_cell_reads_a_model_that_an_explorer_may_have_changed(path):
    cells = nbformat.read(path, 4).cells
    assert dependences(cell.source for cell in cells if cell.cell_type == "code") == []


@pytest.mark.parametrize("first", ["a = lnb.Aster()\nlnb.explore(a)", "%%lsystem a\nAxiom: F"])
def test_such_a_cell_would_be_found(first):
    later = ["def f(a): return a", "print(a.time)", "a = lnb.Aster()\nprint(a)"]
    assert dependences([first, *later]) == ["print(a.time)"]
