"""Writing cuts to a file of the kind that its suffix names, whole or not at all."""

import os
from collections.abc import Callable, Iterator
from pathlib import PurePath
from typing import BinaryIO

from cutstore.errors import InputError, quote
from cutstore.export import parquet, spreadsheets, sqlite
from cutstore.export.pieces import Piece, Request, pieces
from cutstore.query.selection import Selection
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress
from cutstore.storage.destination import Destination

_WRITERS: dict[str, Callable[[Request, BinaryIO], None]] = {
    ".csv": spreadsheets.write_csv,
    ".xlsx": spreadsheets.write_xlsx,
    ".parquet": parquet.write_parquet,
    ".sqlite": sqlite.write_sqlite,
}


def write(
    stored: StoredGraph,
    selection: Selection,
    path: str | os.PathLike[str],
    *,
    order: str,
    limit: int | None,
    sides: bool,
    overwrite: bool,
    progress: Progress | None,
) -> int:
    """Returns the number of cuts written."""
    writer = _WRITERS.get(PurePath(path).suffix.lower())
    if writer is None:
        raise InputError(
            f"Cannot tell what to write to {quote(str(path))}. End it in {', '.join(_WRITERS)}."
        )
    selection.batches(order, limit)  # checks both
    destination = Destination(path, overwrite, stored.file.path)
    count = selection.count() if limit is None else min(selection.count(), int(limit))

    def read(stage: str) -> Iterator[Piece]:
        done = 0
        for piece in pieces(stored, selection.batches(order, limit), sides):
            if progress is not None:
                progress(stage, done, count)
            yield piece
            done += len(piece.batch.ids)

    with destination.draft() as file:
        writer(Request(stored, count, sides, read), file)
        destination.publish(file)
    return count
