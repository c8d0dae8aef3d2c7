"""The paper's Section V: local features, classes of shapes, and rules against form.

SciPy is slow to import, so only the functions that need it do.
"""

from functools import cache
from math import comb

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lnb.geometry.mesh import Floats
from lnb.lsystem.machine.topology import tree
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.models.branching.census import CYCLES, take_census
from lnb.models.branching.systems import SUCCESSORS

FEATURES = ["branched_along", "most_along", "branched_at_end", "most_at_end", "length"]
CRITERIA = ["single", "complete", "average", "weighted", "centroid", "median", "ward"]
CLASSES = 15

_ALPHABET = Alphabet((("0", 0), ("1", 0), ("[", 0), ("]", 0)))


def as_word(text: str) -> Word:
    symbols = np.searchsorted(
        np.frombuffer(b"01[]", np.uint8), np.frombuffer(text.encode(), np.uint8)
    )
    return Word(_ALPHABET, symbols.astype(np.uint16), np.empty(0))


def features(word: Word) -> pd.DataFrame:
    """For each branch order, whether and how often symbols bear branches, and the longest one."""
    plant = tree(word, "0", "1")
    count, starts = len(plant.parents), plant.starts_branch
    borne = np.bincount(plant.parents[starts][1:], minlength=count)
    is_end = np.bincount(plant.parents[~starts], minlength=count) == 0
    length = np.bincount(plant.branches, minlength=count)
    most = np.zeros((plant.orders.max() + 1, 3), int)
    np.maximum.at(most, plant.orders, np.column_stack([borne * ~is_end, borne * is_end, length]))
    along, at_end, longest = most.T
    columns = along > 0, along, at_end > 0, at_end, longest
    return pd.DataFrame(dict(zip(FEATURES, columns, strict=True))).rename_axis("order")


def growing() -> pd.DataFrame:
    """The systems that pass two symbols, but for the exponential ones."""
    return take_census(CYCLES).query("shape > 0 and form != 'exponential'")


@cache
def shapes() -> pd.DataFrame:
    """A row per shape, with the first system that makes it."""
    return growing().drop_duplicates("shape").set_index("shape").sort_index()


@cache
def coordinates() -> Floats:
    """Each shape's features, scaled to unit variance. An order that it lacks counts as zeros."""
    tables = [features(as_word(word)).to_numpy(float).ravel() for word in shapes()["word"]]
    points = np.array([np.pad(t, (0, max(map(len, tables)) - len(t))) for t in tables])
    points = points[:, points.std(axis=0) > 0]
    return np.asarray((points - points.mean(axis=0)) / points.std(axis=0))


@cache
def linkage(criterion: str) -> Floats:
    from scipy.cluster import hierarchy

    return np.asarray(hierarchy.linkage(coordinates(), criterion))


def classes(count: int) -> pd.DataFrame:
    """The class of each shape under each criterion, after all but the last `count - 1` mergers."""
    from scipy.cluster import hierarchy

    labels = {}
    for criterion in CRITERIA:
        # Centroid and median heights can fall, so the tree is cut by the order of its mergers.
        mergers = linkage(criterion).copy()
        mergers[:, 2] = np.arange(len(mergers))
        labels[criterion] = hierarchy.fcluster(mergers, count, "maxclust")
    return pd.DataFrame(labels, index=shapes().index)


def adjusted_rand(first: ArrayLike, second: ArrayLike) -> float:
    """1 for the same classes, and about 0 for classes alike by chance alone."""
    table = pd.crosstab(np.asarray(first), np.asarray(second)).to_numpy()
    both, rows, columns = (
        float((n * (n - 1) / 2).sum()) for n in (table, table.sum(1), table.sum(0))
    )
    chance = rows * columns / comb(table.sum(), 2)
    return (both - chance) / ((rows + columns) / 2 - chance) if both < max(rows, columns) else 1.0


def distances() -> pd.DataFrame:
    """For each pair of growing systems, the rules in which they differ and the distance in form."""
    from scipy.spatial.distance import pdist

    systems = growing()
    rules = [[SUCCESSORS.index(part) for part in text.split(".")] for text in systems["rules"]]
    points = coordinates()[shapes().index.get_indexer(pd.Index(systems["shape"]))]
    return pd.DataFrame(
        {"rules": np.rint(8 * pdist(rules, "hamming")).astype(int), "form": pdist(points)}
    )
