"""pandapower nets, in memory or as the JSON that `pandapower.to_json` writes."""

import json
import re
from collections.abc import Collection, Hashable
from contextlib import suppress
from typing import Any

from cutstore.errors import InputError, optional, quote
from cutstore.formats.draft import Draft
from cutstore.formats.networks import Elements, declared
from cutstore.formats.options import ReadOptions
from cutstore.formats.text import Text
from cutstore.model.notes import Note, counted
from cutstore.model.supply import Declared

START = re.compile(rb'\s*\{\s*"_module"\s*:\s*"pandapower')
# Each table of two-ended branches: its end columns, and how a switch refers to it.
_BRANCHES = {
    "line": ("from_bus", "to_bus", "l"),
    "trafo": ("hv_bus", "lv_bus", "t"),
    "impedance": ("from_bus", "to_bus", None),
    "tcsc": ("from_bus", "to_bus", None),
    "dcline": ("from_bus", "to_bus", None),
}
_TABLES = {
    *_BRANCHES,
    "bus",
    "bus_geodata",
    "switch",
    "trafo3w",
    "line_dc",
    "ext_grid",
    "gen",
    "load",
    "asymmetric_load",
}


def read_pandapower(net: Any, options: ReadOptions) -> Draft:
    """Buses go by index, and branches by table and index, such as "line 3"."""
    elements = Elements(options)
    places = _rows(net, "bus_geodata")
    for index, bus in _rows(net, "bus").items():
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
            elements.add_branch(f"{table} {index}", (row[one], row[other], row), live)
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
            elements.add_branch(f"{star} {side}", (bus, star, row), side in fed)
    for index, row in switches.items():
        if row["et"] == "b":
            elements.add_branch(f"switch {index}", (row["bus"], row["element"], row), row["closed"])
    draft = elements.draft()
    draft.declared = _declared(net, elements.vertices)
    draft.notes += _remarks(net)
    return draft


def read_pandapower_json(text: Text, options: ReadOptions) -> Draft:
    """Has pandapower load the tables that are needed."""
    pandapower = optional("pandapower", "This JSON")
    try:
        document = json.loads(text.data)
        tables = {name: each for name, each in document["_object"].items() if name in _TABLES}
        _refuse_other_classes(tables)
        net = pandapower.from_json_string(json.dumps(document | {"_object": tables}))
        return read_pandapower(net, options)
    except InputError:
        raise
    except Exception as error:  # pandapower passes on whatever pandas raises
        raise InputError(
            f"pandapower cannot load it ({type(error).__name__}: {error}). Save it again with "
            "pandapower.to_json."
        ) from None


def _refuse_other_classes(tables: dict[str, Any]) -> None:
    """pandapower imports whatever module a file names, and a file must not run code."""
    for name, table in tables.items():
        cells = json.dumps(json.loads(table["_object"]))
        if not re.fullmatch(r"pandas(\.core\.frame)?", table["_module"]) or "_module" in cells:
            raise InputError(
                f"Its table {quote(name)} holds Python objects, which cutstore does not load. If "
                "you trust the file, pass cutstore the net from pandapower.from_json."
            )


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


def _declared(net: Any, buses: Collection[Hashable]) -> Declared:
    """Static generators follow the grid and cannot hold an island up, so they are no supply."""
    grids, generators, loads, unbalanced = (
        [row for row in _rows(net, table).values() if row["in_service"]]
        for table in ("ext_grid", "gen", "load", "asymmetric_load")
    )
    supplies = {
        "auto": {row["bus"] for row in grids + generators},
        "slack": {row["bus"] for row in grids + [each for each in generators if each.get("slack")]},
    }
    demands = [
        (row["bus"], (row.get(column) or 0) * row["scaling"])
        for row in loads + unbalanced
        for column in ("p_mw", "p_a_mw", "p_b_mw", "p_c_mw")
    ]
    return declared(buses, supplies, demands if demands else None, "MW")


def _remarks(net: Any) -> list[Note]:
    counts = {
        "Three-winding transformers, each a vertex with an edge a winding": len(
            _rows(net, "trafo3w")
        ),
        "DC lines, which count as branches": len(_rows(net, "dcline")),
        "Lines of a DC grid, which are left out": len(_rows(net, "line_dc")),
        "Branches with `parallel` above 1, which still count 1": sum(
            row.get("parallel", 1) > 1 for table in _BRANCHES for row in _rows(net, table).values()
        ),
    }
    return counted(counts)
