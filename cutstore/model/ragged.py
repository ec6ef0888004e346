"""Lists of differing lengths, packed end to end."""

from collections.abc import Callable, Iterator
from itertools import pairwise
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
        """`count` rising lists, from pairs in any order."""
        pairs = owners.astype(np.int64) << 32 | items
        pairs.sort()
        return cls(prefix_sums(np.bincount(owners, minlength=count)), pairs & 0xFFFFFFFF)

    @property
    def owners(self) -> Int64s:
        """For each item, its list."""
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

    def mapped(self, convert: Callable[[Array], list[Item]]) -> list[tuple[Item, ...]]:
        """The lists as tuples. `convert` is given each distinct item once."""
        distinct, places = np.unique(self.items, return_inverse=True)
        # The garbage collector stops tracking a tuple of plain values, but never a list.
        flat = tuple(np.fromiter(convert(distinct), object, len(distinct))[places].tolist())
        return [flat[start:stop] for start, stop in pairwise(self.offsets.tolist())]


def runs(costs: Array, most: int) -> Iterator[slice]:
    """Consecutive runs that each cost at most `most`, or else have one member."""
    totals, start = prefix_sums(costs), 0
    while start < len(costs):
        stop = max(start + 1, int(np.searchsorted(totals, totals[start] + most, "right")) - 1)
        yield slice(start, stop)
        start = stop
