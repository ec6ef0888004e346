"""The structures that hold many cuts, beside other tools. It needs g++ and liblemon-dev."""

from functools import partial

import graphs
import numpy as np
from classics import lemon_program, lemon_seconds
from peers import beside, peer_seconds
from timing import best, heading, row, shown

import cutstore

TREES = "grid, 9,241 buses", "world backbone", "ring of cliques", "hypercube", "clique"


def with_igraph(edges):
    import igraph

    return sum(igraph.Graph(edges[:, :2].tolist()).gomory_hu_tree(edges[:, 2].tolist()).es["flow"])


def cut_trees():
    """Every cut tree of a graph has the same sum of values, so the peers are held to ours."""
    program = lemon_program("lemon_cut_tree")
    heading("Graph", "`cut_tree`", "LEMON", "igraph")
    for name in TREES:
        edges = graphs.MINIMUM_CUTS[name]()
        total = sum(edge.value for edge in cutstore.cut_tree(edges).edges)
        (ours,) = best(partial(cutstore.cut_tree, edges))
        others = lemon_seconds(program, edges, total), peer_seconds(with_igraph, edges, total)
        row(name, shown(ours), *(beside(each, ours) for each in others))


def cacti():
    """Rings of double circuits, whose minimum cuts are far too many to list."""
    heading("Double circuits", "Minimum cuts", "`cactus`")
    for size in (20_000, 200_000):
        edges = np.tile(graphs.cycle(size), (2, 1))
        run = partial(cutstore.cactus, edges)
        row(f"{size:,}", f"{run().count:,}", shown(*best(run)))
