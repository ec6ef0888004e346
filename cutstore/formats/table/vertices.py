"""Reading a table of vertices into typed columns."""

from collections.abc import Set
from pathlib import Path

from cutstore.errors import InputError, message_of, quote_all
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells import parquet, workbook
from cutstore.formats.table.cells.frame import Frame
from cutstore.formats.table.cells.grid import Grid
from cutstore.formats.table.columns.general import plain_columns
from cutstore.formats.table.describe.vertex_rows import describe_vertices
from cutstore.formats.text.foreign import refuse_map_layers
from cutstore.formats.text.loading import Text, decoded, load_file
from cutstore.model.columns import Columns

_SAVE_ATTRIBUTES = (
    "Save its attributes as a table: geopandas.read_file(FILE, ignore_geometry=True)"
    ".to_csv('vertices.csv', index=False)"
)


def vertex_tables(
    given: str | Path,
    beside: Text | None,
    labels: Set[str],
    options: ReadOptions,
    if_a_map: str = _SAVE_ATTRIBUTES,
) -> list[Columns]:
    """Every table that `given` could mean: a sheet `beside` the edges, or a file and its sheets.

    `if_a_map` is the remedy to give if the file is a map layer.
    """
    book = workbook.Workbook(beside) if beside and workbook.START.match(beside.data) else None
    if book is not None and given in book.names:
        return [_columns(book.grid(str(given), None), labels, options)]
    if book is not None and not Path(given).exists():
        raise InputError(
            f"There is no such file or sheet. The sheets are: {quote_all(book.names)}."
        )
    file = load_file(Path(given))
    refuse_map_layers(file, if_a_map, geojson_too=True)
    if parquet.START.match(file.data):
        return [frame_columns(parquet.parquet_frame(file))]
    if workbook.START.match(file.data):
        return _sound_sheets(workbook.Workbook(file), labels, options)
    return [_columns(decoded(file, options.get("encoding")), labels, options)]


def frame_columns(frame: Frame) -> Columns:
    """The columns of a DataFrame or a Parquet file, with the named levels of its index."""
    columns = dict(zip(map(str, frame.names), frame.columns, strict=True))
    return Columns(columns | frame.index_columns)


def _sound_sheets(book: workbook.Workbook, labels: Set[str], options: ReadOptions) -> list[Columns]:
    """The readable sheets. It raises if an unreadable one names at least as many vertices."""
    tables, faults = [], []
    for name in book.visible:
        named: set[str] = set()
        try:
            grid = book.grid(name, None)
            named = {cell for row in grid.rows() for cell in row.cells if cell in labels}
            tables.append((len(named), _columns(grid, labels, options)))
        except InputError as error:
            faults.append((len(named), f"Sheet {quote_all([name])}: {message_of(error)}"))
    if faults and max(faults)[0] >= max((named for named, _ in tables), default=0):
        raise InputError(max(faults)[1])
    return [table for _, table in tables]


def _columns(table: Text | Grid, labels: Set[str], options: ReadOptions) -> Columns:
    found = describe_vertices(table, labels, options.get("separator"))
    if found is None:
        return Columns()
    columns = plain_columns(found.rows, len(found.names))
    return Columns(dict(zip(found.names, columns, strict=True)), european=found.european)
