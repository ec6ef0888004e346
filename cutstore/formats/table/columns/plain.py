"""A fast reader for a table that holds nothing but plain numbers."""

import io
import re
import warnings

import numpy as np

from cutstore.formats.table.cells.dialect import COMMENT_MARKS, SPACES
from cutstore.formats.table.describe.description import EdgeList
from cutstore.formats.table.describe.roles import Roles
from cutstore.model.arrays import Array
from cutstore.model.columns import Cells

_BLOCK = 2**17  # stays in cache through the several passes
_ZERO, _NEWLINE = ord("0"), ord("\n")


def number_columns(edges: EdgeList) -> list[Cells] | None:
    """Every column as an array, or None if the general reader might read the table otherwise."""
    grid, sample = edges.grid, edges.top.sample
    separator, width = grid.dialect.separator, len(edges.top.names)
    points_in_doubt = edges.decimal == "," or (grid.european and b"." in grid.text.data)
    unusual_comments = edges.marked_rows_are_edges or grid.dialect.comments != COMMENT_MARKS
    if grid.sheet is not None or not sample or points_in_doubt or unusual_comments:
        return None
    stream = io.BytesIO(grid.text.data)
    for _ in range(sample[0].line - 1):
        stream.readline()
    blocks = []
    while block := stream.read(_BLOCK) + stream.readline():
        cells = _naturals(block, separator, width) or _numbers(block, separator, width, edges.roles)
        if cells is None:
            return None
        blocks.append(cells)
    return [np.concatenate([cells[at] for cells in blocks]) for at in range(width)]


def _naturals(block: bytes, separator: str, width: int) -> list[Array] | None:
    """The columns of a block of unsigned integers with single separators, or else None."""
    codes = np.frombuffer(block, np.uint8)
    gaps = np.flatnonzero(codes - np.uint8(_ZERO) > 9)
    if not block.endswith(b"\n") or len(gaps) % width:
        return None
    marks, lengths = codes[gaps].reshape(-1, width), np.diff(gaps, prepend=-1) - 1
    if (
        (marks != (*separator.encode()[:1] * (width - 1), _NEWLINE)).any()
        or not 1 <= lengths.min() <= lengths.max() <= 18
        or ((codes[gaps - lengths] == _ZERO) & (lengths > 1)).any()
    ):
        return None
    spaced = block if separator.isspace() else block.replace(separator.encode(), b" ")
    return list(np.fromstring(spaced, np.int64, len(gaps), sep=" ").reshape(-1, width).T)


def _numbers(block: bytes, separator: str, width: int, roles: Roles) -> list[Array] | None:
    """The columns of a block that may also have signs, decimals, padding and comments."""
    if b"#" in block:
        block = re.sub(rb"(?m)^# .*$", b"", block)
    others = block.translate(None, b"0123456789 \t\n" + separator.encode())
    if others.translate(None, b".eE+-") or _has_odd_number(block, others):
        return None
    if not block.strip():
        return [np.zeros(0, np.int64)] * width
    labels = roles.source, roles.target, roles.id
    spare = "f8" if others.translate(None, b"-") else "i8"
    dtype = ",".join("i8" if at in labels else spare for at in range(width))
    delimiter = None if separator == SPACES else separator
    try:
        with warnings.catch_warnings(action="error"):  # older NumPy only warns of 1.5 as an int
            rows = np.loadtxt(block.decode().split("\n"), dtype, None, delimiter, ndmin=1)
    except (ValueError, Warning):
        return None
    return [rows[f"f{at}"] for at in range(width)]


def _has_odd_number(block: bytes, others: bytes) -> bool:
    """Whether a cell such as 007, +7, -0 or 1e999 would not survive being read as a number."""
    if others.translate(None, b"."):
        for sign in (b"+", b"-0"):
            if block.count(sign) != block.count(b"e" + sign) + block.count(b"E" + sign):
                return True
        if re.search(rb"[eE][-+]?(?:[3-9][0-9]{2}|[0-9]{4})", block):
            return True
    codes = np.frombuffer(b" " + block, np.uint8)
    digits = codes - np.uint8(_ZERO) < 10
    before = codes[np.flatnonzero(~digits[:-2] & (codes[1:-1] == _ZERO) & digits[2:])]
    return bool(before.tobytes().translate(None, b".+-"))
