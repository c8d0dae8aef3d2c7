"""The paper's state diagram."""

from collections.abc import Iterable

from matplotlib.axes import Axes

from lnb.figures.aster.diagrams import PAPER
from lnb.figures.ledger import RECOVERED, Sheet
from lnb.models.aster import Aster
from lnb.models.aster.units import APEX, FIRST_INTERNODE
from lnb.rendering.palette import GREY, INK
from lnb.rendering.style import points

Change = tuple[str, str]  # From one state to another.

INTERNODE = 3
# The TYPE, FORS and LONG of the units that are tried.
SAMPLES = (
    (APEX, 1.5, 0),
    (APEX, 20.5, 3.9),
    (APEX, 20, 5),
    (INTERNODE, 1, 1),
    (FIRST_INTERNODE, 1, 1),
    (FIRST_INTERNODE, -2, 1),
)
PLACES = {
    "bud": (0, 1),
    "apex": (2, 1),
    "flower": (4, 1),
    "first internode": (0, 0),
    "internode": (2, 0),
}
# Each of the paper's arrows has a label, and the label's x and y.
ARROWS = {
    ("bud", "apex"): ("rule 9", 1, 1.33),
    ("apex", "bud"): ("rules 8 and 12", 1, 0.62),
    ("bud", "first internode"): ("rule 9", -0.25, 0.5),
    ("apex", "internode"): ("rules 8 and 12", 2.5, 0.5),
    ("apex", "flower"): ("rule 10", 3, 1.08),
}


def _state(kind: float, fors: float, long: float) -> str:
    if kind == APEX:
        return "flower" if long >= 4 else "apex"
    if kind == FIRST_INTERNODE:
        return "bud" if fors == -2 else "first internode"
    return "internode"


def _transitions() -> set[Change]:
    """What each kind of unit can turn into, found by stepping single units through the rules."""
    before_axiom, _, from_axiom = Aster().rules.partition("Axiom:")
    _, _, after_axiom = from_axiom.partition("\n")
    rules = before_axiom + after_axiom

    found = set()
    for kind, fors, long in SAMPLES:
        before = _state(kind, fors, long)
        # The unit stands on an internode, which is left out of the result.
        axiom = f"Axiom: U(3, 6, 1, 1, 1, 0.5) U({kind}, {fors}, {long}, 1, 1, 0.5)\n"
        for switch in (0, 1):
            if switch and before == "flower":  # There are no flowers before the switch.
                continue
            stepped = Aster(rules=axiom + rules, switch=switch, time=1)
            for unit in stepped.word.parameters("U")[1:, :3]:
                after = _state(*unit)
                if after != before:
                    found.add((before, after))
    return found


def _draw_states(axes: Axes, changes: set[Change]) -> None:
    boxes = {}
    for name, at in PLACES.items():
        fill = "#EADFF7" if name == "flower" else "#DDEFE0"
        box = {"boxstyle": "round,pad=0.6", "fc": fill, "ec": GREY}
        boxes[name] = axes.text(*at, name, ha="center", va="center", fontsize=points(12), bbox=box)

    for start, end in changes:
        bend = -0.25 if (end, start) in changes else 0  # Two opposite arrows must not overlap.
        arrow = {
            "arrowstyle": "-|>",
            "color": INK,
            "connectionstyle": f"arc3,rad={bend}",
            "patchA": boxes[start].get_bbox_patch(),
            "patchB": boxes[end].get_bbox_patch(),
        }
        axes.annotate("", PLACES[end], PLACES[start], arrowprops=arrow, zorder=5)
        text, x, y = ARROWS.get((start, end), ("", 0, 0))
        axes.text(x, y, text, ha="center", color=GREY)

    axes.set(xlim=(-0.7, 4.6), ylim=(-0.3, 1.5))
    axes.set_axis_off()


def _listed(changes: Iterable[Change]) -> list[str]:
    return [f"{start} → {end};" for start, end in sorted(changes)]


@PAPER.entry("What each kind of unit can become", "schematic", RECOVERED, at="state diagram")
def states(sheet: Sheet) -> None:
    found = _transitions()
    _draw_states(sheet.picture(8, 3.6).subplots(), found)
    sheet.equal("The changes of state", _listed(ARROWS), _listed(found))
