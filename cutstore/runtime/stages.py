"""The stages of long work, as a `progress` callback hears of them."""

from enum import StrEnum


class CutStage(StrEnum):
    """The stages of a build whose memory grows with the number of cuts."""

    SCANNING = "Scanning trees"
    SEARCHING = "Searching by flows"
    COMBINING = "Combining cuts"
    SORTING = "Sorting"
    WRITING = "Writing"


READING = "Reading"


class CountedStage(str):
    """Text such as "Listing outages (1,200 found)", which also keeps its parts for a display."""

    name: str
    found: str

    @classmethod
    def of(cls, name: str, count: int) -> "CountedStage":
        """The stage of this name, once it has found `count` results."""
        found = f"{count:,} found"
        stage = cls(f"{name} ({found})")
        stage.name, stage.found = name, found
        return stage
