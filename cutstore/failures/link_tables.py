"""Reading a table of links that are not in the network yet."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any

from cutstore.formats.objects import is_a
from cutstore.formats.options import ReadOptions
from cutstore.formats.read import read_graph
from cutstore.model.graph import Graph
from cutstore.model.labels import Label, Labels, as_list, vertex_number
from cutstore.model.spellings import Spellings


def is_table(given: Any) -> bool:
    """Whether it is a file or a DataFrame."""
    return isinstance(given, str | os.PathLike) or is_a(given, "pandas", "DataFrame")


def read_links(given: Any, reading: ReadOptions) -> Graph:
    """Each row is a link of its own. No column is the weight, so all are in `edge_columns`."""
    options: Any = {"input_format": "edgelist", "duplicates": "parallel", "unweighted": True}
    options |= {name: value for name, value in reading.items() if value and name != "weight"}
    if reading.get("header") is False:
        options["header"] = False
    return read_graph(given, **options)


def end_finder(labels: Labels) -> Callable[[Label], int]:
    """From a link's end to its vertex. A table holds a tuple or a float as text, as in "(0, 1)"."""
    spellings = cache(partial(Spellings, as_list(labels)))
    number_of = dict(zip(as_list(labels), range(len(labels)), strict=True))

    def find(end: Label) -> int:
        if isinstance(end, str) and end in spellings():
            return number_of[spellings().label(end)]
        if isinstance(end, str) and "." in end:
            with suppress(ValueError):  # which an InputError is too
                return vertex_number(float(end), number_of)
        return vertex_number(end, number_of)

    return find
