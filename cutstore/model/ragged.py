"""Lists of differing lengths, packed end to end."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from cutstore.model.arrays import Array, Int64s, concatenated_ranges, prefix_sums

Item = TypeVar("Item")


class Ragged(NamedTuple):
    """List i is items[offsets[i] : offsets[i + 1]]. Items are integers from 0 to 2³¹."""

    offsets: Int64s
    items: Array

    @classmethod
    def grouped(cls, count: int, owners: Array, items: Array) -> "Ragged":
        """`count` sorted lists, where items[i] goes into the list owners[i]."""
        pairs = owners.astype(np.int64) << 32 | items
        pairs.sort()
        return cls(prefix_sums(np.bincount(owners, minlength=count)), pairs & 0xFFFFFFFF)

    @classmethod
    def distinct(cls, count: int, owners: Array, items: Array) -> "Ragged":
        """As `grouped`, but an item that a list is given several times is in it only once."""
        pairs = np.sort(owners.astype(np.int64, copy=False) << 32 | items)
        pairs = pairs[np.diff(pairs, prepend=-1) > 0]
        return cls(np.searchsorted(pairs, np.arange(count + 1) << 32), pairs & 0xFFFFFFFF)

    @classmethod
    def of_lists(cls, lists: Iterable[Sequence[int] | Array]) -> "Ragged":
        """From lists or arrays."""
        lists = list(lists)
        items = np.fromiter(chain.from_iterable(lists), np.int64)
        return cls(prefix_sums(np.array(list(map(len, lists)), np.int64)), items)

    @classmethod
    def singles(cls, items: Array) -> "Ragged":
        """A list of its own for each item."""
        return cls(np.arange(len(items) + 1), items)

    @classmethod
    def joined(cls, *parts: "Ragged") -> "Ragged":
        """The lists of all the parts, one after another, with items of 32 bits."""
        lengths = np.concatenate([np.diff(part.offsets) for part in parts])
        items = np.concatenate([part.items for part in parts], dtype=np.int32)
        return cls(prefix_sums(lengths), items)

    @property
    def owners(self) -> Int64s:
        """For each item, the number of the list that holds it."""
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))

    def take(self, chosen: Array) -> "Ragged":
        """Some lists, in any order."""
        lengths = np.diff(self.offsets)[chosen]
        entries = concatenated_ranges(self.offsets[chosen], lengths)
        return Ragged(prefix_sums(lengths), self.items[entries])

    def span(self, lists: slice) -> "Ragged":
        """Some consecutive lists."""
        offsets = self.offsets[lists.start : lists.stop + 1]
        return Ragged(offsets - offsets[0], self.items[offsets[0] : offsets[-1]])

    def renumbered(self, numbers: Array) -> "Ragged":
        """The lists with numbers[item] for each item. An item with a negative number is dropped."""
        items = numbers[self.items]
        return Ragged(prefix_sums(items >= 0)[self.offsets], items[items >= 0])

    def with_those_of(self, chosen: "Ragged", others: "Ragged") -> "Ragged":
        """Each list and the items of the `others` that are `chosen` for it, sorted and distinct."""
        more = others.take(chosen.items)
        owners = np.append(self.owners, chosen.owners[more.owners])
        return Ragged.distinct(len(self.offsets) - 1, owners, np.append(self.items, more.items))

    def sums(self, values: Array) -> Int64s:
        """For each list, the sum of the integers values[item]."""
        return np.diff(prefix_sums(values[self.items])[self.offsets])

    def union(self, lists: Iterable[int]) -> set[int]:
        """The items of a few lists."""
        offsets, items = self.offsets.data, self.items.data
        return {item for at in lists for item in items[offsets[at] : offsets[at + 1]]}

    def mapped(self, convert: Callable[[Array], list[Item]]) -> list[tuple[Item, ...]]:
        """The lists as tuples. `convert` is given each distinct item once."""
        distinct, places = np.unique(self.items, return_inverse=True)
        # The garbage collector stops tracking a tuple of plain values, but never a list.
        flat = tuple(np.fromiter(convert(distinct), object, len(distinct))[places].tolist())
        return [flat[start:stop] for start, stop in pairwise(self.offsets.tolist())]


def runs(costs: Array, most: int) -> Iterator[slice]:
    """Splits the items into slices that cost at most `most` each, or else have just one item."""
    totals, start = prefix_sums(costs), 0
    while start < len(costs):
        stop = max(start + 1, int(np.searchsorted(totals, totals[start] + most, "right")) - 1)
        yield slice(start, stop)
        start = stop
