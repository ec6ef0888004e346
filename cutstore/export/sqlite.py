"""SQLite: plain tables to join. Labels have no declared type, so 7 and '007' both survive."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import BinaryIO

import numpy as np

from cutstore.export.keys import edge_keys, vertex_keys
from cutstore.export.pieces import Request
from cutstore.model.graph import demand_units
from cutstore.model.labels import as_list, pick

_TABLES = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
CREATE TABLE vertices (vertex PRIMARY KEY, demand NUMERIC, supply INTEGER);
CREATE TABLE edges (
    id PRIMARY KEY, source REFERENCES vertices, target REFERENCES vertices, weight NUMERIC
);
CREATE TABLE cuts (id INTEGER PRIMARY KEY, value NUMERIC, size INTEGER, lost NUMERIC);
CREATE TABLE cut_edges (cut_id INTEGER REFERENCES cuts, edge_id REFERENCES edges);
"""
_SIDES = "CREATE TABLE cut_vertices (cut_id INTEGER REFERENCES cuts, vertex REFERENCES vertices);"
_INDEXED = {
    "edges": ("source", "target"),
    "cut_edges": ("cut_id", "edge_id"),
    "cut_vertices": ("cut_id", "vertex"),
}


def write_sqlite(request: Request, file: BinaryIO) -> None:
    """Without sides there is no `cut_vertices`, since an empty one would say something false."""
    try:
        with closing(sqlite3.connect(f"{Path(file.name).as_uri()}?nolock=1", uri=True)) as database:
            database.executescript(_TABLES + _SIDES * request.sides)
            _fill(database, request)
            for table in list(_INDEXED)[: 2 + request.sides]:
                for column in _INDEXED[table]:
                    database.execute(f"CREATE INDEX {table}_by_{column} ON {table} ({column})")
            database.commit()
    except sqlite3.Error as error:
        raise OSError(str(error)) from None


def _fill(database: sqlite3.Connection, request: Request) -> None:
    def insert(table: str, *columns: list[object]) -> None:
        marks = ", ".join("?" * len(columns))
        database.executemany(f"INSERT INTO {table} VALUES ({marks})", zip(*columns, strict=True))

    graph = request.stored.graph
    vertices, edges = vertex_keys(graph), edge_keys(graph)
    supply = np.zeros(graph.vertex_count, bool) if graph.supply is None else graph.supply
    demand = graph.demand_scale.amounts(demand_units(graph))
    insert("vertices", as_list(vertices), demand.tolist(), supply.tolist())
    ends = pick(vertices, graph.sources), pick(vertices, graph.targets)
    insert("edges", as_list(edges), *ends, graph.weights.tolist())
    for batch, lost, crossing, sides in request.read("Exporting"):
        insert(
            "cuts", batch.ids.tolist(), batch.values.tolist(), batch.sizes.tolist(), lost.tolist()
        )
        for table, keys, lists in (
            ("cut_edges", edges, crossing),
            ("cut_vertices", vertices, sides),
        ):
            if lists is not None:
                insert(table, batch.ids[lists.owners].tolist(), pick(keys, lists.items))
