"""Weights as exact integers, and the way back to the user's units."""

import math
import operator
import sys
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.model.arrays import Array, Floats, Int64s

Number: TypeAlias = int | float
Quantity: TypeAlias = int | float | Fraction | Decimal | str

HOURS_PER_YEAR = 365.25 * 24
TOLERANCE = 1e-9
EXACT_DIGITS = 12
REPORTED_DIGITS = 13  # of a rounded value: enough to trust, few enough that equal sums tie
CAPACITY = 2**59  # of all weights together; the scans add up to eight such totals in an int64


@dataclass(frozen=True)
class FixedPoint:
    """Weights in units of 10**exponent. Those above the ceiling are cut down, but stay above it."""

    units: Int64s
    exponent: int
    exact: bool
    error: int = 0  # the most, in units, that rounding moved a cut at or below the ceiling

    @property
    def unit(self) -> Fraction:
        """The weight of one unit."""
        return Fraction(10) ** self.exponent


def to_fraction(number: Quantity, name: str) -> Fraction:
    """The number that the user wrote: 1.1 is 11/10, and the float 4/3 is 4/3."""
    try:
        if isinstance(number, float | np.floating):
            simple = Fraction(float(number)).limit_denominator(1000)
            short = len(Decimal(str(number)).as_tuple().digits) <= EXACT_DIGITS
            return simple if not short and float(simple) == number else Fraction(str(number))
        if isinstance(number, str) and "/" not in number and abs(Decimal(number).adjusted()) > 400:
            raise OverflowError
        fraction = Fraction(int(number) if isinstance(number, np.integer) else number)
        float(fraction)  # raises if it is too large to report
    except (ArithmeticError, TypeError, ValueError):
        raise InputError(
            f"{_subject(name)} is {quote(number)}. Give a finite number such as 2, 1.5 or 4/3."
        ) from None
    return fraction


def to_probability(number: Quantity, name: str) -> float:
    """A number from 0 to 1, which may be written as 0.25, "1/4" or "25%"."""
    try:
        if isinstance(number, str) and number.rstrip().endswith("%"):
            chance = float(Fraction(number.rstrip().removesuffix("%").strip()) / 100)
        else:
            chance = float(
                Fraction(number) if isinstance(number, str) and "/" in number else number
            )
    except (ArithmeticError, TypeError, ValueError):
        chance = math.nan
    if not 0 <= chance <= 1:
        example = "0.999 or 99.9%" if name == "availability" else "0.001"
        raise InputError(
            f"{_subject(name)} is {quote(number)}. Give a probability from 0 to 1, such as "
            f"{example}."
        )
    return chance


def _subject(name: str) -> str:
    """What a number was given as: an option by its keyword, or else a phrase."""
    return flag(name) if name.isidentifier() else name


def to_count(value: int, name: str, least: int) -> int:
    """An option that must be a whole number."""
    try:
        count = int(value) if isinstance(value, float) and value % 1 == 0 else operator.index(value)
    except TypeError:
        count = least - 1
    if count < least:
        raise InputError(f"{flag(name)} is {quote(value)}. Give a whole number, {least} or more.")
    return count


def to_number(value: Fraction, whole: bool) -> Number:
    """An exact quantity as the user sees it."""
    if whole and value.denominator == 1:
        return int(value)
    return float(min(value, Fraction(sys.float_info.max)))


def as_given(value: Number, whole: bool) -> Number:
    """A weight or value from an array, as an int if the user's weights were ints."""
    if not whole:
        return float(value)
    return value if isinstance(value, int) or value == math.inf else int(Decimal(repr(value)))


def as_numbers(values: Array, whole: bool) -> list[Number]:
    """`as_given` for a whole array."""
    numbers: list[Number] = values.tolist()
    if whole == (values.dtype.kind != "f"):
        return numbers
    return [as_given(number, whole) for number in numbers]


def total(weights: Array, whole: bool) -> Number:
    """The sum of the weights, taken as the decimals they print as: 0.1 + 0.2 is 0.3."""
    if weights.dtype.kind == "i":
        return int(sum(weights.tolist()))
    distinct, counts = np.unique(weights, return_counts=True)
    with localcontext(prec=700):
        terms = zip(distinct.tolist(), counts.tolist(), strict=True)
        exact = sum((Decimal(repr(weight)) * count for weight, count in terms), Decimal(0))
    return int(exact) if whole and exact.is_finite() else float(exact)


def rounded(value: Number) -> float:
    """A sum of inexact weights, without the digits that depend on the order of adding."""
    return float(f"{value:.{REPORTED_DIGITS}g}")


def fits(weights: Array) -> bool:
    """Whether the weights can serve as units just as they are."""
    return weights.dtype.kind == "i" and weights.sum(dtype=np.float64) < CAPACITY


def to_fixed_point(weights: Array, ceiling: Fraction) -> FixedPoint:
    """The weights as integers, exactly if they allow it, for judging cuts up to `ceiling` ≥ λ."""
    if fits(weights):
        return FixedPoint(weights, 0, exact=True)
    # The margin leaves alone the edges of any cut that a tolerance lets in.
    limit = to_number(ceiling * Fraction(1001, 1000), whole=False)
    light = weights <= limit
    heavy_count = len(weights) - int(np.count_nonzero(light))
    mass = Fraction(limit) * (2 * heavy_count + 2 + Fraction(np.sum(weights[light] / limit)))
    finest = math.ceil(math.log10(mass.numerator) - math.log10(mass.denominator * CAPACITY))
    decimals = _as_decimals(weights[light], finest, limit)
    values, exponent = decimals or (_rounded_units(weights[light], finest), finest)
    above = math.floor(2 * Fraction(limit) / Fraction(10) ** exponent) + 1
    units = np.full(len(weights), above, np.int64)
    units[light] = values
    if decimals:
        return FixedPoint(units, exponent, exact=True)
    # Each edge is off by at most one unit, so count how many edges a small cut can hold.
    most_edges = np.searchsorted(np.cumsum(np.sort(values[values > 0])), above)
    return FixedPoint(units, exponent, exact=False, error=int(most_edges) + 1)


def _as_decimals(weights: Array, finest: int, limit: float) -> tuple[Int64s, int] | None:
    """The weights as exact multiples of a power of ten no finer than `finest`, if they are."""
    positive = weights > 0
    integers = weights.dtype.kind == "i" or (weights.max() <= 2**53 and not (weights % 1).any())
    if integers and finest <= 0:
        return weights.astype(np.int64), 0
    exponents = np.floor(np.log10(weights[positive])).astype(np.int64) - (EXACT_DIGITS - 1)
    scaled = _shifted(weights[positive], -exponents)
    digits = np.rint(scaled).astype(np.int64)
    if weights.dtype.kind == "i":
        if (weights[positive] % 10 ** np.maximum(exponents, 0)).any():
            return None
    elif (np.abs(scaled - digits) > 3 * np.finfo(float).eps * scaled).any():
        return None
    for zeros in (8, 4, 2, 1):
        divisible = digits % 10**zeros == 0
        digits[divisible] //= 10**zeros
        exponents[divisible] += zeros
    exponent = min(int(exponents.min()), math.floor(math.log10(limit)))
    if exponent < finest:
        return None
    units = np.zeros(len(weights), np.int64)
    units[positive] = digits * 10 ** (exponents - exponent)
    return units, exponent


def _rounded_units(weights: Array, exponent: int) -> Int64s:
    """The nearest multiples of 10**exponent; a positive weight stays positive."""
    units = np.rint(_shifted(weights, np.array(-exponent))).astype(np.int64)
    return np.where(weights > 0, np.maximum(units, 1), 0)


def _shifted(weights: Array, places: Array) -> Floats:
    """weights × 10**places, in two steps because the factor alone may overflow."""
    half = places // 2
    shifted: Floats = weights * 10.0**half * 10.0 ** (places - half)
    return shifted


def from_units(units: Int64s, exponent: int) -> Array:
    """Exact values in the user's units: integers where they fit, or else the nearest floats."""
    if 0 <= exponent <= 18 and int(units.max(initial=0)) * 10**exponent < 2**63:
        return units * 10**exponent if exponent else units
    distinct, index = np.unique(units, return_inverse=True)
    return np.array([float(f"{each}e{exponent}") for each in distinct.tolist()])[index]
