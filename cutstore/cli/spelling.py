"""From words on the command line, or in a file, to the store's own labels."""

import json
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from cutstore.errors import InputError, faults_in, flag, quote
from cutstore.model.labels import Label, as_list, as_word
from cutstore.model.spellings import Spellings
from cutstore.query.elements import KINDS
from cutstore.roles.unavailability import NO_LENGTH
from cutstore.store import CutStore, stored_graph

Answer = TypeVar("Answer")


class EdgeSpellings:
    """Finds edges by how they print: 7, #7, U-V (or with a comma, colon or space), U-V #7."""

    def __init__(self, store: CutStore) -> None:
        self._vertices = Spellings(store.vertices)
        self._ids = Spellings(as_list(stored_graph(store).graph.ids))

    def __contains__(self, word: str) -> bool:
        return bool(self._readings(word))

    def edge(self, word: str) -> Any:
        """The edge as the store takes it, or else the word, which the store will then refuse."""
        readings = self._readings(word)
        if len(readings) > 1:
            raise InputError(f"{quote(word)} can be read in several ways. Give the edge's id.")
        return readings[0] if readings else word

    def _readings(self, word: str) -> list[Any]:
        for name in (word, word.removeprefix("#")):
            if name in self._ids:
                return [self._ids.label(name)]
        ends, _, name = word.rpartition("#")
        with_id = pairs_in(self._vertices, ends.rstrip()) if name in self._ids else []
        return pairs_in(self._vertices, word) or [
            (*pair, self._ids.label(name)) for pair in with_id
        ]


def pairs_in(vertices: Spellings, word: str) -> list[tuple[Label, ...]]:
    """Every way to read the word as two vertices."""
    halves = [(word[: gap.start()], word[gap.end() :]) for gap in re.finditer("[-,: ]", word)]
    with suppress(ValueError, RecursionError):
        if word.startswith("[") and len(array := json.loads(word)) == 2:
            halves.append((as_word(array[0]), as_word(array[1])))
    trimmed = {(one.strip(), other.strip()) for one, other in halves}
    known = (pair for pair in trimmed if all(half in vertices for half in pair))
    return [tuple(map(vertices.label, pair)) for pair in known]


def answers(
    words: list[str] | None,
    file: Path | None,
    separator: str | None,
    is_known: Callable[[str], bool],
    answer: Callable[[list[str]], Answer],
) -> list[Answer]:
    """The answer for the set on the command line, or for each set in the file."""
    if bool(words) == (file is not None):
        problem = "There is both a set and a --file" if words else "The set is empty"
        raise InputError(f"{problem}. List its members after the store, or give --file, not both.")
    if file is None:
        return [answer(words or [])]
    from cutstore.formats.table.sets import read_sets

    results = []
    for line, members in read_sets(file, is_known, separator):
        with faults_in(f"{file}: Line {line}"):
            results.append(answer(members))
    return results


def pair_in(labels: Iterable[Label], words: tuple[str, str] | None) -> tuple[Label, Label] | None:
    """The two vertices of the option --separating, if it is given."""
    if not words:
        return None
    spellings = Spellings(labels)
    return spellings.label(words[0]), spellings.label(words[1])


def by_kind(probabilities: dict[str, Any]) -> dict[str, Any]:
    """The options for probabilities, with a mapping for each that has vertex=... or group=..."""
    return {name: _by_kind(name, words) for name, words in probabilities.items()}


def _by_kind(name: str, words: list[str] | str | None) -> Any:
    if not isinstance(words, list):
        return words
    values: dict[str, str] = {}
    for word in words:
        kind, _, rest = word.partition("=")
        kind, value = (kind, rest) if kind in (*KINDS, NO_LENGTH) and rest else ("edge", word)
        if values.setdefault(kind, value) != value:
            raise InputError(f"{flag(name)} is given twice for the same kind. Give it once.")
    return values


def in_labels(store: CutStore, filters: dict[str, Any]) -> Any:
    """The filters of a command, with their vertices and edges as the store knows them."""
    if filters["separating"] is not None:
        filters["separating"] = pair_in(store.vertices, filters["separating"])
    if filters["through"] is not None:
        filters["through"] = EdgeSpellings(store).edge(filters["through"])
    return filters
