"""What to choose links against: the stored cuts, or the outages that the risk lists."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import singletons
from cutstore.algorithms.crossings import crossing_sums
from cutstore.failures.outages.kernels.search import NO_BUDGET
from cutstore.failures.outages.kernels.system import System
from cutstore.failures.outages.systems import of_elements, places, system_of
from cutstore.failures.reinforce.as_splits import as_splits
from cutstore.failures.reinforce.islands import Islands, TreeSplits
from cutstore.failures.reinforce.splits import DOWN, FIRST_ISLAND, SUPPLIED, Splits
from cutstore.failures.risk.likely_outages import LikelyOutages, list_likely
from cutstore.failures.risk.results import DOWNTIME_PRECISION
from cutstore.failures.risk.totals import Loss, listed_losses
from cutstore.model.arrays import Array, Flags, Floats, groups, prefix_sums
from cutstore.model.graph import demand_units
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import plural
from cutstore.model.ragged import Ragged, runs
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Workers
from cutstore.storage.table import Batch

_EDGES_AT_ONCE = 2**20


class Weaknesses(NamedTuple):
    """The islands, and the words for them."""

    islands: Islands
    name: str  # such as "the stored cuts"
    total: float  # their worth, with that of the failed groups' own vertices
    notes: list[Note]  # single sentences on what is counted, the most important first
    is_expected: bool  # whether a worth is weighed by its probability
    loss: Loss | None = None  # the expected loss, if it was estimated on the way


def weaknesses_of(
    stored: StoredGraph, cuts: Batch, chances: Floats | None, budgeted: bool, workers: Workers
) -> Weaknesses:
    """`chances` are those of the elements, if the store has probabilities."""
    wider = stored.elements.of_kinds(["vertex", "group"])
    if not stored.has_valves and (chances is None or not chances[wider].any()):
        islands = islands_of_cuts(stored, cuts, _worths(stored, cuts))
        name = f"the stored cuts, which go up to the value {stored.file.facts['max_value']}"
        weighed = stored.graph.unavailability is not None
        return Weaknesses(islands, name, islands.worths.sum(), _notes_on_cuts(stored), weighed)
    if chances is None:
        system, listing, notes = _single_breaks(stored, workers)
        name, loss = "a break in each segment", None
    else:
        system, listing, share, loss = listed_losses(stored.elements, chances, workers)
        name = f"the minimal outages of up to {plural(listing.order, 'failure')}"
        notes = _notes_on_listed(share)
    failures, required = np.diff(listing.outages.offsets), np.zeros(len(listing.chances), bool)
    if not budgeted:
        most = min(_most_edges(stored, cuts), listing.order)
        required = (failures <= most) & (listing.outages.sums(of_elements(system, wider)) > 0)
        also = "" if stored.has_valves else "cross every stored cut, and "
        text = (
            f"With no budget, the links {also}restore all that they can in every outage of up to "
            f"{plural(most, 'failure')} in which a vertex or a group fails."
        )
        notes.insert(0, Note(text))
    islands = _islands_of_outages(stored, system, listing, required, workers)
    if not budgeted and not stored.has_valves:
        islands = islands.plus(islands_of_cuts(stored, cuts, np.zeros(len(cuts.ids))))
    total = listing.sums[1] * _unit_of_loss(stored)
    return Weaknesses(
        islands, name, total, notes + _notes_on_links(stored), chances is not None, loss
    )


def unavoidable_loss(stored: StoredGraph, chances: Floats) -> float:
    """The part of the expected loss that is at vertices which are down, or in a group that is."""
    elements, pair = stored.elements, stored.graph.pair
    with np.errstate(divide="ignore"):
        logs = np.log1p(-chances)[elements.stopped.owners]
    by_vertex = np.bincount(elements.stopped.items, logs, stored.vertex_count)
    if pair is not None:  # one group may hold both, and must count once
        owners = np.unique(elements.stopped.owners[np.isin(elements.stopped.items, pair)])
        return float(1 - np.prod(1 - chances[owners])) * _unit_of_loss(stored)
    return float(-np.expm1(by_vertex) @ stored.scale.amounts(demand_units(stored.graph)))


def islands_of_cuts(stored: StoredGraph, cuts: Batch, worths: Floats) -> Islands:
    """Cut i becomes the island FIRST_ISLAND + i. Either side would do, so it is the smaller."""
    forest, records, trees = stored.forest, cuts.records, []
    for tree, rows in groups(records.trees):
        positions = forest.positions[tree]
        borders = forest.borders(tree, records.edges[rows]).astype(np.int32)
        inner = 2 * np.diff(borders)[:, 1::2].sum(axis=1, keepdims=True) <= len(positions)
        inside = np.arange(borders.shape[1]) % 2 == inner
        parts = np.where(inside, FIRST_ISLAND + rows[:, np.newaxis].astype(np.int32), SUPPLIED)
        parts[:, -1] = DOWN
        splits = Splits(np.arange(len(rows) + 1) * borders.shape[1], borders.ravel(), parts.ravel())
        trees.append(TreeSplits(stored.node_of, positions, splits))
    numbers = singletons(FIRST_ISLAND + len(worths))
    return Islands(
        trees, np.append(np.zeros(FIRST_ISLAND), worths), numbers >= FIRST_ISLAND, numbers
    )


def _worths(stored: StoredGraph, cuts: Batch) -> Floats:
    """What each cut loses, times its probability if the edges have probabilities."""
    graph = stored.graph
    if graph.pair is None:
        lost: Floats = stored.scale.amounts(stored.table.lost_units(cuts)).astype(float)
    else:
        lost = np.full(len(cuts.ids), _unit_of_loss(stored))
    if graph.unavailability is None:
        return lost
    with np.errstate(divide="ignore"):
        logarithms = np.where(graph.live, np.log(graph.unavailability), 0)
    expected: Floats = lost * np.exp(_sums(stored, cuts, logarithms))
    return expected


def _sums(stored: StoredGraph, cuts: Batch, by_edge: Array) -> Array:
    return crossing_sums(stored.forest, cuts.records, *stored.edge_nodes, by_edge)[0]


def _most_edges(stored: StoredGraph, cuts: Batch) -> int:
    """The most edges in a stored cut, which shows how many failures the user cares about."""
    return int(_sums(stored, cuts, stored.graph.live.astype(np.int64)).max(initial=1))


def _unit_of_loss(stored: StoredGraph) -> float:
    """What a system's unit of loss stands for. To part a pair loses its second vertex's demand."""
    pair, elements = stored.graph.pair, stored.elements
    units = 1 if pair is None else int(elements.demands[elements.spans["vertex"]][pair[1]])
    return float(stored.scale.amount(units))


def _notes_on_cuts(stored: StoredGraph) -> list[Note]:
    graph, bound = stored.graph, stored.file.facts["max_value"]
    lost = "the demand that it loses" if graph.pair is None else "the second vertex's demand"
    worth = lost if graph.unavailability is None else f"its probability times {lost}"
    return [
        Note(f"Failures above the store's bound of {bound} played no part in the choice."),
        Note(f"A cut is worth {worth}, so cuts that overlap count the same demand several times."),
        Note("New links are taken never to fail."),
    ]


def _notes_on_listed(share: float) -> list[Note]:
    rough = (
        f"The listed outages add up to {share:.0%} of the expected loss, so the gains are rough. "
        "Judge the links by the expected loss before and after."
    )
    return [warning(rough)] if abs(share - 1) > DOWNTIME_PRECISION else []


def _single_breaks(
    stored: StoredGraph, workers: Workers
) -> tuple[System, LikelyOutages, list[Note]]:
    """With valves and no probabilities: the outages of one segment, each counted once."""
    elements, pair = stored.elements, stored.graph.pair
    system, breaks = system_of(elements, pair), np.zeros(elements.count)
    breaks[elements.segments[elements.spans["edge"]]] = 1
    listing = list_likely(
        system,
        of_elements(system, breaks),
        order=1,
        budget=NO_BUDGET,
        pair=pair is not None,
        workers=workers,
    )
    assert listing is not None  # there is no budget, and at most one outage for each edge
    text = "The store has no probabilities, so a break in each segment counts once."
    return system, listing, [Note(text)]


def _notes_on_links(stored: StoredGraph) -> list[Note]:
    valves = ", and to have a valve at each end" if stored.has_valves else ""
    return [Note(f"A new link is taken to fail only with one of its ends{valves}.")]


def _islands_of_outages(
    stored: StoredGraph, system: System, listing: LikelyOutages, required: Flags, workers: Workers
) -> Islands:
    """The islands that the listed outages make, which new links should reconnect.

    An island is worth its outage's probability times its demand. It must be reconnected if its
    outage is `required` and it has demand. The outages are split in batches, to bound the memory.
    """
    elements, outages = stored.elements, listing.outages
    node_of = places(system.names[system.nodes], elements.count)[elements.spans["vertex"]]
    spans = list(runs(outages.sums(np.diff(system.edges_of.offsets)), _EDGES_AT_ONCE))

    def with_nodes_down(some: Ragged) -> tuple[Ragged, Ragged]:
        none = Ragged(np.zeros_like(some.offsets), some.items[:0])
        vertices = none.with_those_of(some.renumbered(system.names), elements.stopped)
        return some, vertices.renumbered(node_of)

    none = np.zeros(0, np.int32)
    lengths, borders, parts = [none], [none], [none]
    owners, losses = [np.zeros(FIRST_ISLAND, np.int64)], [np.zeros(FIRST_ISLAND, np.int64)]
    jobs = [with_nodes_down(outages.span(span)) for span in spans]
    with workers.run("Finding the islands", as_splits, system, jobs) as results:
        for span, (splits, own, lost) in zip(spans, results, strict=True):
            shift = sum(map(len, owners)) - FIRST_ISLAND
            lengths.append(np.diff(splits.first))
            borders.append(splits.borders)
            parts.append(np.where(splits.parts < FIRST_ISLAND, splits.parts, splits.parts + shift))
            owners.append(span.start + own)
            losses.append(lost)
    splits = Splits(prefix_sums(np.concatenate(lengths)), *map(np.concatenate, (borders, parts)))
    outage_of, lost = np.concatenate(owners), np.concatenate(losses)
    siblings, real = singletons(len(lost)), slice(FIRST_ISLAND, None)
    siblings[real] = FIRST_ISLAND + np.searchsorted(outage_of[real], outage_of[real])
    worths, needed = np.zeros(len(lost)), np.zeros(len(lost), bool)
    worths[real] = listing.chances[outage_of[real]] * lost[real] * _unit_of_loss(stored)
    needed[real] = required[outage_of[real]] & (lost[real] > 0)
    return Islands([TreeSplits(node_of, system.tree.enter, splits)], worths, needed, siblings)
