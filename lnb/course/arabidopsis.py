"""Describing growth by curves."""

from typing import Any

import numpy as np
import pandas as pd

from lnb.analysis.curves import boltzmann
from lnb.course.base import Assignment, number, require, result_of, settings
from lnb.models.arabidopsis import Arabidopsis

HEIGHT, NOISE = 50, 0.3


class Variant(Assignment):
    def _vary(self) -> dict[str, Any]:
        hours = np.arange(120, 520, 20)
        final = self._pick(range(9, 24))
        rate = self._pick(range(20, 45)) / 1000
        half = self._pick(range(260, 360))
        errors = [self._pick(range(-100, 101)) / 100 * NOISE for _ in hours]
        widths = np.abs(boltzmann(hours.astype(float), final, rate, half) + errors).round(2)
        synthetic = pd.DataFrame({"hours": hours, "width": widths})
        return {"leaf": synthetic, "HOUR": self._pick(range(470, 560, 5))}

    def _task_1_curve(self, answer: Any) -> None:
        for hour, final, rate, half in (
            (300, 10, 0.03, 300),
            (350, 10, 0.03, 300),
            (90, 7, 0.1, 120),
        ):
            found = number(result_of(answer, hour, final, rate, half), "The size")
            wanted = float(boltzmann(np.array(hour), final, rate, half))
            require(
                abs(found - wanted) < 1e-6,
                f"At t = {hour}, with A = {final}, k = {rate} and t_m "
                f"= {half}, you give {found:.4g}, "
                f"not {wanted:.4g}. The size is A/2 at t_m, and rises towards A.",
            )

    def _task_2_fit(self, answer: Any) -> None:
        names = "A", "k", "t_m"
        given = settings(answer, names)
        final, rate, half = (number(given.get(name), name) for name in names)
        leaf = self.given["leaf"]
        misses = boltzmann(leaf["hours"].to_numpy(), final, rate, half) - leaf["width"]
        typical = float(np.hypot.reduce(misses) / np.sqrt(len(misses)))
        require(
            typical <= NOISE,
            f"Your curve misses by {typical:.2g} mm, where {NOISE} is possible. Read A from the "
            "plateau and t_m from half of it, then adjust k.",
        )

    def _task_3_late(self, answer: Any) -> None:
        chosen = settings(answer, ("leaf_number", "plastochron"))
        height = Arabidopsis(time=self.given["HOUR"], **chosen).stem_length
        require(
            abs(height - HEIGHT) <= 5,
            f"At that hour the stem is {height:.0f} mm tall, not {HEIGHT}. It bolts only after the "
            "rosette leaves have been made.",
        )
