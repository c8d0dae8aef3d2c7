"""What an explorer says of a meristem, and how its controls go together."""

from lnb.models.meristem import Meristem
from lnb.widgets.guide import Guide
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted


class MeristemGuide(Guide[Meristem]):
    main = ("widening", "last_ring", "seed", "coloring", "seeds")
    more = ("noise", "first_ring", "decay", "diffusion", "leaf_level", "threshold")

    def in_brief(self, model: Meristem) -> str:
        return model.pattern.name

    def words(self) -> Words:
        model = self.model
        pattern = model.pattern
        details = [
            f"{pattern.handedness}-handed" if pattern.handedness else "",
            counted(model.time + 1, "leaf", "leaves") + ", one put in",
            "the centre is pale where there is little inhibitor",
        ]
        results = {"ring": f"ring of {model.ring:.1f} cells"}
        return Words(pattern.name, results, details)
