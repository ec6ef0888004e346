"""PyPSA networks."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.networks.elements import Elements, circuits_warning
from cutstore.formats.networks.injections import Injections, Source
from cutstore.formats.options import ReadOptions
from cutstore.model.graph import BACKWARD, FORWARD, TWO_WAY
from cutstore.model.notes import Note, counted

_LISTS = {"Process": "processes", "StorageUnit": "storage_units", "Bus": "buses"}
# PyPSA has no component for load that is shed. Models name a generator for it in these ways.
_SHEDDING = re.compile(
    r"load[ _-]?shed|(?<![a-z])(?:shedding|unserved|lost[ _-]?load|voll)(?![a-z])"
)


class _Component(NamedTuple):
    """All the components of one kind."""

    rows: dict[str, dict[str, Any]]
    series: Any  # by attribute, a DataFrame with a column for each component where it varies

    def active(self) -> dict[str, dict[str, Any]]:
        return {name: row for name, row in self.rows.items() if row.get("active", True)}

    def extremes(self, name: str, attribute: str, default: float = 0) -> tuple[float, float]:
        """The least and the greatest value that an attribute takes over the snapshots."""
        if name in self.series.get(attribute, ()):
            return self.series[attribute][name].min(), self.series[attribute][name].max()
        value = self.rows[name].get(attribute, default)
        return value, value


def read_pypsa(network: Any, options: ReadOptions) -> Draft:
    """Buses go by name, and branches by kind and name, such as "Line 3"."""
    if getattr(network, "has_scenarios", False):
        raise InputError(
            f"The network has scenarios ({quote_all(network.scenarios)}), which may differ in "
            f"supply and demand. Pass one: network.get_scenario({quote(network.scenarios[0])})."
        )
    elements = Elements(options)
    for name, bus in _component(network, "Bus").rows.items():
        elements.add_vertex(name, bus)
    multiple = 0
    for kind in ("Line", "Transformer"):
        for name, row in _component(network, kind).rows.items():
            live = row.pop("active", True)
            elements.add_branch(f"{kind} {name}", (row["bus0"], row["bus1"], row), live)
            multiple += live and row["num_parallel"] > 1
    notes = circuits_warning("num_parallel", multiple)
    for kind, plural in (("Link", "Links"), ("Process", "Processes")):
        notes += _add_converters(elements, _component(network, kind), kind, plural)
    draft = elements.draft()
    _injections(network).declare(draft, elements.vertices)
    draft.notes += notes
    return draft


def _component(network: Any, kind: str) -> _Component:
    """`network.components` is the same under the old API and the new. Process came in PyPSA 1.2."""
    component = getattr(network.components, _LISTS.get(kind, f"{kind.lower()}s"), None)
    if component is None:
        return _Component({}, {})
    return _Component(component.static.to_dict("index"), component.dynamic)


def _add_converters(elements: Elements, links: _Component, kind: str, plural: str) -> list[Note]:
    """Adds links or processes. One with more than two ports becomes a group of edges."""
    grouped = 0
    for name, row in links.rows.items():
        live, edges = row.pop("active", True), list(_port_edges(links, name))
        whole = f"{kind} {name}"
        if len(edges) == 1:
            elements.add_branch(whole, (*edges[0][1], row), live, edges[0][2])
            continue
        grouped += live
        for port, ends, direction in edges:
            elements.add_branch(f"{whole} {port}", (*ends, row), live, direction, group=whole)
    return counted(
        {
            f"{plural}, which count as branches": len(links.rows),
            f"{plural} with more than two ports, each a group of edges that `outage` fails as a "
            "whole, while stored cuts count its edges one by one": grouped,
        }
    )


def _port_edges(links: _Component, name: str) -> Iterator[tuple[str, tuple[str, str], int]]:
    """For each port after bus0: its name, the ends of its edge, and the way that energy flows.

    A port takes in or gives out its rate times the dispatch. One that is on the same side as bus0,
    such as a second fuel, is joined to the first port on the other side.
    """
    row = links.rows[name]
    ports = [key for key in row if re.fullmatch("bus[0-9]+", key) and _is_named(row[key])]
    rates = {port: _rate_sign(links, name, port[3:]) for port in ports}
    opposite = next((port for port in ports if rates[port] * rates["bus0"] < 0), None)
    least, most = links.extremes(name, "p_min_pu")[0], links.extremes(name, "p_max_pu")[1]
    lowest_set, highest_set = links.extremes(name, "p_set")
    negative, positive = least < 0 or lowest_set < 0, most > 0 or highest_set > 0
    direction = FORWARD if positive == (rates["bus0"] < 0) else BACKWARD
    if opposite is None or negative == positive:
        direction = TWO_WAY
    for port in (each for each in ports if each != "bus0"):
        if opposite is not None and rates[port] == rates["bus0"]:
            yield port, (row[port], row[opposite]), direction
        else:
            yield port, (row["bus0"], row[port]), direction


def _is_named(bus: object) -> bool:
    return isinstance(bus, str) and bus != ""


def _rate_sign(links: _Component, name: str, number: str) -> int:
    """1 if a positive dispatch delivers energy at this port, and -1 if it draws energy there."""
    if "rate0" in links.rows[name]:
        attribute = f"rate{number}"
    elif number == "0":
        return -1
    else:
        attribute = "efficiency" if number == "1" else f"efficiency{number}"
    return -1 if sum(links.extremes(name, attribute, 1)) < 0 else 1


def _injections(network: Any) -> Injections:
    generators = _component(network, "Generator")
    sources, shedding, consuming = [], 0, 0
    for name, row in generators.active().items():
        carrier = str(row["carrier"]).lower()
        if carrier == "load" or _SHEDDING.search(f"{name} {carrier}".lower()):
            shedding += 1
            continue
        capacity = row["p_nom_max"] if row["p_nom_extendable"] else row["p_nom"]
        shares = generators.extremes(name, "p_min_pu")[0], generators.extremes(name, "p_max_pu")[1]
        least, most = sorted(row["sign"] * share for share in shares)
        set_point = max(row["sign"] * each for each in generators.extremes(name, "p_set"))
        if least < 0 and most <= 0:
            consuming += 1
        else:
            limit = most * capacity if most > 0 and row.get("e_sum_max", math.inf) > 0 else 0
            sources.append(Source(row["bus"], limit, set_point, row["control"] == "Slack"))
    storage = sum(len(_component(network, kind).active()) for kind in ("StorageUnit", "Store"))
    remarks = {
        "Generators that stand for load shedding, which are no supply": shedding,
        "Generators that only consume, which are left out of supply and demand": consuming,
        "Storage units and stores, which are left out of supply and demand": storage,
        "Investment periods, whose assets all count as if they stood together": len(
            network.investment_periods
        ),
    }
    return Injections("MW", sources, _loads(network), remarks=remarks)


def _loads(network: Any) -> list[tuple[Any, float]]:
    """A load that varies counts as its mean over time. A snapshot's weighting is its hours."""
    loads, hours = _component(network, "Load"), network.snapshot_weightings["generators"]
    if len(network.investment_periods):
        hours = hours.mul(network.investment_period_weightings["years"], level=0)
    varying = loads.series["p_set"]
    means = varying.mul(hours, axis=0).sum() / varying.notna().mul(hours, axis=0).sum()
    return [
        (row["bus"], -row["sign"] * means.get(name, row["p_set"]))
        for name, row in loads.active().items()
    ]
