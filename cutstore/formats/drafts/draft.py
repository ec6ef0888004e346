"""What every reader produces, and the checks that turn it into a Graph."""

import math
import numbers
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from typing import Any

import numpy as np

from cutstore.errors import InputError, flag
from cutstore.formats.text import limits
from cutstore.formats.text.numbers import Where, bad_weight
from cutstore.model.arrays import Array, Flags, Floats, Int32s
from cutstore.model.columns import Columns
from cutstore.model.graph import Graph, attributes_of
from cutstore.model.labels import Label, Labels, as_list, compact, number_integers, pick, subset
from cutstore.model.left_out import LeftOut
from cutstore.model.notes import Note, counted, warning
from cutstore.model.reading import UnusedNumbers
from cutstore.model.stranded import Unconnected
from cutstore.model.supply import Declared

_ISOLATED_KEPT = 10
_NOISE = 1e-11


class Pairs(Enum):
    """What it means when a format lists both u v and v u."""

    PARALLEL = auto()  # two edges
    UNSTATED = auto()  # one edge if every row has an equal mirror, else two
    ONCE_OR_TWICE = auto()  # one edge, which may also be listed at just one end
    MIRRORED = auto()  # one edge; a row without a mirror makes the graph directed


def item_number(row: int) -> str:
    """Names an edge of a graph in memory."""
    return f"Edge {row}"


@dataclass
class Draft:
    """Edges as a reader found them."""

    labels: Labels
    sources: Int32s
    targets: Int32s
    weights: Array | Sequence[Any] | None = None
    weight_name: str | None = None
    ids: Labels | None = None  # by default the row numbers
    own_ids: bool = False  # as in a Graph
    first_row: int = 1
    pairs: Pairs = Pairs.PARALLEL
    directed: Flags | bool | None = None  # as declared, by row or as a whole; None if it is not
    where: Where = item_number
    coordinates: Floats | None = None
    notes: list[Note] = field(default_factory=list)
    end_columns: tuple[str, str] | None = None  # of a table, whose vertices come from its rows
    flag_column: str | None = None  # the one of a table that --in-service picks
    edge_columns: Columns = field(default_factory=Columns)
    vertex_columns: Columns = field(default_factory=Columns)
    declared: Declared = field(default_factory=Declared)
    one_way: Array | None = None  # as in a Graph
    groups: list[tuple[Label, ...]] | None = None
    left_out: LeftOut = field(default_factory=LeftOut)
    unconnected: Unconnected = field(default_factory=Unconnected)
    unused_numbers: UnusedNumbers = field(default_factory=UnusedNumbers)

    def note(self, text: str) -> None:
        """Adds a remark on how the input was read."""
        self.notes.append(Note(text))

    def warn(self, text: str) -> None:
        """Adds a warning that the input may not have been read as it was meant."""
        self.notes.append(warning(text))


def from_integers(ends: Array) -> Draft:
    """A draft of the edges in an (m, 2) array, on the vertices that appear in it."""
    labels, (sources, targets) = number_integers(*np.ascontiguousarray(ends.T))
    return Draft(labels, sources, targets)


def from_counted(count: int, ends: Array, first: int, where: Where) -> Draft:
    """A draft on `count` declared vertices, which are numbered from `first`."""
    limits.check_size(count, len(ends))
    outside = (ends < first) | (ends >= first + count)
    if outside.any():
        row, column = np.argwhere(outside)[0].tolist()
        raise InputError(
            f"{where(row)} names vertex {ends[row, column]}, but the header declares vertices "
            f"{first} to {first + count - 1}. Correct the one or the other."
        )
    if count > 2 * len(ends) + limits.MAX_UNNAMED_VERTICES:
        return _with_few_isolated(count, ends, first, where)
    numbered = (ends.T - first).astype(np.int32, order="C")
    return Draft(np.arange(first, first + count), numbered[0], numbered[1], where=where)


def _with_few_isolated(count: int, ends: Array, first: int, where: Where) -> Draft:
    """Keeps only a few isolated vertices, so that a false count cannot exhaust the memory."""
    named = np.unique(ends)
    spare = np.setdiff1d(np.arange(first, first + len(named) + _ISOLATED_KEPT), named)
    labels = np.union1d(named, spare[:_ISOLATED_KEPT])
    numbered = np.searchsorted(labels, ends.T).astype(np.int32, order="C")
    note = warning(
        f"{count:,} vertices are declared, but the edges name only {len(named):,}. Of "
        f"the isolated rest, just the first {_ISOLATED_KEPT} were read. Check the declared count."
    )
    return Draft(labels, numbered[0], numbered[1], where=where, notes=[note])


def from_labels(
    sources: Sequence[Hashable], targets: Sequence[Hashable], declared: Iterable[Hashable] = ()
) -> Draft:
    """A draft whose vertices are the declared ones, then the others as they appear."""
    ends: list[Hashable] = [None] * (2 * len(sources))
    ends[::2], ends[1::2] = sources, targets
    try:
        distinct = dict.fromkeys(declared) | dict.fromkeys(ends)
    except TypeError as error:
        raise InputError(f"A vertex is of an {error}. Use numbers, strings or tuples.") from None
    index = dict(zip(distinct, range(len(distinct)), strict=True))
    numbered = np.fromiter(map(index.__getitem__, ends), np.int32, len(ends))
    return Draft(compact(distinct), numbered[::2].copy(), numbered[1::2].copy())


def keep_rows(draft: Draft, rows: Array) -> None:
    """Keeps only these edges. If they have no ids, their old row numbers become their ids."""
    where = draft.where
    draft.sources, draft.targets = draft.sources[rows], draft.targets[rows]
    draft.ids = rows + draft.first_row if draft.ids is None else subset(draft.ids, rows)
    draft.where = lambda row: where(rows[row])
    for name, attribute in attributes_of("edge").items():
        if hasattr(draft, name):
            setattr(draft, name, attribute.taken(getattr(draft, name), rows))
    if isinstance(draft.directed, np.ndarray):
        draft.directed = draft.directed[rows]
    if isinstance(draft.weights, np.ndarray):
        draft.weights = draft.weights[rows]
    elif draft.weights is not None:
        draft.weights = [draft.weights[row] for row in rows]


def leave_out_rows(draft: Draft, off: Flags) -> None:
    """Drops the edges that are marked, and remembers their names."""
    rows = np.flatnonzero(off)
    ids = (rows + draft.first_row).tolist() if draft.ids is None else pick(draft.ids, rows)
    ends = (pick(draft.labels, each[rows]) for each in (draft.sources, draft.targets))
    draft.left_out = draft.left_out.plus(LeftOut(tuple(zip(*ends, ids, strict=True))))
    keep_rows(draft, np.flatnonzero(~off))


def inactive_note(edges: int, vertices: int = 0) -> Note:
    """The note that counts the edges and vertices that were left out as out of service."""
    text = f"Out of service, and left out: {edges:,} of the edges"
    if vertices:
        text += f" and {vertices:,} of the vertices"
    return Note(f"{text}. {flag('keep_inactive', True)} keeps them.")


def to_graph(draft: Draft, unweighted: bool) -> Graph:
    """The draft with its weights checked."""
    count = len(draft.sources)
    limits.check_size(len(draft.labels), count)
    if unweighted or draft.weights is None:
        weights, whole, name = np.ones(count, np.int64), True, None
    else:
        (weights, whole), name = checked_weights(draft), draft.weight_name
    ids = np.arange(draft.first_row, draft.first_row + count) if draft.ids is None else draft.ids
    return Graph(
        draft.labels,
        draft.sources,
        draft.targets,
        weights,
        ids,
        whole,
        name,
        tuple(draft.notes),
        coordinates=draft.coordinates,
        end_columns=draft.end_columns,
        own_ids=draft.own_ids and _are_distinct(ids),
        edge_columns=draft.edge_columns,
        vertex_columns=draft.vertex_columns,
        declared=draft.declared,
        one_way=draft.one_way,
        groups=draft.groups,
        left_out=draft.left_out,
        unconnected=draft.unconnected,
        unused_numbers=draft.unused_numbers,
    )


def _are_distinct(ids: Labels) -> bool:
    """Whether no id repeats. The keys of a multigraph often do."""
    rising = not isinstance(ids, list) and (ids[1:] > ids[:-1]).all()
    return bool(rising) or len(set(as_list(ids))) == len(ids)


def _without_noise(weights: Array, notes: list[Note]) -> Array:
    """Rounds tiny negative weights, such as a numerical solver leaves, up to 0."""
    largest = weights.max(initial=0, where=np.isfinite(weights))
    noise = (weights < 0) & (weights >= -min(_NOISE, _NOISE * largest))
    notes += counted({"Weights just below 0, which are read as 0": int(noise.sum())})
    return np.where(noise, weights.dtype.type(0), weights)


def checked_weights(draft: Draft) -> tuple[Array, bool]:
    """The weights as int64 where that is exact, else float64, and whether all are integers."""
    given: Any = draft.weights
    where = draft.where
    if isinstance(given, np.ndarray) and given.dtype.kind in "biuf":
        weights, whole = np.ascontiguousarray(given), given.dtype.kind != "f"
    else:
        weights, whole = _from_objects(list(given), where)
    if weights.dtype.kind == "f" and weights.min(initial=0) < 0:
        weights = _without_noise(weights, draft.notes)
    if not weights.min(initial=0) >= 0:
        row = int(np.argmin(weights >= 0))
        cause = "negative" if weights[row] < 0 else "NaN, not a number"
        raise InputError(
            f"{where(row)}: the weight {weights[row]} is {cause}. Weights must be 0 or more: "
            f"correct it, or choose another column with {flag('weight')}."
        )
    if weights.dtype.kind != "f" and int(weights.max(initial=0)) < 2**63:
        return weights.astype(np.int64, copy=weights is given), True
    if weights.dtype.kind == "f" and weights.itemsize < 8:  # float32(0.1) stands for 0.1
        distinct, index = np.unique(weights, return_inverse=True)
        weights = distinct.astype(str).astype(np.float64)[index]
    weights = weights.astype(np.float64)
    finite = weights[weights < math.inf]
    if finite.max(initial=0) <= 2**53 and (finite == np.rint(finite)).all():
        return weights.astype(np.int64) if len(finite) == len(weights) else weights, True
    return weights, whole


def _from_objects(weights: list[Any], where: Where) -> tuple[Array, bool]:
    kinds = set(map(type, weights))
    for kind in kinds:
        if kind is np.timedelta64 or not issubclass(kind, numbers.Real | Decimal | np.bool_):
            row = next(row for row, weight in enumerate(weights) if type(weight) is kind)
            raise bad_weight(where(row), weights[row])
    integers = numbers.Integral | np.bool_
    if all(issubclass(kind, integers) for kind in kinds) and all(
        abs(int(pick(weights, default=0))) < 2**63 for pick in (min, max)
    ):
        return np.array(weights, np.int64), True
    if np.float32 in kinds:
        weights = [float(str(each)) if type(each) is np.float32 else each for each in weights]
    try:
        whole = all(isinstance(each, integers) or each == math.inf for each in weights)
        return np.array(weights, np.float64), whole
    except (ArithmeticError, ValueError):
        raise InputError("A weight is beyond the range of a float. Scale it, or use inf.") from None
