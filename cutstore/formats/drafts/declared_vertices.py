"""Formats that declare their vertices and then refer to them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.attributes import Attributes, Link, from_attributes
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.numbers import Where


def by_id(nodes: Iterable[tuple[Hashable, Attributes]]) -> dict[Hashable, Attributes]:
    """The nodes' attributes under their ids, which must differ."""
    vertices: dict[Hashable, Attributes] = {}
    for name, attributes in nodes:
        if name in vertices:
            raise InputError(f"Two nodes have the id {quote(name)}. Give each its own.")
        vertices[name] = attributes
    return vertices


def from_declared(
    vertices: Mapping[Hashable, Attributes],
    links: Sequence[Link],
    options: ReadOptions,
    where: Where,
) -> Draft:
    """A draft in which an edge to an undeclared vertex is an error, and adds no vertex."""
    for row, link in enumerate(links):
        for end in link[:2]:
            if end not in vertices:
                cause = "lacks an end" if end is None else f"names the undeclared node {quote(end)}"
                raise InputError(f"{where(row)}: the edge {cause}. Add it, or correct the edge.")
    return from_attributes(vertices, links, options, where)
