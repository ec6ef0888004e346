"""What a store says about itself. Each field is a row of the `meta` table."""

from typing import Any, TypedDict

from cutstore.model.weights import Number

APPLICATION_ID = 0x43555453  # "CUTS"
FORMAT = 1  # SQLite's user_version; each migration sets it


class Facts(TypedDict):
    """The fields are described in docs/store-format.md."""

    version: str
    vertices: int
    edges: int
    weight: str | None
    integer_weights: bool
    end_columns: list[str] | None
    notes: list[str]
    graph_digest: str
    request: dict[str, str]
    min_cut_value: Number
    max_value: Number
    alpha: float
    tolerance: float
    cuts: int
    minimal: bool
    certified: bool
    failure_probability: float
    method: str
    kernel_vertices: int
    trees_packed: int
    trees_kept: int
    k: int
    record_width: int
    seed: int


# What a store means by lacking a row, because its release did not write it.
DEFAULTS: dict[str, Any] = {"end_columns": None}
