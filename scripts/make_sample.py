"""Write the sample of leaf widths: the model's own, with noise. No real plant was measured."""

from pathlib import Path

import numpy as np

import lnb

PATH = Path(__file__).parent.parent / "notebooks" / "synthetic_leaves.csv"

if __name__ == "__main__":
    table = lnb.Arabidopsis(plastochron=24).measure(range(120, 601, 24))
    table = table[
        (table["organ"] == "leaf") & table["metamer"].isin([f"m{n}" for n in range(2, 11)])
    ]
    noise = np.random.default_rng(0).normal(1, 0.03, len(table))
    table = table.assign(
        hours=table["time"].astype(int),
        leaf=table["metamer"],
        width=(0.8 * table["width_mm"] * noise).round(2),
    )
    rows = table.query("width >= 0.5")[["leaf", "hours", "width"]].to_csv(index=False)
    PATH.write_text(f"# SYNTHETIC: leaf widths in mm from lnb's own model with 3% noise\n{rows}")
