"""What a lesson says, and what its cells printed when they were stored."""

import ast
from pathlib import Path
from types import SimpleNamespace

import nbformat

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
LESSONS = sorted([*NOTEBOOKS.glob("0[1-689]_*.ipynb"), *NOTEBOOKS.glob("1*.ipynb")])


def _on_one_line(text):
    return " ".join(text.split())


class Lesson:
    def __init__(self, name):
        self.cells = nbformat.read(NOTEBOOKS / name, 4).cells
        texts = (cell.source for cell in self.cells if cell.cell_type == "markdown")
        self.prose = _on_one_line(" ".join(texts))
        outputs = (output for cell in self.cells for output in cell.get("outputs", ()))
        printed = (each.get("text") or each["data"]["text/plain"] for each in outputs)
        self.printed = _on_one_line(" ".join(printed))

    def says(self, *phrases):
        for phrase in phrases:
            assert phrase in self.prose

    def prints(self, output, *answers):
        """nbval holds the output to the model, and this holds the answer to the output."""
        assert output in self.printed
        self.says(*answers)

    def rules(self):
        """The text of each %%lsystem cell, by the name of its model."""
        cells = (cell.source.partition("\n") for cell in self.cells)
        return {head.split()[1]: text for head, _, text in cells if head.startswith("%%lsystem")}

    def functions(self):
        """The functions that the lesson defines. Only its imports and definitions are run."""
        code = "\n".join(
            cell.source
            for cell in self.cells
            if cell.cell_type == "code" and cell.source[:2] != "%%"
        )
        kinds = ast.Import | ast.ImportFrom | ast.FunctionDef
        kept = [node for node in ast.parse(code).body if isinstance(node, kinds)]
        names = {}
        exec(compile(ast.Module(kept, []), "lesson", "exec"), names)
        return SimpleNamespace(**names)


def assignment(name):
    """An assignment with its model answers."""
    return Lesson(f"assignments/source/{name}/{name}.ipynb")
