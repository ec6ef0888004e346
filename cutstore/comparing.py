"""`diff`, which compares two stores."""

import os
from contextlib import ExitStack

from cutstore.errors import InputError, TooManyCutsError
from cutstore.failures.changes.comparison import Difference, compare
from cutstore.model.notes import raise_warnings, warning
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress, Workers
from cutstore.solver.options import thread_count
from cutstore.store import CutStore, open_store, stored_graph

_MOST_MEMBERS = 5_000_000


def diff(
    old: CutStore | str | os.PathLike[str],
    new: CutStore | str | os.PathLike[str],
    *,
    progress: Progress | None = None,
) -> Difference:
    """What differs between two stores of one network. Vertices are matched by their labels.

    Raises InputError if their answers cannot be compared, as when only one has supply.
    """
    with ExitStack() as stack, Workers(thread_count(None), progress=progress) as workers:
        stores = [
            each if isinstance(each, CutStore) else stack.enter_context(open_store(each))
            for each in (old, new)
        ]
        before, after = (_with_every_cut(store, progress) for store in stores)
        return compare(before, after, workers)


def _with_every_cut(store: CutStore, progress: Progress | None) -> StoredGraph:
    """A change may affect only some members of a family, so they are listed in memory."""
    stored_graph(store).file.check_open()
    if store.families:
        try:
            store = store.changed(families=False, max_cuts=_MOST_MEMBERS, progress=progress)
        except TooManyCutsError:
            raise InputError(
                "A store of families cannot be compared if its members are too many to list. Lower "
                "its bound with `change --max-value` (`changed(max_value=)`)."
            ) from None
        text = "Each family was compared by its members, so their ids are not those of its store."
        raise_warnings([warning(text)], depth=2)
    stored_graph(store).load()
    return stored_graph(store)
