"""The cuts at different places, as `repeats` defines them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np

from cutstore.index.fingerprints import crossing_fingerprints, record_fingerprints
from cutstore.model.arrays import Int64s
from cutstore.query import bulk
from cutstore.query.cut import Cut, as_batch
from cutstore.query.repeats import Candidates, Places
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch


class CutPlaces:
    """Remembers the cuts of one store that it has kept."""

    def __init__(self, stored: StoredGraph) -> None:
        self._stored, self._places = stored, Places(stored.vertex_count)
        # A cut has a single edge if the XOR of its edges' random keys is one of those keys.
        keys = np.random.PCG64(0).random_raw(stored.graph.edge_count)
        self._subtrees = crossing_fingerprints(stored.forest, *stored.edge_nodes, keys)
        self._keys = np.sort(keys)

    def fresh(self, batch: Batch) -> Iterator[Int64s]:
        """The rows that repeat no earlier cut, a few at a time."""
        stored, prints = self._stored, record_fingerprints(self._subtrees, batch.records)
        candidates = Candidates(
            batch.sizes,
            single=self._keys.take(np.searchsorted(self._keys, prints), mode="clip") == prints,
            difficulties=np.searchsorted(stored.table.last_ids, batch.ids),
            listed=lambda rows: bulk.sides(stored, batch.take(rows)),
            overlaps=lambda marked, rows: bulk.side_sums(stored, batch.take(rows), marked),
            overlap_cost=stored.vertex_count + stored.forest.ends.size,
        )
        return self._places.fresh(candidates)


def distinct_batches(stored: StoredGraph, batches: Iterable[Batch]) -> Iterator[Batch]:
    """The same cuts without the repeats, lazily."""
    places = None
    for batch in batches:
        places = places or CutPlaces(stored)
        yield from map(batch.take, places.fresh(batch))


def first_distinct(stored: StoredGraph, cuts: Sequence[Cut], count: int) -> list[Cut]:
    """The first `count` of these cuts that repeat no earlier one."""
    rows = CutPlaces(stored).fresh(as_batch(stored, cuts)) if cuts else ()
    return [cuts[row] for row in islice(chain.from_iterable(rows), count)]
