"""From words on the command line, or in a file, to the store's own labels."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from cutstore.errors import InputError
from cutstore.labels import Label

Answer = TypeVar("Answer")


class Spellings:
    """Finds labels by how they print: 7, Kiel, (0, 1) or [0, 1]. Text labels win a tie."""

    def __init__(self, labels: Iterable[Label]) -> None:
        self._labels: dict[str, Label] = {}
        self._tuples: dict[str, Label] = {}
        for label in labels:
            if isinstance(label, str):
                self._labels[label] = label
            elif isinstance(label, tuple):
                for text in (str(label), json.dumps(label, ensure_ascii=False)):
                    self._tuples[text.replace(" ", "")] = self._labels.setdefault(text, label)
            else:
                self._labels.setdefault(str(label), label)

    def __contains__(self, word: str) -> bool:
        return word in self._labels or word.replace(" ", "") in self._tuples

    def label(self, word: str) -> Label:
        """The label, or else the word itself, which the store will then report as unknown."""
        if word in self._labels:
            return self._labels[word]
        return self._tuples.get(word.replace(" ", ""), word)


def answers(
    words: list[str] | None,
    file: Path | None,
    is_known: Callable[[str], bool],
    answer: Callable[[list[str]], Answer],
) -> list[Answer]:
    """The answer for the set on the command line, or for each set in the file."""
    if bool(words) == (file is not None):
        problem = "There is both a set and a --file" if words else "The set is empty"
        raise InputError(f"{problem}. List its members after the store, or give --file, not both.")
    if file is None:
        return [answer(words or [])]
    from cutstore.formats.sets import read_sets

    results = []
    for line, members in read_sets(file, is_known):
        try:
            results.append(answer(members))
        except InputError as error:
            raise InputError(f"{file}: Line {line}: {error}") from None
    return results
