"""What an enumeration is asked for."""

from typing import NamedTuple


class Query(NamedTuple):
    """The cuts within the bound, as records of at most k tree edges."""

    k: int
    bound: int
    limit: int = 1  # raise TooManyError beyond this many cuts
    minimal: bool = False
    tighten: bool = False  # want only the smallest cut
