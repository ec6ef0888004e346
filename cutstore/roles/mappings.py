"""Matching a dict or a pandas Series of figures to the edges, vertices or groups that it names."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from cutstore.errors import InputError, quote
from cutstore.formats.objects import is_a
from cutstore.model.labels import Label
from cutstore.model.left_out import LeftOutError
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import plural

Place = TypeVar("Place")


class Entry(NamedTuple, Generic[Place]):
    """An item of a mapping, with what its name stands for."""

    place: Place
    name: Label
    value: Any


def matched(
    given: Any, find: Callable[[Label], Place], option: str, kind: str
) -> tuple[list[Entry[Place]], list[Note]]:
    """The entries, without those that name what the build left out, and warnings."""
    entries, skipped = [], []
    for name, value in given.items():
        try:
            entries.append(Entry(find(name), name, value))
        except LeftOutError:
            skipped.append(name)
        except InputError as error:
            remedy = f" {_how_to_index(kind)}" * has_row_numbers(given)
            raise InputError(f"In {option}: {error}{remedy}") from None
    notes = unused_warning(skipped, option, kind)
    if has_row_numbers(given) and given.name is not None:
        notes.append(
            warning(
                f"In {option}, the index of the Series {quote(given.name)} has no name, so it may "
                f"only number the rows of a table. It was taken to name each {kind}. "
                f"{_how_to_index(kind)} To confirm the index as it is, pass series.to_dict()."
            )
        )
    return entries, notes


def unused_warning(names: list[Label], option: str, kind: str) -> list[Note]:
    """For the entries that name what the build left out."""
    if not names:
        return []
    return [
        warning(
            f"In {option}, the figures for {plural(len(names), kind)} that the build left out, "
            f"such as {quote(names[0])}, are not used. The store's notes say what was out of "
            "service or dropped."
        )
    ]


def require_one_each(given: Any, option: str) -> None:
    """Unlike a dict, a Series can repeat a name. Its last value must not win in silence."""
    if is_a(given, "pandas", "Series") and not given.index.is_unique:
        first: dict[Label, Any] = {}
        for name, value in given.items():
            if first.setdefault(name, value) is not value and first[name] != value:
                raise InputError(
                    f"In {option}, the Series has different figures for {quote(name)}. Give it one."
                )


def has_row_numbers(given: Any) -> bool:
    """Whether it is a Series with the kind of index that pandas gives a table by default."""
    return (
        is_a(given, "pandas", "Series")
        and given.index.name is None
        and given.index.dtype.kind in "iu"
    )


def _how_to_index(kind: str) -> str:
    names = "ids" if kind == "edge" else "names"
    return f"A Series is matched by its index, so put the {names} there with set_index."
