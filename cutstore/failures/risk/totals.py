"""A network's expected loss and expected shortfall alone, for comparing it with another."""

from typing import NamedTuple

from cutstore.failures.outages.kernels.system import System
from cutstore.failures.risk.assessment import estimates, warn_of_limits, warn_of_one_way_links
from cutstore.failures.risk.chances import stored_chances
from cutstore.failures.risk.estimator import Target
from cutstore.failures.risk.likely_outages import LikelyOutages
from cutstore.failures.risk.results import Estimate
from cutstore.failures.risk.shortfall import Splits, expected_shortfall
from cutstore.model.arrays import Floats
from cutstore.query.elements import Elements
from cutstore.runtime.workers import Workers

_PRECISION = 0.01


class Loss(NamedTuple):
    """An expected loss, with the fields of `Risk` that say whether it reached its precision."""

    splits: Splits
    precise: bool
    samples: int


def loss_of(elements: Elements, workers: Workers) -> Loss:
    """With the graph's own probabilities."""
    return listed_losses(elements, stored_chances(elements), workers, wants_outages=False)[3]


def checked_loss(elements: Elements, loss: Loss) -> Estimate:
    """`Risk.lost`, with the warnings that `risk` would give."""
    warn_of_one_way_links(elements.graph)
    warn_of_limits(loss.precise, loss.samples, _PRECISION)
    return loss.splits.lost


def shortfall_of(elements: Elements, loss: Loss, workers: Workers) -> Estimate:
    """`Risk.shortfall` with the graph's own probabilities, given its expected loss."""
    chances = stored_chances(elements)
    found = expected_shortfall(elements, chances, loss.splits, _PRECISION, 0, workers)
    warn_of_limits(found.precise, found.samples, _PRECISION)
    return found.estimate


def listed_losses(
    elements: Elements, chances: Floats, workers: Workers, wants_outages: bool = True
) -> tuple[System, LikelyOutages, float, Loss]:
    """The outages that the expected loss rests on, their sum as a share of it, and that loss."""
    # An exact part of 1 keeps the probability of a split, which is not wanted, from taking work.
    target = Target((1, float(chances @ elements.demands)), _PRECISION, 0, wants_outages)
    problem, result, _, lost = estimates(elements, chances, elements.graph.pair, target, workers)
    listed, whole = result.listing.sums[1], result.figures[1].value
    exact, unit = problem.target.exact_parts[1], 10.0**elements.graph.demand_scale.exponent
    loss = Loss(
        Splits.of(lost, problem.system, result.listing, unit), result.precise, result.samples
    )
    return problem.system, result.listing, (listed + exact) / (whole + exact) if whole else 1, loss
