"""What a reader has noticed about columns. Whether it matters depends on how a build uses them."""

from typing import NamedTuple

from cutstore.errors import flag, quote_all
from cutstore.model.notes import Note


class UnusedNumbers(NamedTuple):
    """The columns of numbers in a graph without weights. They are as often lengths or times."""

    columns: tuple[str, ...] = ()
    likely_weights: tuple[str, ...] = ()  # those of them that deserve a warning

    def without(self, used: list[str]) -> "UnusedNumbers":
        """Those that have no other use."""
        return UnusedNumbers(*(tuple(name for name in own if name not in used) for own in self))

    @property
    def notes(self) -> list[Note]:
        """A note that offers them as weights, if there are any."""
        text = (
            f"No weights were chosen, so every edge counts 1. To use {quote_all(self.columns)}, "
            f"pass {flag('weight')}. A weight is an edge's strength, such as its capacity, and not "
            f"its length. {flag('unweighted', True)} confirms that none is meant."
        )
        return [Note(text, warns=bool(self.likely_weights))] if self.columns else []


class UnequalMirror(NamedTuple):
    """A column in which the rows u,v and v,u differ, although they were read as one edge."""

    column: str
    edge: str  # the first such, in words
    guessed: bool  # neither the format nor the user said that the rows are mirrors
