"""A database of a graph's near-minimum cuts.

The names in `__all__` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from cutstore.analysis.critical import CriticalEdge
from cutstore.analysis.outages.outage import Outage
from cutstore.analysis.outages.results import Outages
from cutstore.analysis.reinforce.results import Link, Reinforcement
from cutstore.analysis.risk.results import Risk
from cutstore.errors import (
    CutstoreError,
    CutstoreWarning,
    DamagedStoreError,
    InputError,
    NewerStoreError,
    NotAStoreError,
    StoreError,
    StoreNotFoundError,
    TooManyCutsError,
)
from cutstore.model.graph import Edge, Graph
from cutstore.model.min_cut import MinCut
from cutstore.query.cut import Cut
from cutstore.store import CutStore
from cutstore.store import open_store as open
from cutstore.version import __version__

if TYPE_CHECKING:
    from cutstore.builder import build, min_cut
    from cutstore.formats.read import read_graph
    from cutstore.report import write_report

__all__ = [
    "CriticalEdge",
    "Cut",
    "CutStore",
    "CutstoreError",
    "CutstoreWarning",
    "DamagedStoreError",
    "Edge",
    "Graph",
    "InputError",
    "Link",
    "MinCut",
    "NewerStoreError",
    "NotAStoreError",
    "Outage",
    "Outages",
    "Reinforcement",
    "Risk",
    "StoreError",
    "StoreNotFoundError",
    "TooManyCutsError",
    "__version__",
    "build",
    "min_cut",
    "open",
    "read_graph",
    "write_report",
]

# Loaded on first use, so that a process that only reads stores imports no solver or reader.
_LAZY = {
    "build": "builder",
    "read_graph": "formats.read",
    "min_cut": "builder",
    "write_report": "report",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'cutstore' has no attribute {name!r}")
        return getattr(import_module(f"cutstore.{_LAZY[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
