"""The subtour bound of a travelling-salesman problem, by cutting planes.

Each round adds every violated minimal cut from one build, not just one minimum cut.

Usage: python examples/tsp_subtours.py [CITIES]    Needs: pip install scipy
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array, csgraph

import cutstore

SLACK = 1e-6  # above HiGHS's own tolerance, so that no cut is added twice


def violated_sides(tails, heads, x, path):
    used = x > 1e-9
    support = coo_array((x[used], (tails[used], heads[used])), shape=(heads.max() + 1,) * 2)
    count, component = csgraph.connected_components(support, directed=False)
    if count > 1:  # cuts of value 0 need no search
        return [np.flatnonzero(component == each) for each in range(count)]
    options = {"max_value": 2 - SLACK, "minimal": True, "overwrite": True}
    with cutstore.build(support + support.T, path, **options) as store:
        return [list(cut.side) for cut in store.cuts()]


def subtour_bound(points):
    tails, heads = np.triu_indices(len(points), 1)
    lengths = np.linalg.norm(points[tails] - points[heads], axis=1)

    def crossing(sides):
        return np.array([np.isin(tails, side) != np.isin(heads, side) for side in sides], float)

    degrees, cuts = crossing(range(len(points))), np.zeros((0, len(lengths)))
    with tempfile.TemporaryDirectory() as folder:
        while True:
            twos = np.full(len(cuts), 2), np.full(len(degrees), 2)
            result = linprog(lengths, -cuts, -twos[0], degrees, twos[1], (0, 1), method="highs")
            sides = violated_sides(tails, heads, result.x, Path(folder, "round"))
            print(f"bound {result.fun:.4f} with {len(cuts)} cuts; {len(sides)} violated")
            if not sides:
                return result.fun
            cuts = np.vstack((cuts, crossing(sides)))


if __name__ == "__main__":
    subtour_bound(np.random.default_rng(1).random((int(sys.argv[1]) if sys.argv[1:] else 120, 2)))
