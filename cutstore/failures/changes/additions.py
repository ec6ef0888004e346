"""New edges for a graph, from rows or a table, with notes on what had to be assumed."""

import itertools
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cutstore.errors import InputError, quote, quote_all
from cutstore.failures.link_tables import end_finder, is_table, read_links
from cutstore.failures.reinforce.results import Link
from cutstore.formats.drafts.draft import Draft, checked_weights
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.column_names import columns_named, plain
from cutstore.model.arrays import Array, Floats
from cutstore.model.columns import Columns
from cutstore.model.graph import Edge, Graph, edges_at
from cutstore.model.labels import Label, as_list, compact, respelt, spelt_like
from cutstore.model.left_out import knowing_left_out
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import plural
from cutstore.roles.cells import as_numbers
from cutstore.roles.groups import group_names
from cutstore.roles.limits import is_blank, is_unlimited
from cutstore.roles.unavailability import CHANCE_WEIGHT, chance_weights

_ATTRIBUTES = "id", "weight", "rating", "unavailability", "group"
_FORMS = "Give (u, v), (u, v, weight) or (u, v, {'id': ..., 'rating': ...})."


def new_edges(graph: Graph, given: Any, reading: ReadOptions) -> Graph:
    """The edges that are `given`, on the graph's vertices. Its `history` has the notes."""
    ends, columns = _from_table(given, reading) if is_table(given) else _from_rows(given)
    find = knowing_left_out(end_finder(graph.labels), graph.left_out.vertices, "vertex")
    numbers = np.array([find(end) for pair in ends for end in pair], np.int32)
    cells = _Cells(graph, ends, columns)
    chances, ratings = cells.chances(), cells.ratings()
    weights, whole = cells.weights(chances)
    sources, targets = numbers[::2].copy(), numbers[1::2].copy()
    edges = Graph(graph.labels, sources, targets, weights, compact(cells.ids()), whole)
    edges = replace(edges, unavailability=chances, ratings=ratings, groups=cells.groups())
    return replace(edges, history=(*cells.notes, *cells.last_notes()))


def _from_table(given: Any, reading: ReadOptions) -> tuple[list[tuple[Any, ...]], Columns]:
    links = read_links(given, reading)
    if not links.edge_count and isinstance(given, str | os.PathLike):
        raise InputError(f"{given} has no edges. Give a row for each, with its two ends.")
    edges, columns = edges_at(links, np.arange(links.edge_count)), links.edge_columns
    cells = {
        "weight" if plain(name) == "column3" else name: columns[name] for name in columns.names
    }
    if links.own_ids or links.shared_ids:
        cells["id"] = [edge.id for edge in edges]
    return [edge[:2] for edge in edges], replace(columns, cells=dict(cells), rows=None, index=None)


def _from_rows(given: Any) -> tuple[list[tuple[Any, ...]], Columns]:
    """The ends and the attributes of new edges that are given as tuples, dicts, edges or links."""
    rows = given.tolist() if isinstance(given, np.ndarray) else given
    ends, attributes = [], []
    for row in rows if isinstance(rows, Iterable) and not isinstance(rows, Mapping) else [rows]:
        if isinstance(row, Link):
            row = row[:2]
        elif isinstance(row, Edge):
            row = (*row[:2], {"weight": row.weight, "id": row.id})
        elif isinstance(row, Mapping) and {"source", "target"} <= row.keys():
            others = {key: row[key] for key in row if key not in ("source", "target")}
            row = row["source"], row["target"], others
        if not isinstance(row, tuple | list) or len(row) not in (2, 3):
            raise InputError(f"A new edge is {quote(row)}. {_FORMS}")
        ends.append(tuple(row[:2]))
        more = row[2] if row[2:] else {}
        attributes.append(more if isinstance(more, Mapping) else {"weight": more})
    return ends, Columns.of_attributes(attributes)


class _Cells:
    """Reads each attribute of the new edges, and collects the notes."""

    def __init__(self, graph: Graph, ends: list[tuple[Any, ...]], columns: Columns) -> None:
        self._graph, self._ends, self._columns = graph, ends, columns
        self._unused = list(columns.names)
        self.notes: list[Note] = []

    def ids(self) -> list[Label]:
        """An edge with none gets the next number, or "new 1" and so on among ids that are text."""
        graph = self._graph
        ids = [name if name is None else spelt_like(name, graph.ids) for name in self._column("id")]
        left_out = (spelt_like(name, graph.ids) for *_, name in graph.left_out.edges)
        taken = {*as_list(graph.ids), *left_out}
        for name in ids:
            if name is not None and (name in taken or respelt(name) in taken):
                raise InputError(
                    f"Another edge has the id {quote(name)}. Give each new one its own."
                )
            taken.add(name)
        names: Iterable[Label] = map("new {}".format, itertools.count(1))
        if not isinstance(graph.ids, list):
            names = itertools.count(int(graph.ids.max(initial=-1)) + 1)
        free = (name for name in names if name not in taken)
        return [next(free) if name is None else name for name in ids]

    def weights(self, chances: Floats | None) -> tuple[Array, bool]:
        """With whether they are whole. An edge with none gets the graph's median."""
        graph, ends = self._graph, np.zeros(len(self._ends), np.int32)
        if graph.weight_name == CHANCE_WEIGHT and chances is not None:
            return chance_weights(chances), False
        usual = np.sort(graph.weights[graph.live & np.isfinite(graph.weights)])
        median = usual[len(usual) // 2].item() if len(usual) else 1
        assumed = f"has the weight {median}" + (
            ", the network's median" if graph.weight_name else ""
        )
        weights = self._numbers("weight", median, assumed, warns=graph.weight_name is not None)
        return checked_weights(Draft([], ends, ends, weights))

    def ratings(self) -> Floats | None:
        if self._graph.ratings is None:
            return None
        return self._numbers("rating", np.inf, "can carry any amount")

    def chances(self) -> Floats | None:
        if self._graph.unavailability is None:
            return None
        return self._numbers("unavailability", 0, "never fails", most=1)

    def groups(self) -> list[tuple[Label, ...]] | None:
        """Each new edge's groups, spelt as the store spells them, or None if no edge has any."""
        graph = self._graph
        known = {str(name): name for name in graph.group_rows}
        groups = [
            tuple(known.get(name, name) for name in group_names(cell))
            for cell in self._column("group")
        ]
        if known and (count := groups.count(())):
            self._assume(count, "group", "shares no risk with other edges", warns=False)
        new = sorted({name for names in groups for name in names if str(name) not in known})
        if new and graph.group_unavailability is not None:
            self.notes.append(warning(f"New groups, which never fail: {quote_all(new)}."))
        return groups if any(groups) else None

    def last_notes(self) -> Iterable[Note]:
        if self._graph.valves is not None and self._ends:
            yield Note("Each new edge has a valve at both ends.")
        if unused := [name for name in self._unused if plain(name) not in ("cost", "gain")]:
            yield warning(
                f"The new edges' columns {quote_all(unused)} are not used. The columns are "
                f"{', '.join(_ATTRIBUTES)}, and a rating or an unavailability counts only if the "
                "store has those too."
            )

    def _column(self, name: str) -> list[Any]:
        wanted = [name, self._graph.weight_name] if name == "weight" else [name]
        if not (found := columns_named(self._unused, wanted)):
            return [None] * len(self._ends)
        self._unused.remove(found[0])
        return self._columns[found[0]]

    def _numbers(
        self, name: str, default: float, assumed: str, most: float = np.inf, warns: bool = True
    ) -> Floats:
        """One column of the new edges, from 0 to `most`.

        A blank cell gets the default, and a note then says what was `assumed`.
        """

        def where(row: int) -> str:
            return f"The new edge {quote(self._ends[row])}"

        cells = [None if is_blank(cell) else cell for cell in self._column(name)]
        is_infinite = [cell is not None and is_unlimited(cell) for cell in cells]
        finite = [None if skip else cell for cell, skip in zip(cells, is_infinite, strict=True)]
        numbers = np.where(is_infinite, np.inf, as_numbers(finite, self._columns, name, where))
        for row in np.flatnonzero((numbers < 0) | (numbers > most))[:1].tolist():
            allowed = "0 or more" if most == np.inf else f"a number from 0 to {most}"
            raise InputError(f"{where(row)} has the {name} {quote(cells[row])}. Give {allowed}.")
        if count := np.count_nonzero(np.isnan(numbers)):
            self._assume(int(count), name, assumed, warns)
        return np.where(np.isnan(numbers), default, numbers)

    def _assume(self, count: int, name: str, assumed: str, warns: bool) -> None:
        text = f"No {name} is given for {plural(count, 'new edge')}, so each {assumed}."
        self.notes.append(Note(text, warns))
