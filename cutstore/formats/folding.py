"""Settling what repeated and directed pairs mean, and saying so."""

import numpy as np

from cutstore.arrays import Array, Flags, Int64s
from cutstore.errors import InputError
from cutstore.formats.draft import Draft, Pairs
from cutstore.formats.options import Reading
from cutstore.graph import Graph, with_edges, with_note

_FOLD = "Say how to fold the two directions with --symmetrize sum, min or max (symmetrize=)."


def undirected(graph: Graph, draft: Draft, reading: Reading) -> Graph:
    """The graph with each edge once, and notes on whatever was merged or dropped."""
    arcs = np.broadcast_to(draft.directed, graph.edge_count)
    if reading.symmetrize:
        graph = _folded(graph, arcs if arcs.any() else ~arcs, reading.symmetrize)
    elif np.any(draft.directed):
        raise InputError(f"The graph is directed, and cuts need an undirected one. {_FOLD}")
    elif reading.duplicates == "mirror" or not (
        reading.duplicates or draft.pairs is Pairs.PARALLEL
    ):
        graph = _without_mirrors(graph, draft, reading)
    return with_note(graph, *_remarks(graph))


def _pair_keys(graph: Graph) -> Int64s:
    keys = np.minimum(graph.sources, graph.targets).astype(np.int64)
    keys *= graph.vertex_count
    keys += np.maximum(graph.sources, graph.targets)
    return keys


def _without_mirrors(graph: Graph, draft: Draft, reading: Reading) -> Graph:
    forward, backward = graph.sources < graph.targets, graph.sources > graph.targets
    required = reading.duplicates == "mirror" or draft.pairs is Pairs.MIRRORED
    balanced = graph.sources.sum(dtype=np.int64) == graph.targets.sum(dtype=np.int64)
    if (not forward.any() and not backward.any()) or not (balanced or required):
        return graph
    keys = _pair_keys(graph)
    rows, mirrors = (_sorted_rows(each, keys, graph.weights) for each in (forward, backward))
    lone = _first_unmatched(rows, mirrors, keys, graph.weights)
    if lone is None:
        keep = np.ones(graph.edge_count, bool)
        keep[np.maximum(rows, mirrors)] = False
        return with_note(
            with_edges(graph, np.flatnonzero(keep)),
            f"Every edge is listed in both directions, so {len(rows):,} mirror entries were "
            "dropped; --duplicates parallel counts them.",
        )
    if required:
        raise InputError(
            f"{draft.where(lone)} has no equal mirror in the other direction, so the graph is "
            f"directed. {_FOLD}"
        )
    return graph


def _sorted_rows(chosen: Flags, keys: Int64s, weights: Array) -> Int64s:
    rows = np.flatnonzero(chosen)
    rows = rows[np.argsort(keys[rows])]
    if not np.diff(keys[rows]).all():  # the slower sort is needed only among parallel edges
        rows = rows[np.lexsort((rows, weights[rows], keys[rows]))]
    return rows


def _first_unmatched(rows: Int64s, mirrors: Int64s, keys: Int64s, weights: Array) -> int | None:
    shared = min(len(rows), len(mirrors))
    one, other = rows[:shared], mirrors[:shared]
    differ = np.flatnonzero((keys[one] != keys[other]) | (weights[one] != weights[other]))
    at = differ[0] if len(differ) else shared
    suspects: list[int] = [*rows[at : at + 1].tolist(), *mirrors[at : at + 1].tolist()]
    return min(suspects, key=lambda row: (keys[row], weights[row]), default=None)


def _folded(graph: Graph, arcs: Flags, rule: str) -> Graph:
    """For min and max, keeps the arcs of the lighter or heavier direction under their own ids."""
    note = f"Directed edges were folded by the {rule} of the two directions."
    if rule == "sum":
        return with_note(graph, note)
    arcs = arcs & (graph.sources != graph.targets)
    distinct, pair = np.unique(_pair_keys(graph)[arcs], return_inverse=True)
    backward = (graph.sources > graph.targets)[arcs]
    totals = np.zeros((len(distinct), 2), np.longdouble)
    np.add.at(totals, (pair, backward.astype(np.intp)), graph.weights[arcs])
    wanted = totals.argmax(axis=1) if rule == "max" else totals.argmin(axis=1)
    keep = ~arcs
    keep[arcs] = backward == wanted[pair]
    return with_note(with_edges(graph, np.flatnonzero(keep)), note)


def _remarks(graph: Graph) -> list[str]:
    loops = graph.sources == graph.targets
    keys = _pair_keys(graph)
    keys = keys[~loops] if loops.any() else keys
    if (keys[1:] < keys[:-1]).any():
        keys.sort()
    counts = {
        "Parallel edges, which add up: {:,}.": np.count_nonzero(keys[1:] == keys[:-1]),
        "Loops, which are in no cut: {:,}.": np.count_nonzero(loops),
        "Edges of weight 0, which connect nothing: {:,}.": np.count_nonzero(graph.weights == 0),
    }
    return [text.format(count) for text, count in counts.items() if count]
