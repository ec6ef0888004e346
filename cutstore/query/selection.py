"""Filtering and ordering the cuts, on their records in bulk."""

import math
import warnings
from collections.abc import Callable, Iterator
from typing import Annotated, Any, TypedDict

import numpy as np

from cutstore.errors import CutstoreWarning, InputError, flag, quote
from cutstore.formats.options import Option
from cutstore.model.arrays import Array, Int64s
from cutstore.model.labels import Label
from cutstore.model.records import separates
from cutstore.model.weights import Quantity, to_count, to_fraction, to_number
from cutstore.query.distinct_cuts import distinct_batches
from cutstore.query.element_finder import ElementFinder
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch, joined

ORDERS = ("value", "balance", "lost")
_PAGE_FIELDS = 2**22  # ranking holds about this much, and reads the table once a page


class Filters(TypedDict, total=False):
    """The filters of `CutStore.cuts` and of the commands that list cuts."""

    max_value: Annotated[Quantity | None, Option("Only cuts up to this value.", "V")]
    min_side: Annotated[
        int | None, Option("Only cuts with at least N vertices on each side.", "N", int)
    ]
    min_lost: Annotated[
        Quantity | None, Option("Only cuts whose side has a demand of at least D.", "D")
    ]
    separating: Annotated[
        tuple[Label, Label] | None,
        Option("Only cuts that part these two vertices.", "U V", tuple[str, str]),
    ]
    through: Annotated[Any, Option("Only cuts that hold this edge: an id, or U-V.", "EDGE")]
    distinct: Annotated[
        bool,
        Option("Skip a cut whose side mostly repeats that of an earlier one of no greater value."),
    ]


class _UnknownFilterError(InputError, TypeError):
    """It is a TypeError too, as for any unexpected keyword."""


class Selection:
    """The cuts that pass some filters. Invalid filters raise at once; cuts are read lazily."""

    def __init__(self, stored: StoredGraph, names: ElementFinder, filters: Filters) -> None:
        if unknown := filters.keys() - Filters.__annotations__.keys():
            name, known = min(unknown), ", ".join(Filters.__annotations__)
            raise _UnknownFilterError(
                f"There is no filter {quote(name)}. The filters are: {known}."
            )
        max_value = filters.get("max_value")
        min_side, min_lost = filters.get("min_side"), filters.get("min_lost")
        self._stored, self._table = stored, stored.table
        self._candidates = (
            stored.file.facts["cuts"] if max_value is None else self._up_to(max_value)
        )
        self._min_side = 0 if min_side is None else to_count(min_side, "min_side", 0)
        self._min_rank = 0 if min_lost is None else self._rank_of(min_lost)
        self._distinct = bool(filters.get("distinct"))
        # Each item holds some pairs of vertices, of which a cut must separate at least one.
        self._apart: list[list[tuple[int, int]]] = []
        if self._min_side > 1:
            stored.refuse_families(f"The filter {flag('min_side')}")
        if self._min_rank and not stored.has_supply:
            stored.refuse_families(f"Without supply, the filter {flag('min_lost')}")
        if (separating := filters.get("separating")) is not None:
            self._apart.append([stored.pair(separating)])
            stored.refuse_families("The filter separating")
        if (through := filters.get("through")) is not None:
            rows, graph = self._shown_edges(names.edges.rows(through)), stored.graph
            self._apart.append([(graph.sources[row], graph.targets[row]) for row in rows])

    def _shown_edges(self, rows: list[int]) -> list[int]:
        """If some member of a family holds these parallel edges, its record holds one of those."""
        if (families := self._stored.families) is None:
            return rows[:1]
        series, graph = families.series, self._stored.graph
        if own := series.classes[rows].max():
            return [series.firsts[own], series.lasts[own]]
        tail, head = self._stored.node_of[[graph.sources[rows[0]], graph.targets[rows[0]]]]
        if tail != head:
            self._stored.refuse_families("For an edge of weight 0, the filter through")
        return rows[:1]

    def count(self, order: str = "value", limit: int | None = None) -> int:
        """How many cuts `batches` gives."""
        if self._distinct:
            return sum(len(batch.ids) for batch in self.batches(order, limit))
        return self._passing() if limit is None else min(self._passing(), int(limit))

    def _passing(self) -> int:
        if not (self._needs_rows or self._min_rank):
            return self._candidates
        if not self._needs_rows and (losses := self._table.losses) is not None:
            return int(
                np.count_nonzero(losses.ranks[: self._candidates] >= np.int64(self._min_rank))
            )
        return sum(len(batch.ids) for batch in self._by_value())

    def batches(self, order: str, limit: int | None) -> Iterator[Batch]:
        """The first `limit` cuts that pass, in this order."""
        if order not in ORDERS:
            raise InputError(
                f"{flag('order')} is {quote(order)}. Give one of: {', '.join(ORDERS)}."
            )
        limit = self._candidates if limit is None else to_count(limit, "limit", 0)
        if order == "balance":
            self._stored.refuse_families("The order balance")
        if order == "lost" and not self._stored.has_supply:
            self._stored.refuse_families("Without supply, the order lost")
        if self._distinct:
            return _first(
                limit, distinct_batches(self._stored, self._in_order(order, self._candidates))
            )
        return self._in_order(order, limit)

    def _in_order(self, order: str, limit: int) -> Iterator[Batch]:
        if order == "value":
            return _first(limit, self._by_value())
        if order == "lost" and not self._needs_rows and (losses := self._table.losses) is not None:
            return self._table.at(self._worst_ids(losses.ranks[: self._candidates], limit))
        merit = self._smaller_sizes if order == "balance" else self._table.loss_ranks
        return _first(limit, self._by_merit(merit, limit))

    @property
    def _needs_rows(self) -> bool:
        return self._min_side > 1 or bool(self._apart)

    def _smaller_sizes(self, batch: Batch) -> Int64s:
        return np.minimum(batch.sizes, self._stored.vertex_count - batch.sizes)

    def _rank_of(self, min_lost: Quantity) -> int:
        """The lowest value of `CutTable.loss_ranks` whose loss is at least `min_lost`."""
        units = self._stored.scale.least_units(to_fraction(min_lost, "min_lost"))
        losses = self._table.losses
        return max(units, 0) if losses is None else int(np.searchsorted(losses.units, units))

    def _worst_ids(self, ranks: Array, limit: int) -> Int64s:
        least = self._min_rank
        if 0 < limit < len(ranks):
            least = max(least, int(np.partition(ranks, -limit)[-limit]))
        rows = np.flatnonzero(ranks >= np.int64(least))
        return rows[np.argsort(-ranks[rows].astype(np.int64), kind="stable")][:limit] + 1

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
            passing = np.ones(len(batch.ids), bool)
            if self._min_side > 1:
                passing = self._smaller_sizes(batch) >= self._min_side
            if self._min_rank:
                passing &= self._table.loss_ranks(batch) >= self._min_rank
            for pairs in self._apart:
                nodes = stored.node_of[np.array(pairs)]
                parted = [separates(stored.forest, batch.records, *ends) for ends in nodes]
                passing &= np.logical_or.reduce(parted)
            yield batch if passing.all() else batch.take(passing)

    def _by_merit(self, merit: Callable[[Batch], Int64s], limit: int) -> Iterator[Batch]:
        """The cuts sorted by `merit`, highest first, with ties in the order of their ids."""

        def keys(batch: Batch) -> Int64s:
            return batch.ids - (merit(batch) << 32)

        page = min(limit, _PAGE_FIELDS // (4 + self._stored.file.facts["record_width"]) + 1)
        after = np.iinfo(np.int64).min
        while True:
            held, worst = [], np.iinfo(np.int64).max
            for batch in self._by_value():
                ranks = keys(batch)
                held.append(batch.take((after < ranks) & (ranks < worst)))
                if sum(len(each.ids) for each in held) > 2 * page:
                    held = [_least(held, keys, page)]
                    worst = keys(held[0]).max()
            if not held or not len((best := _least(held, keys, page)).ids):
                return
            yield best.take(np.argsort(keys(best)))
            if len(best.ids) < page:
                return
            after = keys(best).max()


def _least(batches: list[Batch], keys: Callable[[Batch], Int64s], count: int) -> Batch:
    whole = joined(batches)
    if len(whole.ids) <= count:
        return whole
    return whole.take(np.argpartition(keys(whole), count)[:count])


def _first(limit: int, batches: Iterator[Batch]) -> Iterator[Batch]:
    while limit > 0 and (batch := next(batches, None)) is not None:
        yield batch.take(slice(limit))
        limit -= len(batch.ids)
