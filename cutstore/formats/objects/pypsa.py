"""PyPSA networks."""

import re
from collections.abc import Collection, Hashable
from typing import Any

from cutstore.formats.draft import Draft
from cutstore.formats.networks import Elements, declared
from cutstore.formats.options import ReadOptions
from cutstore.model.notes import Note
from cutstore.model.supply import Declared

_BRANCHES = {"Line": "lines", "Transformer": "transformers", "Link": "links"}


def read_pypsa(network: Any, options: ReadOptions) -> Draft:
    """Buses go by name, and branches by kind and name, such as "Line 3"."""
    elements = Elements(options)
    for name, bus in network.buses.to_dict("index").items():
        elements.add_vertex(name, bus)
    for kind, table in _BRANCHES.items():
        for name, row in getattr(network, table).to_dict("index").items():
            live = row.pop("active", True)
            elements.add_branch(f"{kind} {name}", (row["bus0"], row["bus1"], row), live)
            for port, bus in row.items():  # a link may feed further buses
                if re.fullmatch("bus([2-9]|[1-9][0-9])", port) and isinstance(bus, str) and bus:
                    elements.add_branch(f"{kind} {name} {port}", (row["bus0"], bus, row), live)
    draft = elements.draft()
    draft.declared = _declared(network, elements.vertices)
    if len(network.links):
        draft.notes.append(Note(f"Links, which count as branches: {len(network.links):,}."))
    return draft


def _declared(network: Any, buses: Collection[Hashable]) -> Declared:
    """A load that varies counts as its mean over the snapshots."""
    generators, loads = (
        {name: row for name, row in table.to_dict("index").items() if row.get("active", True)}
        for table in (network.generators, network.loads)
    )
    supplies = {
        "auto": {row["bus"] for row in generators.values()},
        "slack": {row["bus"] for row in generators.values() if row["control"] == "Slack"},
    }
    varying = network.loads_t.p_set.mean().to_dict()
    demands = [(row["bus"], varying.get(name, row["p_set"])) for name, row in loads.items()]
    return declared(buses, supplies, demands if demands else None, "MW")
