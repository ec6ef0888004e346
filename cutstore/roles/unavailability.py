"""A build's options for the probabilities of being down, and the weights that follow from them."""

import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from cutstore.build_options import ProbabilityOptions
from cutstore.errors import InputError, flag, quote
from cutstore.formats.objects import is_a
from cutstore.formats.text.column_names import plain
from cutstore.model.arrays import Flags, Floats
from cutstore.model.columns import Columns
from cutstore.model.graph import Graph, with_note
from cutstore.model.notes import Note, warning
from cutstore.model.weights import HOURS_PER_YEAR, Quantity, to_probability
from cutstore.roles.cells import refuse_sequence
from cutstore.roles.figures import Figures, is_column

_KINDS = {"edge": "edges", "vertex": "vertices", "group": "groups"}
NO_LENGTH = "no_length"  # in place of a kind: the edges that have no length, such as transformers
CHANCE_WEIGHT = "−ln(unavailability)"
_RATES = "failure_rate", "repair_hours"
_NO_COLUMNS = "A store keeps no columns of its input. Give a number, or name the column in a build."
_LIKE_A_RATE = 0.2  # real links are down far less, but do fail about this often in a year


def _given_for(kind: str, options: ProbabilityOptions) -> dict[str, Any]:
    """The options that are given for edges, vertices, groups, or edges with no length."""
    direct = "unavailability" if kind == "edge" else f"{kind}_unavailability"
    length = options.length if kind == "edge" else None
    given = {direct: getattr(options, direct, None), "length": length}
    for option in ("availability", *_RATES):
        value = getattr(options, option)
        by_kind = value if isinstance(value, Mapping) else {"edge": value}
        kinds = [*_KINDS, NO_LENGTH] if option in _RATES else list(_KINDS)
        if unknown := [key for key in by_kind if key not in kinds]:
            raise InputError(
                f"{flag(option)} has the kind {quote(unknown[0])}. Give one of: {', '.join(kinds)}."
            )
        given[option] = by_kind.get(kind)
    return {option: value for option, value in given.items() if value is not None}


def edge_figures(options: ProbabilityOptions) -> list[str]:
    """The values of the options for probabilities that may name a column of the edges."""
    given = (_given_for(kind, options) for kind in ("edge", NO_LENGTH, "group"))
    return [value for each in given for value in each.values() if isinstance(value, str)]


def with_probabilities(graph: Graph, options: ProbabilityOptions) -> Graph:
    """The graph with the probabilities that are given, and a note on how each was understood."""
    no_length = _given_for(NO_LENGTH, options)
    if no_length and (options.length is None or "failure_rate" not in no_length):
        raise InputError(
            f"Figures for {NO_LENGTH} are for the edges that are blank or 0 in the column of "
            f"{flag('length')}. Give that option and a {flag('failure_rate')} for {NO_LENGTH}, or "
            "leave them out."
        )
    for kind, kinds in _KINDS.items():
        if given := _given_for(kind, options):
            figures = Figures(graph, kind)
            chances, how, notes = _chances(figures, given, kind, no_length)
            low, high = chances.min(), chances.max()
            span = f"{low:.3g}" if low == high else f"{low:.3g} to {high:.3g}"
            notes.insert(0, Note(f"{kinds.capitalize()} are down with probability {span}{how}."))
            graph = with_note(_with_chances(graph, kind, chances), *notes, *figures.notes)
    return graph


def as_unavailability(
    graph: Graph, kind: str, options: ProbabilityOptions
) -> tuple[str, Any, list[Note]]:
    """What the options say of one kind in a stored graph, which has no columns.

    Returns the name of the option, the probability of being down, and warnings. The probability is
    one for all, a mapping by name, or None if no option is given.
    """
    if _given_for(NO_LENGTH, options):
        raise InputError(f"Figures for {NO_LENGTH} need a column of lengths. {_NO_COLUMNS}")
    if not (given := _given_for(kind, options)):
        return "", None, []
    for option, value in given.items():
        if is_column(Columns(), value):
            raise InputError(f"{flag(option)} is {quote(value)}, which is no number. {_NO_COLUMNS}")
    (option, value), *others = given.items()
    if not others and option.endswith("unavailability"):
        return option, value, []
    if not others and option == "availability" and hasattr(value, "items"):
        if is_a(value, "pandas", "Series"):  # its index may name the rows of a DataFrame
            return option, value.map(_complement), []
        return option, {name: _complement(up) for name, up in value.items()}, []
    for option, value in given.items():
        refuse_sequence(value, option, "Give one number, or else the unavailability of each.")
    chances, _, notes = _chances(Figures(graph, kind), given, kind, {})
    return option, chances[0], notes


def _complement(availability: Quantity) -> float:
    """One minus an availability. It is worked out in decimal, so that 0.999 leaves just 0.001."""
    return float(1 - Decimal(repr(to_probability(availability, "availability"))))


def _with_chances(graph: Graph, kind: str, chances: Floats) -> Graph:
    if kind == "edge":
        return replace(graph, unavailability=chances)
    if kind == "vertex":
        return replace(graph, vertex_unavailability=chances)
    by_name = dict(zip(graph.group_rows, chances.tolist(), strict=True))
    return replace(graph, group_unavailability=by_name)


def _chances(
    figures: Figures, given: dict[str, Any], kind: str, no_length: dict[str, Any]
) -> tuple[Floats, str, list[Note]]:
    """The probabilities, the end of a sentence on where they come from, and any warning."""
    (option, value), *others = given.items()
    if not others and option.endswith("unavailability"):
        chances = figures.probabilities(value, option, missing=0)
        name = str(value) if is_column(figures.columns, value) else None
        how = f", from {quote(name)}" if name else ""
        return chances, how, _doubts(chances, name, kind)
    if not others and option == "availability":
        up = figures.probabilities(value, option, missing=1)
        distinct, index = np.unique(up, return_inverse=True)
        chances = np.array([_complement(each) for each in distinct.tolist()])[index]
        doubt = (
            f"The {_KINDS[kind]} would be down most of the time. Check that {flag('availability')} "
            "is right."
        )
        how = f", from the availability {quote(value)}"
        return chances, how, [warning(doubt)] if np.median(up) < 0.5 else []
    if given.keys() - {"length"} != set(_RATES):
        raise InputError(
            f"The {_KINDS[kind]} have {' and '.join(map(flag, given))}. Give them either an "
            f"unavailability, or an availability, or {flag('failure_rate')} together with "
            f"{flag('repair_hours')}."
        )
    with np.errstate(over="ignore", invalid="ignore"):
        if "length" in given:
            down, notes = _hours_down_by_length(figures, given, no_length)
        else:
            down, notes = _hours_down(figures, given), []
    if not np.isfinite(down).all():
        raise InputError(
            f"{figures.named(int(np.isfinite(down).argmin()))} has {_rates_in_words(given)}, whose "
            "product is too large for a float. Check those figures and their units."
        )
    return down / (HOURS_PER_YEAR + down), f", from {_rates_in_words(given)}", notes


def _hours_down(figures: Figures, given: dict[str, Any], needed: Flags | bool = True) -> Floats:
    """The failures a year times the hours that each lasts."""
    rates, hours = (figures.amounts(given[option], option, needed) for option in _RATES)
    return rates * hours


def _hours_down_by_length(
    figures: Figures, given: dict[str, Any], no_length: dict[str, Any]
) -> tuple[Floats, list[Note]]:
    """Transformers, pumps and valves have no length, so they need a rate of their own to fail."""
    lengths = figures.amounts(given["length"], "length", needed=False)
    measured = lengths > 0
    down = lengths * _hours_down(figures, given, measured)
    if measured.all():
        return down, []
    lacking = (
        f"{figures.named(int(measured.argmin()))} has no length in {quote(given['length'])}. Such "
        f"edges ({np.count_nonzero(~measured):,} of {len(measured):,})"
    )
    if not no_length:
        text = (
            f"{lacking} never fail, so the risk leaves them out. Give them their own failures a "
            f"year with --failure-rate {NO_LENGTH}=N (failure_rate={{'edge': ..., "
            f"'{NO_LENGTH}': N}}), or 0 to confirm this."
        )
        return down, [warning(text)]
    own = {"repair_hours": given["repair_hours"]} | no_length
    down = np.where(measured, down, _hours_down(figures, own, ~measured))
    return down, [Note(f"{lacking} have {_rates_in_words(own)}.")]


def _rates_in_words(given: dict[str, Any]) -> str:
    rate, hours = (quote(given[option]) for option in _RATES)
    failures, lasting = (
        noun if figure.strip("'") == "1" else f"{noun}s"
        for figure, noun in ((rate, "failure"), (hours, "hour"))
    )
    each = f" for each unit of {quote(given['length'])}" if "length" in given else ""
    return f"{rate} {failures} a year{each} and {hours} {lasting} of repair"


def _doubts(chances: Floats, name: str | None, kind: str) -> list[Note]:
    """Warns of what looks like an availability or a yearly rate, which also lie between 0 and 1."""
    subject = f"The unavailability {quote(name)}" if name else "The unavailability"
    words = plain(name or "")
    prefix = "" if kind == "edge" else f", and put {kind}= before the value"
    if re.search("(?<!un)(?<!non)avail|uptime|(?<!un)reliab", words) or np.median(chances) >= 0.9:
        return [
            warning(
                f"{subject} looks like an availability, but is read as the probability of being "
                f"down. If it is one, give it with {flag('availability')}{prefix}."
            )
        ]
    if re.search("(?<!forcedoutage)rate|freq|year|annual|peryr|lambda|λ", words):
        return [
            warning(
                f"{subject} looks like a number of failures a year, but is read as the probability "
                f"of being down. If it is one, give it with {flag('failure_rate')} and "
                f"{flag('repair_hours')}{prefix}."
            )
        ]
    if name and np.median(chances) >= _LIKE_A_RATE:
        return [
            warning(
                f"{subject} means that the median {kind} is down {np.median(chances):.0%} of "
                "the time. Check that it is no availability, and no number of failures a year."
            )
        ]
    return []


def weighted_by_chance(graph: Graph) -> Graph:
    """The graph with the weights −ln(unavailability), which make the likely cuts the small ones."""
    if graph.unavailability is None:
        raise InputError(
            f"{flag('min_probability')} needs each edge's chance of being down. Give it with "
            f"{flag('unavailability')}."
        )
    weights = np.where(graph.weights > 0, chance_weights(graph.unavailability), 0)
    if graph.weight_name:
        graph = with_note(graph, Note(f"The weights {quote(graph.weight_name)} are not used."))
    if always := np.count_nonzero(graph.unavailability == 1):
        graph = with_note(
            graph, Note(f"Edges that are always down, and so have weight 0: {always:,}.")
        )
    return replace(graph, weights=weights, whole=False, weight_name=CHANCE_WEIGHT)


def chance_weights(chances: Floats) -> Floats:
    """−ln of each probability. An edge that never fails has the weight inf."""
    with np.errstate(divide="ignore"):
        return np.abs(np.log(chances))
