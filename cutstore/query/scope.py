"""What the cuts of a store leave out, in sentences for every place that shows them."""

import numpy as np

from cutstore.errors import flag
from cutstore.model.graph import has_one_way_supply
from cutstore.model.labels import pick
from cutstore.model.phrases import brief, plural, stranded_in_words
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.graph_arrays import load_left_out

SEPARATE_PLACES = (
    "Failures at separate places add up, and are not listed together. Two of them at once can lose "
    "more than any one entry. With supply, the command `worst` finds the worst such edges."
)
_REPEATED = "{} that mostly cut off the same vertices as an earlier one {} were skipped."
REPEATED_CUTS = _REPEATED.format("Cuts", "of no greater value")
REPEATED_OUTAGES = _REPEATED.format("Outages", "with no more failures")
CONNECTIVITY_ONLY = (
    "Only connectivity counts here, and not the store's supply limits and ratings. The command "
    "`shortfall` takes them into account."
)
NO_LIMITS = (
    f"This store has no supply limits or ratings. Build it with {flag('supply_limit')} or "
    f"{flag('rating')}, or from a power grid with {flag('supply_from', 'auto')}."
)
SINGLE_EDGES = (
    "Here each edge fails by itself, and no valves are closed. For whole segments, use `outage "
    "--break` (`outage(breaks=)`) or `outage --each group` (`outages('group')`)."
)
LOWER_BOUND = (
    "A shortfall is a lower bound on the load that any power flow must shed at nominal voltage. "
    "Impedances and losses are left out, so the real loss can be larger."
)
_FAMILIES = (
    "Each cut stands for a family: the cuts that differ from it only by edges of equal weight in "
    "series."
)
_ONE_WAY = (
    "One-way links, such as pumps, are treated as two-way in the cuts. So some outages are missing "
    "from them, and some lose more than is shown."
)


def stranded_remark(stored: StoredGraph) -> str:
    """What an answer must lead with if some vertices may have no service as the network stands."""
    return stranded_in_words(stored.graph) or unrecorded_stranded(stored)


def unrecorded_stranded(stored: StoredGraph) -> str:
    """A sentence if an earlier release left vertices out without recording why, or else nothing."""
    if stored.file.has("stranded_json") or not (names := load_left_out(stored.file).vertices):
        return ""
    return (
        f"The build left out {plural(len(names), 'vertex')} ({brief(names, 5)}), and this older "
        "store does not say whether they are stranded. Build it again to find out."
    )


def limits_of(stored: StoredGraph) -> list[str]:
    """Nothing about the bound, which each place states in its own way."""
    limits = []
    if (pair := stored.pair_of_store) is not None:
        one, other = pick(stored.labels, np.array(pair))
        limits.append(f"Only the cuts that separate {one} from {other} are stored.")
    elif stored.file.facts["minimal"]:
        limits.append(SEPARATE_PLACES)
    if stored.file.facts["families"]:
        limits.append(
            f"{_FAMILIES} It is the one that loses most." if stored.has_supply else _FAMILIES
        )
    if has_one_way_supply(stored.graph):
        limits.append(_ONE_WAY)
    if stored.has_limits:
        limits.append(CONNECTIVITY_ONLY)
    if stored.has_valves:
        limits.append(SINGLE_EDGES)
    return limits
