"""Figures that are given by name, in a dict or a pandas Series, and the parser of probabilities."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cutstore.errors import InputError, message_of, quote
from cutstore.formats.objects import is_a
from cutstore.model.arrays import Floats
from cutstore.model.labels import Label
from cutstore.model.left_out import LeftOutError, Place
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import plural
from cutstore.model.weights import to_probability
from cutstore.roles.cells import refuse_sequence

_NAME_EACH = (
    "Its order could be mistaken. Give one probability for all, or a dict or a Series by name."
)


def probabilities(
    given: Any, option: str, kind: str, defaults: Floats, find: Callable[[Label], Any]
) -> tuple[Floats, list[Note]]:
    """A probability for each edge, vertex or group, and warnings. `build` and `risk` both use it.

    `given` is one probability for all, or a mapping that overrides some of the `defaults`. `find`
    turns a name in the mapping into a position in the result, or into a list of them.
    """
    if not hasattr(given, "items"):
        refuse_sequence(given, option, _NAME_EACH)
        return np.full(len(defaults), to_probability(given, option)), []
    require_one_each(given, option)
    entries, notes = matched(given, find, option, kind)
    figure = option if option == "availability" else "unavailability"
    chances = defaults.copy()
    for place, name, chance in entries:
        chances[place] = to_probability(chance, f"The {figure} of {quote(name)}")
    return chances, notes


def matched(
    given: Any, find: Callable[[Label], Place], option: str, kind: str
) -> tuple[list[tuple[Place, Label, Any]], list[Note]]:
    """What `find` gives for each name, with the name and its value, and warnings.

    A name that the build left out is skipped.
    """
    entries, skipped = [], []
    for name, value in given.items():
        try:
            entries.append((find(name), name, value))
        except LeftOutError:
            skipped.append(name)
        except InputError as error:
            remedy = f" {_how_to_index(kind)}" if _has_row_numbers(given) else ""
            raise InputError(f"In {option}: {message_of(error)}{remedy}") from None
    notes = []
    if skipped:
        notes.append(
            warning(
                f"In {option}, the figures for {plural(len(skipped), kind)} that the build left "
                f"out, such as {quote(skipped[0])}, are not used. The store's notes say what was "
                "out of service or dropped."
            )
        )
    if _has_row_numbers(given) and given.name is not None:
        notes.append(
            warning(
                f"In {option}, the index of the Series {quote(given.name)} has no name, so it may "
                f"only number the rows of a table. It was taken to name each {kind}. "
                f"{_how_to_index(kind)} To confirm the index as it is, pass series.to_dict()."
            )
        )
    return entries, notes


def require_one_each(given: Any, option: str) -> None:
    """Unlike a dict, a Series can repeat a name. Its last value must not win in silence."""
    if is_a(given, "pandas", "Series") and not given.index.is_unique:
        first: dict[Label, Any] = {}
        for name, value in given.items():
            if first.setdefault(name, value) is not value and first[name] != value:
                raise InputError(
                    f"In {option}, the Series has different figures for {quote(name)}. Give it one."
                )


def _has_row_numbers(given: Any) -> bool:
    """Whether it is a Series with the kind of index that pandas gives a table by default."""
    return (
        is_a(given, "pandas", "Series")
        and given.index.name is None
        and given.index.dtype.kind in "iu"
    )


def _how_to_index(kind: str) -> str:
    names = "ids" if kind == "edge" else "names"
    return f"A Series is matched by its index, so put the {names} there with set_index."
