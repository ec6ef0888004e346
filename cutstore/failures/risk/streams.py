"""The two streams of samples. Together they cover every state once.

The *forced* stream has a listed outage down in each sample (Karp and Luby, 1983), and so measures
the states that have one, overlaps and all. The *plain* stream looks for splits in the other states.
Column 0 of a sample is whether it splits, and column 1 is the demand that it cuts off.
"""

import math

import numpy as np

from cutstore.failures.risk.kernels.sampling import FORCED, Chunk
from cutstore.failures.risk.likely_outages import LikelyOutages
from cutstore.failures.risk.measure import Sampler
from cutstore.model.arrays import Floats
from cutstore.runtime.workers import Workers

FIRST_SAMPLES = 16  # which show what a sample costs
_CHUNK_SAMPLES, _CHUNK_WORK = 2**16, 2**24
SAMPLE_WORK = 50


def chunks_of(count: int, cost: int, least: int, key: list[int], drawn: int) -> list[Chunk]:
    """Tasks for `count` more samples of this cost, after `drawn` earlier ones with the same key.

    The chunks follow from the counts alone, so the threads cannot affect the result.
    """
    size = min(_CHUNK_SAMPLES, _CHUNK_WORK // cost + 1, max(count // 4, FIRST_SAMPLES))
    chunks = []
    for start in range(0, count, size):
        state = np.random.SeedSequence([*key, drawn + start]).generate_state(1, np.uint64)
        chunks.append(Chunk(min(size, count - start), least, int(state[0])))
    return chunks


class Stream:
    """The moments of the samples so far. The mean of a column, times `mass`, is its estimate."""

    def __init__(self, sampler: Sampler, listing: LikelyOutages, least: int, mass: float) -> None:
        self._sampler, self._listing, self._least, self.mass = sampler, listing, least, mass
        forced = least == FORCED
        self._known = listing.sums if forced else (0.0, 0.0)
        self.samples = self.work = 0
        self._sums, self._products = np.zeros(4), np.zeros((4, 4))
        # The largest value of each column so far.
        self.largest: Floats = np.array([1, listing.typical_loss]) if forced else np.zeros(2)

    @property
    def cost(self) -> int:
        """The work of one sample."""
        return self.work // max(self.samples, 1) + 1

    def estimate(self, column: int) -> tuple[float, float]:
        """The value and its standard error. The listing's exact sum serves as a control variate."""
        if not self.samples:
            return 0.0, 0.0
        means, control = self._sums / self.samples, column + 2
        covariances = self._products / self.samples - np.outer(means, means)
        varies = covariances[control, control] > 1e-12 * means[control] ** 2
        slope = covariances[column, control] / covariances[control, control] if varies else 0
        residual = max(covariances[column, column] - slope * covariances[column, control], 0)
        value = slope * self._known[column] + self.mass * (means[column] - slope * means[control])
        return float(value), self.mass * math.sqrt(residual / self.samples)

    def grow(self, samples: int, work: int, seed: int, workers: Workers) -> None:
        """Adds this many samples, or fewer if they would take more than this work."""
        if not self.samples:
            self._draw(FIRST_SAMPLES, seed, workers)
        self._draw(min(samples, work // self.cost + 1), seed, workers)

    def _draw(self, count: int, seed: int, workers: Workers) -> None:
        key = [seed, self._listing.order, self._least == FORCED]
        chunks = chunks_of(count, self.cost, self._least, key, self.samples)
        with workers.run("Sampling", self._sampler.task, self._sampler.shared, chunks) as results:
            for rows, work in results:
                self._add(rows, work)

    def _add(self, rows: Floats, work: int) -> None:
        if self._least == FORCED:
            # A state is drawn in proportion to the summed weights of the outages that are down.
            rows = rows / (rows[:, 2] + rows[:, 3] / self._listing.typical_loss)[:, np.newaxis]
        else:
            rows = rows * (1, 1, 0, 0)
        self.samples += len(rows)
        self.work += work + SAMPLE_WORK * len(rows)
        self._sums += rows.sum(axis=0)
        self._products += np.einsum("ij,ik->jk", rows, rows)
        self.largest = np.maximum(self.largest, rows[:, :2].max(axis=0))
