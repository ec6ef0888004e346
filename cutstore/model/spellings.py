"""From words on the command line, or in a file, to the labels that they stand for."""

import unicodedata
from collections.abc import Iterable

from cutstore.model.labels import Label, as_word


class Spellings:
    """Finds labels by how they print: 7, Kiel, (0, 1) or [0, 1]. Text labels win a tie."""

    def __init__(self, labels: Iterable[Label]) -> None:
        self._labels: dict[str, Label] = {}
        self._tuples: dict[str, Label] = {}
        for label in labels:
            if isinstance(label, str):
                self._labels[label] = label
            elif isinstance(label, tuple):
                for text in (str(label), as_word(label)):
                    self._tuples[text.replace(" ", "")] = self._labels.setdefault(text, label)
            else:
                self._labels.setdefault(str(label), label)

    def __contains__(self, word: str) -> bool:
        return word in self._labels or word.replace(" ", "") in self._tuples

    def label(self, word: str) -> Label:
        """The label, or else the word itself, which the store will then report as unknown."""
        if word in self._labels:
            return self._labels[word]
        typed = unicodedata.normalize("NFC", word)  # some systems send accents as separate marks
        return self._tuples.get(word.replace(" ", ""), self._labels.get(typed, word))
