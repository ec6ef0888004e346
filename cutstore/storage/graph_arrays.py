"""The input graph and the trees as named arrays, and back."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xxhash

from cutstore.model import labels
from cutstore.model.arrays import Array, Int64s
from cutstore.model.attributes import Encoding
from cutstore.model.columns import FrameIndex
from cutstore.model.graph import Graph, Wiring, attributes_of
from cutstore.model.labels import Label, Labels, as_list, tupled
from cutstore.model.left_out import LeftOut
from cutstore.model.records import Forest
from cutstore.model.series import Series
from cutstore.model.stranded import Stranded
from cutstore.model.supply import Declared, Scale
from cutstore.storage.contents import Contents
from cutstore.storage.segments import with_segments_as_groups, with_segments_from_groups

_IDLE = "idle_"
# The arrays that `roles_digest` covers, in the order that the released formats have fixed.
_DIGESTED_ROLES = (
    *("supply", "separating", "demand", "losses", "loss_ranks", "unavailability"),
    *("vertex_unavailability", "supply_limits", "ratings", "valves", "bends", "zones"),
    *("group_unavailability", "one_way", "local", "groups_json", "vertex_groups_json"),
)


def graph_to_arrays(graph: Graph) -> dict[str, Array]:
    """The arrays that `graph_digest` covers: the bare graph and its coordinates."""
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
    """The arrays of the graph's attributes, of what else the build gave it, and of the losses."""
    graph, arrays = with_segments_as_groups(graph), {}
    for name, encoding in _encodings():
        if (values := getattr(graph, name)) is not None:
            arrays[name + encoding.suffix] = encoding.encoded(values, graph)
    if graph.pair is not None:
        arrays["separating"] = np.array(graph.pair)
    if lost is not None:
        arrays["losses"], arrays["loss_ranks"] = np.unique(lost, return_inverse=True)
    if (by_group := graph.group_unavailability) is not None:
        chances = [by_group.get(name, 0.0) for name in graph.group_rows]
        arrays["group_unavailability"] = np.array(chances)
    if graph.declared.local and graph.coordinates is not None:
        arrays["local"] = np.ones(1, np.int64)
    return arrays


def _encodings() -> list[tuple[str, Encoding]]:
    declared = attributes_of("edge") | attributes_of("vertex")
    return [(name, each.encoding) for name, each in declared.items() if each.encoding is not None]


def roles_digest(arrays: Mapping[str, Array]) -> str:
    """A digest of the `role_arrays`."""
    return graph_digest({name: arrays[name] for name in _DIGESTED_ROLES if name in arrays})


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
    graph = replace(
        _load_edges_and_attributes(file, vertex_labels, prefix=""),
        weight_name=file.facts["weight"],
        end_columns=(ends[0], ends[1]) if (ends := file.facts["end_columns"]) else None,
        own_ids=file.facts["own_ids"],
        declared=Declared(local=file.has("local")),
        pair=load_pair(file),
        demand_scale=demand_scale(file),
        stranded=load_stranded(file),
        changes=tuple(file.facts["changes"]),
    )
    return with_segments_from_groups(graph)


def _load_edges_and_attributes(file: Contents, vertex_labels: Labels, prefix: str) -> Graph:
    weights = file.array(f"{prefix}weights")
    graph = Graph(
        labels=vertex_labels,
        sources=file.array(f"{prefix}sources").astype(np.int32),
        targets=file.array(f"{prefix}targets").astype(np.int32),
        weights=weights.astype(np.float64 if weights.dtype.kind == "f" else np.int64),
        ids=load_labels(file, f"{prefix}edge_ids"),
        whole=file.facts["integer_weights"],
    )
    loaded: dict[str, Any] = {
        name: encoding.decoded(file.array(prefix + name + encoding.suffix), graph)
        for name, encoding in _encodings()
        if file.has(prefix + name + encoding.suffix)
    }
    graph = replace(graph, **loaded)
    if not file.has(f"{prefix}group_unavailability"):
        return graph
    chances = file.array(f"{prefix}group_unavailability").tolist()
    return replace(graph, group_unavailability=dict(zip(graph.group_rows, chances, strict=True)))


def idle_arrays(idle: Wiring | None) -> dict[str, Array]:
    """The idle part, in the same arrays as the graph. It affects no cut, so no digest covers it."""
    if idle is None:
        return {}
    graph = replace(idle.graph, pair=None, edge_segments=None)
    arrays = graph_to_arrays(graph) | role_arrays(graph, None)
    arrays["open"] = idle.is_open.astype(np.int8)
    arrays["scales"] = np.array([graph.demand_scale.exponent, graph.whole])
    return {_IDLE + name: array for name, array in arrays.items()}


def load_idle(file: Contents) -> Wiring | None:
    """The idle part, if the store has one."""
    if not file.has(f"{_IDLE}open"):
        return None
    graph = _load_edges_and_attributes(file, load_labels(file, f"{_IDLE}labels"), _IDLE)
    exponent, whole = file.array(f"{_IDLE}scales").tolist()
    graph = replace(graph, demand_scale=Scale(exponent), whole=bool(whole))
    return Wiring(graph, file.array(f"{_IDLE}open").astype(bool))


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
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1])[: len(values)])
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
    span = int(values[-1]) - int(values[0]) if len(values) else 0
    if span == len(values) - 1 and (values[1:] > values[:-1]).all():
        return {f"{name}_range": np.array([values[0], len(values)])}
    return {name: values}


def input_name_arrays(graph: Graph) -> dict[str, Array]:
    """What was left out or is stranded, and the index of the DataFrame that the graph came from.

    They affect no cut, so no digest covers them, and a store of an earlier release lacks them.
    """
    arrays, (edges, vertices, groups) = {}, graph.left_out
    if edges or vertices or groups:
        texts = [list(map(str, edge)) for edge in edges]
        names = (sorted(map(str, each)) for each in (vertices, groups))
        arrays["left_out_json"] = _json_array([texts, *names])
    if vertices or graph.stranded.labels:  # even with none, which an earlier release cannot say
        text = json.dumps(graph.stranded, separators=(",", ":"), default=str)
        arrays["stranded_json"] = np.frombuffer(text.encode(), np.uint8)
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


def load_stranded(file: Contents) -> Stranded:
    """The stranded vertices, as far as the store has recorded them."""
    if not file.has("stranded_json"):
        return Stranded()
    return Stranded(*tupled(json.loads(file.array("stranded_json").tobytes())))


def load_frame_index(file: Contents) -> tuple[FrameIndex, Array] | None:
    """The index of the DataFrame that the store was built from, if any, and each edge's row."""
    if not file.has("frame_levels_json"):
        return None
    labels = load_labels(file, "frame_index")
    rows = file.array("frame_rows") if file.has("frame_rows") else np.arange(len(labels))
    return FrameIndex(as_list(load_labels(file, "frame_levels")), labels), rows
