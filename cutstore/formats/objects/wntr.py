"""WNTR's models of water networks."""

from typing import Any

from cutstore.formats.draft import Draft
from cutstore.formats.networks import Elements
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
    return elements.draft()
