"""The task that scans trees, each by the cheapest of the three scans."""

import math
from typing import NamedTuple

import numpy as np

from cutstore.algorithms import costs
from cutstore.algorithms.edge_sets import CutBuffer, collect
from cutstore.algorithms.network import Network
from cutstore.algorithms.packing.trees import Tree, rooted
from cutstore.algorithms.query import Query
from cutstore.algorithms.treefix.output import ScanOutput
from cutstore.algorithms.treefix.single import subtree_values
from cutstore.algorithms.treefix.sweep import sweep
from cutstore.algorithms.treefix.table import scan_table
from cutstore.model.arrays import Flags, Int32s, Int64s

_TASK_COST = 20e6  # cheaper trees are batched, and more expensive ones may be split
_MOST_TREES_A_TASK = 8


class ScanPiece(NamedTuple):
    """The cuts of one tree whose first edge lies in start : stop."""

    number: int
    edges: Int32s
    start: int
    stop: int


class PieceCuts(NamedTuple):
    """The cuts of one piece."""

    number: int
    tree: Tree
    edges: Int32s
    values: Int64s


def scan_jobs(
    network: Network, trees: list[Int32s], query: Query, workers: int
) -> list[list[ScanPiece]]:
    """Batches for `scan_pieces` that cover the trees in order and keep the workers busy."""
    cost = costs.scan_cost(network, query.k)
    parts = 1
    if workers > 1 and cost > _TASK_COST and query.k > 1:
        if query.k > 2:
            parts = math.ceil(4 * workers / len(trees))
        elif len(trees) < 2 * workers and costs.prefers_sweep(network, query.k):
            parts = workers // math.gcd(workers, len(trees))
    # The tuples that begin at position p or later number about (n − p)ᵏ.
    shares = np.linspace(1, 0, parts + 1) ** (1 / max(query.k, 2))
    borders = np.unique(network.size - np.rint((network.size - 1) * shares).astype(int)).tolist()
    pieces = [
        ScanPiece(number, edges, *borders[part : part + 2])
        for number, edges in enumerate(trees)
        for part in range(len(borders) - 1)
    ]
    batch = max(1, min(_MOST_TREES_A_TASK, len(pieces) // (4 * workers)))
    return [pieces[at : at + batch] for at in range(0, len(pieces), batch)]


def scan_pieces(
    stop: Flags, shared: tuple[Network, Query], pieces: list[ScanPiece]
) -> list[PieceCuts]:
    """A worker's task: the cuts within the bound that cross each piece's tree at most k times."""
    network, query = shared
    needs_table = query.k > 1 and not costs.prefers_sweep(network, query.k)
    table = np.empty((network.size, network.size), np.int64) if needs_table else None
    found = []
    for piece in pieces:
        tree = rooted(network, piece.edges)
        if query.k == 1:
            cuts = _single_edge_cuts(network, tree, query)
        else:
            cuts = _several_edge_cuts(stop, network, tree, query, piece, table)
        found.append(PieceCuts(piece.number, tree, *cuts))
    return found


def _single_edge_cuts(network: Network, tree: Tree, query: Query) -> tuple[Int32s, Int64s]:
    values = subtree_values(network, tree)
    edges = np.flatnonzero(values[1:] <= query.bound).astype(np.int32) + np.int32(1)
    return edges[:, np.newaxis], values[edges]


def _several_edge_cuts(
    stop: Flags, network: Network, tree: Tree, query: Query, piece: ScanPiece, table: Int64s | None
) -> tuple[Int32s, Int64s]:
    def fill(buffer: CutBuffer) -> None:
        output = ScanOutput(buffer, query.k, np.array([query.bound]), query.tighten, query.minimal)
        if table is None:
            sweep(network, tree, piece.start, piece.stop, output)
        else:
            scan_table(network, tree, piece.start, piece.stop, output, table)

    cuts = collect(fill, query.limit, stop)
    return cuts.edges.reshape(-1, query.k).copy(), cuts.values.copy()
