"""A new store from the graph of an old one."""

import os
from dataclasses import fields
from typing import Any

from cutstore.build_options import BuildOptions, SearchOptions
from cutstore.errors import InputError, TooManyCutsError, quote
from cutstore.failures.changes.editing import Changes, changed_graph
from cutstore.failures.shortfall.capacity import intact_warning
from cutstore.formats.options import ReadOptions, checked
from cutstore.model.graph import with_note
from cutstore.model.notes import raise_warnings
from cutstore.query.stored_graph import StoredGraph
from cutstore.roles.unavailability import CHANCE_WEIGHT, weighted_by_chance
from cutstore.runtime.memory import out_of_memory
from cutstore.runtime.workers import Progress, Workers
from cutstore.solver.options import Options, check_options, thread_count
from cutstore.storage.contents import Contents
from cutstore.storage.destination import StoreDestination
from cutstore.storage.facts import Facts
from cutstore.storing import store_cuts

__all__ = ["Changes", "changed_store"]

_BOUNDS = "min_probability", "smallest", "alpha", "max_value"  # the first two also record a value
_SEARCH = {each.name for each in fields(SearchOptions)} - {"separating", "largest_component"}


def changed_store(
    stored: StoredGraph,
    path: str | os.PathLike[str] | None,
    changes: Changes,
    given: dict[str, Any],
    progress: Progress | None,
) -> Contents:
    """`given` has options of the search, and options for reading a table of new edges."""
    if unknown := given.keys() - _SEARCH - ReadOptions.__annotations__.keys():
        raise InputError(
            f"A change has no option {quote(min(unknown))}. Its options of the search are: "
            f"{', '.join(sorted(_SEARCH))}. For any other, build from the input."
        )
    reading: Any = {name: value for name, value in given.items() if name not in _SEARCH}
    search = {name: given[name] for name in _SEARCH if given.get(name) is not None}
    options = _options(stored.file.facts, search)
    if options.families and stored.pair_of_store:
        raise InputError("A store of the cuts between two vertices cannot have families.")
    destination = (
        None if path is None else StoreDestination(path, options.overwrite, stored.file.path)
    )
    workers = Workers(thread_count(options.threads), options.executor, progress)
    try:
        with workers:
            workers.report("Changing the network")
            graph, notes = changed_graph(stored, changes._replace(reading=checked(reading)))
            count = len(graph.history) - len(notes)
            if options.min_probability is not None and graph.weight_name != CHANCE_WEIGHT:
                graph = weighted_by_chance(graph)
            graph = graph if graph.ratings is None else with_note(graph, *intact_warning(graph))
            raise_warnings(graph.history[count:], depth=1)
            return store_cuts(graph, options, workers, destination)
    except MemoryError:
        raise TooManyCutsError(out_of_memory(workers.stage)) from None


def _options(facts: Facts, given: dict[str, Any]) -> Options:
    """Those that are given, and otherwise those of the old store."""
    kept: dict[str, Any] = {
        "minimal": facts["minimal"],
        "families": facts["families"],
        "seed": facts["seed"],
    }
    kept["failure_probability"] = facts["failure_probability"] or None
    if given.get("minimal") is False:
        kept["families"] = False
    if given.keys().isdisjoint(_BOUNDS):
        name = next(name for name in _BOUNDS if name in facts["request"])
        kept[name] = int(facts["request"][name]) if name == "smallest" else facts["request"][name]
        if "smallest_up_to" in facts["request"]:
            kept["max_value"] = facts["request"]["smallest_up_to"]
    return check_options(BuildOptions(**kept | given))
