"""WNTR's models of water networks."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any

from cutstore.formats.draft import Draft
from cutstore.formats.networks import Elements, declared
from cutstore.formats.options import ReadOptions


def read_wntr(model: Any, options: ReadOptions) -> Draft:
    """By the rules for EPANET files. Names stay text, as WNTR has them."""
    elements = Elements(options)
    for name, node in model.nodes():
        elements.add_vertex(
            name, {"type": node.node_type, "tag": node.tag, "pos": node.coordinates}
        )
    controlled = {id(each) for _, control in model.controls() for each in control.requires()}
    for name, link in model.links():
        sizes = {key: getattr(link, key, None) for key in ("length", "diameter")}
        closed = str(link.initial_status).lower() in ("closed", "0")
        ends = link.start_node_name, link.end_node_name
        attributes = {"type": link.link_type, "tag": link.tag, **sizes}
        elements.add_branch(name, (*ends, attributes), not closed or id(link) in controlled)
    draft = elements.draft()
    supplies = {"auto": {*model.reservoir_name_list, *model.tank_name_list}}
    draft.declared = declared(elements.vertices, supplies, _demands(model), "m³/s")
    return draft


def _demands(model: Any) -> Iterator[tuple[str, float]]:
    """Each base demand times its pattern's mean. WNTR fills in the default pattern itself."""
    for name, junction in model.junctions():
        for demand in junction.demand_timeseries_list:
            factors = [] if demand.pattern is None else list(demand.pattern.multipliers)
            mean = fmean(factors or [1]) * model.options.hydraulic.demand_multiplier
            yield name, (demand.base_value or 0) * mean
