"""The paper's state diagram."""

from lnb.figures.aster.diagrams import PAPER
from lnb.figures.ledger import RECOVERED, Sheet
from lnb.models.aster import Aster
from lnb.rendering.palette import GREY, INK
from lnb.rendering.style import points


def _transitions() -> set[tuple[str, str]]:
    """What each kind of unit can turn into, found by stepping single units through the rules."""
    names = {
        (1, False): "apex",
        (1, True): "flower",
        (3, False): "internode",
        (6, False): "first internode",
        (6, True): "bud",
    }

    def name(kind: float, fors: float, long: float) -> str:
        return names[int(kind), (kind == 1 and long >= 4) or (kind == 6 and fors == -2)]

    head, _, rest = Aster().rules.partition("Axiom:")
    rules, found = head + rest.partition("\n")[2], set()
    for unit in ((1, 1.5, 0), (1, 20.5, 3.9), (1, 20, 5), (3, 1, 1), (6, 1, 1), (6, -2, 1)):
        for switch in (0, 1):
            axiom = "Axiom: U(3, 6, 1, 1, 1, 0.5) U({}, {}, {}, 1, 1, 0.5)\n".format(*unit)
            made = Aster(rules=axiom + rules, switch=switch, time=1).word.parameters("U")[1:, :3]
            if not (switch and name(*unit) == "flower"):
                found |= {
                    (name(*unit), name(*after)) for after in made if name(*after) != name(*unit)
                }
    return found


@PAPER.entry("What each kind of unit can become", "schematic", RECOVERED, at="state diagram")
def states(sheet: Sheet) -> None:
    axes = sheet.picture(8, 3.6).subplots()
    places = {
        "bud": (0, 1),
        "apex": (2, 1),
        "flower": (4, 1),
        "first internode": (0, 0),
        "internode": (2, 0),
    }
    labels = {
        ("bud", "apex"): ("rule 9", 1, 1.33), ("apex", "bud"): ("rules 8 and 12", 1, 0.62),
        ("bud", "first internode"): ("rule 9", -0.25, 0.5),
        ("apex", "internode"): ("rules 8 and 12", 2.5, 0.5),
        ("apex", "flower"): ("rule 10", 3, 1.08),
    }  # fmt: skip
    boxes = {}
    for name, at in places.items():
        fill = "#EADFF7" if name == "flower" else "#DDEFE0"
        box = {"boxstyle": "round,pad=0.6", "fc": fill, "ec": GREY}
        boxes[name] = axes.text(*at, name, ha="center", va="center", fontsize=points(12), bbox=box)
    found = _transitions()
    for start, end in found:
        curve = f"arc3,rad={-0.25 * ((end, start) in found)}"
        ends = {"patchA": boxes[start].get_bbox_patch(), "patchB": boxes[end].get_bbox_patch()}
        arrow = {"arrowstyle": "-|>", "color": INK, "connectionstyle": curve, **ends}
        axes.annotate("", places[end], places[start], arrowprops=arrow, zorder=5)
        text, x, y = labels.get((start, end), ("", 0, 0))
        axes.text(x, y, text, ha="center", color=GREY)
    axes.set(xlim=(-0.7, 4.6), ylim=(-0.3, 1.5))
    axes.set_axis_off()
    listed = [[f"{a} → {b};" for a, b in sorted(pairs)] for pairs in (labels, found)]
    sheet.equal("The changes of state", listed[0], listed[1])
