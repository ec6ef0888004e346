"""PyPSA networks."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from cutstore.errors import InputError, quote, quote_all
from cutstore.formats.drafts.coordinates import is_default_position
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.networks.elements import NetworkParts, circuits_warning
from cutstore.formats.networks.injections import RATING, Injections, Source
from cutstore.formats.options import ReadOptions
from cutstore.model.graph import BACKWARD, FORWARD, TWO_WAY
from cutstore.model.notes import Note, counted, warning

_LISTS = {
    "Process": "processes",
    "StorageUnit": "storage_units",
    "Bus": "buses",
    "TransformerType": "transformer_types",
    "ShuntImpedance": "shunt_impedances",
}
# PyPSA has no component for load that is shed. Models name a generator for it in these ways.
_SHEDDING = re.compile(
    r"load[ _-]?shed|(?<![a-z])(?:shedding|unserved|lost[ _-]?load|voll)(?![a-z])"
)


class _Component(NamedTuple):
    """All the components of one kind."""

    rows: dict[str, dict[str, Any]]
    series: Any  # by attribute, a DataFrame with a column for each component where it varies
    has_optional_set_point: bool = False  # before PyPSA 1.0, a `p_set` of 0 meant none

    def active(self) -> dict[str, dict[str, Any]]:
        return {name: row for name, row in self.rows.items() if row.get("active", True)}

    def extremes(self, name: str, attribute: str, default: float = 0) -> tuple[float, float]:
        """The least and the greatest value that an attribute takes over the snapshots."""
        if name in self.series.get(attribute, ()):
            return self.series[attribute][name].min(), self.series[attribute][name].max()
        value = self.rows[name].get(attribute, default)
        return value, value

    def is_always_zero(self, name: str, attribute: str) -> bool:
        """Whether an attribute is given, and is 0, in every snapshot."""
        if name in self.series.get(attribute, ()):
            return bool((self.series[attribute][name] == 0).all())
        return bool(self.rows[name].get(attribute) == 0)

    def capacity(self, name: str, nominal: str = "p_nom") -> float:
        """The most nominal power that a component may have."""
        row = self.rows[name]
        if not row[f"{nominal}_extendable"]:
            return float(row[nominal])
        fixed = row.get(f"{nominal}_set", math.nan)
        return float(row[f"{nominal}_max"] if math.isnan(fixed) else fixed)

    def rating(self, name: str, nominal: str, *limits: str) -> float | None:
        """The capacity times the largest of these shares, or None if no capacity is given."""
        share = max(abs(each) for limit in limits for each in self.extremes(name, limit))
        capacity = self.capacity(name, nominal)
        return capacity * share if 0 < capacity < math.inf else None


def read_pypsa(network: Any, options: ReadOptions) -> Draft:
    """Buses go by name, and branches by kind and name, such as "Line 3"."""
    if getattr(network, "has_scenarios", False):
        raise InputError(
            f"The network has scenarios ({quote_all(network.scenarios)}), which may differ in "
            f"supply and demand. Pass one: network.get_scenario({quote(network.scenarios[0])})."
        )
    elements = NetworkParts(options)
    for name, bus in _component(network, "Bus").rows.items():
        unplaced = is_default_position(bus["x"], bus["y"])
        elements.add_vertex(name, bus | {"x": None, "y": None} if unplaced else bus)
    multiple, types = 0, _component(network, "TransformerType").rows
    for kind in ("Line", "Transformer"):
        branches = _component(network, kind)
        for name, row in branches.rows.items():
            if kind == "Transformer" and row["type"] in types:  # the type overrides s_nom
                row["s_nom"] = types[row["type"]]["s_nom"] * row["num_parallel"]
            live, row[RATING] = row.pop("active", True), branches.rating(name, "s_nom", "s_max_pu")
            elements.add_branch(f"{kind} {name}", (row["bus0"], row["bus1"], row), live)
            multiple += live and row["num_parallel"] > 1
    notes = circuits_warning("num_parallel", multiple)
    sized = _states_capacities(network)
    for kind, plural in (("Link", "Links"), ("Process", "Processes")):
        notes += _add_converters(elements, _component(network, kind), kind, plural, sized)
    draft = elements.draft()
    _injections(network).declare(draft, elements.vertices)
    draft.notes += notes
    return draft


def _component(network: Any, kind: str) -> _Component:
    """`network.components` is the same under the old API and the new. Process came in PyPSA 1.2."""
    component = getattr(network.components, _LISTS.get(kind, f"{kind.lower()}s"), None)
    if component is None:
        return _Component({}, {})
    optional = math.isnan(component.defaults["default"].get("p_set", 0))
    return _Component(component.static.to_dict("index"), component.dynamic, optional)


def _states_capacities(network: Any) -> bool:
    """Whether any component has a capacity. If none has, 0 is only the default, and no limit."""
    return any(
        row.get("p_nom") or row.get("s_nom") or row.get("p_nom_extendable")
        for kind in ("Generator", "Line", "Transformer", "Link", "Process")
        for row in _component(network, kind).rows.values()
    )


def _add_converters(
    elements: NetworkParts, links: _Component, kind: str, plural: str, sized: bool
) -> list[Note]:
    """Adds links or processes. One with more than two ports becomes a group of edges."""
    grouped, shut = 0, []
    for name, row in links.rows.items():
        live, edges = row.pop("active", True), list(_port_edges(links, name))
        whole = f"{kind} {name}"
        group = whole if len(edges) > 1 else None
        grouped += live and group is not None
        row.setdefault("num_parallel", 1)
        row[RATING] = links.rating(name, "p_nom", "p_min_pu", "p_max_pu")
        for port, ends, direction in edges:
            edge = f"{whole} {port}" if group else whole
            carries = _can_carry(links, name, port, sized)
            elements.add_branch(edge, (*ends, row), live and carries, direction, group)
            if live and not carries and "keep_inactive" not in elements.options:
                shut.append(edge)
    text = (
        f"{plural} that can carry nothing, and so count as out of service: {len(shut):,} "
        f"({quote_all(shut, 5)}). Their capacity, limits, set point or efficiency hold them at 0."
    )
    warnings = [warning(text)] if shut else []
    return warnings + counted(
        {
            f"{plural}, which count as branches": len(links.rows),
            f"{plural} with more than two ports, each a group of edges that `outage` fails as a "
            "whole, while stored cuts count its edges one by one": grouped,
        }
    )


def _can_carry(links: _Component, name: str, port: str, sized: bool) -> bool:
    """Whether energy can pass a port in some snapshot, in an optimisation or in a power flow."""
    if links.is_always_zero(name, _rate_attribute(links, name, port[3:])):
        return False
    if any(abs(each) > 0 for each in links.extremes(name, "p_set")):
        return True
    if links.has_optional_set_point and links.is_always_zero(name, "p_set"):
        return False
    no_range = all(links.is_always_zero(name, limit) for limit in ("p_min_pu", "p_max_pu"))
    return (links.capacity(name) != 0 or not sized) and not no_range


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
    if number == "0" and "rate0" not in links.rows[name]:
        return -1
    return -1 if sum(links.extremes(name, _rate_attribute(links, name, number), 1)) < 0 else 1


def _rate_attribute(links: _Component, name: str, number: str) -> str:
    """A process has a rate for each port, and a link an efficiency for each after the first."""
    if "rate0" in links.rows[name]:
        return f"rate{number}"
    return "efficiency" if number == "1" else f"efficiency{number}"


def _injections(network: Any) -> Injections:
    generators = _component(network, "Generator")
    sources, shedding, consuming = [], 0, 0
    for name, row in generators.active().items():
        carrier = str(row["carrier"]).lower()
        if carrier == "load" or _SHEDDING.search(f"{name} {carrier}".lower()):
            shedding += 1
            continue
        capacity = generators.capacity(name)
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
    found = Injections(
        "MW", sources, _loads(network), remarks=remarks, rating=RATING, length_unit="km"
    )
    units = _component(network, "StorageUnit")
    for name, row in units.active().items():
        if (share := units.extremes(name, "p_max_pu")[1]) > 0:
            found.followers.append((row["bus"], units.capacity(name) * share))
    stores = _component(network, "Store").active().values()  # their power has no limit
    found.followers += [(row["bus"], math.inf) for row in stores]
    buses = _component(network, "Bus").rows
    for row in _component(network, "ShuntImpedance").active().values():
        if (given := row["sign"] * row["g"]) > 0:
            found.followers.append((row["bus"], given * buses[row["bus"]]["v_nom"] ** 2))
    if gaining := _gaining(network):
        found.obstacles["limit"] = (
            f"Some links can give more than they take, or have several outputs "
            f"({quote_all(gaining, 3)}), which a flow cannot represent."
        )
    return found


def _gaining(network: Any) -> list[str]:
    """The links and processes for which a shortfall that ignores efficiency is no lower bound."""
    names = []
    for kind in ("Link", "Process"):
        links = _component(network, kind)
        for name in links.active():
            if len(list(_port_edges(links, name))) > 1 or _can_gain(links, name):
                names.append(f"{kind} {name}")
    return names


def _can_gain(links: _Component, name: str) -> bool:
    """Whether one with two ports can give more than it takes, or more than its dispatch.

    Either port may be the input, and each rate may vary in time. So the most that one port gives is
    held against the least that the other takes.
    """
    first = links.extremes(name, "rate0", -1)
    second = links.extremes(name, _rate_attribute(links, name, "1"), 1)
    reverses = min(links.extremes(name, each)[0] for each in ("p_min_pu", "p_set")) < 0
    for sign in (1, -1) if reverses else (1,):
        given = [max(sign * rate for rate in rates) for rates in (first, second)]
        if max(given) > 1 or (max(given) > 0 and sum(given) > 0):
            return True
    return False


def _loads(network: Any) -> list[tuple[Any, float]]:
    """Each load's bus and demand. One that varies counts as its mean, weighted by hours."""
    loads, hours = _component(network, "Load"), network.snapshot_weightings["generators"]
    if len(network.investment_periods):
        hours = hours.mul(network.investment_period_weightings["years"], level=0)
    varying = loads.series["p_set"]
    means = varying.mul(hours, axis=0).sum() / varying.notna().mul(hours, axis=0).sum()
    return [
        (row["bus"], -row["sign"] * means.get(name, row["p_set"]))
        for name, row in loads.active().items()
    ]
