"""What an enumeration is asked for."""

from typing import NamedTuple

from cutstore.errors import TooManyError

# A build's peak memory for each cut, and for each tree edge in the widest record.
_BYTES_A_CUT, _BYTES_AN_EDGE = 136, 16


def cuts_that_fit(memory: int, width: int) -> int:
    """How many records of this width a build can hold in so many bytes."""
    return memory // (_BYTES_A_CUT + _BYTES_AN_EDGE * width)


class Query(NamedTuple):
    """A request for the cuts within the bound, as records of at most k tree edges."""

    k: int
    bound: int
    limit: int = 1  # raise TooManyError beyond this many cuts
    minimal: bool = False
    tighten: bool = False  # want only the smallest cut
    memory: int = 2**62  # bytes that the cuts may take

    def check(self, count: int, width: int) -> None:
        """Raises if `count` records of this width exceed the limit or the memory."""
        most = min(self.limit, cuts_that_fit(self.memory, width))
        if count > most:
            raise TooManyError(most)
