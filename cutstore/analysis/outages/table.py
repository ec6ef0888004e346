"""The table of a list of outages."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from cutstore.analysis.outages.outage import Outage, named_edges
from cutstore.export.about import about_network
from cutstore.export.cuts import lost_column
from cutstore.export.table import About, Column, Form, Table, Type, by_name
from cutstore.model.labels import in_order
from cutstore.model.notes import as_lines
from cutstore.model.phrases import edge_name
from cutstore.query.elements import PLURALS
from cutstore.query.outage_table import OutageTable

_PRINTED_ROWS, _WRITTEN_ROWS = 64, 2**16
_WHAT_FAILS = "What fails. Edges go by their ids."


class _Batch:
    """Some rows. Their islands are found only if a column asks for them."""

    def __init__(self, listed: OutageTable, everything: Sequence[Outage], rows: slice) -> None:
        self.rows, self.causes, self._everything = rows, listed.causes.span(rows), everything

    @cached_property
    def outages(self) -> Sequence[Outage]:
        return self._everything[self.rows]


def outage_table(listed: OutageTable, outages: Sequence[Outage], only: str | None = None) -> Table:
    """If each is one failure of the kind `only`, that kind is the first printed column."""
    count, lead = len(outages), {None: "causes", "edge": "edges"}.get(only, only)

    def batches(printed: bool) -> Iterator[_Batch]:
        length = _PRINTED_ROWS if printed else _WRITTEN_ROWS
        for start in range(0, count, length):
            yield _Batch(listed, outages, slice(start, min(start + length, count)))

    def about() -> About:
        total = listed.total
        share = f"All {count:,}" if count == total else f"The worst {count:,} of {total:,}"
        return [
            ("Contents", f"{listed.scope} {share} are here, one in each row."),
            *about_network(listed.origin),
            *(("Left out", note) for note in as_lines(listed.notes)),
        ]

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
    return Table(
        "outage", listed.graph, listed.origin, columns, batches, outages.__len__, about, layouts
    )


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
    }


def _columns(listed: OutageTable) -> dict[str, Column]:
    graph = listed.graph

    def failing(name: str, cell_type: Type, meaning: str, kind: str) -> Column:
        def cells(batch: _Batch) -> Any:
            return listed.elements.only(kind, batch.causes)

        return Column(name, cell_type, meaning, cells, kind, sql_table="outage_causes")

    def in_words(outage: Outage) -> str:
        edges = [f"edge {edge_name(edge, graph.own_ids)}" for edge in named_edges(outage)]
        return ", ".join(edges + [f"{kind} {name}" for kind, name in outage.causes[len(edges) :]])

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
        "in_words": _detail("causes", "What fails, in words.", in_words),
        "gone": _detail("edges", "The failed edges, with those of vertices and groups.", _gone),
    }


def _detail(name: str, meaning: str, value: Callable[[Outage], Any]) -> Column:
    return Column(name, Type.VALUE, meaning, lambda batch: map(value, batch.outages))


def _gone(outage: Outage) -> list[dict[str, Any]]:
    return [edge._asdict() for edge in outage.edges]


def _islands(outage: Outage) -> list[list[Any]]:
    return [in_order(island) for island in outage.islands]
