"""Step 5: warnings about tables that are valid, but often mean something else."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice

import numpy as np

from cutstore.errors import flag, quote
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.cells.dialect import Row
from cutstore.formats.table.describe.description import EdgeList
from cutstore.formats.table.describe.header import HOW_TO_SETTLE
from cutstore.formats.text.numbers import is_plain_integer, parse_number
from cutstore.formats.text.sheet_cells import ERROR_CODE
from cutstore.model.labels import Labels
from cutstore.model.notes import Note, warning

_PLACEHOLDER = re.compile(r"[\[(]?(?:[-–—]+|\?)[\])]?")
_NO_GROUP = ("none", "n/a", "na", "nan", "null", "unknown")
_ACCENT = re.compile("[\u0300-\u036f]")
_LIKE_DIGITS = str.maketrans("OolI", "0011")


def edge_doubts(draft: Draft, edges: EdgeList, options: ReadOptions) -> Iterator[Note]:
    """Warnings about the columns of a table that has no header."""
    if "header" not in options and edges.grid.text.data.startswith(b"0,1,2\n"):
        yield warning(f"Line 1 is read as an edge, but is also pandas' header. {HOW_TO_SETTLE}")
    if edges.top.header is None:
        if "source" not in options and _first_column_counts(edges.top.sample):
            yield warning(
                "The first column counts 1, 2, 3 like edge ids, but was read as a vertex. If it "
                f"holds ids, pass {flag('id', 1)}, {flag('source', 2)} and {flag('target', 3)}; "
                f"else {flag('source', 1)}."
            )
        if "weight" not in options and _look_like_times(draft.weights):
            yield warning(
                f"The weights look like Unix times. If they are, use {flag('unweighted', True)}."
            )


def _look_like_times(weights: object) -> bool:
    if not isinstance(weights, np.ndarray):
        return False
    head = weights[:1000]
    return bool(len(head) and ((head > 6e8) & (head < 2.2e9)).all() and (head % 1000).any())


def _first_column_counts(rows: list[Row]) -> bool:
    """Whether it numbers the rows, while the third could name vertices."""
    cells = [row.cells[:3] for row in rows if len(row.cells) > 2]
    if len(cells) < 3 or not all(is_plain_integer(cell) for row in cells for cell in row):
        return False
    firsts, seconds, thirds = (
        [int(cell) for cell in column] for column in zip(*cells, strict=True)
    )
    if firsts != list(range(firsts[0], firsts[0] + len(firsts))):
        return False
    path = seconds[:-1] == firsts[1:]
    return not path or (firsts[0] in (0, 1) and len(set(thirds)) > 1)


def label_doubts(labels: Labels) -> list[Note]:
    """Warns of the first label that looks like a typo, which would make a false weak spot."""
    if not (isinstance(labels, list) and labels and isinstance(labels[0], str)):
        return []
    return list(map(warning, islice(_label_typos(labels), 1)))


def _label_typos(labels: list[str]) -> Iterator[str]:
    spellings: dict[str, str] = {}
    for label in labels:
        if ERROR_CODE.fullmatch(label):
            yield f"{label} is read as a vertex. Correct it if it is a failed formula."
        if _PLACEHOLDER.fullmatch(label):
            yield f"{quote(label)} is read as a vertex. If it means none, drop its rows."
        if (other := spellings.setdefault(_essence(label), label)) != label:
            yield f"{other!a} and {label!a} are two vertices. Unify them if they are one."
    odd = [label for label in labels if not is_plain_integer(label)]
    if 5 * len(odd) <= len(labels):
        for label in odd:
            if label[0].isdigit() and is_plain_integer(label.translate(_LIKE_DIGITS)):
                yield f"{quote(label)} is a vertex. Correct it if it should be a number."


def group_doubts(names: list[str]) -> list[Note]:
    """Warns of the first name that looks like a typo, which would split a group or make one up."""
    spellings: dict[str, str] = {}
    for name in names:
        if _PLACEHOLDER.fullmatch(name) or name.casefold() in _NO_GROUP:
            text = f"{quote(name)} is read as a group. If it means none, leave those cells blank."
            return [warning(text)]
        other = spellings.setdefault(_essence(name).casefold(), name)
        if other != name:
            return [warning(f"{other!a} and {name!a} are two groups. Unify them if they are one.")]
    return []


def _essence(label: str) -> str:
    """The label without its case, spacing, accents, last full stop or spelling as a float."""
    text = " ".join(_ACCENT.sub("", unicodedata.normalize("NFKD", label)).split())
    if text[:1].isdigit() and re.search(r"[eE][+-]|\.0+$", text):
        number = parse_number(text)
        if number is not None and number % 1 == 0:
            return str(int(number))
    text = text.removesuffix(".")
    return text.casefold() if len(text) > 2 else text
