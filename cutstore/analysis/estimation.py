"""Estimating risk from the stored cuts and two streams of samples. docs/risk.md has the method.

The first stream forces a stored cut down (Karp and Luby, 1983), and so measures the states that
have one, overlaps and all. The second looks for splits in the states that have none.
"""

import math
import warnings
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.minimum_cut import minimum_cut
from cutstore.algorithms.network import Network, from_edges, simplified
from cutstore.algorithms.reliability.damage import Served
from cutstore.algorithms.reliability.failures import failure_odds
from cutstore.algorithms.reliability.sampling import Chunk, Cuts, Model, sample
from cutstore.analysis.likely_cuts import LikelyCuts, by_vertex, likely_cuts
from cutstore.analysis.risk import Estimate, Risk
from cutstore.errors import CutstoreWarning
from cutstore.model.arrays import Array, Floats
from cutstore.model.graph import demand_units, supply_joined
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Workers

WORK_LIMIT = 2**31  # in arcs scanned
_NORMAL = 2.576  # standard errors on either side of a 99% interval
_UNMET = math.log(200)  # n samples miss an event of this many in n once in 200 times
_UNSTORED_CUTS = 10  # times the edges or stored cuts: how many may lie just above the bound
_ROUNDING = 1e-10
_FIRST_SAMPLES, _LEAST_SAMPLES, _LEAST_WORK = 16, 2**13, 2**25
_CHUNK_SAMPLES, _CHUNK_WORK = 2**16, 2**24
_SAMPLE_WORK = 50


class _Beyond(NamedTuple):
    """What holds for every minimal cut that is not stored."""

    edges: int  # it has at least this many
    chance: float  # and is down with at most this probability


@dataclass
class _Stream:
    """The moments of some columns over the samples so far, each of which stands for `scale`."""

    least: int
    scale: float
    certain: bool  # every edge is either always up or always down
    samples: int = 0
    work: int = 0
    sums: Floats = field(default_factory=lambda: np.zeros(4))
    products: Floats = field(default_factory=lambda: np.zeros((4, 4)))
    peaks: Floats = field(default_factory=lambda: np.zeros(4))

    def add(self, rows: Floats, work: int) -> None:
        self.samples += len(rows)
        self.work += work + _SAMPLE_WORK * len(rows)
        self.sums += rows.sum(axis=0)
        self.products += np.einsum("ij,ik->jk", rows, rows)
        self.peaks = np.maximum(self.peaks, rows.max(axis=0))

    @property
    def unmet(self) -> float:
        """The most probability that the samples can have missed."""
        return 0 if self.certain else self.scale * _UNMET / max(self.samples, 1)

    def mean(self, column: int, known: float) -> tuple[float, float]:
        """A column's mean and standard error. Two columns on is a control of mean `known`."""
        if not self.samples:
            return 0.0, 0.0
        means = self.sums / self.samples
        spread, control = self.products / self.samples - np.outer(means, means), column + 2
        varies = spread[control, control] > 1e-12 * means[control] ** 2
        slope = spread[column, control] / spread[control, control] if varies else 0
        residual = max(spread[column, column] - slope * spread[column, control], 0)
        value = slope * known + self.scale * (means[column] - slope * means[control])
        return float(value), self.scale * math.sqrt(residual / self.samples)


class _Estimator:
    """Column 0 is the split, and column 1 the loss in units of demand."""

    def __init__(
        self, stored: StoredGraph, model: Model, cuts: LikelyCuts, beyond: _Beyond, chances: Floats
    ) -> None:
        self._model = model
        self.known = float(cuts.chances.sum()), float((cuts.chances * cuts.losses).sum())
        self._typical = 1.0, _typical_loss(cuts)
        self._most = 1.0, float(model.served.demand[int(stored.has_supply) :].sum())
        certain = bool(np.isin(chances, (0, 1)).all())
        self._forced = _Stream(-1, float(model.cuts.running[-1:].sum()), certain)
        row, chance = model.odds.given(beyond.edges)
        self._plain = _Stream(row, chance if beyond.chance else 0, certain)
        self._unstored = _UNSTORED_CUTS * max(len(chances), len(cuts.chances)) * beyond.chance
        # With no supply, a large side and one more failure can change which part is the mainland.
        large = cuts.chances[8 * cuts.batch.sizes >= stored.vertex_count].sum()
        self._upset = 0 if stored.has_supply else float(large * min(1, chances.sum()))

    @property
    def samples(self) -> int:
        return self._forced.samples + self._plain.samples

    def run(self, precision: float, seed: int, workers: Workers) -> bool:
        """Adds to the stream that leaves most doubt. Says whether the precision was reached."""
        streams = [each for each in (self._forced, self._plain) if each.scale]
        for stream in streams:
            while stream.samples < _LEAST_SAMPLES and stream.work < _LEAST_WORK:
                self._grow(stream, seed, workers)
        while True:
            figures = [self._figure(column) for column in range(2)]
            short = [each for each in figures if sum(each[1]) > precision * sum(each[0])]
            if not short or sum(each.work for each in streams) >= WORK_LIMIT:
                return not short
            doubts = short[0][1]
            self._grow(self._forced if doubts[0] > doubts[1] else self._plain, seed, workers)

    def estimate(self, column: int, unit: float) -> Estimate:
        parts, doubts = self._figure(column)
        value = min(max(sum(parts), 0), self._most[column])
        reach = sum(doubts) + _ROUNDING * value
        explained = min(parts[0], self.known[column], value) / value if value else 1
        low, high = max(value - reach, 0), min(value + reach, self._most[column])
        return Estimate(value * unit, low * unit, high * unit, max(explained, 0))

    def _figure(self, column: int) -> tuple[tuple[float, float], tuple[float, float]]:
        """Each stream's part of the value, and of half the interval."""
        forced, plain, most = self._forced, self._plain, self._most[column]
        (first, one), (second, other) = (
            forced.mean(column, self.known[column]),
            plain.mean(column, 0),
        )
        share = _NORMAL / (math.hypot(one, other) or 1)
        doubt = share * one * one + forced.unmet * max(self._typical[column], forced.peaks[column])
        if column:
            doubt += most * min(forced.unmet, self._unstored + self._upset)
        unmet = max(plain.unmet * plain.peaks[column], most * min(plain.unmet, self._unstored))
        return (first, second), (float(doubt) * bool(most), share * other * other + float(unmet))

    def _grow(self, stream: _Stream, seed: int, workers: Workers) -> None:
        """By half. Chunks follow from the counts so far, so threads cannot affect the result."""
        cost = stream.work // max(stream.samples, 1) + 1
        left = max(WORK_LIMIT - self._forced.work - self._plain.work, 0) // cost + 1
        more = min(max(stream.samples // 2, _FIRST_SAMPLES if stream.samples < 64 else 1024), left)
        size = min(_CHUNK_SAMPLES, _CHUNK_WORK // cost + 1, max(more // 2, _FIRST_SAMPLES))
        chunks = []
        for start in range(0, more, size):
            state = np.random.SeedSequence([seed, stream.least + 1, stream.samples + start])
            chunks.append(
                Chunk(
                    min(size, more - start),
                    stream.least,
                    int(state.generate_state(1, np.uint64)[0]),
                )
            )
        with workers.run("Sampling", sample, self._model, chunks) as results:
            for rows, work in results:
                if stream is self._forced:
                    rows /= (rows[:, 2] + rows[:, 3] / self._typical[1])[:, np.newaxis]
                else:
                    rows[:, 2:] = 0
                stream.add(rows, work)


def estimate_risk(
    stored: StoredGraph, chances: Floats, precision: float, seed: int, workers: Workers
) -> Risk:
    """The risk if each of the graph's edges is down with its chance."""
    graph = stored.graph
    joined, node_of = supply_joined(graph)
    rows = np.flatnonzero((joined.weights > 0) & (joined.sources != joined.targets))
    network = from_edges(
        joined.vertex_count,
        joined.sources[rows],
        joined.targets[rows],
        np.ones(len(rows), np.int64),
    )
    chances, demand = chances[rows], np.bincount(node_of, demand_units(graph)).astype(np.int64)
    cuts = likely_cuts(stored, network, rows, chances)
    beyond = _beyond(stored, network, graph.weights[rows].astype(float), chances, workers)
    served = Served(network, demand, stored.has_supply)
    model = Model(served, failure_odds(chances, beyond.edges), _keyed(cuts, chances))
    estimator = _Estimator(stored, model, cuts, beyond, chances)
    precise = estimator.run(precision, seed, workers)
    unit = 10.0**stored.scale.exponent
    split, lost = estimator.estimate(0, 1), estimator.estimate(1, unit)
    if not precise:
        warnings.warn(
            _shortfall(stored, precision, estimator.samples), CutstoreWarning, stacklevel=3
        )
    shares = np.zeros(graph.edge_count)
    shares[rows] = cuts.by_edge(len(rows)) / (max(estimator.known[1], lost.value / unit) or 1)
    by_vertices = np.minimum(by_vertex(stored, cuts), 1)
    return Risk(split, lost, precise, estimator.samples, graph, np.minimum(shares, 1), by_vertices)


def _typical_loss(cuts: LikelyCuts) -> float:
    total = (cuts.chances * cuts.losses).sum()
    return float(total / cuts.chances.sum()) if total else 1.0


def _keyed(cuts: LikelyCuts, chances: Floats) -> Cuts:
    """A cut's key is its least likely edge, so that few samples need to look at it."""
    by_chance = np.argsort(chances, kind="stable")
    ranks = np.argsort(by_chance)[cuts.edges.items]
    keys = by_chance[np.minimum.reduceat(ranks, cuts.edges.offsets[:-1])] if len(ranks) else ranks
    order = np.argsort(keys, kind="stable")
    weights = cuts.chances * (1 + cuts.losses / _typical_loss(cuts))
    keyed = np.searchsorted(keys[order], np.arange(len(chances) + 1))
    return Cuts(*cuts.edges.take(order), cuts.losses[order], keyed, np.cumsum(weights[order]))


def _beyond(
    stored: StoredGraph, network: Network, weights: Floats, chances: Floats, workers: Workers
) -> _Beyond:
    """Such a cut outweighs the bound, and has no fewer edges than any cut has."""
    facts, failing = stored.file.facts, chances > 0
    bound = float(facts["max_value"]) * facts["certified"]
    bound = min(bound, float(weights[np.isfinite(weights)].sum()))
    needed = math.floor(bound) + 1 if facts["integer_weights"] else bound * (1 - 1e-12) or 1e-300
    weights, hazards = np.minimum(weights[failing], 2 * needed), -np.log(chances[failing])
    simple = simplified(network.size, network.tails, network.heads, network.weights)
    by_weight = int(np.searchsorted(np.cumsum(np.sort(weights)[::-1]), needed)) + 1
    edges = max(by_weight, minimum_cut(simple, 0, workers).value)
    if edges > len(weights):
        return _Beyond(0, 0)
    hazard = max(
        np.sort(hazards)[:edges].sum(), _least_cover(np.minimum(weights, needed), hazards, needed)
    )
    return _Beyond(edges, math.exp(-hazard))


def _least_cover(weights: Array, costs: Floats, needed: float) -> float:
    """The least cost of this much weight, if a part of an edge may be taken."""
    order = np.argsort(costs / weights)
    return float(
        np.interp(
            needed, np.cumsum(np.append(0, weights[order])), np.cumsum(np.append(0, costs[order]))
        )
    )


def _shortfall(stored: StoredGraph, precision: float, samples: int) -> str:
    facts, weights = stored.file.facts, stored.graph.weights
    usable = np.sort(weights[(weights > 0) & np.isfinite(weights)])
    step = usable[len(usable) // 2] if len(usable) else 1
    bound = max(facts["max_value"], min(facts["min_cut_value"], 1e300)) + step
    remedy = f"--max-value {bound:.6g}"
    if "min_probability" in facts["request"]:
        remedy = f"--min-probability {math.exp(-bound):.1g}"
    return (
        f"The limit of work was reached after {samples:,} samples, so the intervals are wider than "
        f"±{100 * precision:g}%. A store with more cuts would narrow them: try {remedy} --minimal."
    )
