"""The general way through a table's rows, a batch at a time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, islice, zip_longest

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.coordinates import as_coordinate, place_ends
from cutstore.formats.drafts.draft import Draft, from_integers
from cutstore.formats.options import ReadOptions
from cutstore.formats.table.columns import Roles, declared_arcs
from cutstore.formats.table.dialect import Dialect, Row
from cutstore.formats.table.layout import Layout
from cutstore.formats.text.column_names import plain
from cutstore.formats.text.flags import FLAG_NAMES, truth
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import looks_numeric, parse_weights, typed_labels
from cutstore.model.arrays import Floats, Int32s
from cutstore.model.columns import Columns
from cutstore.model.notes import Note, warning

_BATCH_ROWS = 512  # small batches die young, which keeps the garbage collector's work linear


class Body:
    """The rows of a table that are edges."""

    def __init__(self, text: Text, dialect: Dialect, layout: Layout, columns: Roles) -> None:
        self.text, self.dialect, self.layout, self.columns = text, dialect, layout, columns
        self.width = len(layout.names)
        self.doubtful: list[Row] = []  # comments that could be edges
        self.doubtful_are_edges = False

    def rows(self) -> Iterator[Row]:
        """The edges' rows. A header may come again where files were joined."""
        header = (
            self.layout.header.cells if self.layout.header and not self.layout.guessed else None
        )
        self.doubtful, start = [], self.layout.start
        for row in self.dialect.rows(self.text.lines()):
            if row.line <= start:
                continue
            if not row.marked:
                if row.cells != header:
                    yield row
            elif self._could_be_edge(row.cells):
                self.doubtful.append(row)
                if self.doubtful_are_edges:
                    yield row

    def where(self, index: int) -> str:
        """The line of an edge. It is found again on demand, as only an error needs it."""
        return f"Line {next(islice(self.rows(), index, None)).line}"

    def read(self, options: ReadOptions) -> Draft:
        """Parses every row."""
        number_of: dict[str, int] = defaultdict(count().__next__)
        ends = [np.zeros(0, np.int32)]
        weights: list[str] = []
        ids: list[str] = []
        points: list[Floats] = []
        source, target, weight, identity, direction, coordinates, _ = self.columns
        others = self.columns.others(self.layout.names)
        kept: dict[str, list[str]] = {name: [] for name in others}
        flags = (
            []
            if "keep_inactive" in options
            else [at for name, at in others.items() if plain(name) in FLAG_NAMES]
        )
        rows = self.rows()
        while batch := list(islice(rows, _BATCH_ROWS)):
            cells = self._by_column(batch)
            labels = [
                label for pair in zip(cells[source], cells[target], strict=True) for label in pair
            ]
            if "" in labels:
                raise self._missing_end(batch[labels.index("") // 2])
            ends.append(np.fromiter(map(number_of.__getitem__, labels), np.int32, len(labels)))
            if weight is not None:
                weights.append("\0".join(_filled_where_off(cells, weight, flags)))
            if identity is not None:
                ids.extend(cells[identity])
            if coordinates:
                points.append(
                    np.array([list(map(as_coordinate, cells[at])) for at in coordinates]).T
                )
            for name, at in others.items():
                kept[name].append("\0".join(cells[at]))
        draft = _numbered(list(number_of), np.concatenate(ends).reshape(-1, 2))
        self._add_weights(draft, weights, options)
        self._add_ids(draft, ids, options)
        if points:
            place_ends(draft, np.concatenate(points))
        if len(draft.sources):
            joined = {name: "\0".join(each) for name, each in kept.items()}
            european = self.dialect.separator == ";"
            draft.edge_columns = Columns(joined, None, options.get("decimal"), european)
            if direction is not None:
                draft.directed = declared_arcs(draft.edge_columns[self.layout.names[direction]])
        return draft

    def _could_be_edge(self, cells: list[str]) -> bool:
        weight = self.columns.weight
        if len(cells) != self.width or (weight is not None and not looks_numeric(cells[weight])):
            return False
        return bool(cells[0].split()[0].strip("#%/")) if cells[0] else False

    def _by_column(self, batch: list[Row]) -> list[tuple[str, ...]]:
        cells = list(zip_longest(*(row.cells for row in batch), fillvalue=""))
        if len(cells) > self.width:
            row = next(row for row in batch if len(row.cells) > self.width)
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells, but the table has {self.width} "
                "columns. Quote any cell that holds the separator, or set --separator."
            )
        return cells + [("",) * len(batch)] * (self.width - len(cells))

    def _missing_end(self, row: Row) -> InputError:
        return InputError(
            f"Line {row.line}, {quote(self.dialect.separator.join(row.cells))}, lacks one end of "
            "its edge. Complete or remove it. In an adjacency list, which --input-format adjacency "
            "reads, a vertex may stand alone."
        )

    def _add_weights(self, draft: Draft, batches: list[str], options: ReadOptions) -> None:
        if self.columns.weight is None:
            return
        if "weight" not in options and not any(batch.strip("\0") for batch in batches):
            draft.notes.append(warning("The weight column is empty, so every edge counts 1."))
            return
        draft.weights, decimal = parse_weights(
            batches, options.get("decimal"), self.where, self.dialect.separator == ";"
        )
        if decimal == ",":
            draft.notes.append(Note("Commas in weights were read as decimal marks."))

    def _add_ids(self, draft: Draft, ids: list[str], options: ReadOptions) -> None:
        if ids and all(ids):
            draft.ids = typed_labels(ids)
        elif ids and "id" in options:
            raise InputError(f"{self.where(ids.index(''))} has no id. Give every edge one.")
        elif any(ids):
            draft.notes.append(Note("Some edges have no id, so all go by their row numbers."))


def _filled_where_off(cells: list[tuple[str, ...]], weight: int, flags: list[int]) -> Sequence[str]:
    """An edge that is out of service needs no weight."""
    weights: Sequence[str] = cells[weight]
    for flag in flags:
        pairs = zip(weights, cells[flag], strict=True)
        weights = [cell or "0" * (truth(state) is False) for cell, state in pairs]
    return weights


def _numbered(texts: list[str], ends: Int32s) -> Draft:
    labels = typed_labels(texts)
    if isinstance(labels, list):
        return Draft(labels, ends[:, 0].copy(), ends[:, 1].copy())
    return from_integers(labels[ends])  # in rising order, as the quick way gives them
