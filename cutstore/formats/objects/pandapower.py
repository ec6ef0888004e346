"""pandapower nets."""

import json
import math
from contextlib import suppress
from itertools import chain
from typing import Any

from cutstore.formats.drafts.attributes import Link
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.networks.elements import NetworkParts, circuits_warning
from cutstore.formats.networks.injections import RATING, Injections, Source
from cutstore.formats.options import ReadOptions
from cutstore.model.notes import Note, counted

# Each table of two-ended branches: its end columns, and how a switch refers to it.
_BRANCHES = {
    "line": ("from_bus", "to_bus", "l"),
    "trafo": ("hv_bus", "lv_bus", "t"),
    "impedance": ("from_bus", "to_bus", None),
    "tcsc": ("from_bus", "to_bus", None),
    "dcline": ("from_bus", "to_bus", None),
}
_CONVERTERS = {  # the column and the mode in which each kind holds up the AC side by itself
    "vsc": ("control_mode_ac", "slack"),
    "vsc_stacked": ("control_mode_ac", "slack"),
    "vsc_bipolar": ("control_mode", "Vac_phi"),
}
_LOADS = {  # the columns that add up to each kind's active power
    "load": ("p_mw",),
    "asymmetric_load": ("p_a_mw", "p_b_mw", "p_c_mw"),
    "ward": ("ps_mw", "pz_mw"),
    "xward": ("ps_mw", "pz_mw"),
}
_LEFT_OUT = {
    "Static generators, which cannot hold up an island and so are no supply": (
        "sgen",
        "asymmetric_sgen",
    ),
    "Storage units, which are left out of supply and demand": ("storage",),
    "Lines, loads and sources of a DC grid, which are left out": (
        "line_dc",
        "load_dc",
        "source_dc",
    ),
}
TABLES = {
    *("bus", "bus_geodata", "switch", "trafo3w", "ext_grid", "gen", "motor", "shunt"),
    *_BRANCHES,
    *_CONVERTERS,
    *_LOADS,
    *chain.from_iterable(_LEFT_OUT.values()),
}


def read_pandapower(net: Any, options: ReadOptions) -> Draft:
    """Buses go by index, and branches by table and index, such as "line 3"."""
    elements = NetworkParts(options)
    places, buses = _rows(net, "bus_geodata"), _rows(net, "bus")
    for index, bus in buses.items():
        live = bus.pop("in_service")
        elements.add_vertex(index, bus | places.get(index, _position(bus)), live)
    switches = _rows(net, "switch")
    opened = {
        (each["et"], each["element"], each["bus"])
        for each in switches.values()
        if not each["closed"]
    }
    for table, (one, other, kind) in _BRANCHES.items():
        for index, row in _rows(net, table).items():
            closed = all((kind, index, row[end]) not in opened for end in (one, other))
            live = row.pop("in_service") and closed
            row[RATING] = _rating(table, row, buses.get(row[one], {}))
            elements.add_branch(f"{table} {index}", _link(row[one], row[other], row), live)
    for index, row in _rows(net, "trafo3w").items():
        star, live = f"trafo3w {index}", row.pop("in_service")
        windings = {side: row[f"{side}_bus"] for side in ("hv", "mv", "lv")}
        fed = {
            side
            for side, bus in windings.items()
            if ("t3", index, bus) not in opened and bus in elements.vertices
        }
        elements.add_vertex(star, {"name": star}, live and bool(fed))
        for side, bus in windings.items():
            rated = row | {RATING: _allowed(row.get(f"sn_{side}_mva"), row)}
            elements.add_branch(f"{star} {side}", _link(bus, star, rated), side in fed)
    for index, row in switches.items():
        if row["et"] == "b":
            row[RATING] = _rating("switch", row, buses.get(row["bus"], {}))
            link = _link(row["bus"], row["element"], row)
            elements.add_branch(f"switch {index}", link, row["closed"])
    draft = elements.draft()
    _injections(net).declare(draft, elements.vertices)
    draft.notes += _remarks(net)
    return draft


def _link(one: Any, other: Any, row: dict[str, Any]) -> Link:
    """A branch with its number of circuits, which is 1 unless `parallel` says otherwise."""
    return one, other, row if row.get("parallel") is not None else row | {"parallel": 1}


def _rating(table: str, row: dict[str, Any], bus: dict[str, Any]) -> float | None:
    """In MVA at the nominal voltage, or None if the branch has no limit."""
    if current := row.get("max_i_ka" if table == "line" else "in_ka"):
        return _allowed(math.sqrt(3) * (bus.get("vn_kv") or 0) * current, row)
    return _allowed(row.get({"trafo": "sn_mva", "dcline": "max_p_mw"}.get(table, "")), row)


def _allowed(nominal: float | None, row: dict[str, Any]) -> float | None:
    """With the derating factor, the circuits and the loading that the row allows."""
    factor, percent = (
        (row.get("df") or 1) * (row.get("parallel") or 1),
        row.get("max_loading_percent"),
    )
    if not nominal or percent == 0:  # pandapower takes a loading of 0 for no limit
        return None
    return nominal * factor * float(percent or 100) / 100


def _rows(net: Any, table: str) -> dict[Any, dict[str, Any]]:
    frame = net.get(table)
    if frame is None or not len(frame):
        return {}
    rows: dict[Any, dict[str, Any]] = (
        frame.astype(object).where(frame.notna(), None).to_dict("index")
    )
    return rows


def _position(bus: dict[str, Any]) -> dict[str, Any]:
    with suppress(KeyError, TypeError, ValueError):
        return {"pos": json.loads(bus["geo"])["coordinates"]}
    return {}


def _in_service(net: Any, *tables: str) -> list[dict[str, Any]]:
    return [row for table in tables for row in _rows(net, table).values() if row["in_service"]]


def _injections(net: Any) -> Injections:
    found = Injections("MW", rating=RATING)
    found.sources = [
        Source(row["bus"], row.get("max_p_mw") or math.inf, reference=True)
        for row in _in_service(net, "ext_grid")
    ]
    for row in _in_service(net, "gen"):
        limit, set_point = row.get("max_p_mw") or 0, (row["p_mw"] or 0) * row["scaling"]
        found.sources.append(source := Source(row["bus"], limit, set_point, bool(row.get("slack"))))
        if _has_no_limit(row, "max_p_mw"):
            found.followers.append((row["bus"], math.inf))
        elif not row.get("controllable") and set_point > source.most:
            found.followers.append((row["bus"], set_point - source.most))
    converters = [
        Source(row["bus"], math.inf, reference=True)
        for table, (column, mode) in _CONVERTERS.items()
        for row in _in_service(net, table)
        if row[column] == mode
    ]
    found.sources += converters
    for table, columns in _LOADS.items():
        for row in _in_service(net, table):
            power = sum(row[column] or 0 for column in columns)
            found.loads.append((row["bus"], power * row.get("scaling", 1)))
    for row in _in_service(net, "motor"):
        drawn = row["pn_mech_mw"] * row["loading_percent"] / row["efficiency_percent"]
        found.loads.append((row["bus"], drawn * row["scaling"]))
    _add_followers(found, net)
    found.remarks = {what: len(_in_service(net, *tables)) for what, tables in _LEFT_OUT.items()}
    found.remarks["Converters in slack mode, which are supply whatever befalls their DC grid"] = (
        len(converters)
    )
    return found


def _add_followers(found: Injections, net: Any) -> None:
    """Adds all else that can give power, and says what the limits cannot or do not follow."""
    for row in _in_service(net, "sgen", "asymmetric_sgen", "storage"):
        found.followers.append((row["bus"], _most_output(row)))
    for row in _in_service(net, "load"):
        if row.get("controllable") and (row.get("min_p_mw") or 0) < 0:
            found.followers.append((row["bus"], -row["min_p_mw"]))
    for row in _in_service(net, "shunt"):
        if (power := (row["p_mw"] or 0) * (row.get("step") or 0)) < 0:
            level = net["bus"].at[row["bus"], "vn_kv"]
            found.followers.append((row["bus"], -power * (level / (row["vn_kv"] or level)) ** 2))
    for table, (column, mode) in _CONVERTERS.items():
        if any(row[column] != mode for row in _in_service(net, table)):
            found.refuse_limits(f"converters to a DC grid ({table})")
    branches = _in_service(net, "line", "trafo", "trafo3w")
    what = (
        "Branches with no max_loading_percent, which are held to 100% although pandapower's "
        "optimal power flow does not limit them"
    )
    found.remarks_on_limits[what] = sum(row.get("max_loading_percent") is None for row in branches)


def _has_no_limit(row: dict[str, Any], column: str) -> bool:
    """pandapower's optimal power flow takes a controllable source with no limit as unlimited."""
    return bool(row.get("controllable")) and row.get(column) is None


def _most_output(row: dict[str, Any]) -> float:
    """Of a static generator, or of a storage unit, which counts its output as negative."""
    power = sum(row.get(f"p{phase}_mw") or 0 for phase in ("", "_a", "_b", "_c")) * row["scaling"]
    if _has_no_limit(row, "min_p_mw" if "max_e_mwh" in row else "max_p_mw"):
        return math.inf
    if "max_e_mwh" in row:
        return float(max(-power, -(row.get("min_p_mw") or 0), 0))
    return float(max(power, row.get("max_p_mw") or 0, 0))


def _remarks(net: Any) -> list[Note]:
    counts = {
        "Three-winding transformers, each a vertex with an edge a winding": len(
            _rows(net, "trafo3w")
        ),
        "DC lines, which count as branches": len(_rows(net, "dcline")),
    }
    multiple = sum((row.get("parallel") or 1) > 1 for row in _in_service(net, *_BRANCHES))
    return counted(counts) + circuits_warning("parallel", multiple)
