"""The cuts that cross a tree at most k times, from an n² table (Karger, 2000).

With x_v the indicator of the subtree at v and L the Laplacian, table[v, w] = x_vᵀ L x_w. A side is
a signed sum of subtrees, so its value is a signed sum of entries. Edges are chosen in rising
position, and each choice updates a row of *gains*: what choosing any later edge would add.
Time O(m + n² + nᵏ / k!); memory n² integers.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import unite
from cutstore.algorithms.edge_sets import should_end
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree
from cutstore.algorithms.treefix.output import ScanOutput, keep
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper, kernel, row_of


class _Search(NamedTuple):
    """The search's stack. Row d describes the state once d edges are chosen."""

    chosen: Int32s
    values: Int64s
    spent: Int64s  # the weight of the chosen edges themselves: a lower bound on any extension
    gains: Int64s
    signs: Int64s  # by position: +1 outside the side so far, -1 inside


class _Pieces(NamedTuple):
    """Working memory for the k + 1 pieces into which the chosen edges cut the tree."""

    weights: Int64s
    above: Int32s
    sides: Int32s
    leader: Int32s


def scan_table(
    network: Network, tree: Tree, start: int, stop: int, output: ScanOutput, table: Int64s
) -> None:
    """Keeps the cuts whose first tree edge lies in start : stop. `table` is n × n scratch."""
    k = output.k
    table.fill(0)
    _fill(network, tree, table, np.zeros(network.size + 1, np.int64), output)
    search = _Search(
        np.zeros(k, np.int32),
        np.zeros(k, np.int64),
        np.zeros(k, np.int64),
        gains=np.tile(table.diagonal(), (k, 1)),
        signs=np.ones((k, network.size), np.int64),
    )
    pieces = _Pieces(np.zeros((k + 1, k + 1), np.int64), *np.zeros((3, k + 1), np.int32))
    weights = network.weights[tree.edges]
    # One more edge lowers a value by at most its own subtree's value.
    drops = np.maximum.accumulate(table.diagonal()[::-1])[::-1].copy()
    _search(table, tree.ends, weights, drops, start, stop, search, pieces, output)


@kernel
def _fill(network: Network, tree: Tree, table: Int64s, before: Int64s, output: ScanOutput) -> None:
    """Applies a treefix sum to the Laplacian along both axes. Only table[v, v:] is finished."""
    _, _, _, degrees, first, neighbours, arc_weights, _ = network
    positions, nodes, parents, ends, _ = tree
    for position in range(len(nodes) - 1, 0, -1):
        if output.buffer.stop[0]:
            return
        node, row = nodes[position], row_of(table, position)
        parent_row = row_of(table, int(parents[position]))
        row[position] += degrees[node]
        for arc in range(first[node], first[node + 1]):
            row[positions[neighbours[arc]]] -= arc_weights[arc]
        for column in range(len(row)):
            parent_row[column] += row[column]
        later, later_ends, running = row[position:], ends[position:], 0
        for column in range(len(later)):  # a subtree is a range, so prefix sums give its total
            before[column] = running
            running += later[column]
        before[len(later)] = running
        for column in range(len(later)):
            later[column] = before[later_ends[column] - position] - before[column]


@helper
def _choose(table: Int64s, ends: Int32s, search: _Search, depth: int, edge: int) -> int:
    """Derives the gains at depth + 1 from those at `depth`, and returns the least of them."""
    later, sign = edge + 1, search.signs[depth, edge]
    row, own = row_of(table, edge)[later:], row_of(search.gains, 0)[later:]
    gains, signs = row_of(search.gains, depth)[later:], row_of(search.signs, depth)[later:]
    new_gains = row_of(search.gains, depth + 1)[later:]
    new_signs = row_of(search.signs, depth + 1)[later:]
    below = ends[edge] - later
    least = 1 << 62
    for index in range(len(row)):
        gain = gains[index] + 2 * (row[index] if signs[index] == sign else -row[index])
        new_gains[index] = 2 * own[index] - gain if index < below else gain
        new_signs[index] = -signs[index] if index < below else signs[index]
        least = min(least, new_gains[index])
    return least


@helper
def _is_minimal(table: Int64s, ends: Int32s, chosen: Int32s, count: int, pieces: _Pieces) -> bool:
    """Whether graph edges join the pieces on each side. Piece i + 1 hangs from chosen[i]. O(k²)."""
    weights, above, sides, leader = pieces
    for piece in range(count + 1):
        weights[0, piece] = weights[piece, 0] = 0
        leader[piece], above[piece] = piece, 0
        for other in range(1, piece + 1):
            shared = table[chosen[other - 1], chosen[piece - 1]]
            weights[other, piece] = weights[piece, other] = shared
            if other < piece and chosen[piece - 1] < ends[chosen[other - 1]]:
                above[piece] = other
        sides[piece] = 1 - sides[above[piece]] if piece else 0
    for piece in range(1, count + 1):  # a piece is its subtree less the subtrees just below
        for other in range(count + 1):
            weights[above[piece], other] -= weights[piece, other]
        for other in range(count + 1):
            weights[other, above[piece]] -= weights[other, piece]
    parts = count + 1
    for piece in range(count + 1):
        for other in range(piece):
            if sides[piece] == sides[other] and weights[piece, other] < 0:
                parts -= unite(leader, piece, other)
    return parts == 2


@kernel
def _search(
    table: Int64s,
    ends: Int32s,
    weights: Int64s,
    drops: Int64s,
    start: int,
    stop: int,
    search: _Search,
    pieces: _Pieces,
    output: ScanOutput,
) -> None:
    """Walks the sets of tree edges depth first, skipping those that cannot lead to a small cut."""
    chosen, values, spent, gains, _ = search
    size, k = len(ends), len(chosen)
    depth, edge = 0, start
    while depth > 0 or edge < stop:
        if edge == size:
            depth -= 1
            edge = chosen[depth] + 1
            continue
        bound, value = output.bound[0], values[depth] + gains[depth, edge]
        chosen[depth] = edge
        if value <= bound and (
            not output.minimal or _is_minimal(table, ends, chosen, depth + 1, pieces)
        ):
            keep(output, chosen, depth + 1, value)
        room = k - depth - 1
        if room and spent[depth] + weights[edge] < bound and (value - bound) // room <= drops[edge]:
            if should_end(output.buffer):
                return
            least = _choose(table, ends, search, depth, edge)
            if room > 1 or value + least <= bound:
                depth += 1
                values[depth], spent[depth] = value, spent[depth - 1] + weights[edge]
        edge += 1
