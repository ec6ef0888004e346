"""A database of a graph's near-minimum cuts.

The names in `__all__` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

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
from cutstore.version import __version__

if TYPE_CHECKING:
    from cutstore.analysis.cactus import Cactus
    from cutstore.analysis.critical import CriticalEdge
    from cutstore.analysis.cut_tree import CutTree
    from cutstore.builder import build, min_cut
    from cutstore.comparing import diff
    from cutstore.failures.changes.comparison import Difference
    from cutstore.failures.outages.outage import Outage
    from cutstore.failures.outages.results import Outages
    from cutstore.failures.reinforce.results import Link, Reinforcement
    from cutstore.failures.risk.results import Risk
    from cutstore.formats.read import read_graph
    from cutstore.model.graph import Edge, Graph
    from cutstore.model.min_cut import MinCut
    from cutstore.query.cut import Cut
    from cutstore.report import write_report
    from cutstore.store import CutStore
    from cutstore.store import open_store as open
    from cutstore.structures import cactus, cut_tree

__all__ = [
    "Cactus",
    "CriticalEdge",
    "Cut",
    "CutStore",
    "CutTree",
    "CutstoreError",
    "CutstoreWarning",
    "DamagedStoreError",
    "Difference",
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
    "cactus",
    "cut_tree",
    "diff",
    "min_cut",
    "open",
    "read_graph",
    "write_report",
]

# The module of each name that is loaded on first use. So a process that only reads stores imports
# no solver or reader, and the command can answer Ctrl-C before it imports anything large.
_MODULES = {
    "Cactus": "analysis.cactus",
    "CriticalEdge": "analysis.critical",
    "Cut": "query.cut",
    "CutStore": "store",
    "CutTree": "analysis.cut_tree",
    "Difference": "failures.changes.comparison",
    "Edge": "model.graph",
    "Graph": "model.graph",
    "Link": "failures.reinforce.results",
    "MinCut": "model.min_cut",
    "Outage": "failures.outages.outage",
    "Outages": "failures.outages.results",
    "Reinforcement": "failures.reinforce.results",
    "Risk": "failures.risk.results",
    "build": "builder",
    "cactus": "structures",
    "cut_tree": "structures",
    "diff": "comparing",
    "min_cut": "builder",
    "open": "store",
    "read_graph": "formats.read",
    "write_report": "report",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'cutstore' has no attribute {name!r}")
        module = import_module(f"cutstore.{_MODULES[name]}")
        globals()[name] = getattr(module, "open_store" if name == "open" else name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
