"""Collecting edges for the formats whose header declares a range of numbered vertices."""

from array import array
from collections.abc import Sequence

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.drafts.draft import Draft, from_counted
from cutstore.formats.text.numbers import parse_weights
from cutstore.model.arrays import Int64s

_BATCH = 2**12


def integers(words: Sequence[str], line: int) -> list[int]:
    """The words as non-negative integers that fit 63 bits."""
    for word in words:
        if not (word.isascii() and word.isdigit() and len(word) <= 18):
            raise InputError(
                f"Line {line} has {quote(word)} where a whole number belongs. Correct it, or name "
                f"the real format with {flag('input_format')}."
            )
    return list(map(int, words))


class NumberedEdges:
    """Collects edges compactly. It reserves no memory for a header's counts, which may be false."""

    def __init__(self) -> None:
        self._ends, self._lines = array("q"), array("q")
        self._batches: list[str] = []
        self._weights: list[str] = []

    def __len__(self) -> int:
        return len(self._lines)

    def add(self, line: int, ends: Sequence[int], weight: str = "") -> None:
        """Adds an edge, with its weight as written."""
        self._ends.extend(ends)
        self._lines.append(line)
        self._weights.append(weight)
        if len(self._weights) == _BATCH:
            self._batches.append("\0".join(self._weights))
            self._weights = []

    def check_count(self, declared: int, what: str) -> None:
        """Raises unless there are as many edges as the header declares."""
        if len(self) != declared:
            raise InputError(
                f"The header declares {declared:,} {what}, but there are {len(self):,}. The file "
                "may be cut short: get a fresh copy, correct the header, or name the real format "
                f"with {flag('input_format')}."
            )

    def where(self, row: int) -> str:
        """The line of an edge."""
        return f"Line {self._lines[row]}"

    @property
    def ends(self) -> Int64s:
        """The edges as an (m, 2) array."""
        return np.array(self._ends, np.int64).reshape(-1, 2)

    def draft(self, vertices: int, weight_name: str | None) -> Draft:
        """The draft on vertices 1 to `vertices`."""
        return self.weighted(from_counted(vertices, self.ends, 1, self.where), weight_name)

    def weighted(self, draft: Draft, weight_name: str | None) -> Draft:
        """The draft with the weights under this name, if it is given and any edge has one."""
        batches = [*self._batches, "\0".join(self._weights)] if self._weights else self._batches
        draft.where = self.where
        if weight_name and any(batch.strip("\0") for batch in batches):
            draft.weights = parse_weights(batches, None, self.where)
            draft.weight_name = weight_name
        return draft
