"""PyPSA networks."""

import re
from typing import Any

from cutstore.formats.draft import Draft
from cutstore.formats.networks import Elements
from cutstore.formats.options import ReadOptions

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
    if len(network.links):
        draft.notes.append(f"Links, which count as branches: {len(network.links):,}.")
    return draft
