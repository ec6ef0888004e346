"""Many outages, which stay in arrays until one is asked for, and their table."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple, overload

import numpy as np

from cutstore.export.cuts import lost_column
from cutstore.export.ranking import Tabular
from cutstore.export.table import Column, Form, Table, Type, by_name
from cutstore.failures.outages.outage import Outage, OutageFinder, causes_in_words
from cutstore.model.arrays import Array, Int64s
from cutstore.model.labels import in_order
from cutstore.model.notes import Note, as_lines
from cutstore.model.phrases import plural
from cutstore.model.ragged import Ragged
from cutstore.query.elements import PLURALS, Elements
from cutstore.query.stored_graph import Origin

_PRINTED_ROWS, _WRITTEN_ROWS = 64, 2**16
_WHAT_FAILS = "What fails. Edges go by their ids."


class ListedOutages(NamedTuple):
    """One row for each outage. It needs no open store, so it can be pickled."""

    origin: Origin
    causes: Ragged  # rising elements
    sizes: Int64s  # of the islands together
    lost: Int64s  # in units of demand, with that of the failed vertices
    total: int  # how many there are without the limit
    scope: str  # a sentence that says which outages these are
    notes: tuple[Note, ...]
    shortfalls: Array | None = None  # if that is what they are ranked by


class Outages(Sequence[Outage], Tabular):
    """The result of `CutStore.outages` or `shortfalls`: a sequence of `Outage`, worst first.

    Attributes:
        total: How many there are without the `limit`.
        scope: A sentence that says which outages these are.
        notes: Sentences on what the list leaves out.
    """

    def __init__(self, finder: OutageFinder, listed: ListedOutages) -> None:
        self._finder, self._listed = finder, listed
        self.total, self.scope, self.notes = listed.total, listed.scope, as_lines(listed.notes)

    def _as_table(self) -> Table:
        return outage_table(self)

    @overload
    def __getitem__(self, index: int) -> Outage: ...

    @overload
    def __getitem__(self, index: slice) -> list[Outage]: ...

    def __getitem__(self, index: int | slice) -> Outage | list[Outage]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        listed, row = self._listed, range(len(self))[index]
        return Outage(self._finder, sorted(listed.causes.union([row])), int(listed.lost[row]))

    def __len__(self) -> int:
        return len(self._listed.lost)

    def __repr__(self) -> str:
        worst = f", the worst being {self[0]!r}" if len(self) else ""
        noun = "minimal outage" if self._listed.shortfalls is None else "shortfall"
        return f"<{len(self):,} of {plural(self.total, noun)}{worst}>"


def single_shortfalls(outages: Outages) -> dict[int, float]:
    """For a list of the shortfalls of single failures: each by its element. It is not public."""
    listed = outages._listed
    assert listed.shortfalls is not None
    return dict(zip(listed.causes.items.tolist(), listed.shortfalls.tolist(), strict=True))


class _Batch:
    """Some rows. Their islands are found only if a column asks for them."""

    def __init__(self, outages: Outages, rows: slice) -> None:
        self.rows, self.causes, self._everything = rows, outages._listed.causes.span(rows), outages

    @cached_property
    def outages(self) -> Sequence[Outage]:
        return self._everything[self.rows]


def outage_table(outages: Outages, only: str | None = None) -> Table:
    """If each is one failure of the kind `only`, that kind is the first printed column."""
    listed, count = outages._listed, len(outages)
    lead = {None: "causes", "edge": "edges"}.get(only, only)

    def batches(printed: bool) -> Iterator[_Batch]:
        length = _PRINTED_ROWS if printed else _WRITTEN_ROWS
        for start in range(0, count, length):
            yield _Batch(outages, slice(start, min(start + length, count)))

    share = (
        f"All {count:,}" if count == listed.total else f"The worst {count:,} of {listed.total:,}"
    )
    contents = partial(str, f"{listed.scope} {share} are here, one in each row.")
    remarks = [("Left out", note) for note in outages.notes]
    columns, named = _columns(listed), ""
    if only is not None:
        del columns["in_words"]
    if only in ("vertex", "group"):
        columns[only] = _detail(only, "What fails.", lambda outage: outage.causes[0][1])
        named = only
    written = "id failures size lost edges vertices groups"
    layouts = dict.fromkeys(Form, written) | {
        Form.TERMINAL: f"{'in_words' if only is None else lead} lost size side",
        Form.CSV: f"{lead} lost size side",
        Form.JSON: f"{named} gone splits islands vertices groups lost causes size side",
        Form.SHEET: f"{written} ends",
    }
    if listed.shortfalls is not None:
        columns |= _shortfall_columns(outages, listed.shortfalls)
        layouts = {form: f"{keys} shortfall pocket" for form, keys in layouts.items()}
        layouts[Form.TERMINAL] = "in_words shortfall lost pocket"
    return Table(
        "outage",
        listed.origin,
        columns,
        batches,
        outages.__len__,
        contents,
        remarks,
        layouts,
        shapes=partial(_shapes, outages._finder.elements),
    )


def _shapes(elements: Elements, batch: _Batch) -> tuple[Ragged, Ragged]:
    """A map shows what fails. A group is its own edges, or its vertices if it has no edge."""
    edges, vertices, groups = (elements.only(kind, batch.causes) for kind in PLURALS)
    numbers = np.arange(len(elements.names["group"]))
    bare = groups.renumbered(np.where(np.diff(elements.group_edges.offsets), -1, numbers))
    lines = edges.with_those_of(groups, elements.group_edges)
    return lines, vertices.with_those_of(bare, elements.group_vertices)


def details_of(outage: Outage) -> dict[str, Any]:
    """One outage as JSON values."""
    return {
        "edges": _gone(outage),
        "splits": outage.splits,
        "islands": _islands(outage),
        "vertices": outage.vertices,
        "groups": outage.groups,
        "lost": outage.lost,
        "causes": outage.causes,
        "shortfall": outage.shortfall,
        "pocket": None if outage.pocket is None else in_order(outage.pocket),
        "valves": outage.valves,
        "valve_ids": outage.valve_ids,
    }


def _columns(listed: ListedOutages) -> dict[str, Column]:
    """Every column that a table of outages can have. Each output form picks some."""
    graph, elements = listed.origin.graph, Elements(listed.origin.graph)

    def failing(name: str, cell_type: Type, meaning: str, kind: str) -> Column:
        def cells(batch: _Batch) -> Any:
            return elements.only(kind, batch.causes)

        return Column(name, cell_type, meaning, cells, kind, sql_table="outage_causes")

    columns = [
        Column(
            "id",
            Type.COUNT,
            "The outage's place in this list.",
            lambda batch: np.arange(batch.rows.start, batch.rows.stop) + 1,
        ),
        Column(
            "failures",
            Type.COUNT,
            "How many edges, vertices and groups fail together.",
            lambda batch: np.diff(batch.causes.offsets),
        ),
        Column(
            "size",
            Type.COUNT,
            "The number of surviving vertices that are cut off.",
            lambda batch: listed.sizes[batch.rows],
        ),
        lost_column(
            graph,
            "Their demand and that of the failed vertices",
            lambda batch: graph.demand_scale.amounts(listed.lost[batch.rows]),
        ),
        *(failing(name, Type.LIST, _WHAT_FAILS, kind) for kind, name in PLURALS.items()),
        failing("ends", Type.ENDS, "The two ends of each of those edges, in CSV and xlsx.", "edge"),
        _detail("causes", _WHAT_FAILS, lambda outage: outage.causes),
        _detail("splits", "Whether there is an island.", lambda outage: outage.splits),
        _detail("islands", "The parts that are cut off.", _islands),
        _detail("side", "Their vertices.", lambda o: in_order(frozenset().union(*o.islands))),
    ]
    return by_name(columns) | {
        "in_words": _detail("causes", "What fails, in words.", causes_in_words),
        "gone": _detail("edges", "The failed edges, with those of vertices and groups.", _gone),
    }


def _shortfall_columns(outages: Outages, shortfalls: Array) -> dict[str, Column]:
    """The two more columns of a table of shortfalls. A pocket takes a flow, so it is found late."""
    capacity, causes = outages._finder.capacity, outages._listed.causes
    assert capacity is not None

    def pockets(batch: _Batch) -> Ragged:
        rows = range(batch.rows.start, batch.rows.stop)
        return Ragged.of_lists(capacity.short_vertices(sorted(causes.union([r]))) for r in rows)

    unserved = "The demand that no flow within the limits can serve"
    graph, smallest = outages._listed.origin.graph, "The smallest set of vertices that lacks it."
    amounts = lost_column(graph, unserved, lambda batch: shortfalls[batch.rows])
    return {
        "shortfall": amounts._replace(name="shortfall", dtype=shortfalls.dtype),
        "pocket": Column("pocket", Type.SET, smallest, pockets, "vertex"),
    }


def _detail(name: str, meaning: str, value: Callable[[Outage], Any]) -> Column:
    return Column(name, Type.VALUE, meaning, lambda batch: map(value, batch.outages))


def _gone(outage: Outage) -> list[dict[str, Any]]:
    return [edge._asdict() for edge in outage.edges]


def _islands(outage: Outage) -> list[list[Any]]:
    return [in_order(island) for island in outage.islands]
