"""The stored cuts in bulk."""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Int64s
from cutstore.model.records import Records
from cutstore.model.weights import Number, as_given, as_numbers
from cutstore.storage.contents import Contents

_FIRST_BATCH = 256  # small, so that the first cuts appear at once
_BATCH_FIELDS = 2**18
_LARGE_BATCH_FIELDS = 2**22
_KEPT_FIELDS = 2**23


class Batch(NamedTuple):
    """Some cuts, one to a column of `rows`: size, tree, then the tree edges."""

    ids: Int64s
    rows: Int64s
    values: Array

    @property
    def sizes(self) -> Int64s:
        sizes: Int64s = self.rows[0]
        return sizes

    @property
    def records(self) -> Records:
        return Records(self.rows[1], self.rows[2:].T, self.values)

    def take(self, chosen: Array | slice) -> "Batch":
        if not isinstance(chosen, slice) and chosen.dtype == bool:
            chosen = np.flatnonzero(chosen)  # so that the mask is read once
        return Batch(self.ids[chosen], self.rows[:, chosen], self.values[chosen])


def joined(batches: Sequence[Batch]) -> Batch:
    """At least one batch as one."""
    return Batch(*(np.concatenate(columns, axis=-1) for columns in zip(*batches, strict=True)))


class Losses(NamedTuple):
    """The demand on each cut's side, apart from the rows, so that ranking by it reads none."""

    units: Int64s  # the distinct amounts, rising
    ranks: Array  # by id − 1: an index into those


class CutTable:
    """Rows and their values. Ids rise with value, so a short table maps one to the other."""

    def __init__(self, file: Contents) -> None:
        self._file = file
        self._whole = file.facts["integer_weights"]
        self._kept: list[Batch] | None = None

    @cached_property
    def values(self) -> Array:
        """The distinct values, rising."""
        values = self._file.array("values")
        return values if values.dtype.kind == "f" else values.astype(np.int64)

    @cached_property
    def last_ids(self) -> Int64s:
        """The last id with each value."""
        return self._file.array("value_last_ids").astype(np.int64)

    @cached_property
    def losses(self) -> Losses | None:
        """What each cut loses, unless that is just its size."""
        if not self._file.has("losses"):
            return None
        return Losses(self._file.array("losses").astype(np.int64), self._file.array("loss_ranks"))

    def loss_ranks(self, batch: Batch) -> Int64s:
        """Numbers below 2³¹ that are in the order of what the cuts lose."""
        if self.losses is None:
            return batch.sizes
        return self.losses.ranks[batch.ids - 1].astype(np.int64)

    def lost_units(self, batch: Batch) -> Int64s:
        """The demand on each cut's side."""
        return self.units_of(self.loss_ranks(batch))

    def units_of(self, loss_ranks: Int64s) -> Int64s:
        """The demand that each of these `loss_ranks` stands for."""
        return loss_ranks if self.losses is None else self.losses.units[loss_ranks]

    def value(self, cut_id: int) -> Number:
        """One cut's value."""
        return as_given(self.values.item(bisect_left(self.last_ids.data, cut_id)), self._whole)

    def as_numbers(self, values: Array) -> list[Number]:
        """Stored values as the user sees them."""
        return as_numbers(values, self._whole)

    def counts(self) -> dict[Number, int]:
        """The number of cuts with each value. A family counts all its members."""
        counts = np.diff(self.last_ids, prepend=0).tolist()
        if self._file.facts["families"]:
            counts = json.loads(self._file.array("value_members_json").tobytes())
        return dict(zip(self.as_numbers(self.values), counts, strict=True))

    def count_up_to(self, value: Number) -> int:
        """The number of cuts of at most this value."""
        levels = bisect_right(
            self.values, value, key=lambda each: as_given(each.item(), self._whole)
        )
        return int(self.last_ids[levels - 1]) if levels else 0

    def batches(self, count: int | None = None) -> Iterator[Batch]:
        """The first `count` cuts, or all, in id order and in batches of bounded size.

        A table of modest size is kept once it has been read through, for the next question.
        """
        total, width = self._file.facts["cuts"], self._file.facts["record_width"]
        count = total if count is None else count
        if self._kept is not None:
            for batch in self._kept:
                self._file.check_open()
                if batch.ids[0] <= count:
                    yield batch.take(slice(count + 1 - batch.ids[0]))
            return
        keeping, kept = count == total and total * (4 + width) <= _KEPT_FIELDS, []
        for batch in self._read(count, _FIRST_BATCH, _BATCH_FIELDS):
            kept += [batch] * keeping
            yield batch
        self._kept = kept if keeping else None

    def batches_of(self, length: int) -> Iterator[Batch]:
        """All the cuts, at most this many at a time."""
        fields = (length - 1) * (2 + self._file.facts["record_width"])
        return self._read(self._file.facts["cuts"], length, fields)

    def large_batches(self) -> Iterator[Batch]:
        """All the cuts, for work that has a cost for each batch."""
        return self._read(self._file.facts["cuts"], _LARGE_BATCH_FIELDS, _LARGE_BATCH_FIELDS)

    def at(self, ids: Int64s) -> Iterator[Batch]:
        """The cuts with these ids, in this order and in batches of bounded size."""
        length = _BATCH_FIELDS // (2 + self._file.facts["record_width"]) + 1
        for start in range(0, len(ids), length):
            chosen = ids[start : start + length]
            rising, places = np.unique(chosen, return_inverse=True)
            yield Batch(chosen, self._file.rows(rising)[:, places], self.values_of(chosen))

    def values_of(self, ids: Int64s) -> Array:
        """The values of the cuts with these ids."""
        values: Array = self.values[np.searchsorted(self.last_ids, ids)]
        return values

    def _read(self, count: int, length: int, most_fields: int) -> Iterator[Batch]:
        largest = most_fields // (2 + self._file.facts["record_width"]) + 1
        done = 0
        while done < count:
            length = min(length, largest)
            ids = np.arange(done, min(done + length, count)) + 1
            yield Batch(ids, self._file.rows(ids), self.values_of(ids))
            done, length = done + len(ids), 4 * length
