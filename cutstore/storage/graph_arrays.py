"""The input graph and the trees as named arrays, and back."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xxhash

from cutstore.model import labels
from cutstore.model.arrays import Array, Int64s
from cutstore.model.columns import FrameIndex
from cutstore.model.graph import Graph
from cutstore.model.labels import Label, Labels, as_list, tupled
from cutstore.model.left_out import LeftOut
from cutstore.model.records import Forest
from cutstore.model.series import Series
from cutstore.model.supply import Declared, Scale
from cutstore.storage.contents import Contents

# The fields of `Graph` that are stored as they are, each under its own name, unless it is None.
_PLAIN_ROLES = (
    "unavailability",
    "vertex_unavailability",
    "supply_limits",
    "ratings",
    "valves",
    "bends",
    "zones",
)


def graph_to_arrays(graph: Graph) -> dict[str, Array]:
    """The arrays that hold the graph."""
    arrays = {
        **_label_arrays("labels", graph.labels),
        "sources": graph.sources,
        "targets": graph.targets,
        "weights": graph.weights,
        **_label_arrays("edge_ids", graph.ids),
    }
    if graph.coordinates is not None:
        arrays["coordinates"] = graph.coordinates
    return arrays


def role_arrays(graph: Graph, lost: Int64s | None) -> dict[str, Array]:
    """The arrays of the roles that the build gave, and of what each cut loses."""
    arrays: dict[str, Array] = {}
    if graph.supply is not None:
        arrays["supply"] = np.flatnonzero(graph.supply)
    if graph.pair is not None:
        arrays["separating"] = np.array(graph.pair)
    if graph.demand is not None and lost is not None:
        arrays["demand"] = graph.demand
        arrays["losses"], arrays["loss_ranks"] = np.unique(lost, return_inverse=True)
    for name in _PLAIN_ROLES:
        if getattr(graph, name) is not None:
            arrays[name] = getattr(graph, name)
    if (by_group := graph.group_unavailability) is not None:
        chances = [by_group.get(name, 0.0) for name in graph.group_rows]
        arrays["group_unavailability"] = np.array(chances)
    if graph.one_way is not None:
        arrays["one_way"] = graph.one_way
    if graph.declared.local and graph.coordinates is not None:
        arrays["local"] = np.ones(1, np.int64)
    if graph.groups is not None:
        arrays |= _label_arrays("groups", list(graph.groups))
    if graph.vertex_groups is not None:
        arrays |= _label_arrays("vertex_groups", list(graph.vertex_groups))
    return arrays


def graph_digest(arrays: Mapping[str, Array]) -> str:
    """A digest that is equal for equal inputs."""
    digest = xxhash.xxh3_128()
    for name, array in arrays.items():
        digest.update(f"{name}:{array.dtype.kind}:{array.size};".encode())
        digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
    return digest.hexdigest()


def load_labels(file: Contents, name: str) -> Labels:
    """The vertex labels or edge ids stored under `name`."""
    if file.has(f"{name}_json"):
        return labels.from_json(file.array(f"{name}_json").tobytes())
    if file.has(f"{name}_range"):
        first, count = file.array(f"{name}_range").tolist()
        return np.arange(count, dtype=np.int64) + np.int64(first)
    return file.array(name).astype(np.int64)


def load_graph(file: Contents, vertex_labels: Labels) -> Graph:
    """The graph that the store was built from, given its labels, which look-ups load alone."""
    weights, supply = file.array("weights"), None
    plain: dict[str, Any] = {name: file.array(name) for name in _PLAIN_ROLES if file.has(name)}
    for name in ("groups", "vertex_groups"):
        plain[name] = as_list(load_labels(file, name)) if file.has(f"{name}_json") else None
    if file.has("supply"):
        supply = np.zeros(len(vertex_labels), bool)
        supply[file.array("supply")] = True
    graph = Graph(
        labels=vertex_labels,
        sources=file.array("sources").astype(np.int32),
        targets=file.array("targets").astype(np.int32),
        weights=weights.astype(np.float64 if weights.dtype.kind == "f" else np.int64),
        ids=load_labels(file, "edge_ids"),
        whole=file.facts["integer_weights"],
        weight_name=file.facts["weight"],
        end_columns=(ends[0], ends[1]) if (ends := file.facts["end_columns"]) else None,
        own_ids=file.facts["own_ids"],
        coordinates=file.array("coordinates").reshape(-1, 2) if file.has("coordinates") else None,
        declared=Declared(local=file.has("local")),
        one_way=file.array("one_way") if file.has("one_way") else None,
        supply=supply,
        pair=load_pair(file),
        demand=file.array("demand").astype(np.int64) if file.has("demand") else None,
        demand_scale=demand_scale(file),
        **plain,
    )
    if not file.has("group_unavailability"):
        return graph
    by_group = zip(graph.group_rows, file.array("group_unavailability").tolist(), strict=True)
    return replace(graph, group_unavailability=dict(by_group))


def load_pair(file: Contents) -> tuple[int, int] | None:
    """The two vertices that every stored cut parts, if there are such."""
    if not file.has("separating"):
        return None
    one, other = file.array("separating").tolist()
    return one, other


def demand_scale(file: Contents) -> Scale:
    """What the units of demand stand for."""
    return Scale(file.facts["demand_exponent"], file.facts["demand_unit"])


def series_arrays(series: Series, members: Array, values: Array) -> dict[str, Array]:
    """The arrays of a store of families, given each record's members and its rising value."""
    starts = np.unique(values, return_index=True)[1]
    arrays = {f"series_{name}": array for name, array in series._asdict().items()}
    return arrays | {"value_members_json": _json_array(np.add.reduceat(members, starts).tolist())}


def load_series(file: Contents) -> Series:
    """The classes of edges in a store of families."""
    return Series(*(file.array(f"series_{name}").astype(np.int64) for name in Series._fields))


def load_forest(file: Contents) -> Forest:
    """The trees that own records."""
    arrays = (file.array(f"tree_{field}").astype(np.int32, copy=False) for field in Forest._fields)
    return Forest(*(array.reshape(-1, file.facts["kernel_vertices"]) for array in arrays))


def _json_array(values: list[Label]) -> Array:
    """The values as the bytes of JSON text."""
    return np.frombuffer(labels.to_json(values), np.uint8)


def _label_arrays(name: str, values: Labels) -> dict[str, Array]:
    """The array that `load_labels` reads."""
    if isinstance(values, list):
        return {f"{name}_json": _json_array(values)}
    if int(values[-1]) - int(values[0]) == len(values) - 1 and (values[1:] > values[:-1]).all():
        return {f"{name}_range": np.array([values[0], len(values)])}
    return {name: values}


def input_name_arrays(graph: Graph) -> dict[str, Array]:
    """What was left out, as text, and the index of the DataFrame that the graph came from.

    They affect no cut, so no digest covers them, and a store of an earlier release lacks them.
    """
    arrays, (edges, vertices, groups) = {}, graph.left_out
    if edges or vertices or groups:
        texts = [list(map(str, edge)) for edge in edges]
        names = (sorted(map(str, each)) for each in (vertices, groups))
        arrays["left_out_json"] = _json_array([texts, *names])
    if (index := graph.edge_columns.index) is not None:
        arrays["frame_levels_json"] = _json_array(index.names)
        arrays |= _label_arrays("frame_index", index.labels)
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
