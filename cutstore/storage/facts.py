"""What a store says about itself. Each field is a row of the `meta` table."""

from typing import Any, TypedDict, cast

from cutstore.model.weights import Number

APPLICATION_ID = 0x43555453  # "CUTS"
FORMAT = 4  # SQLite's user_version; each migration sets it


class Facts(TypedDict):
    """The fields are described in docs/store-format.md."""

    version: str
    vertices: int
    edges: int
    weight: str | None
    integer_weights: bool
    end_columns: list[str] | None
    own_ids: bool
    notes: list[str]
    graph_digest: str
    roles_digest: str
    supply: int
    separating: list[Any] | None
    demand: Number
    demand_exponent: int
    demand_unit: str | None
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
    families: bool
    groups_hold_vertices: bool
    changes: list[str]
    input_notes: int | None


def facts_in(meta: dict[str, Any]) -> Facts:
    """The facts, with what an earlier release meant by the rows that it did not write."""
    implied = {
        "end_columns": None,
        "own_ids": False,
        "roles_digest": "",
        "supply": 0,
        "separating": None,
        "demand": meta["vertices"],
        "demand_exponent": 0,
        "demand_unit": None,
        "families": False,
        "groups_hold_vertices": False,
        "changes": [],
        "input_notes": None,
    }
    return cast(Facts, {key: (implied | meta)[key] for key in Facts.__annotations__})


def format_for(facts: Facts) -> int:
    """The oldest format that can hold the store, so that as many releases as possible read it."""
    if facts["families"] or facts["groups_hold_vertices"]:
        return 4
    if facts["separating"]:
        return 3
    return 2 if facts["supply"] else 1
