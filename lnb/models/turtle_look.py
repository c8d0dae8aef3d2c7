"""How any L-system is drawn: by its own homomorphism and its own view."""

from collections.abc import Mapping
from dataclasses import replace

from lnb.geometry.mesh import Ints
from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle.view import View
from lnb.models.appearance import FROM_THE_FRONT, Appearance, drawn_by_turtle


class _WithOrgans(Appearance):
    @property
    def viewpoint(self) -> tuple[float, float]:
        """A plant with roots is seen from the side, as the ground would be drawn under them."""
        low, high = self.frame[:, 1]
        has_roots = low < -0.1 * high
        return FROM_THE_FRONT if has_roots else super().viewpoint


def appearance(
    derivation: Derivation, step: int, view: View, inputs: Mapping[str, float]
) -> Appearance:
    stage = derivation.stage(step)
    staging = view.staging
    posed = replace(view, poses=stage.poses)

    def orders() -> tuple[Word, Ints, View]:
        image, origins = derivation.image(step, **inputs)
        return image, origins, posed

    look = replace(
        drawn_by_turtle(stage.word, orders),
        seen_from=staging.viewpoint if staging else None,
        staging=staging,
    )
    if stage.word.alphabet.declared:
        return _WithOrgans(**vars(look))
    return look
