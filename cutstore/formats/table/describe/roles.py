"""Which column of a table plays which role."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from cutstore.errors import InputError, quote_all
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.options import ReadOptions
from cutstore.formats.text import column_names
from cutstore.formats.text.flags import FLAG_NAMES
from cutstore.model.arrays import Flags
from cutstore.model.notes import Note

_OSMNX = {"u", "v", "key", "oneway"}  # it lists a two-way street as two arcs


class Roles(NamedTuple):
    """Indices from 0, and any remark on the choice."""

    source: int
    target: int
    weight: int | None
    id: int | None
    direction: int | None  # Gephi's Type
    coordinates: list[int]  # x and y of the source, then of the target; or none
    notes: list[Note]

    def describe(self, draft: Draft, titles: Sequence[str]) -> None:
        """Tells the draft which columns were taken, as the user knows them."""
        draft.end_columns = _name(titles, self.source), _name(titles, self.target)
        draft.weight_name = None if self.weight is None else _name(titles, self.weight)
        draft.notes += self.notes
        if set(map(column_names.plain, titles)) >= _OSMNX:
            draft.directed = True

    def others(self, titles: Sequence[str]) -> dict[str, int]:
        """The columns that a build may yet ask for, by name."""
        taken = (self.source, self.target, *self.coordinates)
        unnamed = (self.weight, self.id)
        return {
            _name(titles, at): at
            for at in range(len(titles))
            if at not in taken and (titles[at] or at not in unnamed)
        }


def _name(titles: Sequence[str], at: int) -> str:
    return titles[at] or f"column {at + 1}"


def assign_columns(
    titles: Sequence[str], is_numeric: Callable[[int], bool], options: ReadOptions
) -> Roles:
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
        unused = [
            at
            for at in spare
            if is_numeric(at) and (titles[at] or not any(titles))
            if column_names.plain(titles[at]) not in FLAG_NAMES
        ]
        if unused and "weight" not in roles:
            shown = [_name(titles, at) for at in unused]
            notes.append(Note(column_names.unweighted_note(shown), warns=any(titles)))
    direction = next((at for at in spare if column_names.plain(titles[at]) == "type"), None)
    return Roles(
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
            "Add a header, or pick columns by number with --source, --target and --weight."
        )
    return after
