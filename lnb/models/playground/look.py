"""How any L-system is drawn: by its own homomorphism and its own view."""

from dataclasses import replace

from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.turtle.view import View
from lnb.models.appearance import Appearance, drawn_by_turtle


def appearance(derivation: Derivation, step: int, view: View) -> Appearance:
    stage, staging = derivation.stage(step), view.staging
    posed = replace(view, poses=stage.poses)
    return replace(
        drawn_by_turtle(stage.word, lambda: (*derivation.image(step), posed)),
        seen_from=staging.viewpoint if staging else None,  # Else its flatness decides.
        staging=staging,
    )
