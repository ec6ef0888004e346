"""The subtour bound of a travelling-salesman problem, by cutting planes.

Each round adds every violated minimal cut from one build, not just one minimum cut.
"""

import argparse

import numpy as np

import cutstore

try:
    from scipy.optimize import linprog
    from scipy.sparse import coo_array
except ImportError:
    raise SystemExit("This example needs SciPy: pip install scipy") from None

SLACK = 1e-6  # above HiGHS's own tolerance, so that no cut is added twice


def violated_cuts(tails, heads, x):
    """A row for each violated cut, with a 1 for each pair of cities that it parts."""
    used = x > 1e-9
    support = coo_array((x[used], (tails[used], heads[used])), shape=(heads.max() + 1,) * 2)
    components = cutstore.cut_tree(support + support.T).components(SLACK)
    # A build needs a connected graph. Each component is a cut of value 0, so add those first.
    # largest_component=True would throw these violated constraints away.
    if len(components) > 1:
        sides = np.array([np.isin(range(support.shape[0]), list(each)) for each in components])
    else:
        store = cutstore.build(support + support.T, max_value=2 - SLACK, minimal=True)
        sides = store.incidence("vertices").toarray()
    return sides[:, tails] != sides[:, heads]


def subtour_bound(points):
    tails, heads = np.triu_indices(len(points), 1)
    lengths = np.linalg.norm(points[tails] - points[heads], axis=1)
    alone = np.eye(len(points))
    degrees, cuts = alone[:, tails] + alone[:, heads], np.zeros((0, len(lengths)))
    while True:
        twos = np.full(len(cuts), 2), np.full(len(degrees), 2)
        result = linprog(lengths, -cuts, -twos[0], degrees, twos[1], (0, 1), method="highs")
        violated = violated_cuts(tails, heads, result.x)
        print(f"bound {result.fun:.4f} with {len(cuts)} cuts; {len(violated)} violated")
        if not len(violated):
            return result.fun
        cuts = np.vstack((cuts, violated))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cities", nargs="?", type=int, default=120, help="how many; 3 or more")
    cities = parser.parse_args().cities
    if cities < 3:
        parser.error("a tour needs 3 cities or more")
    subtour_bound(np.random.default_rng(1).random((cities, 2)))
