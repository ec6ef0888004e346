"""The options of a build, checked once."""

import math
import os
from dataclasses import dataclass
from fractions import Fraction

from cutstore.errors import InputError, quote
from cutstore.model.weights import Quantity, to_count, to_fraction, to_probability

DEFAULT_MAX_CUTS = 50_000_000
METHODS = ("auto", "treefix", "flow")
_LOG_ERROR = 1e-12  # relative; a cut of just the least probability must not be lost to rounding


@dataclass(frozen=True)
class Options:
    """Exactly one of `alpha`, `max_value` and `smallest` is set."""

    alpha: Fraction | None
    max_value: Fraction | None
    seed: int
    max_cuts: int
    method: str
    minimal: bool
    failure_probability: float  # 0 for a certified build
    smallest: int | None = None
    min_probability: float | None = None  # what `max_value` stands for, if it was given so


def check_options(
    alpha: Quantity | None,
    max_value: Quantity | None,
    seed: int,
    max_cuts: int,
    method: str,
    minimal: bool,
    failure_probability: float | None,
    smallest: int | None = None,
    min_probability: Quantity | None = None,
) -> Options:
    """The options in exact form, or an InputError."""
    bounds = {
        "alpha": alpha,
        "max_value": max_value,
        "smallest": smallest,
        "min_probability": min_probability,
    }
    given = [
        f"{name} (--{name.replace('_', '-')})"
        for name, bound in bounds.items()
        if bound is not None
    ]
    if len(given) > 1:
        raise InputError(f"Both {given[0]} and {given[1]} are given. Give only one of them.")
    ratio = limit = chance = None
    if smallest is not None:
        smallest = to_count(smallest, "smallest", 1)
    elif min_probability is not None:
        if not (chance := to_probability(min_probability, "min_probability")):
            raise InputError(
                "min_probability is 0, which every cut reaches. Give more, such as 1e-9."
            )
        limit = Fraction(f"{-math.log(chance) * (1 + _LOG_ERROR):.14g}")
    elif max_value is None:
        ratio = to_fraction(1 if alpha is None else alpha, "alpha")
        if ratio < 1:
            raise InputError(
                f"alpha is {alpha}, but no cut is smaller than the minimum. Give 1 or more."
            )
    elif (limit := to_fraction(max_value, "max_value")) < 0:
        raise InputError(f"max_value is {max_value}, but no cut is negative. Give 0 or more.")
    if method not in METHODS:
        raise InputError(f"method is {quote(method)}. Give one of: {', '.join(METHODS)}.")
    risk = 0.0
    if failure_probability is not None:
        risk = float(to_fraction(failure_probability, "failure_probability"))
        if not 1e-300 <= risk < 1:
            raise InputError(
                f"failure_probability is {failure_probability}. Give a number between 0 and 1, "
                "such as 1e-9, or leave it out for a certified build."
            )
    counts = to_count(seed, "seed", 0), to_count(max_cuts, "max_cuts", 0)
    return Options(ratio, limit, *counts, method, bool(minimal), risk, smallest, chance)


def thread_count(threads: int | None) -> int:
    """The number of threads to use: by default, one for each core that this process may use."""
    if threads is not None:
        return to_count(threads, "threads", 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
