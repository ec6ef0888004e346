"""Writing a table to a file of the kind that its suffix names, whole or not at all."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any, BinaryIO

from cutstore.errors import InputError, quote
from cutstore.export.geojson import write_geojson
from cutstore.export.parquet import write_parquet
from cutstore.export.spreadsheets import check_fit, write_csv, write_xlsx
from cutstore.export.sqlite import write_sqlite
from cutstore.export.table import Table
from cutstore.runtime.workers import Progress
from cutstore.storage.destination import Destination

_WRITERS: dict[str, Callable[[Table, BinaryIO], None]] = {
    ".csv": write_csv,
    ".xlsx": write_xlsx,
    ".parquet": write_parquet,
    ".sqlite": write_sqlite,
    ".geojson": write_geojson,
}


def write(
    table: Table,
    path: str | os.PathLike[str],
    overwrite: bool,
    progress: Progress | None,
    as_edges: Callable[[Table], Table] | None = None,
) -> int:
    """Returns the number of rows. A map needs rows with a place, or `as_edges` to make them."""
    mappable = bool(as_edges or table.shapes) or not {"source", "vertex"}.isdisjoint(table.columns)
    suffix = PurePath(path).suffix.lower()
    destination = check_destination(path, overwrite, table.origin.path, mappable)
    with destination.draft() as file:
        if suffix == ".xlsx":
            check_fit(_reporting(table, "Measuring", progress))
        rows = _reporting(table, "Exporting", progress)
        _WRITERS[suffix](as_edges(rows) if as_edges and suffix == ".geojson" else rows, file)
        destination.publish(file)
    return table.length()


def check_destination(
    path: str | os.PathLike[str], overwrite: bool, store: Path | None, mappable: bool
) -> Destination:
    """Raises if a table cannot go there. Long work calls this first, so that none of it is lost."""
    known = [each for each in _WRITERS if mappable or each != ".geojson"]
    if PurePath(path).suffix.lower() not in known:
        raise InputError(
            f"Cannot tell what to write to {quote(str(path))}. End it in {', '.join(known)}."
        )
    return Destination(path, overwrite, store)


def _reporting(table: Table, stage: str, progress: Progress | None) -> Table:
    if progress is None:
        return table

    def batches(printed: bool) -> Iterator[Any]:
        done, first = 0, next(iter(table.columns.values()))
        for batch in table.batches(printed):
            progress(stage, done, table.length())
            yield batch
            done += len(first.cells(batch))

    return replace(table, batches=batches)
