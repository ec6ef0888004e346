"""Which column of a table of vertices names them."""

import re
import unicodedata
from collections.abc import Container, Set
from typing import Any, NamedTuple

from cutstore.errors import InputError, quote
from cutstore.formats.text.column_names import NAMES_A_PLACE, key_rank
from cutstore.model.columns import Columns
from cutstore.model.notes import Note, warning

_WHOLE_NUMBER = re.compile(r"(-?[0-9]+)(?:[.,]0{1,2})?")  # 1.000 could be a thousand


class Key(NamedTuple):
    """A column that could name the vertices."""

    table: Columns
    name: str
    texts: list[str]  # of the cells that are not blank
    found: int  # the number of vertices that it names
    known: int  # the number of its cells that name one
    rank: int  # how much its name sounds like a key

    @property
    def counts_rows(self) -> bool:
        """Whether it is 0, 1, 2 or 1, 2, 3, and is not called bus, node or the like."""
        start = int(self.texts[:1] == ["1"])
        counted = all(text == str(at) for at, text in enumerate(self.texts, start))
        return counted and self.rank < NAMES_A_PLACE


def key_text(label: Any, known: Container[str] = ()) -> str:
    """Labels match by their text, since one table may have 7 where the other has "7" or 7.0.

    A column of whole numbers that has a blank is often saved as "7.0". So if the text is not
    `known`, but the same number is with or without those decimals, it returns that spelling.
    """
    text = str(int(label) if isinstance(label, float) and label.is_integer() else label)
    text = unicodedata.normalize("NFC", text)
    if known and text not in known and (whole := _WHOLE_NUMBER.fullmatch(text)):
        return next((each for each in (whole[1], f"{whole[1]}.0") if each in known), text)
    return text


def choose_key(tables: list[Columns], labels: Set[str]) -> tuple[Key, list[Note]]:
    """The column that names the most vertices, apart from any that matches only by chance.

    Raises if no column names a vertex, or if two do so equally well and differ.
    """
    keys = [_key(table, name, labels) for table in tables for name in table.names]
    keys = [key for key in keys if key.found]
    if not keys:
        raise InputError(
            f"No column names the graph's vertices, such as {quote(min(labels, default=''))}."
        )
    keys = [key for key in keys if not any(_outranks(other, key, len(labels)) for other in keys)]
    most = max(map(_merit, keys))
    best, *rivals = (key for key in keys if _merit(key) == most)
    for rival in rivals:
        if rival.texts != best.texts or rival.table is not best.table:
            raise InputError(
                f"Both {quote(best.name)} and {quote(rival.name)} could name the vertices. Call "
                "just one column `node`, and keep just one such sheet."
            )
    return best, _doubts(best, keys, len(labels))


def _key(table: Columns, name: str, labels: Set[str]) -> Key:
    texts = [key_text(cell, labels) for cell in table[name] if cell is not None]
    known = [text for text in texts if text in labels]
    return Key(table, name, texts, len(set(known)), len(known), key_rank(name))


def _merit(key: Key) -> tuple[int, bool, bool]:
    return key.found, len(set(key.texts)) == len(key.texts), key.rank > 0


def _outranks(key: Key, other: Key, vertices: int) -> bool:
    """Whether `key` has the better name, and `other` seems to match vertices only by chance."""
    by_chance = other.counts_rows or (other.rank == 0 and other.found < vertices)
    sound = 2 * key.known > len(key.texts) and (other.counts_rows or not key.counts_rows)
    return key.table is other.table and key.rank > other.rank and by_chance and sound


def _doubts(best: Key, keys: list[Key], vertices: int) -> list[Note]:
    complete = best.found == vertices == len(best.texts)
    if not best.counts_rows or (best.rank and complete):
        return []
    return [
        warning(
            f"The vertex table is joined by {quote(best.name)}, which only counts its rows, though "
            f"the column {quote(key.name)} also names vertices. Call the right one `node`."
        )
        for key in keys
        if key.table is best.table and key.known == len(key.texts) and key.texts != best.texts
    ][:1]
