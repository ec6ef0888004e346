"""Making a graph undirected. A *mirror* is the row v, u that repeats the edge of a row u, v."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace
from decimal import MAX_PREC, Context, Decimal, localcontext
from typing import Any

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.drafts.draft import Draft, Pairs, checked_weights
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.column_names import plain
from cutstore.formats.text.numbers import parse_number, parse_weights
from cutstore.model.arrays import Array, Flags, Int64s
from cutstore.model.editing import with_edges, without_edges
from cutstore.model.graph import Graph, edges_at, pair_keys, with_note
from cutstore.model.labels import pick
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import brief
from cutstore.model.reading import UnequalMirror
from cutstore.model.weights import total

_MOSTLY, _SAMPLED_ROWS = 0.75, 2**16
_REVERSE = "(?:reversed?|rev|backwards?|back|return|opposite)"
_FOLD = (
    f"Say how to fold the two directions with {flag('symmetrize')}: max if opposite arcs are one "
    "link, as for two-way streets; sum if each arc is its own, as for pipes; or min."
)


def undirected(graph: Graph, draft: Draft, options: ReadOptions, compared: list[str]) -> Graph:
    """The graph with each edge once, and a note on any folding.

    It records each of the `compared` columns in which a dropped row differs from its mirror.
    """
    # Rows are arcs if declared so, or if nothing is declared and the user asks to fold them.
    rule, duplicates = options.get("symmetrize"), options.get("duplicates")
    if (reverse := _reverse_weights(graph)) is not None:
        if rule:
            return _with_both_ways(graph, *reverse, rule)
        _refuse_unequal_ways(graph, *reverse, draft)
    arcs = bool(rule) if draft.directed is None else draft.directed
    if rule and np.any(arcs):
        graph = _folded(graph, np.broadcast_to(arcs, graph.edge_count), rule, compared)
    elif np.any(arcs):
        raise InputError(f"The graph is directed, and cuts need an undirected one. {_FOLD}")
    elif draft.pairs is Pairs.ONCE_OR_TWICE and duplicates != "parallel":
        return _once_each(graph, draft, compared)
    elif duplicates == "mirror" or not (duplicates or draft.pairs is Pairs.PARALLEL):
        if _is_mirrored(graph):
            # Rows with ids of their own may well be separate links.
            guessed = draft.pairs is Pairs.UNSTATED and not duplicates
            return _without_mirrors(
                graph, compared, guessed, warn=guessed and draft.ids is not None
            )
        if duplicates or draft.pairs is Pairs.MIRRORED:
            raise InputError(
                f"{draft.where(_unmatched_row(graph))} has no equal mirror in the other direction, "
                f"so the graph is directed. {_FOLD}"
            )
        return with_note(graph, *_mostly_mirrored_warning(graph))
    return graph


def _mostly_mirrored_warning(graph: Graph) -> list[Note]:
    """Warns if most rows have one in the other direction, since such rows then add up.

    One such pair shows no habit of listing both directions. A large graph is judged by the rows of
    a sample of its vertices.
    """
    stride = graph.edge_count // _SAMPLED_ROWS + 1
    low, high = (end(graph.sources, graph.targets) for end in (np.minimum, np.maximum))
    rows = np.flatnonzero((low % stride == 0) & (low != high))
    keys = low[rows] * np.int64(graph.vertex_count) + high[rows]
    forward = graph.sources[rows] == low[rows]
    mirrored = np.isin(keys, np.intersect1d(keys[forward], keys[~forward]))
    if len(np.unique(keys[mirrored])) < 2 or (share := mirrored.mean()) < _MOSTLY:
        return []
    text = (
        f"About {share:.0%} of the rows have another in the opposite direction, but not all have "
        "an equal mirror. So each row is an edge of its own, and such pairs add up. If both "
        f"directions are one link, pass {flag('symmetrize', 'max')}. "
        f"{flag('duplicates', 'parallel')} confirms this reading."
    )
    return [warning(text)]


def _reverse_weights(graph: Graph) -> tuple[str, Array] | None:
    """The name and the numbers of a column such as reverse_capacity beside the weight capacity.

    A blank cell repeats the weight. A negative one means no way back, as in pgRouting.
    """
    weight = re.escape(plain(graph.weight_name or ""))
    pattern = f"{_REVERSE}{weight}|{weight}{_REVERSE}"
    names = [name for name in graph.edge_columns.names if re.fullmatch(pattern, plain(name))]
    if not (weight and names):
        return None
    reverse, columns = graph.weights.tolist(), graph.edge_columns
    cells = {row: cell for row, cell in enumerate(columns[names[0]]) if cell is not None}
    rows, texts = list(cells), ["\0".join(map(str, cells.values()))] if cells else []

    def where(at: int) -> str:
        return f"Edge {quote(pick(graph.ids, np.array([rows[at]]))[0])}"

    for row, number in zip(
        rows, parse_weights(texts, columns.decimal, where, columns.european, names[0]), strict=True
    ):
        reverse[row] = max(number, 0)
    return names[0], np.array(reverse)


def _refuse_unequal_ways(graph: Graph, name: str, reverse: Array, draft: Draft) -> None:
    if len(rows := np.flatnonzero(reverse != graph.weights)):
        raise InputError(
            f"{draft.where(int(rows[0]))} differs in {quote(graph.weight_name)} and {quote(name)}, "
            f"so the graph is directed. {_FOLD}"
        )


def _with_both_ways(graph: Graph, name: str, reverse: Array, rule: str) -> Graph:
    """Each row holds both directions of its edge, so it is folded by itself."""
    if rule == "sum":
        pairs = zip(graph.weights.tolist(), reverse.tolist(), strict=True)
        folded = [total(np.array(pair), graph.whole and not pair[1] % 1) for pair in pairs]
    else:
        folded = {"min": np.minimum, "max": np.maximum}[rule](graph.weights, reverse).tolist()
    both = Draft(graph.labels, graph.sources, graph.targets, folded)
    weights, whole = checked_weights(both)
    note = Note(f"Each weight is the {rule} of {quote(graph.weight_name)} and {quote(name)}.")
    return with_note(replace(graph, weights=weights, whole=whole), note)


def _unequal_mirrors(graph: Graph, columns: list[str], guessed: bool) -> Iterator[UnequalMirror]:
    """For each column, the first edge that differs from its mirror. The graph still has those."""
    if not columns:
        return
    signs, keys = np.sign(graph.targets - graph.sources), pair_keys(graph)
    rows = np.flatnonzero(np.isin(keys, np.intersect1d(keys[signs > 0], keys[signs < 0])))
    rows = rows[np.argsort(keys[rows], kind="stable")]
    pairs = [each.tolist() for each in np.split(rows, np.flatnonzero(np.diff(keys[rows])) + 1)]
    pairs, directions = sorted(filter(None, pairs)), signs.tolist()
    for name in columns:
        cells = graph.edge_columns[name]
        unequal = (_unequal_row(pair, directions, cells) for pair in pairs)
        if (row := next((row for row in unequal if row is not None), None)) is not None:
            yield UnequalMirror(name, brief(edges_at(graph, np.array([row]))), guessed)


def _unequal_row(rows: list[int], directions: list[int], cells: list[Any]) -> int | None:
    """Among the rows between two vertices, the first whose cell has no match the other way."""
    if len(rows) == 2 and str(cells[rows[0]]) == str(cells[rows[1]]):
        return None
    balance: Counter[Hashable] = Counter()
    for row in rows:
        balance[_meaning(cells[row])] += directions[row]
    return next((row for row in rows if balance[_meaning(cells[row])]), None)


def _meaning(cell: object) -> Hashable:
    """A key for comparing cells. It ignores how a number is written, and the order of a list."""
    number = parse_number(str(cell).strip())
    if number is not None and number == number:
        return number
    parts = cell if isinstance(cell, list | tuple | set) else re.split("[,;|]", str(cell))
    return frozenset(str(part).strip() for part in parts)


def _keeping(graph: Graph, rows: Array, compared: list[str], guessed: bool = False) -> Graph:
    """Keeps these rows, and drops their mirrors."""
    if graph.own_ids:  # so people may name a mirror
        kept = without_edges(graph, ~np.isin(np.arange(graph.edge_count), rows))
    else:
        kept = with_edges(graph, rows)
    return replace(kept, unequal_mirrors=tuple(_unequal_mirrors(graph, compared, guessed)))


def _is_mirrored(graph: Graph) -> bool:
    """Whether every row has an equal one in the other direction."""
    if graph.sources.sum(dtype=np.int64) != graph.targets.sum(dtype=np.int64):
        return False
    keys = _edge_keys(graph)
    forward, backward = keys[graph.sources < graph.targets], keys[graph.sources > graph.targets]
    return np.array_equal(forward, backward) or np.array_equal(np.sort(forward), np.sort(backward))


def _without_mirrors(graph: Graph, compared: list[str], guessed: bool, warn: bool) -> Graph:
    rows = np.flatnonzero(graph.sources <= graph.targets)
    if len(rows) == graph.edge_count:
        return graph
    text = (
        "Every edge is listed in both directions, so the mirror entries "
        f"({graph.edge_count - len(rows):,}) were dropped; {flag('duplicates', 'parallel')} counts "
        "them."
    )
    return with_note(_keeping(graph, rows, compared, guessed), Note(text, warns=warn))


def _once_each(graph: Graph, draft: Draft, compared: list[str]) -> Graph:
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
    return with_note(_keeping(graph, rows, compared), Note(note))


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


def _folded(graph: Graph, arcs: Flags, rule: str, compared: list[str]) -> Graph:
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
    return with_note(_keeping(graph, np.flatnonzero(keep), compared), note)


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
