"""SQLite: plain tables to join. Labels have no declared type, so 7 and '007' both survive."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from cutstore.export.about import about_file
from cutstore.export.keys import Keys
from cutstore.export.table import Column, Form, Table, Type
from cutstore.model.graph import Graph, demand_units
from cutstore.model.labels import as_list, pick
from cutstore.storage.opening import sqlite_uri

_GRAPH = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
CREATE TABLE about (topic TEXT, text TEXT);
CREATE TABLE vertices (vertex PRIMARY KEY, demand NUMERIC, supply INTEGER);
CREATE TABLE edges (
    id PRIMARY KEY, source REFERENCES vertices, target REFERENCES vertices, weight NUMERIC
);
"""
_TYPES = {Type.COUNT: " INTEGER", Type.NUMBER: " NUMERIC", Type.AMOUNT: " NUMERIC"}
_MEMBERS = {"edge": "edge_id REFERENCES edges", "vertex": "vertex REFERENCES vertices"}


def write_sqlite(table: Table, file: BinaryIO) -> None:
    """The table beside the graph. Each list is a further table, with a row for each member."""
    uri = sqlite_uri(Path(file.name), "nolock=1")
    try:
        with closing(sqlite3.connect(uri, uri=True)) as database:
            _fill(database, table)
            database.commit()
    except sqlite3.Error as error:
        raise OSError(str(error)) from None


def _fill(database: sqlite3.Connection, table: Table) -> None:
    columns, noun = table.columns_for(Form.SQLITE), table.noun.replace(" ", "_")
    name = f"{noun}s"
    insert, keys = partial(_insert, database), Keys(table.graph)
    lists: dict[str, list[Column]] = {}
    for column in columns:
        if column.is_list:
            lists.setdefault(column.sql_table or f"{noun}_{column.name}", []).append(column)
    fields = [column.name + _TYPES.get(column.type, "") for column in columns if not column.is_list]
    if lists:
        fields[0] += " PRIMARY KEY"
    database.executescript(f"{_GRAPH}CREATE TABLE {name} ({', '.join(fields)})")
    indexed = [("edges", "source"), ("edges", "target")]
    for own, sharing in lists.items():
        # Lists that share a table are told apart by their kind.
        members = ["kind TEXT", "name"] if sharing[1:] else [_MEMBERS.get(sharing[0].kind, "name")]
        owner = f"{noun}_id INTEGER REFERENCES {name}"
        database.execute(f"CREATE TABLE {own} ({', '.join([owner, *members])})")
        indexed += [(own, field.split()[0]) for field in (owner, members[-1])]
    topics, texts = zip(*about_file(table, Form.SQLITE), strict=True)
    insert("about", topics, [text.encode(errors="backslashreplace").decode() for text in texts])
    _insert_graph(insert, table.graph, keys)
    for batch in table.read(Form.SQLITE):
        cells = {column.name: own for column, own in zip(columns, batch, strict=True)}
        insert(name, *(_plain(keys, c, cells[c.name]) for c in columns if not c.is_list))
        for own, sharing in lists.items():
            for column in sharing:
                members_of = cells[column.name]
                owners = batch[0][members_of.owners].tolist()
                kinds = [[column.kind] * len(owners)] if sharing[1:] else []
                insert(own, owners, *kinds, pick(keys[column.kind], members_of.items))
    for own, field in indexed:
        database.execute(f"CREATE INDEX {own}_by_{field} ON {own} ({field})")


def _plain(keys: Keys, column: Column, cells: Any) -> list[Any]:
    """A whole number stays a float, since it may be too large for SQLite's integers."""
    if column.is_number:
        return list(column.typed(cells).tolist())
    return keys.values_of(column, cells)


def _insert(database: sqlite3.Connection, table: str, *columns: Any) -> None:
    marks = ", ".join("?" * len(columns))
    database.executemany(f"INSERT INTO {table} VALUES ({marks})", zip(*columns, strict=True))


def _insert_graph(insert: Callable[..., None], graph: Graph, keys: Keys) -> None:
    vertices = keys["vertex"]
    supply = np.zeros(graph.vertex_count, bool) if graph.supply is None else graph.supply
    demand = graph.demand_scale.amounts(demand_units(graph))
    insert("vertices", as_list(vertices), demand.tolist(), supply.tolist())
    ends = pick(vertices, graph.sources), pick(vertices, graph.targets)
    insert("edges", as_list(keys["edge"]), *ends, graph.weights.tolist())
