"""The columns of an aster's tables."""

from lnb.models.columns import MODULE, NAME, Column

LENGTH_UNIT = "the paper's units"
PACE = Column("K", "plastochrons per iteration", "The pace of its axis.")
ORDER = Column("order", meaning="0 for the main axis, 1 for its branches, and so on.")
BRANCH = Column("branch", meaning="The first-order branch, counted from 1 at the base, or 0.")
STATE = Column("state", meaning="Internode, bud, apex, flower or fruit.")
STAGE = Column("stage", meaning="How far the apex is towards flowering: its LONG.")
VIGOUR = Column("vigour", meaning="FORS times K, of the apex of its axis.")

UNITS = {
    "TYPE": Column(
        "TYPE", meaning="1 is an apex, 3 an internode, and 6 a bud or a first internode."
    ),
    "FORS": Column("FORS", meaning="Its age, which for an apex is in plastochrons."),
    "LONG": Column(
        "LONG", LENGTH_UNIT, "An internode's length. In an apex, the stage of flowering."
    ),
    "BULK": Column("BULK", LENGTH_UNIT, "For a branch, its mother's A when its bud was made."),
    "A": Column("A", LENGTH_UNIT, "The length of its axis, from the base up to it."),
    "K": PACE,
    "state": STATE,
    "order": ORDER,
    "branch": BRANCH,
    "vigour": VIGOUR,
}
ORGANS = {
    "module": MODULE,
    "name": NAME,
    **UNITS,
    "height": Column(
        "height", LENGTH_UNIT, "That of its middle, as drawn. Empty if it is not drawn."
    ),
}
APICES = {
    "order": ORDER,
    "branch": BRANCH,
    "stage": STAGE,
    "state": STATE,
    "K": PACE,
    "vigour": VIGOUR,
}
BRANCHES = {
    "branch": Column("branch, from the base", meaning="Its number, from 1 at the base."),
    "length": Column("length", LENGTH_UNIT, "The length of its own axis."),
    "internodes": Column("number of internodes"),
    "K": PACE,
    "stage": STAGE,
}
