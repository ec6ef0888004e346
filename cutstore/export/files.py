"""Writing cuts or outages to a file of the kind that its suffix names, whole or not at all."""

import os
from collections.abc import Callable, Collection, Iterator
from pathlib import PurePath
from typing import BinaryIO

from cutstore.errors import InputError, quote
from cutstore.export import geojson, outages, parquet, sqlite
from cutstore.export.pieces import Piece, Request, pieces
from cutstore.export.spreadsheets import cut_sheet, write_csv, write_xlsx
from cutstore.query.outage_table import OutageTable
from cutstore.query.selection import Selection
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress
from cutstore.storage.destination import Destination

_WRITERS: dict[str, Callable[[Request, BinaryIO], None]] = {
    ".csv": lambda request, file: write_csv(cut_sheet(request), file),
    ".xlsx": lambda request, file: write_xlsx(cut_sheet(request), file),
    ".parquet": parquet.write_parquet,
    ".sqlite": sqlite.write_sqlite,
    ".geojson": geojson.write_geojson,
}
_OUTAGE_WRITERS: dict[str, Callable[[outages.OutageRequest, BinaryIO], None]] = {
    ".csv": lambda request, file: write_csv(outages.as_sheet(request), file),
    ".xlsx": lambda request, file: write_xlsx(outages.as_sheet(request), file),
    ".parquet": outages.write_parquet,
    ".sqlite": outages.write_sqlite,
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
    writer = _WRITERS[_suffix(path, _WRITERS)]
    sides = sides and writer is not geojson.write_geojson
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


def write_outages(
    table: OutageTable, path: str | os.PathLike[str], overwrite: bool, progress: Progress | None
) -> None:
    """Writes them all."""
    writer = _OUTAGE_WRITERS[_suffix(path, _OUTAGE_WRITERS)]
    destination = Destination(path, overwrite, table.origin.path)
    with destination.draft() as file:
        writer(outages.OutageRequest(table, progress), file)
        destination.publish(file)


def _suffix(path: str | os.PathLike[str], known: Collection[str]) -> str:
    suffix = PurePath(path).suffix.lower()
    if suffix not in known:
        raise InputError(
            f"Cannot tell what to write to {quote(str(path))}. End it in {', '.join(known)}."
        )
    return suffix
