"""Half the width of a 99% interval. Its terms are named as in docs/method-failures.md."""

import math
from statistics import NormalDist
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from cutstore.failures.outages.kernels.system import System
from cutstore.failures.risk.likely_outages import LikelyOutages
from cutstore.failures.risk.results import Assumption
from cutstore.failures.risk.streams import Stream
from cutstore.model.arrays import Floats

Value = TypeVar("Value", bound=float | Floats)

_MISS_RATE = 0.01
_MARGIN = 10  # of the assumption about unlisted outages


class Interval(NamedTuple, Generic[Value]):
    """An estimate with the ends of its 99% interval: of one figure, or of one for each node."""

    value: Value
    low: Value
    high: Value

    def within(self, limits: "Interval[Any]") -> "Interval[Any]":
        """The same, clipped to other bounds that are known to hold."""
        value, low, high = (np.clip(each, limits.low, limits.high) for each in self)
        return Interval(np.clip(value, low, high), low, high)

    def scaled(self, exact: float, factor: float) -> "Interval[float]":
        """That of an exact part plus a multiple of this one figure."""
        return Interval(*(float(exact + factor * each) for each in self))


class Remainder(NamedTuple):
    """Two bounds on the probability of the states whose loss the listing does not foresee."""

    proved: float
    assumed: float


class Unmet(NamedTuple):
    """What is known of the states that no sample has met."""

    remainder: Remainder
    worst: float  # the value that any of them can have
    worst_outage: float  # that of an outage with one more failure than the listed ones have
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
    plain_share: float  # the part of it that more plain samples, or a larger listing, would lessen

    @property
    def total(self) -> float:
        """The half-width."""
        return self.noise + self.rare + self.unlisted


def miss_rate(look: int) -> float:
    """Sampling may stop at any look. So look j gets 1% / (j (j + 1)), and all together 1%."""
    return _MISS_RATE / (look * (look + 1))


def swap_chance(system: System, listing: LikelyOutages, chances: Floats) -> float:
    """The probability of an outage with a large side together with one more failure.

    With no anchor that can change which part is the largest, and so lose far more than is listed.
    """
    if system.anchored:
        return 0.0
    large = 8 * listing.sizes >= len(system.amounts)
    return float(listing.chances[large].sum() * min(1, chances.sum()))


def remainder_of(listing: LikelyOutages, chances: Floats, tail: float, swap: float) -> Remainder:
    """`tail` is the probability of more failures than the order. `swap` is as in `swap_chance`."""
    others, likeliest = np.split(np.sort(chances), [len(chances) - listing.order])
    widest = listing.chances[np.diff(listing.outages.offsets) == listing.order].sum()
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
        (beyond.worst_outage * beyond.remainder.assumed, Assumption.FEW_UNLISTED),
    ]
    if beyond.like_samples is not None:
        excess, listed = beyond.like_samples
        terms.append((excess * proved + listed, Assumption.LIKE_SAMPLES))
    return next((each for each in terms if each[0] <= room), min(terms, key=lambda each: each[0]))
