"""Half the width of a 99% interval. The terms have the names that docs/risk.md gives them."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from cutstore.analysis.risk.family import Family
from cutstore.analysis.risk.streams import Stream
from cutstore.model.arrays import Floats

_MISS_RATE = 0.01
_MARGIN = 10  # of the assumption about unlisted outages


class Remainder(NamedTuple):
    """Two bounds on the probability of the states whose loss the family does not foresee."""

    proved: float
    assumed: float


class HalfWidth(NamedTuple):
    """Its three terms add up."""

    noise: float  # the sampling error
    rare: float  # states like the largest that were drawn, but too rare to show in the noise
    unlisted: float  # states that no sample met, at the worst value that any state can have
    rests_on_assumption: bool
    plain_share: float  # the part of it that more plain samples, or a larger family, would lessen

    @property
    def total(self) -> float:
        """The half-width."""
        return self.noise + self.rare + self.unlisted


def remainder_of(family: Family, chances: Floats, tail: float, vertices: int | None) -> Remainder:
    """`tail` is the probability of more failures than the family's order.

    `vertices` is their number if there is no supply. An outage with a large side and one more
    failure can then change which part is the largest, and so lose far more than it is listed with.
    """
    swap = 0.0
    if vertices is not None:
        swap = float(family.chances[8 * family.sizes >= vertices].sum() * min(1, chances.sum()))
    others, likeliest = np.split(np.sort(chances), [len(chances) - family.order])
    widest = family.chances[np.diff(family.outages.offsets) == family.order].sum()
    extended = max(widest * others.max(initial=0), likeliest.prod() * others.sum())
    return Remainder(tail + swap, _MARGIN * float(extended) + swap)


def half_width(
    streams: tuple[Stream, Stream],
    column: int,
    worst: float,
    remainder: Remainder,
    look: int,
    target: float,
) -> HalfWidth:
    """For the forced and the plain stream, when the interval is looked at for the `look`-th time.

    Sampling may stop at any look. So look j is given the miss rate 1% / (j (j + 1)), and all of
    them together 1%. Half of that goes to the noise, and a quarter to what each stream has not met.
    The assumption is used only if the interval would be wider than the `target` without it.
    """
    miss = _MISS_RATE / (look * (look + 1))
    errors = [stream.estimate(column)[1] for stream in streams]
    noise = NormalDist().inv_cdf(1 - miss / 4) * math.hypot(*errors)
    # An event with probability ln(1 / q) / n is missed by n samples with probability at most q.
    unmet = [stream.mass * math.log(4 / miss) / max(stream.samples, 1) for stream in streams]
    rares = [mass * float(each.largest[column]) for mass, each in zip(unmet, streams, strict=True)]
    # The forced stream can hide a large loss, but for a split `rare` has allowed for the worst.
    chance = min(unmet[1] + unmet[0] * column, remainder.proved)
    assumes = remainder.assumed < chance and noise + sum(rares) + worst * chance > target
    unlisted = worst * (remainder.assumed if assumes else chance)
    plain = noise * (errors[1] / (math.hypot(*errors) or 1)) ** 2 + rares[1]
    plain += unlisted * (unmet[1] / ((unmet[1] + unmet[0] * column) or 1))
    share = plain / ((noise + sum(rares) + unlisted) or 1)
    return HalfWidth(noise, sum(rares), unlisted, assumes, share)
