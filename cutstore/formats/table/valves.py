"""Reading a table with a row for each isolation valve: a link, and the node beside it."""

import re
from typing import Any

from cutstore.errors import InputError, quote_all
from cutstore.formats.text.column_names import plain
from cutstore.model.columns import Columns

_SUFFIX = "(id|name|no|nr|number|label)?"
_NAMES = {
    "link": re.compile(f"(on|valve)?(link|pipe|edge|main|line|branch){_SUFFIX}"),
    "node": re.compile(f"(at|near|beside|valve)?(node|junction|vertex|bus){_SUFFIX}"),
}


def valve_columns(tables: list[Columns]) -> tuple[list[Any], list[Any], list[str]]:
    """The links, the nodes and the names of the other columns, of the one table that has both."""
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
    rest = [name for name in table.names if name not in links + nodes]
    return table[links[0]], table[nodes[0]], rest


def _named(table: Columns, role: str) -> list[str]:
    return [name for name in table.names if _NAMES[role].fullmatch(plain(name))]
