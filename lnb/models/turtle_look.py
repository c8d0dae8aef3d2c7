"""How any L-system is drawn: by its own homomorphism and its own view."""

from collections.abc import Mapping
from dataclasses import replace

from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.turtle.view import View
from lnb.models.appearance import FROM_THE_FRONT, Appearance, drawn_by_turtle


class _WithOrgans(Appearance):
    @property
    def viewpoint(self) -> tuple[float, float]:
        """A plant with roots is seen from the side, as the ground would be drawn under them."""
        low, high = self.frame[:, 1]
        return FROM_THE_FRONT if low < -0.1 * high else super().viewpoint


def appearance(
    derivation: Derivation, step: int, view: View, inputs: Mapping[str, float]
) -> Appearance:
    stage, staging = derivation.stage(step), view.staging
    posed = replace(view, poses=stage.poses)
    look = replace(
        drawn_by_turtle(stage.word, lambda: (*derivation.image(step, **inputs), posed)),
        seen_from=staging.viewpoint if staging else None,  # Else its flatness decides.
        staging=staging,
    )
    return _WithOrgans(**vars(look)) if stage.word.alphabet.declared else look
