"""Which column of a table plays which role."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cutstore.errors import InputError, flag, quote_all
from cutstore.formats.options import ReadOptions
from cutstore.formats.text import column_names
from cutstore.formats.text.flags import FLAG_NAMES
from cutstore.model.reading import UnusedNumbers

_CHOOSABLE = ("source", "target", "weight", "id", "in_service")


class Roles(NamedTuple):
    """The column of each role, counted from 0, and the numbers that have none."""

    source: int
    target: int
    coordinates: tuple[int, ...]  # x and y of the source, then of the target; or none
    unused_numbers: UnusedNumbers
    weight: int | None = None
    id: int | None = None
    in_service: int | None = None  # if the user chose it; the usual names are found in any input

    @property
    def ends(self) -> tuple[int, int]:
        """The columns of the source and the target."""
        return self.source, self.target


def column_name(titles: Sequence[str], at: int) -> str:
    """What messages and options call a column."""
    return titles[at] or f"column {at + 1}"


def assign_roles(
    own: Sequence[str],
    is_numeric: Callable[[int], bool],
    options: ReadOptions,
    index: Sequence[str] = (),
) -> Roles:
    """Takes the user's choices first, then known names, then position where that is safe.

    `own` names the table's columns. The levels of an `index` follow them, and count only by name.
    """
    titles = [*own, *index]
    options = column_names.for_edge_columns(options, titles)
    roles = {
        option: column_names.chosen_column(choice, titles, option)
        for option in _CHOOSABLE
        if (choice := options.get(option)) is not None
    }
    if len(set(roles.values())) < len(roles):
        raise InputError(
            f"{flag('source')}, {flag('target')}, {flag('weight')}, {flag('id')} and "
            f"{flag('in_service')} must pick different columns."
        )

    def free_titles() -> list[str]:
        return ["" if at in roles.values() else title for at, title in enumerate(titles)]

    if "weight" not in roles and not options.get("unweighted"):
        roles |= _role("weight", column_names.weight_column(free_titles()))
    if "id" not in roles:
        roles |= _role("id", column_names.id_column(free_titles()))
    roles |= _ends(own, roles, options)
    if "id" not in roles:  # only now, since it could name an end as well
        roles |= _role("id", column_names.unique_id_column(free_titles()))
    coordinates = column_names.coordinate_columns(titles, roles["source"], roles["target"])
    spare = [at for at in range(len(own)) if at not in (*roles.values(), *coordinates)]
    unused_numbers = UnusedNumbers()
    if "weight" not in roles and not options.get("unweighted"):
        if not any(own):
            roles |= _role("weight", _unnamed_weight(roles, spare, is_numeric))
        unused = [
            column_name(own, at)
            for at in spare
            if is_numeric(at) and (own[at] or not any(own))
            if column_names.plain(own[at]) not in (*FLAG_NAMES, "directed")
        ]
        if "weight" not in roles:
            unused_numbers = UnusedNumbers(tuple(unused), tuple(unused) if any(own) else ())
    return Roles(**roles, coordinates=tuple(coordinates), unused_numbers=unused_numbers)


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
            f"{flag('separator')}, or the format with {flag('input_format')}."
        )
    raise InputError(
        f"Cannot tell which columns hold an edge's two ends. The columns are: {quote_all(titles)}. "
        f"Name them with {flag('source')} and {flag('target')}."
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
            f"Add a header, or pick columns by number with {flag('source')}, {flag('target')} and "
            f"{flag('weight')}."
        )
    return after
