"""Graphs whose edges and vertices carry named attributes, and whose vertices may be declared."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import chain, islice
from typing import Any, TypeAlias

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.coordinates import coordinates_in
from cutstore.formats.drafts.draft import Draft, from_labels, item_number
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text import column_names
from cutstore.formats.text.numbers import Where, looks_numeric, parse_number
from cutstore.model.columns import Columns
from cutstore.model.labels import compact
from cutstore.model.reading import UnusedNumbers

Attributes: TypeAlias = Mapping[Any, Any]
Link: TypeAlias = tuple[Hashable, Hashable, Attributes]


def from_attributes(
    vertices: Mapping[Hashable, Attributes],
    links: Sequence[Link],
    options: ReadOptions,
    where: Where = item_number,
    *,
    in_memory: bool = False,
) -> Draft:
    """A draft with the weights, ids and coordinates that the attributes give.

    For objects in memory, only "weight" is taken as the weight, and text is not parsed as a number.
    """
    draft = from_labels([link[0] for link in links], [link[1] for link in links], vertices)
    rows = [link[2] for link in links]
    draft.where, draft.edge_columns = where, Columns.of_attributes(rows)
    if len(vertices) == len(draft.labels):
        draft.vertex_columns = Columns.of_attributes(list(vertices.values()))
    keys = list(dict.fromkeys(chain.from_iterable(rows)))
    use_attributes(draft, keys, lambda key: (row.get(key) for row in rows), options, in_memory)
    return draft


def use_attributes(
    draft: Draft,
    keys: list[Any],
    cells: Callable[[Any], Iterable[Any]],
    options: ReadOptions,
    in_memory: bool,
) -> None:
    """Gives a draft its weights, ids and coordinates. `cells` gives one attribute of each edge."""
    refuse(options, "this kind of input", "source", "target")
    draft.first_row, titles = 0 if in_memory else 1, [str(key) for key in keys]
    if not options.get("unweighted"):
        weight = _weight_attribute(titles, options, in_memory)
        if weight is None:
            draft.unused_numbers = _unused_numbers(cells, keys)
        else:
            weights = cells(keys[weight])
            draft.weights = list(weights if in_memory else map(_number_if_text, weights))
            draft.weight_name = titles[weight]
    if "id" in options:
        key = keys[column_names.chosen_column(options["id"], titles, "id", numbered=False)]
        if None in (ids := list(cells(key))):
            raise InputError(
                f"{draft.where(ids.index(None))} has no {key!r}. Give every edge an id."
            )
        draft.ids = compact(ids)
    elif key := next(
        (key for key in ("id", "key") if key in keys and _all_named(cells(key))), None
    ):
        draft.ids = compact(cells(key))
    draft.own_ids, draft.coordinates = draft.ids is not None, coordinates_in(draft.vertex_columns)


def _weight_attribute(titles: list[str], options: ReadOptions, in_memory: bool) -> int | None:
    if "weight" in options:
        return column_names.chosen_column(options["weight"], titles, "weight", numbered=False)
    if "weight" in titles:
        return titles.index("weight")
    return None if in_memory else column_names.weight_column(titles)


def _all_named(cells: Iterable[Any]) -> bool:
    return all(isinstance(cell, int | str | tuple) for cell in cells)


def _number_if_text(value: Any) -> Any:
    number = parse_number(value.strip()) if isinstance(value, str) and "," not in value else None
    return value if number is None else number


def _unused_numbers(cells: Callable[[Any], Iterable[Any]], keys: list[Any]) -> UnusedNumbers:
    def is_number(value: Any) -> bool:
        return isinstance(value, numbers.Real) or (isinstance(value, str) and looks_numeric(value))

    keys = [key for key in keys[:50] if key not in ("id", "key")]
    unused = [str(key) for key in keys if any(map(is_number, islice(cells(key), 50)))]
    likely = [name for name in unused if column_names.plain(name) == "capacity"]
    return UnusedNumbers(tuple(unused), tuple(likely))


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
