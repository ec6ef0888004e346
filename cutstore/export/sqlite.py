"""SQLite: plain tables to join. Labels have no declared type, so 7 and '007' both survive."""

import sqlite3
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from cutstore.export import about
from cutstore.export.keys import edge_keys, label_keys
from cutstore.export.pieces import Request
from cutstore.model.graph import Graph, demand_units
from cutstore.model.labels import as_list, pick

_GRAPH = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
CREATE TABLE about (topic TEXT, text TEXT);
CREATE TABLE vertices (vertex PRIMARY KEY, demand NUMERIC, supply INTEGER);
CREATE TABLE edges (
    id PRIMARY KEY, source REFERENCES vertices, target REFERENCES vertices, weight NUMERIC
);
"""
_CUTS = """
CREATE TABLE cuts (id INTEGER PRIMARY KEY, value NUMERIC, size INTEGER, lost NUMERIC);
CREATE TABLE cut_edges (cut_id INTEGER REFERENCES cuts, edge_id REFERENCES edges);
"""
_SIDES = "CREATE TABLE cut_vertices (cut_id INTEGER REFERENCES cuts, vertex REFERENCES vertices);"


def write_sqlite(request: Request, file: BinaryIO) -> None:
    """Without sides there is no `cut_vertices`, since an empty one would say something false."""
    graph, remarks = request.stored.graph, about.cuts(request.stored, request.cuts)
    vertices, edges = label_keys(graph.labels), edge_keys(graph)
    indexed = {"cut_edges": ("cut_id", "edge_id")}
    if request.sides:
        indexed["cut_vertices"] = "cut_id", "vertex"
    with filling(file, graph, _CUTS + _SIDES * request.sides, indexed, remarks) as insert:
        for batch, lost, crossing, sides in request.read("Exporting"):
            numbers = batch.ids, batch.values, batch.sizes, lost
            insert("cuts", *(column.tolist() for column in numbers))
            insert("cut_edges", batch.ids[crossing.owners].tolist(), pick(edges, crossing.items))
            if sides is not None:
                insert(
                    "cut_vertices", batch.ids[sides.owners].tolist(), pick(vertices, sides.items)
                )


@contextmanager
def filling(
    file: BinaryIO,
    graph: Graph,
    tables: str,
    indexed: Mapping[str, tuple[str, ...]],
    remarks: about.About,
) -> Iterator[Callable[..., None]]:
    """Writes the graph, and yields a function that inserts columns into the other `tables`."""

    def insert(table: str, *columns: list[object]) -> None:
        marks = ", ".join("?" * len(columns))
        database.executemany(f"INSERT INTO {table} VALUES ({marks})", zip(*columns, strict=True))

    try:
        with closing(sqlite3.connect(f"{Path(file.name).as_uri()}?nolock=1", uri=True)) as database:
            database.executescript(_GRAPH + tables)
            texts = [text.encode(errors="backslashreplace").decode() for _, text in remarks]
            insert("about", [topic for topic, _ in remarks], list(texts))
            _insert_graph(insert, graph)
            yield insert
            for table, columns in {"edges": ("source", "target"), **indexed}.items():
                for column in columns:
                    database.execute(f"CREATE INDEX {table}_by_{column} ON {table} ({column})")
            database.commit()
    except sqlite3.Error as error:
        raise OSError(str(error)) from None


def _insert_graph(insert: Callable[..., None], graph: Graph) -> None:
    vertices = label_keys(graph.labels)
    supply = np.zeros(graph.vertex_count, bool) if graph.supply is None else graph.supply
    demand = graph.demand_scale.amounts(demand_units(graph))
    insert("vertices", as_list(vertices), demand.tolist(), supply.tolist())
    ends = pick(vertices, graph.sources), pick(vertices, graph.targets)
    insert("edges", as_list(edge_keys(graph)), *ends, graph.weights.tolist())
