"""One stored cut."""

from typing import Any

from cutstore.errors import quote_all
from cutstore.model.arrays import Array
from cutstore.model.graph import Edge, edges_at
from cutstore.model.labels import Label, in_order, pick
from cutstore.model.weights import Number
from cutstore.query.stored_graph import StoredGraph


class StoreHandle:
    """Held by every cut handed out, so that a closing store can tell whether any is still about."""

    __slots__ = ("__weakref__", "identity", "min_value", "stored")

    def __init__(self, stored: StoredGraph) -> None:
        self.stored = stored
        self.identity, self.min_value = stored.file.identity, stored.min_value

    def __getstate__(self) -> tuple[None, dict[str, object]]:
        return None, {"identity": self.identity, "min_value": self.min_value}


class Cut:
    """A cut from a store. `side`, `lost` and `edges` are worked out when first read.

    It stays usable after its store is closed, and can be pickled.

    Attributes:
        id: Its row in the store. Ids start at 1 and rise with value.
        value: The weight of its edges.
        size: The number of vertices in `side`.
    """

    __slots__ = ("_edges", "_handle", "_lost", "_row", "_side", "id", "size", "value")

    def __init__(self, handle: StoreHandle, cut_id: int, value: Number, row: list[int]) -> None:
        self.id, self.value, self.size = cut_id, value, row[0]
        self._handle, self._row = handle, row
        self._side: frozenset[Label] | None = None
        self._lost: Number | None = None
        self._edges: tuple[Edge, ...] | None = None

    @property
    def ratio(self) -> float:
        """Its value as a multiple of the minimum cut's."""
        return self.value / self._handle.min_value

    @property
    def side(self) -> frozenset[Label]:
        """The labels that it cuts off from supply; with no supply, those on its smaller side."""
        if self._side is None:
            self._side = frozenset(pick(self._handle.stored.labels, side_vertices(self)))
        return self._side

    @property
    def lost(self) -> Number:
        """The demand of the vertices in `side`."""
        if self._lost is None:
            self._lost = self._handle.stored.lost(self.id, self.size)
        return self._lost

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The input edges that cross it, in input order. Parallel edges appear one by one."""
        if self._edges is None:
            self._edges = edges_at(self._handle.stored.graph, edge_rows(self))
        return self._edges

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cut):
            return NotImplemented
        return self.id == other.id and self._handle.identity == other._handle.identity

    def __hash__(self) -> int:
        return hash((self.id, self._handle.identity))

    def __getstate__(self) -> Any:
        _ = self.side, self.edges, self.lost  # the copy has no store to ask
        return super().__getstate__()

    def __repr__(self) -> str:
        side = quote_all(in_order(self.side), most=5)
        return f"<Cut {self.id}: value {self.value}, side of {self.size:,} {{{side}}}>"


def side_vertices(cut: Cut) -> Array:
    """The numbers of the vertices in `cut.side`. This is for other layers, and is not public."""
    return cut._handle.stored.side_of(cut._row[1], cut._row[2:])


def edge_rows(cut: Cut) -> Array:
    """The row indices of `cut.edges`. This is for other layers, and is not public."""
    return cut._handle.stored.crossing_edges(cut._row[1], cut._row[2:])
