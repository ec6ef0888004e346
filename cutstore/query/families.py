"""The families of a store: finding any member, and the members that a shown cut stands for."""

from functools import cached_property

import numpy as np

from cutstore.index.fingerprints import family_fingerprints
from cutstore.model.arrays import Array, Int64s, concatenated_ranges, prefix_sums
from cutstore.model.graph import Graph, demand_units, edge_names
from cutstore.model.phrases import id_name
from cutstore.model.ragged import Ragged
from cutstore.model.series import NO_CLASS, Series, member_counts, within_one_class
from cutstore.storage.contents import Contents
from cutstore.storage.graph_arrays import load_series

_SHOWN = 2  # alternatives of one edge, in a phrase


class Families:
    """What a store with `families` knows of its edges in series."""

    def __init__(self, file: Contents) -> None:
        self.series: Series = load_series(file)
        self._sizes = self.series.sizes

    @cached_property
    def _edges_by_class(self) -> Ragged:
        return Ragged(prefix_sums(self._sizes), np.argsort(self.series.classes, kind="stable"))

    def members(self, cuts: Ragged) -> Array:
        """For cuts that are given by their edges, how many cuts each one's family has."""
        return member_counts(self._sizes, self.series.classes_of(cuts))

    def alternatives(self, edges: Array, most: int | None = None) -> list[tuple[Array, int]]:
        """For each edge of a cut, the first `most` that can take its place, and how many can."""
        (offsets, rows), classes = self._edges_by_class, self.series.classes[edges]
        found = []
        for own in classes.tolist():
            others = rows[offsets[own] : offsets[own + 1] if own != NO_CLASS else 0]
            in_the_cut = edges[classes == own] if len(others) > 1 else others
            shown = others[: None if most is None else most + len(in_the_cut)]
            found.append((shown[~np.isin(shown, in_the_cut)][:most], len(others) - len(in_the_cut)))
        return found

    def in_words(self, graph: Graph, edges: Array) -> str:
        """A cut's alternatives, such as "#3: #4, #5 and 7 more; #20: #21"."""

        def names(rows: Array) -> str:
            return ", ".join(map(id_name, edge_names(graph, rows)))

        phrases, classes = [], self.series.classes[edges]
        movable = edges[(self._sizes[classes] > 1) & (classes != NO_CLASS)]
        for edge, (rows, count) in zip(movable, self.alternatives(movable, _SHOWN), strict=True):
            more = f" and {count - len(rows):,} more" if count > len(rows) else ""
            if count:
                phrases.append(f"{names(np.array([edge]))}: {names(rows)}{more}")
        return "; ".join(phrases)


class MemberFinder:
    """The steps of a look-up that differ with families. They are linear in a set and its edges."""

    def __init__(self, families: Families, graph: Graph, keys: Array) -> None:
        self._series, self._graph, self._keys = families.series, graph, keys.astype(np.uint64)
        self._demand = demand_units(graph)
        self._total = int(self._demand.sum())
        self._supply_count = 0 if graph.supply is None else int(graph.supply.sum())

    def edges_around(self, vertices: Int64s) -> Int64s | None:
        """The set's edges that connect anything, or None if they cannot be a minimal cut."""
        supply, (first, neighbours, rows) = self._graph.supply, self._graph.incidence
        if supply is not None and 0 < np.count_nonzero(supply[vertices]) < self._supply_count:
            return None
        arcs = concatenated_ranges(first[vertices], first[vertices + 1] - first[vertices])
        leaving = rows[arcs[~np.isin(neighbours[arcs], vertices)]]
        edges: Int64s = leaving[self._series.classes[leaving] != NO_CLASS]
        if len(edges) > 2 and len(np.unique(self._series.classes[edges])) < len(edges):
            return None  # two edges in series are a cut by themselves
        return edges

    def fingerprint(self, edges: Int64s) -> int:
        """That of the family which these edges would be in."""
        classes = Ragged(np.array([0, len(edges)]), self._series.classes[edges])
        return int(family_fingerprints(self._keys, classes)[0])

    def is_member(self, edges: Int64s, tree_edges: list[int]) -> bool:
        """Whether a cut is in the family of the record with these tree edges. It is exact.

        A record has each class's first or last edge. Exchanging the cut's edges for those gives
        another cut, and two cuts are equal if they have the same tree edges.
        """
        series, record = self._series, np.trim_zeros(tree_edges)
        classes = series.classes[edges]
        firsts, lasts = (series.positions[each[classes]] for each in (series.firsts, series.lasts))
        if within_one_class(Ragged(np.array([0, len(edges)]), classes))[0]:
            chosen = {firsts.item(0), lasts.item(0)}
        else:
            chosen = set(np.where(np.isin(firsts, record), firsts, lasts).tolist())
        return chosen - {0} == set(record)

    def described(self, vertices: Int64s, edges: Int64s, has_root: bool) -> tuple[list[int], int]:
        """A member's row as the store would have it, and its loss in units."""
        count, inside = self._graph.vertex_count, not has_root
        size, lost = len(vertices), int(self._demand[vertices].sum())
        if self._graph.supply is None and 2 * size != count:
            inside = 2 * size < count
        if not inside:
            size, lost = count - size, self._total - lost
        positions = self._series.positions[edges]
        return [size, 0, *np.sort(positions[positions > 0]).tolist()], lost
