"""Filtering and ordering the cuts, on their records in bulk."""

import math
import warnings
from collections.abc import Iterator
from typing import Any, TypedDict

import numpy as np

from cutstore.errors import CutstoreWarning, InputError, quote
from cutstore.model.arrays import Array
from cutstore.model.labels import Label
from cutstore.model.records import separates
from cutstore.model.weights import Quantity, to_count, to_fraction, to_number
from cutstore.query.edge_finder import EdgeFinder
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch, CutTable

ORDERS = ("value", "balance")
_PAGE_FIELDS = 2**22  # ranking by balance holds about this much, and reads the table once a page


class Filters(TypedDict, total=False):
    """The filters of `CutStore.cuts`, where they are described."""

    max_value: Quantity | None
    min_side: int | None
    separating: tuple[Label, Label] | None
    through: Any


class Selection:
    """The cuts that pass some filters. Those are checked at once, and the cuts are read lazily."""

    def __init__(
        self,
        stored: StoredGraph,
        table: CutTable,
        edges: EdgeFinder,
        max_value: Quantity | None = None,
        min_side: int | None = None,
        separating: tuple[Label, Label] | None = None,
        through: Any = None,
    ) -> None:
        self._stored, self._table = stored, table
        self._candidates = (
            stored.file.facts["cuts"] if max_value is None else self._up_to(max_value)
        )
        self._min_side = 0 if min_side is None else to_count(min_side, "min_side", 0)
        self._apart: list[tuple[int, int]] = []
        if separating is not None:
            if not isinstance(separating, tuple | list | np.ndarray) or len(separating) != 2:
                raise InputError(f"separating is {quote(separating)}. Give two vertices, (u, v).")
            self._apart.append((stored.vertex(separating[0]), stored.vertex(separating[1])))
        if through is not None:
            row, graph = edges.rows(through)[0], stored.graph
            self._apart.append((graph.sources[row], graph.targets[row]))

    def count(self) -> int:
        """How many cuts pass."""
        if self._min_side <= 1 and not self._apart:
            return self._candidates
        return sum(len(batch.ids) for batch in self._by_value())

    def batches(self, order: str, limit: int | None) -> Iterator[Batch]:
        """The first `limit` cuts that pass, in this order."""
        if order not in ORDERS:
            raise InputError(f"order is {quote(order)}. Give one of: {', '.join(ORDERS)}.")
        limit = self._candidates if limit is None else to_count(limit, "limit", 0)
        return _first(limit, self._by_value() if order == "value" else self._by_balance(limit))

    def _up_to(self, max_value: Quantity) -> int:
        facts = self._stored.file.facts
        if max_value == math.inf:
            return facts["cuts"]
        bound = to_fraction(max_value, "max_value")
        number = math.floor(bound) if facts["integer_weights"] else to_number(bound, whole=False)
        if number > facts["max_value"]:
            message = f"The store holds no cuts above {facts['max_value']}. Rebuild it to see more."
            warnings.warn(message, CutstoreWarning, stacklevel=5)
        return self._table.count_up_to(
            number * (1 + facts["tolerance"]) if facts["tolerance"] else number
        )

    def _by_value(self) -> Iterator[Batch]:
        stored = self._stored
        for batch in self._table.batches(self._candidates):
            passing = batch.sizes >= self._min_side
            for ends in self._apart:
                passing &= separates(stored.forest, batch.records, *stored.node_of[list(ends)])
            yield batch if passing.all() else batch.take(passing)

    def _by_balance(self, limit: int) -> Iterator[Batch]:
        page = min(limit, _PAGE_FIELDS // (4 + self._stored.file.facts["record_width"]) + 1)
        after = np.iinfo(np.int64).min
        while True:
            held, worst = [], np.iinfo(np.int64).max
            for batch in self._by_value():
                ranks = _balance_ranks(batch)
                held.append(batch.take((after < ranks) & (ranks < worst)))
                if sum(len(each.ids) for each in held) > 2 * page:
                    held = [_most_balanced(held, page)]
                    worst = _balance_ranks(held[0]).max()
            if not held or not len((best := _most_balanced(held, page)).ids):
                return
            yield best.take(np.argsort(_balance_ranks(best)))
            if len(best.ids) < page:
                return
            after = _balance_ranks(best).max()


def _balance_ranks(batch: Batch) -> Array:
    """Larger sides first, and among those the smaller cuts."""
    return batch.ids - (batch.sizes << 32)


def _most_balanced(batches: list[Batch], count: int) -> Batch:
    joined = Batch(*(np.concatenate(columns, axis=-1) for columns in zip(*batches, strict=True)))
    if len(joined.ids) <= count:
        return joined
    return joined.take(np.argpartition(_balance_ranks(joined), count)[:count])


def _first(limit: int, batches: Iterator[Batch]) -> Iterator[Batch]:
    while limit > 0 and (batch := next(batches, None)) is not None:
        yield batch.take(slice(limit))
        limit -= len(batch.ids)
