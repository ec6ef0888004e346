"""What to choose links against: the stored cuts, or the outages that the risk lists."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.crossings import crossing_sums
from cutstore.algorithms.disjoint_sets import singletons
from cutstore.algorithms.outages.as_splits import as_splits
from cutstore.algorithms.outages.system import System
from cutstore.algorithms.splits import DOWN, FIRST_ISLAND, SUPPLIED, Splits
from cutstore.analysis.outages.systems import of_elements, places, system_of
from cutstore.analysis.reinforce.islands import Islands, TreeSplits
from cutstore.analysis.risk.assessment import listed_losses
from cutstore.analysis.risk.family import Family, list_family
from cutstore.analysis.risk.results import DOWNTIME_PRECISION, Loss
from cutstore.model.arrays import Array, Flags, Floats, groups, prefix_sums
from cutstore.model.directions import has_one_way_supply
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import plural
from cutstore.model.ragged import Ragged, runs
from cutstore.query.scope import CONNECTIVITY_ONLY, SEPARATE_PLACES, limits_of
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Workers
from cutstore.storage.table import Batch

_EDGES_AT_ONCE = 2**20


class Weaknesses(NamedTuple):
    """The islands, and the words for them."""

    islands: Islands
    name: str  # such as "the stored cuts"
    total: float  # their worth, with that of the failed groups' own vertices
    notes: list[Note]
    loss: Loss | None = None  # the expected loss, if it was estimated on the way


def weaknesses_of(
    stored: StoredGraph, cuts: Batch, chances: Floats | None, budgeted: bool, workers: Workers
) -> Weaknesses:
    """`chances` are those of the elements, if the store has probabilities."""
    wider = stored.elements.of_kinds(["vertex", "group"])
    if not stored.has_valves and (chances is None or not chances[wider].any()):
        islands = islands_of_cuts(stored, cuts, _worths(stored, cuts))
        return Weaknesses(islands, "the stored cuts", islands.worths.sum(), _notes_on_cuts(stored))
    if chances is None:
        system, family, notes = _single_breaks(stored, workers)
        loss = None
    else:
        system, family, share, loss = listed_losses(stored, chances, workers)
        notes = _notes_on_listed(family, share)
    failures, required = np.diff(family.outages.offsets), np.zeros(len(family.chances), bool)
    if not budgeted:
        most = min(_most_edges(stored, cuts), family.order)
        required = (failures <= most) & (family.outages.sums(of_elements(system, wider)) > 0)
        also = "" if stored.has_valves else "cross every stored cut, and "
        text = (
            f"With no budget, the links {also}restore all that they can in every outage of up to "
            f"{plural(most, 'failure')} in which a vertex or a group fails."
        )
        notes.append(Note(text))
    islands = _islands_of_outages(stored, system, family, required, workers)
    if not budgeted and not stored.has_valves:
        islands = islands.plus(islands_of_cuts(stored, cuts, np.zeros(len(cuts.ids))))
    total = family.sums[1] * _unit_of_loss(stored)
    return Weaknesses(islands, "these outages", total, notes + _limits_of_outages(stored), loss)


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
    text = (
        f"A cut is worth {worth}. Cuts overlap, so a gain can count the same demand several "
        f"times. Only the stored cuts count, which go up to the value {bound}. New links are "
        "taken never to fail."
    )
    return [Note(text), *(Note(limit) for limit in limits_of(stored) if limit != SEPARATE_PLACES)]


def _notes_on_listed(family: Family, share: float) -> list[Note]:
    text = (
        "A link's gain is the expected loss that it removes from the minimal outages of up to "
        f"{plural(family.order, 'failure')}, of which there are {len(family.chances):,}."
    )
    rough = (
        f"The listed outages add up to {share:.0%} of the expected loss, so the gains are rough. "
        "Judge the links by the expected loss before and after."
    )
    return [Note(text)] + ([warning(rough)] if abs(share - 1) > DOWNTIME_PRECISION else [])


def _single_breaks(stored: StoredGraph, workers: Workers) -> tuple[System, Family, list[Note]]:
    elements, pair = stored.elements, stored.graph.pair
    system, breaks = system_of(elements, pair), np.zeros(elements.count)
    breaks[elements.segments[elements.spans["edge"]]] = 1
    family = list_family(system, of_elements(system, breaks), 1, 2**62, pair is not None, workers)
    assert family is not None  # there is no budget, and at most one outage for each edge
    text = (
        "The store has no probabilities, so a break in each segment counts once. A link's gain is "
        "the demand that it restores, summed over these breaks."
    )
    return system, family, [Note(text)]


def _limits_of_outages(stored: StoredGraph) -> list[Note]:
    limits = ["A new link is taken to fail only with one of its ends."]
    if stored.has_valves:
        limits.append("It has a valve at each end, so it cannot serve a segment that is closed.")
    if has_one_way_supply(stored.graph):
        limits.append("One-way links, such as pumps, are treated as two-way.")
    if stored.has_limits:
        limits.append(CONNECTIVITY_ONLY)
    return [Note(" ".join(limits))]


def _islands_of_outages(
    stored: StoredGraph, system: System, family: Family, required: Flags, workers: Workers
) -> Islands:
    elements, outages = stored.elements, family.outages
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
    worths[real] = family.chances[outage_of[real]] * lost[real] * _unit_of_loss(stored)
    needed[real] = required[outage_of[real]] & (lost[real] > 0)
    return Islands([TreeSplits(node_of, system.tree.enter, splits)], worths, needed, siblings)
