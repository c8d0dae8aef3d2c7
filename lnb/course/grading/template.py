"""The small assignment that `lnb course new` writes, for a lecturer to make their own."""

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

INTRODUCTION = """\
# Assignment: the pipe model

A stem can be seen as a bundle of pipes, one for each twig that it carries.

See that your student ID is below. It gives you your own numbers, and the checks earn nothing \
under any other name.
Write each answer in the place that is marked for it, and run the check under it.
Before you hand in, restart the kernel and run all cells."""

SETUP = """\
import lnb


def trunk_width(answer, given):
    width = lnb.course.number(answer, "The width")
    pipes = (width / given["TWIG"]) ** 2
    assert width != given["K"] * given["TWIG"], "Cross-sections add up, and widths do not."
    assert abs(pipes - given["K"]) < 0.1, f"That trunk has room for {pipes:.1f} pipes."


def twigs(answer, given):
    count = lnb.LSystem(answer, time=1).word.count("A")
    assert count == given["K"], f"After one step your plant has {count} twigs A."


task = lnb.assignment(
    "NAME",
    STUDENT,
    given={"K": range(2, 9), "TWIG": [2, 3, 4, 5]},
    checks=[trunk_width, twigs],
)
K = task.given["K"]
TWIG = task.given["TWIG"]
task"""

FIRST_TASK = """\
## Task 1: the trunk (3 points)

A trunk carries `K` twigs, each of them `TWIG` mm wide. How wide is the trunk, in mm?"""

FIRST_ANSWER = """\
width = None
### BEGIN SOLUTION
width = TWIG * K**0.5
### END SOLUTION"""

SECOND_TASK = """\
## Task 2: the tree (4 points)

Write an axiom and a rule, as one text, so that the plant has `K` twigs `A` after one step."""

SECOND_ANSWER = """\
rules = ""
### BEGIN SOLUTION
rules = "Axiom: A\\nA --> F" + "[&A]/(137.5)" * K
### END SOLUTION"""

QUESTION = """\
## Explain (3 points)

Why may the trunk of an old tree be wider than the model says?"""

MODEL_ANSWER = """\
**Model answer.** The pipes of twigs that have died stay in the trunk, as heartwood. \
The trunk must also bear the tree's weight, and the wind."""


def _labelled(cell: NotebookNode, label: str, is_answer: bool, points: int = 0) -> NotebookNode:
    """nbgrader's metadata. A cell that is no answer is locked, and is put back for grading."""
    cell.metadata["nbgrader"] = {
        "schema_version": 3,
        "grade_id": label,
        "solution": is_answer,
        "locked": not is_answer,
        "grade": points > 0,
        "task": False,
    }
    if points:
        cell.metadata["nbgrader"]["points"] = points
    return cell


def template(name: str) -> bytes:
    notebook = new_notebook()
    notebook.metadata["kernelspec"] = {
        "name": "python3",
        "display_name": "Python 3",
        "language": "python",
    }
    notebook.cells = [
        new_markdown_cell(INTRODUCTION),
        new_code_cell('STUDENT = "guest"'),
        _labelled(new_code_cell(SETUP.replace("NAME", name)), "setup", is_answer=False),
        new_markdown_cell(FIRST_TASK),
        _labelled(new_code_cell(FIRST_ANSWER), "answer1", is_answer=True),
        _labelled(new_code_cell("task.check(1, width)"), "check1", is_answer=False, points=3),
        new_markdown_cell(SECOND_TASK),
        _labelled(new_code_cell(SECOND_ANSWER), "answer2", is_answer=True),
        _labelled(new_code_cell("task.check(2, rules)"), "check2", is_answer=False, points=4),
        new_code_cell("lnb.explore(lnb.LSystem(rules, time=3))"),
        new_markdown_cell(QUESTION),
        _labelled(new_markdown_cell(MODEL_ANSWER), "explain", is_answer=True, points=3),
    ]
    return str(nbformat.writes(notebook)).encode()
