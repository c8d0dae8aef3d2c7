"""`%%lsystem`: a cell of rules becomes a model and its explorer."""

from typing import Any

from IPython import get_ipython
from IPython.core.error import UsageError

from lnb.errors import LnbError
from lnb.models.playground import LSystem
from lnb.widgets.explore import explore
from lnb.widgets.hosts import why_no_full_explorer

USAGE = (
    "Start the cell with %%lsystem plant, or %%lsystem plant controls=K,time view=plant,word. "
    "With linked=no, the explorer leaves the variable as the cell made it."
)


def lsystem(line: str, cell: str) -> Any:
    words = line.split()
    name = "plant"
    if words and "=" not in words[0]:
        name = words.pop(0)
    options = {}
    for word in words:
        option, _, values = word.partition("=")
        options[option] = values.split(",")

    linked = options.pop("linked", ["yes"])
    if linked not in (["yes"], ["no"]):
        raise UsageError(USAGE)
    if not name.isidentifier() or options.keys() - {"controls", "view"}:
        raise UsageError(USAGE)

    try:
        # The blank line stands for the cell's first, so that an error cites the cell's own numbers.
        model = LSystem("\n" + cell)
        get_ipython().user_ns[name] = model
        shown = model if linked == ["yes"] else model.with_changes()
        explorer = explore(shown, options.get("controls"), options.get("view"))
    except LnbError as error:
        raise UsageError(str(error)) from None  # IPython shows this kind without a traceback.
    if not why_no_full_explorer():
        explorer.add_class("lnb-from-cell")
    return explorer
