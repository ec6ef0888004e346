"""The quick way through a table that holds nothing but plain numbers."""

import io
import re
import warnings

import numpy as np

from cutstore.arrays import Array
from cutstore.formats.draft import Draft, from_integers
from cutstore.formats.source import Text
from cutstore.formats.table.columns import Columns
from cutstore.formats.table.dialect import SPACES

_BLOCK = 2**20


def read_plain(
    text: Text, first_line: int, separator: str, width: int, columns: Columns
) -> Draft | None:
    """The edges from `first_line` on, or None if the general reader might read them otherwise."""
    stream = io.BytesIO(text.data)
    for _ in range(first_line - 1):
        stream.readline()
    blocks = []
    while block := stream.read(_BLOCK) + stream.readline():
        if (rows := _parse_block(block, separator, width, columns)) is None:
            return None
        blocks.append(rows)

    def column(at: int) -> Array:
        return np.concatenate([rows[f"f{at}"] for rows in blocks])

    weights = None if columns.weight is None else column(columns.weight)
    ids = None if columns.id is None else column(columns.id)
    ends = np.empty((2, sum(map(len, blocks))), np.int64)
    for out, at in zip(ends, (columns.source, columns.target), strict=True):
        np.concatenate([rows[f"f{at}"] for rows in blocks], out=out)
    blocks.clear()
    draft = from_integers(ends.T)
    draft.weights, draft.ids = weights, ids
    return draft


def _parse_block(block: bytes, separator: str, width: int, columns: Columns) -> Array | None:
    if b"#" in block:
        block = re.sub(rb"(?m)^# .*$", b"", block)
    others = block.translate(None, b"0123456789 \t\n" + separator.encode())
    if others.translate(None, b".eE+-") or _has_odd_number(block, others):
        return None
    labels = columns.source, columns.target, columns.id
    spare = "f8" if others.translate(None, b"-") else "i8"
    dtype = ",".join("i8" if at in labels else spare for at in range(width))
    delimiter = None if separator == SPACES else separator
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # older NumPy only warns of "1.5" in an int column
            rows: Array = np.loadtxt(block.decode().split("\n"), dtype, None, delimiter, ndmin=1)
    except (ValueError, Warning):
        return None
    return rows


def _has_odd_number(block: bytes, others: bytes) -> bool:
    """Whether a cell such as 007, +7, -0 or 1e999 would not survive being read as a number."""
    if others.translate(None, b"."):
        for sign in (b"+", b"-0"):
            if block.count(sign) != block.count(b"e" + sign) + block.count(b"E" + sign):
                return True
        if re.search(rb"[eE][-+]?(?:[3-9][0-9]{2}|[0-9]{4})", block):
            return True
    codes = np.frombuffer(b" " + block, np.uint8)
    digits = codes - np.uint8(ord("0")) < 10
    starts = (
        ~digits[:-2]
        & (codes[:-2] != ord("."))
        & (codes[:-2] != ord("-"))
        & (codes[:-2] != ord("+"))
    )
    return bool((starts & (codes[1:-1] == ord("0")) & digits[2:]).any())
