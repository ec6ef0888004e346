"""Recognising columns and attributes by name."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import combinations

from cutstore.errors import InputError, flag, quote, quote_all
from cutstore.formats.options import ReadOptions, shared_flag_name

NAMES_A_PLACE = 2
AXES = [("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"), ("x", "y")]
# The columns of the vertices that tell voltage levels or pressure zones apart.
ZONES = re.compile("(v|vn|vnom|base|nominal)?kv|vnom|(nominal)?voltage(level|kv)?|pressurezone")
_ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("start", "end"),
    ("tail", "head"),
    ("init", "term"),
]
_NOUNS = "node|vertex|bus|site|end|endpoint|station|city|router|junction|point|id"
_SUFFIXED = re.compile(rf"({_NOUNS}|[vn]id)(?:id)?([012abuvijz])(?:id)?")
_SUFFIX_PAIRS = {"01", "12", "ab", "az", "uv", "ij"}
_LETTER_PAIRS = [("u", "v"), ("i", "j"), ("v1", "v2"), ("n1", "n2"), ("a", "b")]
_MORE_ENDS = [
    ("begin", "end"),
    ("upstream", "downstream"),
    ("us", "ds"),
    ("sending", "receiving"),
    ("inlet", "outlet"),
]
_LETTER_ENDS = [("a", "z"), ("a", "b")]
_PLACES = re.compile(
    f"(?:{_NOUNS}|substation|manhole|terminal|location|pop|side|device|name|code|number|no|nr){{1,3}}"
)
_UNITS = "[kmgt]?(?:w|va|bps|b?its?|bs|b)|k?a|kg|t|m3[sh]|[lv]p[smh]"
_WEIGHTS = [
    r"(edge)?weights?",
    f"(edge|link|line)?capacity({_UNITS})?",
    f"weight({_UNITS})",
    "w|wt|cap|value",
]
_IDS = [r"(edge|link|line|branch)id", "id", "key"]
_UNIQUE_IDS = ("uid", "uuid", "guid")


def plain(name: str) -> str:
    """A name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def end_columns(names: Sequence[str], letters: bool = False) -> tuple[int, int] | None:
    """The columns of an edge's ends. `letters` also accepts names such as u, v and node1."""
    keys = [plain(name) for name in names[:200]]
    stems = [re.sub(rf"^({_NOUNS})(?=.)|(?<=.)({_NOUNS})?(id|name)?$", "", key) for key in keys]
    for candidates, pairs in (
        (keys, [*_ENDS, ("fbus", "tbus"), ("hvbus", "lvbus")]),
        (stems, _ENDS),
    ):
        for first, second in pairs:
            if first in candidates and second in candidates:
                return candidates.index(first), candidates.index(second)
    if letters:
        suffixed = [
            (at, found) for at, key in enumerate(keys) if (found := _SUFFIXED.fullmatch(key))
        ]
        for (at, one), (other_at, other) in combinations(suffixed, 2):
            if one[1] == other[1] and {one[2] + other[2], other[2] + one[2]} & _SUFFIX_PAIRS:
                return (at, other_at) if one[2] < other[2] else (other_at, at)
        for first, second in _LETTER_PAIRS:
            if first in keys and second in keys:
                return keys.index(first), keys.index(second)
    return _qualified_ends(keys, [*_ENDS, *_MORE_ENDS, *(_LETTER_ENDS if letters else ())])


def _qualified_ends(keys: list[str], pairs: list[tuple[str, str]]) -> tuple[int, int] | None:
    """Two names that share a noun, such as start_node and end_node, or "A end" and "Z end"."""
    for first, second in pairs:
        for at, key in enumerate(keys):
            for noun, other in (
                (key.removeprefix(first), second + key.removeprefix(first)),
                (key.removesuffix(first), key.removesuffix(first) + second),
            ):
                if noun != key and other in keys and _PLACES.fullmatch(noun):
                    return at, keys.index(other)
    return None


def is_end_name(name: str) -> bool:
    """Whether it is one of the usual names for an edge's end."""
    return any(plain(name) in pair for pair in _ENDS)


def is_role_name(name: str) -> bool:
    """Whether it is a whole word for a weight or an id."""
    return len(name) > 1 and any(re.fullmatch(each, plain(name)) for each in (*_WEIGHTS, *_IDS))


def weight_column(names: Sequence[str]) -> int | None:
    """The column whose name says that it is a weight or a capacity."""
    return _best_match(names, _WEIGHTS, "weight")


def id_column(names: Sequence[str]) -> int | None:
    """The column whose name says that it identifies an edge."""
    return _best_match(names, _IDS, "id")


def unique_id_column(names: Sequence[str]) -> int | None:
    """The first column called UID or the like."""
    return next((at for at, name in enumerate(names) if plain(name) in _UNIQUE_IDS), None)


def key_rank(name: str) -> int:
    """How much the name sounds like a vertex table's key: 0, 1 or NAMES_A_PLACE."""
    if re.fullmatch("(bus|node|vertex|junction)(id|i|name|number|no|nr)?", plain(name)):
        return NAMES_A_PLACE
    return int(plain(name) in ("id", "site", "name", "label"))


def coordinate_columns(names: Sequence[str], source: int, target: int) -> list[int]:
    """The columns with x and y of each end, such as from_lon, from_lat, to_lon and to_lat."""
    keys = [plain(name) for name in names]
    for axes in AXES:
        wanted = [keys[end] + axis for end in (source, target) for axis in axes]
        if all(key in keys for key in wanted):
            return [keys.index(key) for key in wanted]
    return []


def _best_match(names: Sequence[str], patterns: list[str], option: str) -> int | None:
    for pattern in patterns:
        found = [at for at, name in enumerate(names) if re.fullmatch(pattern, plain(name))]
        if len(found) > 1:
            raise InputError(
                f"Each of {quote_all(names[at] for at in found)} could be the {option}. "
                f"Choose one with {flag(option)}."
            )
        if found:
            return found[0]
    return None


def chosen_column(choice: object, names: Sequence[str], option: str, numbered: bool = True) -> int:
    """The column that the user picked by name or, if they are `numbered`, by number from 1."""
    if isinstance(choice, str):
        for same in (str, str.casefold, plain):
            found = [at for at, name in enumerate(names) if name and same(name) == same(choice)]
            if len(found) > 1:
                raise InputError(
                    f"{quote(choice)} names two columns. Give {flag(option)} a number."
                )
            if found:
                return found[0]
    if numbered and re.fullmatch("[0-9]{1,9}", str(choice)) and 1 <= int(str(choice)) <= len(names):
        return int(str(choice)) - 1
    if not numbered:
        existing = f"attribute or column. There are: {quote_all(names)}"
    elif any(names):
        existing = f"column. The columns, numbered from 1, are: {quote_all(names)}"
    else:
        existing = f"column. There is no header, and the columns are numbered 1 to {len(names)}"
    raise InputError(f"{flag(option)} is {quote(choice)}, but there is no such {existing}.")


def column_called(choice: str | int, names: Sequence[str], option: str) -> str:
    """The name of a graph's column. In a table with no header, its number picks it too."""
    choice = f"column {choice}" if f"column {choice}" in names else choice
    return names[chosen_column(choice, names, option, numbered=False)]


def columns_named(names: Sequence[str], choices: Iterable[object]) -> list[str]:
    """The columns that these values of options name. Any other value is passed over."""
    found = []
    for choice in choices:
        if isinstance(choice, str | int):
            with suppress(InputError):
                found.append(column_called(choice, names, "column"))
    return list(dict.fromkeys(found))


def has_column(choice: str, names: Sequence[str]) -> bool:
    """Whether `chosen_column` would find a column of this name."""
    return plain(choice) in map(plain, filter(None, names))


def for_edge_columns(options: ReadOptions, names: Sequence[str]) -> ReadOptions:
    """The options without `in_service`, if only the vertex table can have the column it names."""
    name, options = shared_flag_name(options), options.copy()
    if name is not None and not has_column(name, names):
        del options["in_service"]
    return options
