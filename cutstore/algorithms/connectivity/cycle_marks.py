"""Testing whether a few edges contain a cut, locally (Pritchard and Thurimella, 2011).

Every edge outside a spanning forest gets 128 random bits, and every forest edge the XOR of those
that cross it. The marks of a cut XOR to zero, and those of any other set do so with probability
2⁻¹²⁸. So independent marks prove that edges hold no cut, and WIDEST edges are wrongly found
dependent with probability below 2⁻⁸⁸. Preparation takes O(n + m), and a test O(edges²).
"""

import numpy as np

from cutstore.algorithms.network import Network
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper, kernel

WIDEST = 40
NO_CUT, ONE_CUT, MORE = range(3)  # no cut; exactly a minimal cut; a cut and further edges


def cycle_marks(network: Network, seed: int) -> tuple[Int64s, Int32s]:
    """Each edge's 128-bit mark as two words, and the nodes in breadth-first order."""
    bits = np.random.PCG64([seed, 2]).random_raw((len(network.weights), 2))
    marks: Int64s = bits.view(np.int64)
    return marks, _forest_order(network, marks)


def breadth_first(network: Network) -> Int32s:
    """The same breadth-first order as `cycle_marks` gives, without making marks. O(n + m)."""
    return _forest_order(network, np.zeros((0, 2), np.int64))


def _forest_order(network: Network, marks: Int64s) -> Int32s:
    order, above = np.zeros(network.size, np.int32), np.zeros(network.size, np.int32)
    _mark_forest(network.first, network.neighbours, network.arc_edges, marks, order, above)
    return order


@kernel
def _mark_forest(
    first: Int32s,
    neighbours: Int32s,
    arc_edges: Int32s,
    marks: Int64s,
    order: Int32s,
    above: Int32s,
) -> None:
    """From the leaves up, gives the edge above each node the XOR of that node's other edges.

    It fills in the breadth-first `order`, and with empty `marks` only does that.
    """
    done = length = 0
    for root in range(len(order)):  # `above` is 0 until a node is reached, then its edge + 2
        if not above[root]:
            order[length], above[root] = root, 1
            length += 1
        while done < length:
            for arc in range(first[order[done]], first[order[done] + 1]):
                if not above[neighbours[arc]]:
                    order[length], above[neighbours[arc]] = neighbours[arc], arc_edges[arc] + 2
                    length += 1
            done += 1
    for step in range(len(order) - 1 if len(marks) else -1, -1, -1):
        node, low, high = order[step], 0, 0
        for arc in range(first[node], first[node + 1]):
            low, high = low ^ marks[arc_edges[arc], 0], high ^ marks[arc_edges[arc], 1]
        if above[node] > 1:
            marks[above[node] - 2, 0] ^= low
            marks[above[node] - 2, 1] ^= high


@helper
def eliminate(marks: Int64s, edges: Int32s, count: int, basis: Int64s, known: int) -> int:
    """Gaussian elimination: the number of leading edges with independent marks, up to WIDEST.

    Rows of `basis` hold a reduced mark and its pivot bit, and the first `known` are there already.
    """
    for at in range(known, min(count, WIDEST)):
        low, high = marks[edges[at], 0], marks[edges[at], 1]
        for row in range(at):
            if low & basis[row, 2] or high & basis[row, 3]:
                low, high = low ^ basis[row, 0], high ^ basis[row, 1]
        if not (low or high):
            return at
        basis[at, 0], basis[at, 1] = low, high
        basis[at, 2], basis[at, 3] = low & -low, 0 if low else high & -high
    return min(count, WIDEST)


@helper
def verdict(marks: Int64s, edges: Int32s, count: int, independent: int) -> int:
    """NO_CUT, ONE_CUT or MORE, after `eliminate`. Past WIDEST edges, NO_CUT is not a proof."""
    if independent == min(count, WIDEST):
        return NO_CUT
    low = high = 0
    for at in range(count):
        low, high = low ^ marks[edges[at], 0], high ^ marks[edges[at], 1]
    return ONE_CUT if independent == count - 1 and not (low or high) else MORE


@helper
def cuts_among(marks: Int64s, edges: Int32s, count: int, basis: Int64s, columns: Int64s) -> None:
    """Finds a basis of the cuts within at most WIDEST edges. O(count²).

    Bit j of columns[i] says that the j-th cut holds edges[i]. Rows of `basis` are as for
    `eliminate`, with a fifth word for the edges whose marks were added up in that row.
    """
    rows = cuts = 0
    for at in range(count):
        low, high, added, columns[at] = marks[edges[at], 0], marks[edges[at], 1], 1 << at, 0
        for row in range(rows):
            if low & basis[row, 2] or high & basis[row, 3]:
                low, high, added = low ^ basis[row, 0], high ^ basis[row, 1], added ^ basis[row, 4]
        if low or high:
            basis[rows, 0], basis[rows, 1], basis[rows, 4] = low, high, added
            basis[rows, 2], basis[rows, 3] = low & -low, 0 if low else high & -high
            rows += 1
        else:
            for member in range(at + 1):
                columns[member] |= (added >> member & 1) << cuts
            cuts += 1
