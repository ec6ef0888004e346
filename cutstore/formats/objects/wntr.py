"""WNTR's models of water networks."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any

from cutstore.formats.drafts.coordinates import is_default_position
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.networks.elements import NetworkParts
from cutstore.formats.networks.injections import BENDS
from cutstore.formats.networks.water import WaterLink, water_injections
from cutstore.formats.options import ReadOptions

_STATUSES = {0: "CLOSED", 1: "OPEN"}  # by the number of a LinkStatus


def read_wntr(model: Any, options: ReadOptions) -> Draft:
    """Reads a model by the same rules as an EPANET file. Names stay text, as they are in WNTR."""
    elements = NetworkParts(options)
    for name, node in model.nodes():
        position = None if is_default_position(*node.coordinates) else node.coordinates
        elements.add_vertex(name, {"type": node.node_type, "tag": node.tag, "pos": position})
    links = {id(link): _water_link(link) for _, link in model.links()}
    for _, control in model.controls():
        for action in control.actions():
            target, attribute = action.target()
            if id(target) in links:
                value = action._value  # WNTR offers no public way to it
                links[id(target)].actions.append(
                    _STATUSES.get(int(value), "ACTIVE") if attribute == "status" else value
                )
    for name, link in model.links():
        links[id(link)].add_to(elements, name)
    draft = elements.draft()
    junctions = [junction for _, junction in model.junctions()]
    water_injections(
        "m³/s",
        [*model.reservoir_name_list, *model.tank_name_list],
        _demands(model),
        emitters=sum(bool(each.emitter_coefficient) for each in junctions),
        leaks=sum(bool(each.leak_area) for each in junctions),
    ).declare(draft, elements.vertices)
    return draft


def _water_link(link: Any) -> WaterLink:
    sizes = {key: getattr(link, key, None) for key in ("length", "diameter")}
    found = WaterLink(
        link.link_type,
        (link.start_node_name, link.end_node_name),
        {"tag": link.tag, **sizes, BENDS: list(link.vertices) or None},
        device="CV" if getattr(link, "check_valve", False) else getattr(link, "valve_type", ""),
        status=_STATUSES.get(int(link.initial_status)),
    )
    if link.link_type == "Pump":
        pattern = link.speed_timeseries.pattern
        found.speeds = [] if pattern is None else list(pattern.multipliers)
        if found.status != "CLOSED":
            found.status = link.base_speed if link.initial_setting is None else link.initial_setting
    return found


def _demands(model: Any) -> Iterator[tuple[str, float]]:
    """Each base demand times its pattern's mean. WNTR fills in the default pattern itself."""
    for name, junction in model.junctions():
        for demand in junction.demand_timeseries_list:
            factors = [] if demand.pattern is None else list(demand.pattern.multipliers)
            mean = fmean(factors or [1]) * model.options.hydraulic.demand_multiplier
            yield name, (demand.base_value or 0) * mean
