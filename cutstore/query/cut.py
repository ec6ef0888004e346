"""One stored cut."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np

from cutstore.errors import quote_all
from cutstore.model.arrays import Array
from cutstore.model.graph import Edge, edges_at
from cutstore.model.labels import Label, in_order, pick
from cutstore.model.phrases import amount, plural
from cutstore.model.ragged import Ragged
from cutstore.model.weights import Number
from cutstore.query import bulk
from cutstore.query.families import Families
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch

_CUTS_AT_ONCE, _ASKED_SINGLY = 512, 4
_BLOCK_ARCS = 2**17  # working out more than this at once would waste too much on a glance


class StoreHandle:
    """Held by the cuts handed out together, so that a closing store can tell if any is still about.

    Once a few of them have been asked for their sides or edges, it works out those of all at once.
    """

    def __init__(self, stored: StoredGraph, batch: Batch | None = None) -> None:
        self.stored = stored
        stored.handles.add(self)
        self.identity, self.min_value = stored.file.identity, stored.min_value
        self.has_chances = stored.file.has("unavailability")
        self.supplied, self.has_demand = stored.has_supply, stored.file.has("demand")
        self.unit, self.has_families = stored.scale.unit, stored.file.facts["families"]
        small = batch is not None and batch.sizes.sum() * stored.mean_degree <= _BLOCK_ARCS
        self._batch, self._asked = batch if small else None, 0
        self._found: dict[object, dict[int, Any]] = {}

    def in_bulk(self, work: Callable[[StoredGraph, Batch], list[Any]], cut_id: int) -> Any:
        """This cut's share of the work on them all, or None if that does not pay yet."""
        self._asked += 1
        if self._batch is None or self._asked <= _ASKED_SINGLY:
            return None
        if work not in self._found:
            results = work(self.stored, self._batch)
            self._found[work] = dict(zip(self._batch.ids.tolist(), results, strict=True))
        return self._found[work].get(cut_id)

    def __getstate__(self) -> dict[str, object]:
        left_behind = "stored", "_batch", "_asked", "_found"
        return {name: value for name, value in vars(self).items() if name not in left_behind}


def _all_sides(stored: StoredGraph, batch: Batch) -> list[frozenset[Label]]:
    return list(map(frozenset, bulk.sides(stored, batch).mapped(partial(pick, stored.labels))))


def _all_edges(stored: StoredGraph, batch: Batch) -> list[tuple[Edge, ...]]:
    return bulk.edges(stored, batch).mapped(lambda rows: list(edges_at(stored.graph, rows)))


class Cut:
    """A cut from a store. `side`, `lost` and `edges` are worked out when first read.

    It stays usable after its store is closed, and can be pickled.

    Attributes:
        id: Its row in the store. Ids start at 1 and rise with value.
        value: The weight of its edges.
        size: The number of vertices in `side`.
    """

    __slots__ = (
        "_edges",
        "_family",
        "_handle",
        "_lost",
        "_probability",
        "_row",
        "_side",
        "id",
        "size",
        "value",
    )

    def __init__(
        self,
        handle: StoreHandle,
        cut_id: int,
        value: Number,
        row: list[int],
        lost: Number | None = None,
    ) -> None:
        self.id, self.value, self.size = cut_id, value, row[0]
        self._handle, self._row = handle, row
        self._side: frozenset[Label] | None = None
        self._lost = lost
        self._family: tuple[int, tuple[tuple[Edge, ...], ...]] | None = None
        self._probability: float | None = None
        self._edges: tuple[Edge, ...] | None = None

    @property
    def ratio(self) -> float:
        """Its value as a multiple of the minimum cut's."""
        return self.value / self._handle.min_value

    @property
    def side(self) -> frozenset[Label]:
        """The labels that it cuts off from supply, or else those on its smaller side.

        In a store of the cuts between two vertices, it is the side that holds the second.
        """
        if self._side is None:
            self._side = self._handle.in_bulk(_all_sides, self.id) or frozenset(
                pick(self._handle.stored.labels, side_vertices(self))
            )
        return self._side

    @property
    def lost(self) -> Number:
        """The demand of the vertices in `side`."""
        if self._lost is None:
            self._lost = self._handle.stored.lost(self.id, self.size)
        return self._lost

    @property
    def probability(self) -> float | None:
        """The chance that all its edges are down; None if the store was built with no chances."""
        if self._probability is None and self._handle.has_chances:
            graph, rows = self._handle.stored.graph, edge_rows(self)
            if graph.unavailability is not None:
                self._probability = float(graph.unavailability[rows[graph.live[rows]]].prod())
        return self._probability

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The input edges that cross it, in input order. Parallel edges appear one by one."""
        if self._edges is None:
            self._edges = self._handle.in_bulk(_all_edges, self.id) or edges_at(
                self._handle.stored.graph, edge_rows(self)
            )
        return self._edges

    @property
    def members(self) -> int:
        """The number of cuts in its family. It is 1 unless the store has `families`."""
        if not self._handle.has_families:
            return 1
        if self._family is not None:
            return self._family[0]
        rows = edge_rows(self)
        return int(self._families.members(Ragged(np.array([0, len(rows)]), rows))[0])

    @property
    def alternatives(self) -> tuple[tuple[Edge, ...], ...]:
        """For each of its `edges`, the others of equal weight that are in series with it.

        Exchanging an edge for one of those gives another cut of the same value, that is, another
        member of its family. It is empty unless the store was built with `families`.
        """
        if not self._handle.has_families:
            return ()
        if self._family is None:
            graph, found = self._handle.stored.graph, self._families.alternatives(edge_rows(self))
            self._family = self.members, tuple(edges_at(graph, rows) for rows, _ in found)
        return self._family[1]

    @property
    def _families(self) -> Families:
        assert self._handle.stored.families is not None
        return self._handle.stored.families

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cut):
            return NotImplemented
        same = self.id == other.id and self._handle.identity == other._handle.identity
        return same and {*self._row[2:], 0} == {*other._row[2:], 0}  # members share their id

    def __hash__(self) -> int:
        return hash((self.id, self._handle.identity))

    def __getstate__(self) -> Any:
        """The copy has no store to ask, so everything is worked out first."""
        _ = self.side, self.edges, self.lost, self.probability, self.alternatives
        return super().__getstate__()

    def __repr__(self) -> str:
        side = quote_all(in_order(self.side), most=5)
        effect = (
            f"{'cuts off' if self._handle.supplied else 'separates'} {plural(self.size, 'vertex')}"
        )
        loss = ""
        if self._handle.has_demand:
            verb = "and loses" if self._handle.supplied else "with a demand of"
            loss = f" {verb} {amount(self.lost, self._handle.unit)}"
        return f"<Cut {self.id} of value {self.value}: {effect} ({side}){loss}>"


def as_cuts(stored: StoredGraph, batches: Iterable[Batch]) -> Iterator[Cut]:
    """The records as cuts, lazily. This is for other layers, and is not public."""
    for batch in batches:
        for start in range(0, len(batch.ids), _CUTS_AT_ONCE):
            block = batch.take(np.arange(start, min(start + _CUTS_AT_ONCE, len(batch.ids))))
            (ids, rows, values), handle = block, repeat(StoreHandle(stored, block))
            yield from map(
                Cut, handle, ids.tolist(), stored.table.as_numbers(values), rows.T.tolist()
            )


def side_vertices(cut: Cut) -> Array:
    """The numbers of the vertices in `cut.side`. This is for other layers, and is not public."""
    return cut._handle.stored.side_of(cut._row[1], cut._row[2:])


def edge_rows(cut: Cut) -> Array:
    """The row indices of `cut.edges`. This is for other layers, and is not public."""
    return cut._handle.stored.crossing_edges(cut._row[1], cut._row[2:])


def as_batch(stored: StoredGraph, cuts: Sequence[Cut]) -> Batch:
    """The cuts in bulk, each as itself and not as its family's record. It is not public."""
    rows = np.zeros((max((len(cut._row) for cut in cuts), default=3), len(cuts)), np.int64)
    for place, cut in enumerate(cuts):
        rows[: len(cut._row), place] = cut._row
    ids = np.array([cut.id for cut in cuts], np.int64)
    return Batch(ids, rows, stored.table.values_of(ids))
