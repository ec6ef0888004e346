"""A batch of cuts as SQL statements that insert many rows each, to spread the cost of a call."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cutstore.model.arrays import Array
from cutstore.storage import checksums
from cutstore.storage.table import Batch

_COLUMNS = ("checksum", "value", "size", "tree", "edge1", "edge2")
_MOST_JOINED = 2  # SQLite joins this many numbers quicker than it binds their text


def insertions(
    batch: Batch, salt: int, most_rows: int, most_variables: int
) -> Iterator[tuple[str, list[list[Any]]]]:
    """Statements and their parameters for `executemany`, in the order of the rows."""
    checks = checksums.row_checksum(salt, batch.ids.view(np.uint64), batch.rows.view(np.uint64))
    values = batch.values if batch.values.dtype.kind == "i" else batch.values.astype(object)
    columns = dict(zip(_COLUMNS, (checks.view(np.int64), values, *batch.rows), strict=False))
    marks = dict.fromkeys(columns, "?")
    for name in ("value", "tree"):  # mostly constant in a batch, and binding is the main cost
        if columns[name].dtype.kind == "i" and np.ptp(columns[name]) == 0:
            marks[name] = str(columns.pop(name)[0])
    bound, more = list(columns.values()), batch.records.edges[:, 2:]
    if more.any():
        marks["more_edges"], parameters = _more_edges(more)
        bound += parameters
    head = f"INSERT OR FAIL INTO cuts ({', '.join(marks)}) VALUES "
    row = f"({','.join(marks.values())})"
    table = np.column_stack(bound)
    together = 1 << min(most_rows, most_variables // len(bound)).bit_length() - 1
    split = len(table) - len(table) % together
    for part, rows in ((table[:split], together), (table[split:], 1)):
        yield head + ",".join([row] * rows), part.reshape(-1, rows * len(bound)).tolist()


def _more_edges(more: Array) -> tuple[str, list[Array]]:
    """An expression for each row's JSON array or NULL, and the columns that it binds."""
    if more.shape[1] > _MOST_JOINED:
        texts = np.array(json_arrays(more), object)
        texts[more[:, 0] == 0] = None
        return "?", [texts]
    # Joining text is far quicker than json_array, and a NULL makes all of it NULL.
    numbers = " || ',' || ".join(["nullif(?, 0)", *"?" * (more.shape[1] - 1)])
    return f"'[' || {numbers} || ']'", list(more.T)


def json_arrays(table: Array) -> list[str]:
    """Each row of a table of numbers from 0 to 2³² − 1 as compact JSON.

    Every number is set in a field of equal width, and the bytes that stay empty are deleted.
    """
    count, width = table.shape
    digits = len(str(table.max()))
    text = np.zeros((width * (digits + 1) + 2, count), np.uint8)
    fields = text[:-2].reshape(width, digits + 1, count)
    fields[:, 0] = ord(",")
    text[0], text[-2], text[-1] = b"[] "
    rest = np.ascontiguousarray(table.T, np.uint32)
    for place in range(digits, 0, -1):
        tens = rest // 10
        digit = (rest - 10 * tens).astype(np.uint8) + ord("0")
        fields[:, place] = digit if place == digits else digit * (rest > 0)
        rest = tens
    return text.T.tobytes().translate(None, b"\0").decode().split()
