"""The input graph and the trees as named arrays, and back."""

from collections.abc import Mapping

import numpy as np
import xxhash

from cutstore.model import labels
from cutstore.model.arrays import Array
from cutstore.model.graph import Graph
from cutstore.model.labels import Labels
from cutstore.model.records import Forest
from cutstore.storage.reader import StoreFile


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


def graph_digest(arrays: Mapping[str, Array]) -> str:
    """A digest that is equal for equal inputs."""
    digest = xxhash.xxh3_128()
    for name, array in arrays.items():
        digest.update(f"{name}:{array.dtype.kind}:{array.size};".encode())
        digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
    return digest.hexdigest()


def load_labels(file: StoreFile, name: str) -> Labels:
    """The vertex labels or edge ids stored under `name`."""
    if file.has(f"{name}_json"):
        return labels.from_json(file.array(f"{name}_json").tobytes())
    if file.has(f"{name}_range"):
        first, count = file.array(f"{name}_range").tolist()
        return np.arange(count, dtype=np.int64) + np.int64(first)
    return file.array(name).astype(np.int64)


def load_graph(file: StoreFile, vertex_labels: Labels) -> Graph:
    """The graph that the store was built from, given its labels, which look-ups load alone."""
    weights = file.array("weights")
    return Graph(
        labels=vertex_labels,
        sources=file.array("sources").astype(np.int32),
        targets=file.array("targets").astype(np.int32),
        weights=weights.astype(np.float64 if weights.dtype.kind == "f" else np.int64),
        ids=load_labels(file, "edge_ids"),
        whole=file.facts["integer_weights"],
        weight_name=file.facts["weight"],
        end_columns=(ends[0], ends[1]) if (ends := file.facts["end_columns"]) else None,
        coordinates=file.array("coordinates").reshape(-1, 2) if file.has("coordinates") else None,
    )


def load_forest(file: StoreFile) -> Forest:
    """The trees that own records."""
    arrays = (file.array(f"tree_{field}").astype(np.int32) for field in Forest._fields)
    return Forest(*(array.reshape(-1, file.facts["kernel_vertices"]) for array in arrays))


def _label_arrays(name: str, values: Labels) -> dict[str, Array]:
    if isinstance(values, list):
        return {f"{name}_json": np.frombuffer(labels.to_json(values), np.uint8)}
    if int(values[-1]) - int(values[0]) == len(values) - 1 and (values[1:] > values[:-1]).all():
        return {f"{name}_range": np.array([values[0], len(values)])}
    return {name: values}
