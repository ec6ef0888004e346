"""Remarks on how an input was understood."""

import warnings
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cutstore.errors import CutstoreWarning

_WARNING_LABEL = "Warning: "


class Note(NamedTuple):
    """A remark. One that `warns` says that the input may not have been read as it was meant."""

    text: str
    warns: bool = False

    @classmethod
    def from_line(cls, line: str) -> "Note":
        """A note from a store's metadata, where released formats keep it as text."""
        return cls(line.removeprefix(_WARNING_LABEL), line.startswith(_WARNING_LABEL))


def as_lines(notes: Iterable[Note]) -> tuple[str, ...]:
    """The notes as the public `notes` attributes and a store's metadata show them."""
    return tuple(_WARNING_LABEL + note.text if note.warns else note.text for note in notes)


def without_warnings(notes: Iterable[Note]) -> list[str]:
    """The texts that a command has yet to print, since it shows warnings as they are raised."""
    return [note.text for note in notes if not note.warns]


def warning(text: str) -> Note:
    """A note that is also raised as a CutstoreWarning."""
    return Note(text, warns=True)


def counted(counts: Mapping[str, int]) -> list[Note]:
    """A note such as "Loops: 3." for each count other than 0."""
    return [Note(f"{what}: {count:,}.") for what, count in counts.items() if count]


def raise_warnings(notes: Iterable[Note], depth: int = 0) -> None:
    """Issues the notes that warn, for the public function that is `depth` calls further up."""
    for note in notes:
        if note.warns:
            warnings.warn(note.text, CutstoreWarning, stacklevel=3 + depth)
