"""Making a graph undirected. A *mirror* is the row v, u that repeats the edge of a row u, v."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from decimal import MAX_PREC, Context, Decimal, localcontext

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import Draft, Pairs
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.numbers import parse_number
from cutstore.model.arrays import Array, Flags, Int64s
from cutstore.model.graph import (
    Edge,
    Graph,
    Unfolded,
    edges_at,
    left_out_edges,
    pair_keys,
    with_edges,
    with_note,
)
from cutstore.model.notes import Note

_FOLD = (
    "Say how to fold the two directions with --symmetrize (symmetrize=): max if opposite arcs are "
    "one link, as for two-way streets; sum if each arc is its own, as for pipes; or min."
)


def undirected(graph: Graph, draft: Draft, options: ReadOptions) -> Graph:
    """The graph with each edge once, and a note on any folding."""
    # Rows are arcs if declared so, or if nothing is declared and the user asks to fold them.
    rule, duplicates = options.get("symmetrize"), options.get("duplicates")
    arcs = bool(rule) if draft.directed is None else draft.directed
    if rule and np.any(arcs):
        graph = _folded(graph, np.broadcast_to(arcs, graph.edge_count), rule)
    elif np.any(arcs):
        raise InputError(f"The graph is directed, and cuts need an undirected one. {_FOLD}")
    elif draft.pairs is Pairs.ONCE_OR_TWICE and duplicates != "parallel":
        return _once_each(graph, draft)
    elif duplicates == "mirror" or not (duplicates or draft.pairs is Pairs.PARALLEL):
        if _is_mirrored(graph):
            # Rows with ids of their own may well be separate links.
            guessed = draft.pairs is Pairs.UNSTATED and not duplicates
            return _without_mirrors(graph, guessed, warn=guessed and draft.ids is not None)
        if duplicates or draft.pairs is Pairs.MIRRORED:
            raise InputError(
                f"{draft.where(_unmatched_row(graph))} has no equal mirror in the other direction, "
                f"so the graph is directed. {_FOLD}"
            )
    return graph


def unequal_mirror(graph: Graph, column: str) -> Edge | None:
    """An edge that differs from its mirror in this column. The graph still has its mirrors."""
    signs = np.sign(graph.targets - graph.sources).tolist()
    pairs = pair_keys(graph).tolist()
    cells = list(map(_meaning, graph.edge_columns[column]))
    directions = set(zip(pairs, signs, strict=True))
    balance: Counter[tuple[int, Hashable]] = Counter()
    for pair, sign, cell in zip(pairs, signs, cells, strict=True):
        if (pair, -sign) in directions:
            balance[pair, cell] += sign
    rows = (row for row, key in enumerate(zip(pairs, cells, strict=True)) if balance[key])
    return next((edges_at(graph, np.array([row]))[0] for row in rows), None)


def _meaning(cell: object) -> Hashable:
    """A key for comparing cells. It ignores how a number is written, and the order of a list."""
    number = parse_number(str(cell).strip())
    if number is not None and number == number:
        return number
    parts = cell if isinstance(cell, list | tuple | set) else re.split("[,;|]", str(cell))
    return frozenset(str(part).strip() for part in parts)


def _keeping(graph: Graph, rows: Array, guessed: bool = False) -> Graph:
    """Keeps these rows and drops their mirrors, but remembers those for the build's checks."""
    kept = with_edges(graph, rows)
    if graph.own_ids:
        dropped = left_out_edges(graph, np.setdiff1d(np.arange(graph.edge_count), rows))
        kept = replace(kept, left_out=graph.left_out.plus(dropped))
    if set(graph.edge_columns.names) - {graph.weight_name}:
        kept = replace(kept, unfolded=(Unfolded(graph, guessed),))
    return kept


def _is_mirrored(graph: Graph) -> bool:
    """Whether every row has an equal one in the other direction."""
    if graph.sources.sum(dtype=np.int64) != graph.targets.sum(dtype=np.int64):
        return False
    keys = _edge_keys(graph)
    forward, backward = keys[graph.sources < graph.targets], keys[graph.sources > graph.targets]
    return np.array_equal(forward, backward) or np.array_equal(np.sort(forward), np.sort(backward))


def _without_mirrors(graph: Graph, guessed: bool, warn: bool) -> Graph:
    rows = np.flatnonzero(graph.sources <= graph.targets)
    if len(rows) == graph.edge_count:
        return graph
    text = (
        f"Every edge is listed in both directions, so the mirror entries "
        f"({graph.edge_count - len(rows):,}) were dropped; --duplicates parallel counts them."
    )
    return with_note(_keeping(graph, rows, guessed), Note(text, warns=warn))


def _once_each(graph: Graph, draft: Draft) -> Graph:
    """Drops the mirrors. An edge that is listed at both ends must be the same at both."""
    pair = np.unique(pair_keys(graph), return_inverse=True)[1]
    kind = np.unique(_edge_keys(graph), return_inverse=True)[1]
    signs = np.sign(graph.targets - graph.sources)
    at_both_ends = (np.abs(np.bincount(pair, signs)) < np.bincount(pair, np.abs(signs)))[pair]
    unmatched = at_both_ends & (np.bincount(kind, signs)[kind] != 0)
    if unmatched.any():
        raise InputError(
            f"{draft.where(int(unmatched.argmax()))} lists an edge otherwise than its other end "
            f"does, so the graph is directed. {_FOLD}"
        )
    rows = np.flatnonzero(~at_both_ends | (signs > 0))
    if len(rows) == graph.edge_count:
        return graph
    once = np.count_nonzero(~at_both_ends & (signs != 0))
    note = f"Edges listed at both ends, and counted once: {graph.edge_count - len(rows):,}."
    if once:
        note += f" Listed at one end: {once:,}."
    return with_note(_keeping(graph, rows), Note(note))


def _edge_keys(graph: Graph) -> Int64s:
    """An integer for each row. Rows have equal ones only if their ends and weights are equal."""
    keys, weights = pair_keys(graph), graph.weights
    if not len(keys) or weights.min() == weights.max():
        return keys
    if weights.dtype.kind == "f" or int(weights.max()) * graph.vertex_count**2 >= 2**62:
        weights = np.unique(weights, return_inverse=True)[1]
    kinds = int(weights.max()) + 1
    if kinds * graph.vertex_count**2 >= 2**63:
        keys = np.unique(keys, return_inverse=True)[1]
    return keys * kinds + weights.astype(np.int64, copy=False)


def _unmatched_row(graph: Graph) -> int:
    """The first row that has no equal mirror."""
    kind = np.unique(_edge_keys(graph), return_inverse=True)[1]
    signs = np.sign(graph.targets - graph.sources)
    return int(np.argmax(np.bincount(kind, signs)[kind] * signs > 0))


def _folded(graph: Graph, arcs: Flags, rule: str) -> Graph:
    """For min and max, keeps the arcs of the lighter or heavier direction under their own ids."""
    note = Note(f"Directed edges were folded by the {rule} of the two directions.")
    if rule == "sum":
        return with_note(graph, note)
    arcs = arcs & (graph.sources != graph.targets)
    distinct, pair = np.unique(pair_keys(graph)[arcs], return_inverse=True)
    backward = (graph.sources > graph.targets)[arcs]
    heavier = _heavier_direction(pair, backward.astype(np.intp), graph.weights[arcs], len(distinct))
    wanted = heavier > 0 if rule == "max" else heavier < 0
    keep = ~arcs
    keep[arcs] = backward == wanted[pair]
    return with_note(_keeping(graph, np.flatnonzero(keep)), note)


def _heavier_direction(pair: Array, direction: Array, weights: Array, count: int) -> Array:
    """For each pair of vertices, 1 if its direction 1 weighs more, -1 if less, and 0 for a tie.

    Parallel arcs are added exactly, since no type of NumPy's holds their sum on every machine.
    """

    def compared(totals: Array) -> Array:
        signs: Array = (totals[:, 1] > totals[:, 0]).astype(np.int8) - (totals[:, 1] < totals[:, 0])
        return signs

    single = np.zeros((count, 2), weights.dtype)
    single[pair, direction] = weights
    heavier = compared(single)
    arc_counts = np.bincount(2 * pair + direction, minlength=2 * count).reshape(count, 2)
    summed = arc_counts.max(axis=1)[pair] > 1
    pairs, place = np.unique(pair[summed], return_inverse=True)
    sums = np.zeros((len(pairs), 2), object)
    with localcontext(Context(prec=MAX_PREC)):
        exact = np.array(list(map(Decimal, weights[summed].tolist())), object)
        np.add.at(sums, (place, direction[summed]), exact)
    heavier[pairs] = compared(sums)
    return heavier
