"""Half the width of a 99% interval. The terms have the names that docs/risk.md gives them."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from cutstore.algorithms.outages.system import System
from cutstore.analysis.risk.family import Family
from cutstore.analysis.risk.results import Assumption
from cutstore.analysis.risk.streams import Stream
from cutstore.model.arrays import Floats

_MISS_RATE = 0.01
_MARGIN = 10  # of the assumption about unlisted outages


class Remainder(NamedTuple):
    """Two bounds on the probability of the states whose loss the family does not foresee."""

    proved: float
    assumed: float


class Unmet(NamedTuple):
    """What is known of the states that no sample has met."""

    remainder: Remainder
    worst: float  # the value that any of them can have
    # If they may be assumed to be like the sampled ones: the most that one then adds to the largest
    # sample, and the expected value of the listed outages that exceed every sample.
    like_samples: tuple[float, float] | None


class HalfWidth(NamedTuple):
    """Half the width of an interval. It is the sum of `noise`, `rare` and `unlisted`."""

    noise: float  # the sampling error
    rare: float  # states like the largest that were drawn, but too rare to show in the noise
    unlisted: float  # states that no sample met. They can only raise the value
    assumption: Assumption | None
    unassumed: float  # `unlisted` with no assumption, which is what more samples make smaller
    plain_share: float  # the part of it that more plain samples, or a larger family, would lessen

    @property
    def total(self) -> float:
        """The half-width."""
        return self.noise + self.rare + self.unlisted


def miss_rate(look: int) -> float:
    """Sampling may stop at any look. So look j gets 1% / (j (j + 1)), and all together 1%."""
    return _MISS_RATE / (look * (look + 1))


def swap_chance(system: System, family: Family, chances: Floats) -> float:
    """The probability of an outage with a large side together with one more failure.

    With no anchor that can change which part is the largest, and so lose far more than is listed.
    """
    if system.anchored:
        return 0.0
    large = 8 * family.sizes >= len(system.amounts)
    return float(family.chances[large].sum() * min(1, chances.sum()))


def remainder_of(system: System, family: Family, chances: Floats, tail: float) -> Remainder:
    """`tail` is the probability of more failures than the family's order."""
    swap = swap_chance(system, family, chances)
    others, likeliest = np.split(np.sort(chances), [len(chances) - family.order])
    widest = family.chances[np.diff(family.outages.offsets) == family.order].sum()
    extended = max(widest * others.max(initial=0), likeliest.prod() * others.sum())
    return Remainder(tail + swap, _MARGIN * float(extended) + swap)


def half_width(
    streams: tuple[Stream, Stream], column: int, beyond: Unmet, look: int, target: float
) -> HalfWidth:
    """For the forced and the plain stream, when the interval is looked at for the `look`-th time.

    Half of the miss rate goes to the noise, and a quarter to what each stream has not met. An
    assumption is used only if the interval would be wider than the `target` without it.
    """
    miss = miss_rate(look)
    errors = [stream.estimate(column)[1] for stream in streams]
    noise = NormalDist().inv_cdf(1 - miss / 4) * math.hypot(*errors)
    # An event with probability ln(1 / q) / n is missed by n samples with probability at most q.
    unmet = [stream.mass * math.log(4 / miss) / max(stream.samples, 1) for stream in streams]
    rares = [mass * float(each.largest[column]) for mass, each in zip(unmet, streams, strict=True)]
    # The forced stream can hide a large loss, but for a split `rare` has allowed for the worst.
    chance = unmet[1] + unmet[0] * column
    unlisted, assumption = _unlisted(beyond, chance, target - noise - sum(rares))
    plain = noise * (errors[1] / (math.hypot(*errors) or 1)) ** 2 + rares[1]
    plain += unlisted * (unmet[1] / (chance or 1))
    share = plain / ((noise + sum(rares) + unlisted) or 1)
    return HalfWidth(noise, sum(rares), unlisted, assumption, beyond.worst * chance, share)


def _unlisted(beyond: Unmet, chance: float, room: float) -> tuple[float, Assumption | None]:
    """The term under the weakest assumption that fits it into the room, or else the least term."""
    proved = min(chance, beyond.remainder.proved)
    terms: list[tuple[float, Assumption | None]] = [
        (beyond.worst * proved, None),
        (beyond.worst * beyond.remainder.assumed, Assumption.FEW_UNLISTED),
    ]
    if beyond.like_samples is not None:
        excess, listed = beyond.like_samples
        terms.append((excess * proved + listed, Assumption.LIKE_SAMPLES))
    return next((each for each in terms if each[0] <= room), min(terms, key=lambda each: each[0]))
