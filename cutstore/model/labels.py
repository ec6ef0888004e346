"""Vertex labels and edge ids: the user's names for things that we number from 0."""

import json
import math
import re
from collections.abc import Collection, Hashable, Iterable, Mapping
from contextlib import suppress
from difflib import get_close_matches
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.model.arrays import Array, Int32s, Int64s

Label: TypeAlias = Any
Labels: TypeAlias = Int64s | list[Label]

PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,300}")  # as an int prints: not 007 or +7
_MOST_SUGGESTED = 2000  # labels searched for one that is spelt like an unknown one


def pick(labels: Labels, indices: Array) -> list[Label]:
    """The labels at `indices`, as Python objects."""
    if isinstance(labels, list):
        return [labels[index] for index in indices.tolist()]
    picked: list[Label] = labels[indices].tolist()
    return picked


def as_list(labels: Labels) -> list[Label]:
    """All the labels, as Python objects."""
    return labels if isinstance(labels, list) else labels.tolist()


def in_order(labels: Collection[Label]) -> list[Label]:
    """The labels sorted, by their text if they are of mixed kinds."""
    try:
        return sorted(labels)
    except TypeError:
        return sorted(labels, key=str)


def subset(labels: Labels, indices: Array) -> Labels:
    """The labels at `indices`, in the same representation."""
    return pick(labels, indices) if isinstance(labels, list) else labels[indices]


def compact(labels: Iterable[Hashable]) -> Labels:
    """The labels as an array if all are machine integers, or else as a list of plain objects."""
    items = list(labels)
    kinds = set(map(type, items))
    if not kinds <= {int, str}:
        items = [_plain(item) for item in items]
        kinds = set(map(type, items))
    if kinds <= {int}:
        try:
            return np.array(items, np.int64)
        except OverflowError:
            pass
    return items


def _plain(label: object) -> Hashable:
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, tuple):
        return tuple(map(_plain, label))
    if label is None or (isinstance(label, float) and math.isnan(label)):
        raise InputError(f"A label is {label}, which marks a missing value. Fill it in or drop it.")
    return label


def number_integers(*columns: Array) -> tuple[Int64s, list[Int32s]]:
    """The distinct integers in the columns, rising, and each entry's index among them."""
    filled = [column for column in columns if len(column)] or [np.zeros(1, np.int64)]
    low, high = min(int(each.min()) for each in filled), max(int(each.max()) for each in filled)
    if high - low > 4 * sum(map(len, columns)):
        labels, numbers = np.unique(np.concatenate(columns), return_inverse=True)
        starts = np.cumsum([len(column) for column in columns[:-1]], dtype=np.int64)
        return labels.astype(np.int64), np.split(numbers.astype(np.int32), starts)
    offsets = [column - low if low else column for column in columns]
    present = np.zeros(high - low + 1, bool)
    for each in offsets:
        present[each] = True
    labels = np.flatnonzero(present) + low
    if len(labels) == len(present):
        return labels, [each.astype(np.int32) for each in offsets]
    return labels, list(map((np.cumsum(present, dtype=np.int32) - np.int32(1)).take, offsets))


def places_among(labels: Labels, known: Labels) -> Array:
    """Each label's index in `known`, which must have no repeats, or -1 if it is not there."""
    if isinstance(labels, list) or isinstance(known, list):
        place_of = {label: at for at, label in enumerate(as_list(known))}
        return np.array([place_of.get(label, -1) for label in as_list(labels)], np.int64)
    distinct, (asked, held) = number_integers(labels, known)
    places = np.full(len(distinct), -1)
    places[held] = np.arange(len(known))
    return places[asked]


def to_json(labels: list[Label]) -> bytes:
    """The labels as JSON, with tuples as arrays."""

    def refuse(label: object) -> None:
        raise InputError(
            f"The label {quote(label)} is a {type(label).__name__}, which a store cannot hold. "
            "Relabel with numbers, strings or tuples of them."
        )

    return json.dumps(labels, separators=(",", ":"), default=refuse).encode()


def from_json(data: bytes) -> list[Label]:
    """The inverse of `to_json`."""
    return [tupled(item) if type(item) is list else item for item in json.loads(data)]


def as_word(label: Label) -> str:
    """Text as it is, and anything else as JSON."""
    return label if isinstance(label, str) else json.dumps(label, ensure_ascii=False)


def tupled(item: Any) -> Label:
    """A JSON value with its arrays turned into tuples."""
    return tuple(map(tupled, item)) if isinstance(item, list) else item


def respelt(label: Label) -> Label:
    """An integer as text, or such a text as an integer, so that "20" finds the vertex 20."""
    if isinstance(label, int | np.integer) and not isinstance(label, bool):
        return str(label)
    return int(label) if isinstance(label, str) and PLAIN_INTEGER.fullmatch(label) else label


def spelt_like(label: Label, others: Labels) -> Label:
    """The text of an integer as that integer, if the other labels are integers."""
    return respelt(label) if isinstance(label, str) and not isinstance(others, list) else label


def vertex_number(label: Label, number_of: Mapping[Label, int]) -> int:
    """The number of the vertex with this label, in either spelling."""
    with suppress(KeyError, TypeError):
        return number_of[label if label in number_of else respelt(label)]
    raise _unknown_vertex(label, number_of)


def vertex_pair(labels: object, number_of: Mapping[Label, int]) -> tuple[int, int]:
    """The numbers of the two different vertices that the option `separating` names."""
    if not isinstance(labels, tuple | list | np.ndarray) or len(labels) != 2:
        raise InputError(f"{flag('separating')} is {quote(labels)}. Give two vertices, (u, v).")
    one, other = (vertex_number(label, number_of) for label in labels)
    if one == other:
        raise InputError(f"separating names {quote(labels[0])} twice. Give two different vertices.")
    return one, other


def _unknown_vertex(label: Label, known: Iterable[Label]) -> InputError:
    """The error for a label that the graph lacks, with one that is spelt like it."""
    names = {str(each): each for each in islice(known, _MOST_SUGGESTED)}
    nearest = get_close_matches(str(label)[:100], names, n=1, cutoff=0.5) or list(names)
    example = f", such as {quote(names[nearest[0]])}" if nearest else ""
    return InputError(f"Unknown vertex {quote(label)}. Use the labels of the graph{example}.")
