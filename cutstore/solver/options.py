"""The options of a build, checked once."""

import math
import os
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from cutstore.build_options import METHODS, BuildOptions
from cutstore.errors import InputError, flag, quote
from cutstore.model.weights import to_count, to_fraction, to_probability

_LOG_ERROR = 1e-12  # relative; a cut of just the least probability must not be lost to rounding


@dataclass(frozen=True)
class Options(BuildOptions):
    """The options with exact numbers. Exactly one of `alpha`, `max_value` and `smallest` is set."""

    alpha: Fraction | None = None
    max_value: Fraction | None = None
    min_probability: float | None = None  # what `max_value` stands for, if it was given so
    failure_probability: float = 0  # 0 for a certified build


def check_options(given: BuildOptions) -> Options:
    """The options in exact form, or an InputError. Those that need no check are passed on."""
    exact = vars(given) | _bound(given)
    if given.method not in METHODS:
        raise InputError(
            f"{flag('method')} is {quote(given.method)}. Give one of: {', '.join(METHODS)}."
        )
    exact["failure_probability"] = _failure_probability(given.failure_probability)
    exact["seed"] = to_count(given.seed, "seed", 0)
    exact["max_cuts"] = to_count(given.max_cuts, "max_cuts", 0)
    exact["families"] = bool(given.families)
    exact["minimal"] = bool(given.minimal or given.families)
    if given.separating is not None and given.families:
        raise InputError(
            f"Both {flag('separating')} and {flag('families', True)} are given. Give only one: "
            "some cuts of a family may separate the two vertices while others do not."
        )
    if given.separating is not None and given.supply is not None:
        raise InputError(
            f"Both {flag('separating')} and {flag('supply')} are given. Give only one: the cuts "
            "between two vertices do not depend on the supply."
        )
    return Options(**exact)


def _bound(given: BuildOptions) -> dict[str, Any]:
    """The exact values of the options that say which cuts to keep."""
    if given.smallest is not None and given.max_value is not None:
        return _bound(replace(given, smallest=None)) | _bound(replace(given, max_value=None))
    bounds = [
        flag(name)
        for name in ("alpha", "max_value", "smallest", "min_probability")
        if getattr(given, name) is not None
    ]
    if len(bounds) > 1:
        raise InputError(f"Both {bounds[0]} and {bounds[1]} are given. Give only one of them.")
    if given.smallest is not None:
        return {"smallest": to_count(given.smallest, "smallest", 1)}
    if given.min_probability is not None:
        if not (chance := to_probability(given.min_probability, "min_probability")):
            raise InputError(
                f"{flag('min_probability')} is 0, which every cut reaches. Give more, such as 1e-9."
            )
        limit = Fraction(f"{-math.log(chance) * (1 + _LOG_ERROR):.14g}")
        return {"min_probability": chance, "max_value": limit}
    if given.max_value is not None:
        if (limit := to_fraction(given.max_value, "max_value")) < 0:
            raise InputError(
                f"{flag('max_value')} is {given.max_value}, but no cut is negative. Give 0 or more."
            )
        return {"max_value": limit}
    if (ratio := to_fraction(1 if given.alpha is None else given.alpha, "alpha")) < 1:
        raise InputError(
            f"{flag('alpha')} is {given.alpha}, but no cut is smaller than the minimum. Give 1 or "
            "more."
        )
    return {"alpha": ratio}


def _failure_probability(given: float | None) -> float:
    if given is None:
        return 0.0
    if not 1e-300 <= (risk := float(to_fraction(given, "failure_probability"))) < 1:
        raise InputError(
            f"{flag('failure_probability')} is {given}. Give a number between 0 and 1, such as "
            "1e-9, or leave it out for a certified build."
        )
    return risk


def thread_count(threads: int | None) -> int:
    """The number of threads to use: by default, one for each core that this process may use."""
    if threads is not None:
        return to_count(threads, "threads", 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
