"""A student needs no name of lnb's that the assignment and its lessons do not show."""

import ast
import math
import re

import nbformat
import pandas as pd
import pytest

from scripts.make_assignments import FOLDER, SOURCES, without_solutions

# The members of Python's and pandas's own objects.
GENERAL = {name for owner in (math, str, dict, list, pd.DataFrame) for name in dir(owner)}
GENERAL |= {*dir(pd.DataFrame.plot)}
TAKE_COLUMNS = {"query", "set_index", "pivot", "drop", "groupby"}


def words(text):
    return set(re.findall(r"[A-Za-z_]\w*", text))


def quoted(nodes):
    inner = (each for node in nodes for each in ast.walk(node) if isinstance(each, ast.Constant))
    return words(" ".join(each.value for each in inner if isinstance(each.value, str)))


def needed(code):
    """The members, arguments, settings and columns of lnb's that some code uses."""
    nodes, names = list(ast.walk(ast.parse(code))), set()
    # A measure makes up the names in the dict that it returns.
    returned = [node.value for node in nodes if isinstance(node, ast.Return)]
    for node in nodes:
        if isinstance(node, ast.Attribute):
            if node.attr not in GENERAL or ast.unparse(node.value) == "lnb":
                names.add(node.attr)
        elif isinstance(node, ast.Subscript):
            names |= quoted([node.slice])
        elif isinstance(node, ast.Dict) and node not in returned:
            names |= quoted(filter(None, node.keys))
        elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            if node.func.attr in TAKE_COLUMNS:
                names |= quoted([*node.args, *node.keywords]) - {"and", "or", "not", "in"}
            elif node.func.attr not in GENERAL or ast.unparse(node.func.value) == "lnb":
                names |= {keyword.arg for keyword in node.keywords if keyword.arg}
    return names


def shown(notebook):
    """The words in a notebook's code. In prose, "width" does not tell that it is a name."""
    return words(
        " ".join(
            cell.source if cell.cell_type == "code" else " ".join(cell.source.split("`")[1::2])
            for cell in notebook.cells
        )
    )


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_the_model_answers_use_only_what_the_student_was_shown(source):
    handout = without_solutions(source)
    lessons = set(re.findall(r"\b0\d_\w+", " ".join(cell.source for cell in handout.cells)))
    read = [handout, *(nbformat.read(FOLDER.parent / f"{name}.ipynb", 4) for name in lessons)]
    answers = [c.source for c in nbformat.read(source, 4).cells if "BEGIN SOLUTION" in c.source]
    used = set().union(*map(needed, answers))
    assert len(answers) == 4
    assert "sweep" in used
    assert used - set().union(*map(shown, read)) == set()


def test_each_kind_of_name_is_noticed():
    code = "lnb.Aster(boost=1, **{'shrink': 1}).branches.query('stage > 1 and K')['length'].sum()"
    assert needed(code) == {"Aster", "boost", "shrink", "branches", "stage", "K", "length"}
