"""From a graph to its cut tree, with values in the user's units."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.network import simplified
from cutstore.algorithms.packing.trees import Tree, as_forest
from cutstore.algorithms.structures.cut_tree import cut_tree
from cutstore.errors import InputError
from cutstore.model.arrays import Array, Int64s
from cutstore.model.graph import Graph
from cutstore.model.notes import Note, warning
from cutstore.model.records import Forest, Records
from cutstore.model.weights import TOLERANCE, FixedPoint, fits, to_fixed_point
from cutstore.runtime.workers import Progress
from cutstore.solver.enumeration import user_values
from cutstore.solver.problem import finite_mass


class SolvedTree(NamedTuple):
    """A cut tree rooted at vertex 0. An edge goes by the position of its lower end, from 1."""

    tree: Tree
    units: Int64s  # by position: the value as the search counted it
    values: Array  # the same in the user's units
    notes: list[Note]
    is_exact: bool = True  # no weight had to be rounded

    def cuts(self, positions: Array) -> tuple[Forest, Records]:
        """The cuts of these edges, as records."""
        edges = positions.astype(np.int32)[:, np.newaxis]
        records = Records(np.zeros(len(edges), np.int32), edges, self.units[positions])
        return as_forest([self.tree], len(self.units)), records


def solve_cut_tree(graph: Graph, progress: Progress | None) -> SolvedTree:
    """The graph may be disconnected, and may have weights of 0 and of inf."""
    fixed = _fixed_point(graph)
    network = simplified(graph.vertex_count, graph.sources, graph.targets, fixed.units)
    tree, units = cut_tree(network, progress)
    solved = SolvedTree(tree, units, units, [])
    if fixed.units is graph.weights:
        return solved
    infinite = units > fixed.units[np.isfinite(graph.weights)].sum()
    measured = np.flatnonzero((units > 0) & ~infinite)
    vertices = np.arange(graph.vertex_count, dtype=np.int32)
    found = user_values(graph, fixed, vertices, *solved.cuts(measured))
    values = np.zeros(len(units), np.float64 if infinite.any() else found.dtype)
    values[measured] = found
    if infinite.any():
        values[infinite] = np.inf
    return solved._replace(
        values=values, notes=_rounding_warning(fixed, units[measured]), is_exact=fixed.exact
    )


def _fixed_point(graph: Graph) -> FixedPoint:
    """One scale serves all the cuts, so it is set by the total of the finite weights."""
    finite = graph.weights[np.isfinite(graph.weights)]
    if fits(graph.weights):
        return FixedPoint(graph.weights, 0, exact=True)
    if not finite.any():
        return FixedPoint((graph.weights > 0).astype(np.int64), 0, exact=True)
    if (mass := finite_mass(graph)) > 1e308:
        raise InputError("The weights add up to more than a float holds. Scale them down.")
    return to_fixed_point(graph.weights, mass / 2)


def _rounding_warning(fixed: FixedPoint, units: Int64s) -> list[Note]:
    """Each edge of a cut is off by at most one unit, and a cut of v units has at most v edges."""
    if fixed.exact or not len(units):
        return []
    edges = np.searchsorted(np.cumsum(np.sort(fixed.units[fixed.units > 0])), units, "right")
    if not (doubtful := units[edges > TOLERANCE * units]).size:
        return []
    text = (
        f"The weights span so many digits that they had to be rounded. A cut of value under "
        f"{float(2 * int(doubtful.max()) * fixed.unit):.1g} has its true value, but may not be the "
        "very smallest. Round the weights, or set those that are only noise to 0."
    )
    return [warning(text)]
