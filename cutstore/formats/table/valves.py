"""Reading a table with a row for each isolation valve: a link, and the node beside it."""

import re
from typing import Any, NamedTuple

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats.text.column_names import plain
from cutstore.formats.text.flags import truth
from cutstore.model.columns import Columns
from cutstore.model.notes import Note, warning

_SUFFIX = "(id|name|no|nr|number|label)?"
_NAMES = {
    "link": re.compile(f"(on|valve)?(link|pipe|edge|main|line|branch){_SUFFIX}"),
    "node": re.compile(f"(at|near|beside|valve)?(node|junction|vertex|bus){_SUFFIX}"),
    "id": re.compile(f"(valve|asset|facility){_SUFFIX}|id|uid|name|label"),
    "status": re.compile("(valve|normal|initial|current)*(status|state|position)"),
    "flag": re.compile("(is|normally|currently)*(open|closed)"),
}
_STATUSES = {
    True: re.compile("(normally)?(closed?|shut)|n?c"),
    False: re.compile("(normally|partly|partially)?open(ed)?|n?o|active|throttled"),
}
_LIKE_A_STATE = (
    "stat",
    "operab",
    "service",
    "activ",
    "open",
    "closed",
    "condition",
    "working",
    "broken",
)
_HOW_TO_MARK = (
    "Write closed in a column called status for a valve that is normally closed. Leave out only "
    "the rows of valves that cannot be closed."
)


class ValveRows(NamedTuple):
    """The cells of a table of valves, by row."""

    links: list[Any]
    nodes: list[Any]
    ids: list[Any] | None
    closed: list[bool]  # in the network as it stands
    notes: list[Note]


def valve_rows(tables: list[Columns]) -> ValveRows:
    """The rows of the one table that has both links and nodes."""
    found = [(table, _named(table, "link"), _named(table, "node")) for table in tables]
    fitting = [each for each in found if each[1] and each[2]]
    if not fitting:
        names = [name for table in tables for name in table.names]
        has = f"It has: {quote_all(names)}" if names else "No row names a link or a node"
        raise InputError(f"It needs a column called link or pipe, and one called node. {has}.")
    (table, links, nodes), *others = fitting
    if others:
        raise InputError("Several sheets have links and nodes. Keep only that of the valves.")
    if len(links + nodes) > 2:
        raise InputError(
            f"It is not clear which of {quote_all(links + nodes)} are the valve's link and node. "
            "Keep just one column for each."
        )
    ids = next((table[name] for name in _named(table, "id") if any(table[name])), None)
    return ValveRows(table[links[0]], table[nodes[0]], ids, *_closed(table, len(table[links[0]])))


def _closed(table: Columns, count: int) -> tuple[list[bool], list[Note]]:
    """By row, whether any column says that the valve is closed; and warnings of what is unclear."""
    closed, notes = [False] * count, []
    read = _named(table, "status") + _named(table, "flag")
    for name in read:
        said = [_says_closed(name, cell) for cell in table[name]]
        closed = [before or bool(now) for before, now in zip(closed, said, strict=True)]
        if None in said:
            text = (
                f"The column {quote(name)} of the valves holds "
                f"{quote(table[name][said.index(None)])}. Such valves ({said.count(None):,}) are "
                "taken to be open, and to close when needed."
            )
            notes.append(warning(f"{text} {_HOW_TO_MARK}"))
    unread = (name for name in table.names if name not in read)
    if doubtful := [name for name in unread if any(word in name.lower() for word in _LIKE_A_STATE)]:
        text = f"The column {quote(doubtful[0])} of the valves is not used. {_HOW_TO_MARK}"
        notes.append(warning(text))
    return closed, notes


def _says_closed(column: str, cell: Any) -> bool | None:
    """None if the cell is unclear. A status of 0 or 1 is, since either can mean closed."""
    if cell is None:
        return False
    if _NAMES["flag"].fullmatch(plain(column)):
        return None if truth(cell) is None else truth(cell) == plain(column).endswith("closed")
    word = plain(str(cell))
    return next((closed for closed, words in _STATUSES.items() if words.fullmatch(word)), None)


def _named(table: Columns, role: str) -> list[str]:
    return [name for name in table.names if _NAMES[role].fullmatch(plain(name))]
