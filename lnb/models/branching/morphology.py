"""The paper's Section V: local features, classes of shapes, and rules against form.

SciPy is slow to import, so only the functions that need it do.
"""

from functools import cache
from math import comb

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.topology import tree
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.models.branching.census import CYCLES, take_census
from lnb.models.branching.systems import RULES, rule_numbers

FEATURES = ["branched_along", "most_along", "branched_at_end", "most_at_end", "length"]
CRITERIA = ["single", "complete", "average", "weighted", "centroid", "median", "ward"]
CLASSES = 15

_ALPHABET = Alphabet((("0", 0), ("1", 0), ("[", 0), ("]", 0)))


def as_word(text: str) -> Word:
    known = np.frombuffer(b"01[]", np.uint8)  # The alphabet, whose codes are in rising order.
    letters = np.frombuffer(text.encode(), np.uint8)
    symbols = np.searchsorted(known, letters)
    return Word(_ALPHABET, symbols.astype(np.uint16), np.empty(0))


def features(word: Word) -> pd.DataFrame:
    """For each branch order, whether and how often symbols bear branches, and the longest one."""
    plant = tree(word, "0", "1")
    count = len(plant.parents)
    starts = plant.starts_branch

    bearers = plant.parents[starts][1:]  # The first branch is the main axis, which nothing bears.
    borne = np.bincount(bearers, minlength=count)
    is_end = np.bincount(plant.parents[~starts], minlength=count) == 0
    length = np.bincount(plant.branches, minlength=count)
    by_symbol = np.column_stack([borne * ~is_end, borne * is_end, length])

    by_order = np.zeros((plant.orders.max() + 1, 3), int)
    np.maximum.at(by_order, plant.orders, by_symbol)
    along, at_end, longest = by_order.T
    columns = along > 0, along, at_end > 0, at_end, longest
    table = pd.DataFrame(dict(zip(FEATURES, columns, strict=True)))
    return table.rename_axis("order")


def growing() -> pd.DataFrame:
    """The systems that grow beyond two symbols, except the exponential ones."""
    return take_census(CYCLES).query("shape > 0 and form != 'exponential'")


@cache
def shapes() -> pd.DataFrame:
    """A row per shape, with the first system that makes it."""
    return growing().drop_duplicates("shape").set_index("shape").sort_index()


@cache
def coordinates() -> Floats:
    """Each shape's features, scaled to unit variance. An order that it lacks counts as zeros."""
    tables = [features(as_word(word)) for word in shapes()["word"]]
    rows = [table.to_numpy(float).ravel() for table in tables]
    points = np.zeros((len(rows), max(map(len, rows))))
    for point, row in zip(points, rows, strict=True):
        point[: len(row)] = row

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
        labels[criterion] = hierarchy.fcluster(mergers, count, criterion="maxclust")
    return pd.DataFrame(labels, index=shapes().index)


def adjusted_rand(first: ArrayLike, second: ArrayLike) -> float:
    """1 for the same classes, and about 0 for classes alike by chance alone."""
    table = pd.crosstab(np.asarray(first), np.asarray(second)).to_numpy()
    together_in_both = _pairs(table)
    together_in_first = _pairs(table.sum(axis=1))
    together_in_second = _pairs(table.sum(axis=0))
    by_chance = together_in_first * together_in_second / comb(table.sum(), 2)
    if together_in_both >= max(together_in_first, together_in_second):
        return 1.0
    at_best = (together_in_first + together_in_second) / 2
    return (together_in_both - by_chance) / (at_best - by_chance)


def _pairs(sizes: Ints) -> float:
    """How many pairs there are within groups of these sizes."""
    return float((sizes * (sizes - 1) / 2).sum())


def distances() -> pd.DataFrame:
    """For each pair of growing systems, the rules in which they differ and the distance in form."""
    from scipy.spatial.distance import pdist

    systems = growing()
    rules = [rule_numbers(system) for system in systems["rules"]]
    differing = np.rint(RULES * pdist(rules, "hamming")).astype(int)
    shape_rows = shapes().index.get_indexer(pd.Index(systems["shape"]))
    points = coordinates()[shape_rows]
    return pd.DataFrame({"rules": differing, "form": pdist(points)})
