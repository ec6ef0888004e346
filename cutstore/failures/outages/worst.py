"""The set of edges, up to some total weight, that cuts off the most demand from supply.

What a set of edges cuts off is a few islands, and each is the side of a minimal cut. So this is a
choice of stored cuts with disjoint sides. It is found by branch and bound, which can take
exponential time, though the bounds settle real networks at once.
The argument is in docs/method-failures.md.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.series import WorstMembers, as_records
from cutstore.algorithms.crossings import crossing_edges
from cutstore.model.arrays import Array, Flags, Int64s
from cutstore.model.graph import demand_units
from cutstore.model.ragged import Ragged
from cutstore.model.records import Records, by_position, concatenate, gather, separates
from cutstore.model.series import NO_CLASS, within_one_class
from cutstore.model.sides import SideSums
from cutstore.model.weights import Number
from cutstore.query.stored_graph import StoredGraph

_ROUNDING = 1 + 1e-12  # of a bound on the loss


class _Branch(NamedTuple):
    """Some cuts that are chosen, and those that may still join them."""

    chosen: tuple[int, ...]
    lost: int
    budget: Number  # the weight that is left
    open: Int64s  # rising, and so by falling loss for each unit of value


class WorstSearch:
    """For a store with supply, and for budgets up to `most`."""

    def __init__(self, stored: StoredGraph, most: Number) -> None:
        self._stored, records = stored, _records_up_to(stored, most)
        sizes, lost = SideSums(stored.graph, stored.node_of, stored.forest).of(records)
        lost = sizes.astype(np.int64) if lost is None else lost
        order = np.flatnonzero(lost)
        order = order[np.argsort(records.values[order] / lost[order], kind="stable")]
        self._records, self._lost, self._sizes = records.take(order), lost[order], sizes[order]
        self._values, self._is_covered = self._records.values, np.zeros(len(order), bool)
        nodes = by_position(stored.forest, np.arange(stored.node_count))
        self._samples = gather(
            nodes, self._records.trees, self._records.edges[:, 0]
        )  # of the sides

    def edges(self, budget: Number) -> list[int]:
        """The rising rows of a worst set of at most this weight."""
        affordable = np.flatnonzero(self._values <= budget)
        if self._stored.file.facts["minimal"]:
            chosen = self._best_choice(_Branch((), 0, budget, affordable))
        else:  # the store has every union too
            order = np.lexsort((self._values[affordable], -self._lost[affordable]))
            chosen = tuple(affordable[order[:1]].tolist())
        return sorted({row for cut in chosen for row in self._rows(cut).tolist()})

    def _best_choice(self, root: _Branch) -> tuple[int, ...]:
        """The cuts with disjoint sides that lose most within the budget, by branch and bound.

        Each step takes the open cut that loses most, and tries the choices with it and those
        without it. A cut whose side lies within that one's, and whose value is no less, is never
        needed again.
        """
        best, stack = root, [root]
        while stack:
            chosen, lost, budget, cuts = branch = stack.pop()
            cuts = self._promising(cuts[~self._is_covered[cuts]], budget, best.lost - lost)
            if not len(cuts):
                continue
            worst = cuts[self._lost[cuts] == self._lost[cuts].max()]
            cut = int(worst[self._sizes[worst].argmax()])
            rest, left = cuts[cuts != cut], budget - self._values[cut].item()
            is_within, is_apart = self._relations(cut, rest)
            self._is_covered[rest[is_within & (self._values[rest] >= self._values[cut])]] = True
            joining = rest[is_apart & (self._values[rest] <= left)]
            taken = _Branch((*chosen, cut), lost + int(self._lost[cut]), left, joining)
            best = taken if taken.lost > best.lost else best
            stack += [branch._replace(open=rest), taken]
        return best.chosen

    def _promising(self, cuts: Int64s, budget: Number, to_beat: int) -> Int64s:
        """Those that could be in a choice that loses more, if sides could overlap and be split."""
        while len(cuts):
            values, lost = self._values[cuts], self._lost[cuts]
            spent, gained = (np.append(0, np.cumsum(each, dtype=float)) for each in (values, lost))
            left = budget - values
            others = np.interp(left, spent, gained) * (left >= values.min())
            reach = np.minimum(lost + others, np.interp(budget, spent, gained))
            if (is_promising := reach * _ROUNDING >= to_beat + 1).all():
                break
            cuts = cuts[is_promising]
        return cuts

    def _relations(self, cut: int, others: Int64s) -> tuple[Flags, Flags]:
        """Whether each other side lies within this cut's side, and whether it lies outside it.

        Those sides are connected. So one that has nodes on both sides of this cut holds one of its
        edges, with an inner and an outer end.
        """
        stored, (trees, edges, _) = self._stored, self._records
        borders = stored.forest.borders(trees[cut], edges[[cut]])[0]

        def is_inside(nodes: Array) -> Flags:
            places = stored.forest.positions[trees[cut]][nodes]
            return np.asarray(np.searchsorted(borders, places, "right") % 2 == 0)

        ends = np.unique(stored.node_of[stored.graph.ends[self._rows(cut)]])
        starts_inside, results = is_inside(self._samples[others]), []
        for alike, opposite in (
            (starts_inside, ~is_inside(ends)),
            (~starts_inside, is_inside(ends)),
        ):
            records, straddles = self._records.take(others[alike]), np.zeros(len(others), bool)
            for node in ends[opposite]:
                straddles[alike] |= separates(stored.forest, records, node, 0)
            results.append(alike & ~straddles)
        return results[0], results[1]

    def _rows(self, cut: int) -> Array:
        rows = self._stored.crossing_edges(
            self._records.trees[cut], self._records.edges[cut].tolist()
        )
        return np.asarray(rows[self._stored.graph.live[rows]])


def _records_up_to(stored: StoredGraph, most: Number) -> Records:
    batches = stored.table.batches(stored.table.count_up_to(most))
    records = concatenate([batch.records for batch in batches])
    if stored.families is None or not len(records.trees):
        return records
    return concatenate([records, _other_members(stored, records)])


def _other_members(stored: StoredGraph, records: Records) -> Records:
    """A family's record covers its other members, unless the supply lies on the ring of a class.

    Its members can then go round that ring either way, and the largest of the other way is added.
    """
    assert stored.families is not None
    series, graph = stored.families.series, stored.graph
    live, (tails, heads) = np.flatnonzero(series.classes != NO_CLASS), stored.edge_nodes
    offsets, edges = crossing_edges(stored.forest, records, tails[live], heads[live])
    classes = Ragged(offsets, series.classes[live[edges]])
    mixed = np.flatnonzero(~within_one_class(classes))
    cuts = classes.take(mixed).renumbered(series.firsts)
    demand = np.bincount(stored.node_of, demand_units(graph)).astype(np.int64)
    members = WorstMembers(series, stored.forest, stored.forest.positions[0][tails], demand)
    one, other = members.either_way(cuts)
    turned = np.unique(cuts.owners[one.items != other.items])
    values = records.values[mixed[turned]]
    return concatenate([as_records(series, each.take(turned), values) for each in (one, other)])
