"""The table of cuts."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial

import numpy as np

from cutstore import export
from cutstore.export.table import About, Column, Form, Table, Type, by_name
from cutstore.model.arrays import Array, Floats
from cutstore.model.graph import Graph
from cutstore.model.phrases import plural
from cutstore.model.weights import as_numbers
from cutstore.query import bulk
from cutstore.query.bulk import Piece
from cutstore.query.families import Families
from cutstore.query.scope import REPEATED_CUTS, limits_of
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.table import Batch


def cut_table(
    stored: StoredGraph,
    batches: Callable[[], Iterable[Batch]],
    count: Callable[[], int],
    *,
    sides: bool = True,
    by_loss: bool = False,
    distinct: bool = False,
) -> Table:
    """Some cuts. The printed forms show `lost` if the store has supply, or if asked `by_loss`."""

    def pieces(printed: bool) -> Iterator[Piece]:
        if printed:  # these need the sides anyway, and should never wait for the compiler
            return bulk.pieces(stored, batches())
        return export.searched.pieces(stored, batches(), sides)

    lost, length = "lost" if by_loss or stored.has_supply else "", cache(count)
    layouts = {
        Form.TERMINAL: f"id value {lost} size side edges",
        Form.CSV: f"id value ratio size side edges {lost}",
        Form.JSON: "id value ratio size side edges lost",
        Form.SHEET: "id value size lost edges ends side",
        Form.FRAME: "id value size lost side edges",
        Form.PARQUET: "id value size lost side edges",
        Form.SQLITE: "id value size lost edges side",
    }

    if stored.families is not None:  # no release has such a store, so every form may have these
        layouts = {form: f"{keys} members alternatives" for form, keys in layouts.items()}

    def contents() -> str:
        whole = plural(stored.file.facts["cuts"], "family" if stored.families else _noun(stored))
        return f"{length():,} of the store's {whole}, one in each row."

    columns, omitted = by_name(_columns(stored)), frozenset(() if sides else ["side"])
    remarks = about_cuts(stored)
    if distinct:
        remarks.append(("Left out", REPEATED_CUTS))
    return Table("cut", stored.origin, columns, pieces, length, contents, remarks, layouts, omitted)


def _columns(stored: StoredGraph) -> list[Column]:
    graph, cuts = stored.graph, stored.table
    side = "the side that is cut off from supply" if stored.has_supply else "the smaller side"
    side = "the side that holds the second vertex" if stored.pair_of_store else side
    measure = f"total {graph.weight_name}" if graph.weight_name else "number"
    columns = [
        Column(
            "id",
            Type.COUNT,
            "The cut's number in the store. Numbers rise with value.",
            lambda piece: piece.batch.ids,
        ),
        value_column(stored, f"The {measure} of the cut's edges.", lambda p: p.batch.values),
        Column(
            "ratio",
            Type.NUMBER,
            "Its value as a multiple of the minimum cut's.",
            lambda p: [value / stored.min_value for value in cuts.as_numbers(p.batch.values)],
        ),
        Column("size", Type.COUNT, f"The number of vertices on {side}.", lambda p: p.batch.sizes),
        lost_column(
            graph,
            "The demand on that side",
            lambda p: stored.scale.amounts(cuts.lost_units(p.batch)),
        ),
        Column(
            "side",
            Type.SET,
            f"The vertices on {side}.",
            lambda piece: piece.sides,
            "vertex",
            sql_table="cut_vertices",
        ),
        Column(
            "edges",
            Type.LIST,
            "The ids of the edges that must all fail.",
            lambda p: p.edges,
            "edge",
        ),
        Column(
            "ends",
            Type.ENDS,
            "The two ends of each of those edges, in the same order.",
            lambda piece: piece.edges,
            "edge",
        ),
    ]
    if graph.unavailability is not None:
        chances = np.where(graph.live, graph.unavailability, 1)
        meaning = "The probability that all the cut's edges are down."
        columns.append(Column("probability", Type.NUMBER, meaning, partial(_product, chances)))
    if stored.families is not None:
        columns += _family_columns(stored, stored.families)
    return columns


def _family_columns(stored: StoredGraph, families: Families) -> list[Column]:
    # A count beyond 64 bits is exact wherever numbers are text. Typed forms have a float, or inf.
    dtype = np.int64 if max(stored.table.counts().values(), default=0) < 2**63 else np.float64

    def members(piece: Piece) -> Array:
        return families.members(piece.edges)

    def alternatives(piece: Piece) -> list[str]:
        cuts = np.split(piece.edges.items, piece.edges.offsets[1:-1])
        return [families.in_words(stored.graph, edges) for edges in cuts]

    others = "Each edge that others can replace, with the first few of those."
    return [
        Column("members", Type.NUMBER, "The number of cuts in its family.", members, dtype=dtype),
        Column("alternatives", Type.VALUE, others, alternatives),
    ]


def value_column(stored: StoredGraph, meaning: str, cells: Callable[..., object]) -> Column:
    """A column of the values of cuts."""
    numbers = partial(as_numbers, whole=stored.graph.whole)
    return Column(
        "value", Type.NUMBER, meaning, cells, "", stored.table.values.dtype, None, numbers
    )


def lost_column(graph: Graph, meaning: str, cells: Callable[..., object]) -> Column:
    """A column of amounts of demand. The unit is added to its `meaning`."""
    scale, unit = graph.demand_scale, "where every vertex counts 1"
    if graph.demand is not None:
        unit = f"in {scale.unit or 'the units of the input'}"
    dtype = scale.amounts(np.zeros(0, np.int64)).dtype
    return Column("lost", Type.AMOUNT, f"{meaning}, {unit}.", cells, dtype=dtype, unit=scale.unit)


def about_cuts(stored: StoredGraph) -> About:
    """The bound, and what the stored cuts leave out."""
    facts, noun = stored.file.facts, _noun(stored)
    surety = "certified complete" if facts["certified"] else "sampled, so a cut may be missing"
    return [
        ("Bound", f"The store has every {noun} of value up to {facts['max_value']}: {surety}."),
        ("Minimum cut", str(facts["min_cut_value"])),
        *([("Left out", " ".join(limits))] if (limits := limits_of(stored)) else []),
    ]


def _noun(stored: StoredGraph) -> str:
    return "minimal cut" if stored.file.facts["minimal"] else "cut"


def _product(chances: Floats, piece: Piece) -> Floats:
    return np.multiply.reduceat(chances[piece.edges.items], piece.edges.offsets[:-1])
