"""The supply and demand of a network."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cutstore.model.arrays import Array, Flags, Floats, Int64s
from cutstore.model.columns import Columns
from cutstore.model.notes import Note
from cutstore.model.weights import Number

_DIGITS = 15  # of the total demand, so that a float holds any sum of units exactly


@dataclass(frozen=True, eq=False)
class Declared:
    """The supply and demand that the input itself states. A build uses them only if asked to."""

    columns: Columns = field(default_factory=Columns)  # by vertex: auto, slack, demand and limit
    unit: str | None = None
    obstacles: Mapping[str, str] = field(default_factory=dict)  # why one of them is unusable
    local: bool = False  # it serves at most a region, as a water network does
    rating: str = ""  # the column of the edges that has their ratings, or None for no limit
    bends: str = ""  # the one that has the points through which each is drawn
    steps: str = ""  # the one that is true where an edge raises or lowers the pressure
    valves: str = ""  # the one that is true where an edge is an isolation valve
    length_unit: str = ""  # of the column `length`, if the format fixes it
    notes_on_limits: tuple[Note, ...] = ()  # they are shown only if a build uses the limits

    def take(self, vertices: Array) -> "Declared":
        """What it says of some of the vertices."""
        return replace(self, columns=self.columns.take(vertices))

    def extended(self, more: int) -> "Declared":
        """With this many vertices at the end, of which it says nothing."""
        return replace(self, columns=self.columns.extended(more))


class Scale(NamedTuple):
    """Demand is kept in whole units of 10**exponent, so that its sums are exact in any order."""

    exponent: int = 0
    unit: str | None = None  # such as MW

    def amounts(self, units: Array) -> Array:
        """Units as the user's numbers: integers if every demand was one."""
        if self.exponent < 0:
            return units / 10.0**-self.exponent
        return units.astype(np.int64) if self.exponent == 0 else units * 10.0**self.exponent

    def amount(self, units: int) -> Number:
        """One of `amounts`."""
        if self.exponent < 0:
            return float(units / 10.0**-self.exponent)
        return units if self.exponent == 0 else float(units * 10.0**self.exponent)

    def least_units(self, amount: Fraction) -> int:
        """The fewest units whose `amount` is at least this."""
        units = math.ceil(amount / Fraction(10) ** self.exponent)
        units = max(0, min(units, 2**62))
        return units - (self.amount(units - 1) >= float(amount))


def to_units(demands: Floats) -> tuple[Int64s, int]:
    """Demands of 0 or more as units, and their exponent. Short decimals stay exact."""
    if not demands.any():
        return np.zeros(len(demands), np.int64), 0
    exponent = _finest_exponent(demands.sum())
    units = np.maximum(np.rint(demands * 10.0**-exponent), demands > 0).astype(np.int64)
    (units,), exponent = _coarsened([units], exponent)
    return units, exponent


def _finest_exponent(total: float) -> int:
    return max(math.floor(math.log10(total)) + 1 - _DIGITS, -300)


def _coarsened(arrays: list[Int64s], exponent: int) -> tuple[list[Int64s], int]:
    """The same amounts in the largest unit, up to 1, in which they all stay whole."""
    while exponent < 0 and not any((each % 10).any() for each in arrays):
        arrays, exponent = [each // 10 for each in arrays], exponent + 1
    return arrays, exponent


def _were_rounded(finest_units: Int64s) -> Flags:
    """Whether each amount needs the last three digits, as 2/3 does and a short decimal does not."""
    rounded: Flags = finest_units % 1000 != 0
    return rounded


def in_common_units(
    scale: Scale, demands: Floats, *capacities: Floats
) -> tuple[Scale, list[Int64s]]:
    """Demands and capacities in whole units that are fine enough for all of them.

    A capacity above the total demand can never bind, so it becomes one unit more than that total.
    Capacities are raised by the most that rounding can have cost, so it never invents a shortfall.
    """
    total = max(float(demands.sum()), 1e-280)
    exponent = _finest_exponent(total)
    arrays = [
        np.where(each > 2 * total, 0, each) * 10.0**-exponent for each in (demands, *capacities)
    ]
    finest = [np.rint(each).astype(np.int64) for each in arrays]
    slack = np.count_nonzero(_were_rounded(finest[0]))
    for own in finest[1:]:
        own += (_were_rounded(own) + slack) * (own > 0)
    units, exponent = _coarsened(finest, exponent)
    ample = int(units[0].sum()) + 1
    for own, given in zip(units[1:], capacities, strict=True):
        own[(given > 2 * total) | (own > ample)] = ample
    return scale._replace(exponent=exponent), units
