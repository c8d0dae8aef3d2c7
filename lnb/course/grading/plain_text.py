"""A student's notebook, reduced to text and pictures. nbgrader's pages would run anything else."""

import re
from base64 import b64encode

from nbformat import NotebookNode

from lnb.course.grading.cell_repair import fixed_texts
from lnb.course.grading.releases import Release

_JOINER = "\u2060"  # It is invisible, and keeps what follows it from being read as markup.
_SAFE_ADDRESS = r"[ \t]*(?:https?://|mailto:|attachment:|data:image/(?:png|jpeg|gif);|#)"
_MARKUP = re.compile(
    r"<(?=[A-Za-z/!?])"  # a tag
    rf"|\](?=[(:](?!{_SAFE_ADDRESS}))"  # a link to any other address, such as javascript:
    r"|\\(?=href|url|require)"  # a link within a formula
)


def as_text(markdown: str) -> str:
    return _MARKUP.sub(rf"\g<0>{_JOINER}", markdown)


def _keep_plain_data(output: NotebookNode) -> None:
    data = output.data
    plain = "text/plain", "image/png", "image/jpeg"
    output.data = {kind: data[kind] for kind in plain if kind in data}
    drawing = data.get("image/svg+xml")
    if drawing:  # Within an <img>, its scripts do not run.
        encoded = b64encode(drawing.encode()).decode()
        output.data["text/html"] = f'<img src="data:image/svg+xml;base64,{encoded}">'


def as_text_and_pictures(notebook: NotebookNode, release: Release) -> None:
    fixed = fixed_texts(release)
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and cell.source.strip() not in fixed:
            cell.source = as_text(cell.source)
        for output in cell.get("outputs", ()):
            if output.output_type == "stream":
                output.name = "stdout"  # nbgrader fails a check that merely warns.
            elif output.get("data"):
                _keep_plain_data(output)
