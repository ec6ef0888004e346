"""Arrays for the names that a user's table has, beyond the labels and ids of the stored graph.

They affect no cut, so no digest covers them, and a store of an earlier release lacks them.
"""

import json

import numpy as np

from cutstore.model.arrays import Array
from cutstore.model.columns import FrameIndex
from cutstore.model.graph import Graph
from cutstore.model.labels import as_list, tupled
from cutstore.model.left_out import LeftOut
from cutstore.storage.contents import Contents
from cutstore.storage.graph_arrays import json_array, label_arrays, load_labels


def input_name_arrays(graph: Graph) -> dict[str, Array]:
    """What was left out, as text, and the index of the DataFrame that the graph came from."""
    arrays, (edges, vertices, groups) = {}, graph.left_out
    if edges or vertices or groups:
        texts = [list(map(str, edge)) for edge in edges]
        names = (sorted(map(str, each)) for each in (vertices, groups))
        arrays["left_out_json"] = json_array([texts, *names])
    if (index := graph.edge_columns.index) is not None:
        arrays["frame_levels_json"] = json_array(index.names)
        arrays |= label_arrays("frame_index", index.labels)
        if graph.edge_columns.rows is not None:
            arrays["frame_rows"] = graph.edge_columns.rows
    return arrays


def load_left_out(file: Contents) -> LeftOut:
    """What the build left out, with every name as text."""
    if not file.has("left_out_json"):
        return LeftOut()
    return LeftOut(*tupled(json.loads(file.array("left_out_json").tobytes())))


def load_frame_index(file: Contents) -> tuple[FrameIndex, Array] | None:
    """The index of the DataFrame that the store was built from, if any, and each edge's row."""
    if not file.has("frame_levels_json"):
        return None
    labels = load_labels(file, "frame_index")
    rows = file.array("frame_rows") if file.has("frame_rows") else np.arange(len(labels))
    return FrameIndex(as_list(load_labels(file, "frame_levels")), labels), rows
