"""Which column of a table plays which role."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from cutstore.errors import WARNING, InputError, quote_all
from cutstore.formats import column_names
from cutstore.formats.options import ReadOptions
from cutstore.model.arrays import Flags


class Columns(NamedTuple):
    """Indices from 0, and any remark on the choice."""

    source: int
    target: int
    weight: int | None
    id: int | None
    direction: int | None  # Gephi's Type
    coordinates: list[int]  # x and y of the source, then of the target; or none
    notes: list[str]

    def weight_name(self, titles: Sequence[str]) -> str | None:
        """The weight column as the user knows it."""
        return None if self.weight is None else titles[self.weight] or f"column {self.weight + 1}"


def assign_columns(
    titles: Sequence[str], is_numeric: Callable[[int], bool], options: ReadOptions
) -> Columns:
    """Takes the user's choices first, then known names, then position where that is safe."""
    roles = {
        option: column_names.chosen_column(choice, titles, option)
        for option in ("source", "target", "weight", "id")
        if (choice := options.get(option)) is not None
    }
    if len(set(roles.values())) < len(roles):
        raise InputError("--source, --target, --weight and --id must pick different columns.")

    def free_titles() -> list[str]:
        return ["" if at in roles.values() else title for at, title in enumerate(titles)]

    if "weight" not in roles and not options.get("unweighted"):
        roles |= _role("weight", column_names.weight_column(free_titles()))
    if "id" not in roles:
        roles |= _role("id", column_names.id_column(free_titles()))
    roles |= _ends(titles, roles, options)
    coordinates = column_names.coordinate_columns(titles, roles["source"], roles["target"])
    spare = [at for at in range(len(titles)) if at not in (*roles.values(), *coordinates)]
    notes = []
    if "weight" not in roles and not options.get("unweighted"):
        if not any(titles):
            roles |= _role("weight", _unnamed_weight(roles, spare, is_numeric))
        unused = [at for at in spare if is_numeric(at) and (titles[at] or not any(titles))]
        if unused and "weight" not in roles:
            shown = [titles[at] or f"column {at + 1}" for at in unused]
            notes.append(WARNING * any(titles) + column_names.unweighted_note(shown))
    direction = next((at for at in spare if column_names.plain(titles[at]) == "type"), None)
    return Columns(
        roles["source"],
        roles["target"],
        roles.get("weight"),
        roles.get("id"),
        direction,
        coordinates,
        notes,
    )


def declared_arcs(kinds: Sequence[object]) -> Flags | None:
    """The rows that a Type column calls directed, or None if it is about something else."""
    if not any(str(kind).lower() in ("directed", "undirected") for kind in kinds):
        return None
    return np.array([str(kind).lower() == "directed" for kind in kinds])


def _role(name: str, column: int | None) -> dict[str, int]:
    return {} if column is None else {name: column}


def _ends(titles: Sequence[str], roles: dict[str, int], options: ReadOptions) -> dict[str, int]:
    missing = [role for role in ("source", "target") if role not in roles]
    free = [at for at in range(len(titles)) if at not in roles.values()]
    if known := column_names.end_columns(titles, letters=True):
        candidates = [at for at in known if at in free]
        if len(candidates) == len(missing):
            return dict(zip(missing, candidates, strict=True))
    if options.get("unweighted"):
        free = [at for at in free if at != column_names.weight_column(titles)]
    named = [at for at in free if titles[at]]
    if not any(titles) and len(free) >= len(missing):
        return dict(zip(missing, free, strict=False))
    half_named = len(missing) == 2 and any(column_names.is_end_name(titles[at]) for at in named)
    if not missing or (len(named) == len(missing) and not (half_named and len(titles) > 2)):
        return dict(zip(missing, named, strict=False))
    if len(titles) < 2:
        raise InputError(
            "The rows have one column, and an edge needs two. Name the separator with "
            "--separator, or the format with --input-format."
        )
    raise InputError(
        f"Cannot tell which columns hold an edge's two ends. The columns are: {quote_all(titles)}. "
        "Name them with --source and --target (source=, target=)."
    )


def _unnamed_weight(
    roles: dict[str, int], spare: list[int], is_numeric: Callable[[int], bool]
) -> int | None:
    """With no header, the column right after the ends is the weight, if no other could be."""
    after = max(roles["source"], roles["target"]) + 1
    if after not in spare:
        return None
    if any(is_numeric(at) for at in spare if at > after):
        raise InputError(
            f"There are {len(spare) + len(roles)} columns and no header, so the weight is unclear. "
            "Pick columns by number with --source, --target and --weight, or use --unweighted."
        )
    return after
