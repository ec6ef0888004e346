"""How two stores of one network differ."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from cutstore.analysis.connectivity import degrees, strengths
from cutstore.export.ranking import Ranking, small_table
from cutstore.export.table import Column, Type
from cutstore.failures.changes.cuts import CutList, stronger_elsewhere
from cutstore.failures.changes.matching import ABSENT, Matching, Side, match
from cutstore.failures.changes.singles import worse_singles
from cutstore.failures.outages.results import Outages
from cutstore.failures.risk.results import Estimate
from cutstore.failures.risk.totals import checked_loss, loss_of, shortfall_of
from cutstore.model.arrays import Array, Flags
from cutstore.model.editing import with_more_vertices, with_stranded
from cutstore.model.graph import Edge, anchors, bare_vertices, edges_at
from cutstore.model.labels import Label, pick
from cutstore.model.stranded import Stranded
from cutstore.model.weights import TOLERANCE, Number, as_numbers
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Workers


class VertexChange(NamedTuple):
    """A vertex's connectivity in the two stores. It is 0 where the vertex has no service."""

    vertex: Label
    before: Number
    after: Number


@dataclass(frozen=True, eq=False, repr=False)
class Difference:
    """The result of `cutstore.diff`. Its lists of vertices, cuts and failures can be exported.

    Attributes:
        vertices: Each vertex whose connectivity differs. Those that lost some come first.
        new_cuts: The new store's cuts whose side had a greater value before, or did not exist.
        cured_cuts: The old store's cuts whose side has a greater value now, and is still served.
        stranded: The vertices that had service, and now have none or are gone.
        added, removed: The edges in service that only the new or only the old store has.
        single_failures: Each edge, vertex, group or segment that now cuts off more vertices.
        single_shortfalls: Each that leaves more unserved than it did, beyond what it cuts off. It
            is None unless both stores have limits.
        expected_loss: `Risk.lost` before and after, or None unless both stores have probabilities.
        expected_shortfall: The same for `Risk.shortfall`. It also needs limits in both.
    """

    vertices: Ranking[VertexChange]
    new_cuts: CutList
    cured_cuts: CutList
    stranded: tuple[Label, ...]
    added: tuple[Edge, ...]
    removed: tuple[Edge, ...]
    single_failures: Outages
    single_shortfalls: Outages | None
    expected_loss: tuple[Estimate, ...] | None
    expected_shortfall: tuple[Estimate, ...] | None
    _intact_shortfalls: tuple[float, float]
    _stranded_demand: Number  # that of `stranded`, in the old store
    _restored: float  # the demand that had no service, which the old expected loss leaves out
    _source: str  # what the vertices are cut off from

    @property
    def weaker(self) -> bool:
        """Whether anything is weaker. An expected figure counts if its intervals do not overlap."""
        return any(harms(self).values())

    def __repr__(self) -> str:
        return (
            f"<Difference, {'weaker' if self.weaker else 'not weaker'}: {len(self.vertices):,} of "
            f"the vertices differ, with {len(self.new_cuts):,} new and {len(self.cured_cuts):,} "
            "cured cuts>"
        )


def harms(difference: Difference) -> dict[str, int]:
    """How much there is of each way to be weaker. It is not public."""
    was, now = difference._intact_shortfalls

    def has_risen(both: tuple[Estimate, ...] | None) -> bool:
        return (
            both is not None and both[1].low > both[0].high * (1 + TOLERANCE) + difference._restored
        )

    return {
        "stranded": len(difference.stranded),
        "intact": now > was * (1 + TOLERANCE),
        "vertices": sum(0 < row.after < row.before for row in difference.vertices),
        "failures": len(difference.single_failures),
        "shortfalls": len(difference.single_shortfalls or ()),
        "cuts": len(difference.new_cuts),
        "loss": has_risen(difference.expected_loss),
        "shortfall": has_risen(difference.expected_shortfall),
    }


def compare(old: StoredGraph, new: StoredGraph, workers: Workers) -> Difference:
    """Neither store may have families. Raises InputError if they cannot be compared."""
    matched = match(old.graph, new.graph)
    before, after = matched.old, matched.new
    vertices, source = _vertices(new, matched, workers)
    is_unknown = (before.vertices == ABSENT) & ~before.is_stranded
    singles, losses, shortfalls = worse_singles(old, new, matched, workers), None, None
    if old.has_probabilities and new.has_probabilities:
        both = [(each.elements, loss_of(each.elements, workers)) for each in (old, new)]
        losses = tuple(checked_loss(*each) for each in both)
        if old.has_limits and new.has_limits:
            shortfalls = tuple(shortfall_of(*each, workers) for each in both)
    stranded = before.is_served & ~after.is_served
    return Difference(
        vertices=vertices,
        new_cuts=stronger_elsewhere(
            new, after, before, always=is_unknown | _supply(before), never=np.zeros_like(is_unknown)
        ),
        cured_cuts=stronger_elsewhere(
            old, before, after, always=_supply(after), never=~after.is_served & before.is_served
        ),
        stranded=tuple(pick(matched.labels, np.flatnonzero(stranded))),
        added=edges_at(new.graph, np.flatnonzero(after.partners == ABSENT)),
        removed=edges_at(old.graph, np.flatnonzero(before.partners == ABSENT)),
        single_failures=singles.splits,
        single_shortfalls=singles.shortfalls,
        expected_loss=losses,
        expected_shortfall=shortfalls,
        _intact_shortfalls=singles.intact,
        _stranded_demand=with_stranded(
            replace(old.graph, stranded=Stranded()), np.flatnonzero(stranded[before.numbers])
        ).stranded.demand,
        _restored=max(old.graph.stranded.demand - new.graph.stranded.demand, 0),
        _source=source,
    )


def _supply(side: Side) -> Flags:
    """By common number. No cut has such a vertex on its side."""
    flags = np.zeros(len(side.vertices), bool)
    flags[side.numbers] = False if side.graph.supply is None else side.graph.supply
    return flags


def _vertices(
    new: StoredGraph, matched: Matching, workers: Workers
) -> tuple[Ranking[VertexChange], str]:
    """Without anchors, both are measured from the old vertex of highest degree that remains."""
    sides, hub = (matched.old, matched.new), None
    if anchors(new.graph) is None:
        remains = matched.new.is_served[matched.old.numbers]
        hub = matched.old.numbers[np.where(remains, degrees(matched.old.graph), -1).argmax()]
    values = np.zeros((2, len(matched.labels)), object)
    for own, side in zip(values, sides, strict=True):
        found = strengths(side.graph, workers.report, None if hub is None else side.vertices[hub])
        own[side.numbers] = found.values[: side.graph.vertex_count]
    whole = all(side.graph.whole for side in sides)
    before, after = values.astype(float)
    differs = values[0] != values[1] if whole else ~np.isclose(before, after, TOLERANCE, 0)
    rows = np.flatnonzero(differs)
    rows = rows[np.lexsort((-before[rows], after[rows], after[rows] > before[rows]))]
    return _ranking(new, matched, rows, values[:, rows], found.source), found.source


def _ranking(
    new: StoredGraph, matched: Matching, rows: Array, values: Array, source: str
) -> Ranking[VertexChange]:
    """The vertices whose connectivity changed, with their `values` before and after."""
    vertices, graph = matched.new.vertices[rows], new.graph
    gone = np.flatnonzero(vertices == ABSENT)
    vertices[gone] = graph.vertex_count + np.arange(len(gone))
    graph = with_more_vertices(graph, bare_vertices(pick(matched.labels, rows[gone])))
    numbers = partial(as_numbers, whole=graph.whole and matched.old.graph.whole)
    meaning = "The value of a smallest cut around it, in each store. It is 0 without service."
    columns = [
        Column("vertex", Type.ELEMENT, "Its label.", vertices.take, "vertex"),
        Column("before", Type.NUMBER, meaning, values[0].take, numbers=numbers),
        Column("after", Type.NUMBER, meaning, values[1].take, numbers=numbers),
    ]
    contents = f"The vertices that have become easier or harder to cut off from {source}."
    table = small_table("change", new.origin._replace(graph=graph), columns, len(rows), contents)
    return Ranking(map(VertexChange, pick(graph.labels, vertices), *map(numbers, values)), table)
