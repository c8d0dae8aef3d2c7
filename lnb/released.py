"""What programs, files and notebooks from earlier releases need. Nothing here may be deleted.

It imports no other part of lnb at first, so that every layer can use it.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, TypeVar

from lnb.errors import LnbError

if TYPE_CHECKING:
    from lnb.lsystem.machine.compiler import Program
    from lnb.models.derived import Loaded
    from lnb.models.playground import LSystem

L = TypeVar("L", bound="LSystem")

THIS = "0.4.0"  # The release that a saved file names. Those before it named none.

WITH_ONE_SENSE = "", "0.3.0"  # The releases, as a saved file names them.

# Rule text that ends in this is tidied as 0.2.0 did it.
SECOND_READING = "\n/* Read as in lnb 0.2.0. */"
# And text that ends in this is not tidied, as 0.3.0 left alone any that declares modules.
THIRD_READING = "\n/* Read as in lnb 0.3.0. */"

# Members that 0.2.0's models had. Each is now a function of the model, under lnb.models.
_PROPERTIES = {
    "Arabidopsis.leaf_shapes": "arabidopsis.organs:leaf_shapes",
    "Aster.look": "aster.look:settings",
    "Branching.drawn_word": "branching.look:drawn_word",
    "Branching.look": "branching.look:settings",
}
_METHODS = {
    "Arabidopsis.flower_mesh": "arabidopsis.look:flower_mesh",
    "Arabidopsis.growth_course": "arabidopsis.organs:growth_course",
    "Arabidopsis.size_of": "arabidopsis.organs:size_of",
}

# The fingerprints of what 0.1.0 and 0.2.0 handed out. They kept no record, or one of the text.
NOTEBOOKS = """
02969aad344a-076247eec7c8 07704b78e880-076247eec7c8 096acaaca8a3 0c6fa94ffab6-b73fffb03ad8
1898f452b7f8-076247eec7c8 1a4666609468-178f8496309a 273cf1e3c8ff-b1495c08eca2
30900d85daff-1525c8d4f19e 3b7ebc468dc0-884628ce058e 3fa659ab72d6-d2105acd0307
48eba60d0b37-8615866fe76f 59a261d503c2-599b906e08b8 6e70fc032f15-95ca97fe2063
82b22310996a-a7849a5fe44c 865f5dc3265d-52bc68598066 872c2c74c303-3151e54799b7
87df00bebd4a-1e96b79e43a9 88858d5c2e02-73ddd1429fce 8af7bfeadabc-bfc85686b544
9986b51fabd7-5e3aabf4c4bc 9bc320c519f2-342251451ddb 9c8ed3fe3201-1e96b79e43a9
a3c11af732b5-a41e03a8a365 a93ff0d1c47b-e83a37759df7 ac20bedfa7f2-2833c7213f5f
add262d985a5-1a233e220f90 b4a8287f0f6e-076247eec7c8 bce6c810089c-5b05ba450e74
bd4820a8d08f-ce4dc3b3ecd1 c137cfc60980-81722c79de3e c9236f3dba16-dd83971c076e
ca434443cf9f-26a5aab3ef22 decc8d0851a3-e9b9d491526f e388182e765a-f4728f726b8e
ec778dbaa550-a9b096902609 fff45cb51842-079c347cce3e
"""

# In 0.1.0's cotton assignment, the pest ate up to six leaves, and had to cost 5% of this plant.
PEST_LEAVES, PEST_LOSS, PEST_WORDING = 6, 0.05, b"eats up to six leaves"
PEST_PLANT = Path(__file__).parent / "course" / "cotton-0.1.0.json"

# Numbers that cotton's rules now #define, and where the rules of 0.1.0 and 0.2.0 have them.
_COTTON_NUMBERS = {
    "FLOWER_LIFE": r"FLOWERING \+ ([\d.]+) \? FLOWERS",
    "BOLL_PERIOD": r"#define OPENING \(FLOWERING \+ ([\d.]+)\)",
    "HOT": r"fertility\(temperature\) = points \(([\d.]+),",
    "FULL_POOL": r"sqrt\(pool\[(?:POOL|row, unit)\] / ([\d.]+)\)",
}
_COTTON_USUAL = {"FLOWER_LIFE": 33.0, "BOLL_PERIOD": 569.0}  # If an edit has hidden them.

# The sizes that 0.1.0 and 0.2.0 assumed for Arabidopsis. Their saved rules lack FITTED_SIZES.
ARABIDOPSIS_SIZES = {
    "leaf_stalks": (1.7, 1.9, 1),
    "leaf_blades": (0.78, 0.8, 1),
    "sepal": (0.95, 0.02, -90),
    "petal": (1.5, 0.06, -18),
    "carpel_width": 0.34,
}


def moved_member(model: object, name: str) -> Any:
    for key in (f"{kind.__name__}.{name}" for kind in type(model).__mro__):
        if key in _PROPERTIES:
            return resolve_name(f"lnb.models.{_PROPERTIES[key]}")(model)
        if key in _METHODS:
            return partial(resolve_name(f"lnb.models.{_METHODS[key]}"), model)
    return object.__getattribute__(model, name)  # This raises the usual error.


def with_what_cotton_rules_lacked(loaded: "Loaded", values: Mapping[str, Any]) -> "Loaded":
    """Saved plants keep their rules. Those of 0.1.0 also read their cuts from another array."""
    import numpy as np

    if "FLOWER_LIFE" in values["rules"]:
        return loaded
    places = {name: re.search(place, values["rules"]) for name, place in _COTTON_NUMBERS.items()}
    numbers = {name: float(found[1]) for name, found in places.items() if found}
    days = np.zeros((81, 41))
    for day, *place in sorted(values["defoliation"], reverse=True):  # The first cut counts.
        if len(place) == 2:
            days[tuple(place)] = day
    return loaded._replace(
        program=loaded.program.given({"cut": days}),
        numbers={**_COTTON_USUAL, **numbers, **loaded.numbers},
    )


def without_declarations(values: dict[str, Any], declaration: re.Pattern[str]) -> dict[str, Any]:
    """0.2.0 passed over a line that declares modules, and read the names a letter at a time."""
    if not isinstance(rules := values.get("rules"), str):
        return values
    return values | {"rules": re.sub(declaration.pattern + ".*", r"# \g<0>", rules)}


def with_one_sense(values: dict[str, Any]) -> dict[str, Any]:
    """Up to 0.3.0, the last sense that the rules named put the others out of use."""
    if not isinstance(rules := values.get("rules"), str):
        return values
    comment = r"/\*.*?\*/|^[ \t]*#[ \t][^\n]*"
    sense = r"\bsense[ \t]*[:=][ \t]*(?:(light)\b(?:[ \t]*\([^\n]*\))?|(?:nearest +)?(neighbou?r))"
    pattern = re.compile(rf"{comment}|{sense}(?:[ \t]*[,;])?", re.I | re.M | re.S)
    kinds = [found.lastindex for found in pattern.finditer(rules) if found.lastindex]

    def unless_overruled(found: re.Match[str]) -> str:
        return found[0] if found.lastindex in (None, kinds[-1]) else f"/* {found[0]} */"

    return values | {"rules": pattern.sub(unless_overruled, rules)} if kinds else values


def as_first_read(model: L) -> L:
    """0.1.0 read all text verbatim. That is kept wherever it makes a difference."""
    with suppress(LnbError):
        old, new = model.loaded.program, model.with_changes(verbatim=False).loaded.program
        model.verbatim = not alike(old, new)
    return model


def as_read_then(kind: type[L], values: Mapping[str, Any], mark: str) -> L:
    """Earlier releases tidied text in other ways. Where that matters, it gets their `mark`."""
    if values.get("verbatim") or not isinstance(values.get("rules"), str):
        return kind(**values)
    old = kind(**{**values, "rules": values["rules"] + mark})
    with suppress(LnbError):
        new = kind(**values)
        first, second = old.loaded.program, new.loaded.program
        steps = [(each.grammar.drawn, each.grammar.moving) for each in (first, second)]
        if alike(first, second) and steps[0] == steps[1]:
            return new
    return old


def alike(old: "Program", new: "Program") -> bool:
    """Whether two readings of a text derive the same words."""
    arrays = "pool", "successors", "curves", "memory", "code"
    same = all(getattr(old, name).tolist() == getattr(new, name).tolist() for name in arrays)
    return same and (old.alphabet, old.settings) == (new.alphabet, new.settings)
