"""The columns of a cotton plant's tables."""

from lnb.models.columns import MODULE, NAME, Column

NODE = Column("node", meaning="The main-stem node that it is at, or that bears its branch.")
POSITION = Column("fruit position", meaning="Its place along its branch, or 0 on the main stem.")
SIDE = Column("side", meaning="The node of a vegetative branch that bears its own branch, or 0.")
POOL = Column("pool", "g")

BRANCHES = {
    "node": Column("node", meaning="The main-stem node that bears it."),
    "kind": Column("kind", meaning="Vegetative or fruiting."),
    "length_cm": Column("length", "cm", "The length of its own axis."),
    "nodes": Column("number of its own nodes"),
    "bolls": Column("bolls", meaning="The number of bolls, with those of its sides."),
    "boll_mass_g": Column("boll mass", "g", "The mass of those bolls."),
}
FRUITS = {
    "node": NODE,
    "position": POSITION,
    "stage": Column("stage", meaning="Square, flower, boll, open boll or shed."),
    "mass_g": Column("mass", "g"),
    "side": SIDE,
}
ORGANS = {
    "module": MODULE,
    "name": NAME,
    "organ": Column("organ", meaning="Internode, leaf, a fruit's stage, or another that is drawn."),
    "node": NODE,
    "position": POSITION,
    "side": SIDE,
    "age_degree_days": Column("age", "°C·d"),
    "length_cm": Column("length of an internode", "cm"),
    "area_cm2": Column("area of a leaf", "cm²"),
    "mass_g": Column("mass of a fruit", "g"),
    "height_cm": Column("height", "cm", "That of its middle, with branches at their full length."),
    "fed": Column("fed", meaning="The share of a fruit's needs that was met of late."),
}
CARBON = {
    "produced": Column("produced", "g", "All that has been made: `used` + `stored` + `lost`."),
    "used": Column("used", "g", "What is in the plant's organs and roots."),
    "stored": Column("stored", "g", "What is in the pools."),
    "lost": Column("lost", "g", "What was in the organs that have gone."),
    "roots": Column("roots", "g", "The part of `used` that went to the roots."),
}
CROP = {
    "bolls": Column("bolls", "g/m²", "The mass of the bolls."),
    "lai": Column("leaf area index", meaning="The leaves' area, over that of the ground."),
    "stem": Column("stem", "g/m²", "The mass of all the internodes."),
    "nodes": Column("nodes", meaning="The number of nodes on the main stem."),
}
