"""Numbers as people write them."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import TypeAlias

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.model.arrays import Array
from cutstore.model.labels import PLAIN_INTEGER, Labels, compact

Where: TypeAlias = Callable[[int], str]  # names the place of a row, such as "Line 7"

_NUMBER_LIKE = re.compile(
    r"[-+−]?(?:[.,]?[0-9][0-9.,' \u00a0\u202f’]*(?:e[-+]?[0-9]+)?|inf(?:inity)?|nan|∞)", re.I
)
# By decimal mark: a cell that is a number with the *other* mark, or a space, between thousands.
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[,' \u00a0\u202f’][0-9]{3})+(?:\.[0-9]*)?"),
    ",": re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[.' \u00a0\u202f’][0-9]{3})+(?:,[0-9]*)?"),
}


def is_plain_integer(text: str) -> bool:
    """Whether an int would print as exactly this text. "007" and "+7" would not."""
    return PLAIN_INTEGER.fullmatch(text) is not None


def looks_numeric(text: str) -> bool:
    """Whether the text is a number in some spelling."""
    return _NUMBER_LIKE.fullmatch(text) is not None


def typed_labels(texts: Sequence[str]) -> Labels:
    """Ints if every text is a plain integer, or else the texts."""
    return compact(map(int, texts)) if all(map(PLAIN_INTEGER.fullmatch, texts)) else list(texts)


def parse_number(text: str, decimal: str = ".") -> int | float | None:
    """The number, or None. One too large or too small for a float is not taken for inf or 0."""
    text = text.replace("−", "-").replace("∞", "inf")
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^-+0-9{decimal}]", "", text)
    if "_" in text or (decimal == "," and "." in text):
        return None
    with suppress(ValueError):
        return int(text)
    try:
        number = float(text.replace(decimal, "."))
    except ValueError:
        return None
    lost = number in (0, math.inf) and re.match(r"[^eE]*[1-9]", text)
    return None if lost else number


def parse_weights(
    batches: Iterable[str], decimal: str | None, where: Where, european: bool = False
) -> tuple[Array | list[int | float], str]:
    """The weights in batches of NUL-separated cells, and the decimal mark that they use.

    In a `european` file, a point may stand between thousands even where no comma appears.
    Cells are kept joined, since a column of separate strings would take several times the memory.
    """
    batches = list(batches)
    decimal = decimal or _decimal_mark(batches, where, european)
    parts: list[Array] = []
    for batch in batches:
        quick = _plain_numbers(batch) if decimal == "." else None
        if quick is None:
            cells = batch.split("\0")
            parsed = [parse_number(cell.partition(" #")[0].strip(), decimal) for cell in cells]
            if None in parsed:
                at = parsed.index(None)
                raise bad_weight(where(sum(map(len, parts)) + at), cells[at])
            quick = np.array(parsed, object)
        parts.append(quick)
    weights: Array = np.concatenate(parts) if parts else np.zeros(0, np.int64)
    return weights.tolist() if weights.dtype == object else weights, decimal


def bad_weight(place: str, weight: object) -> InputError:
    """The error for a weight that is missing or no number."""
    cause = "is missing" if weight is None or weight == "" else f"{quote(weight)} is not a number"
    return InputError(
        f"{place}: the weight {cause}. Give every edge a number, or choose another column with "
        "--weight."
    )


def _plain_numbers(batch: str) -> Array | None:
    """The common case at C speed; None where any cell needs a closer look."""
    if "_" in batch or re.search(r"[eE][-+]?0*[3-9][0-9]{2}|[eE][-+]?[0-9]{4}|[0-9]{300}", batch):
        return None
    cells = batch.split("\0")
    try:
        try:
            return np.array(list(map(int, cells)), np.int64)
        except ValueError:
            return np.array(list(map(float, cells)))
    except (ValueError, OverflowError):
        return None


def _decimal_mark(batches: list[str], where: Where, european: bool) -> str:
    """The mark under which all the cells are numbers. Raises if both fit, with different values."""
    # Points on every cell come from a fixed format such as %.3f.
    some_points = european and any(0 < each.count(".") <= each.count("\0") for each in batches)
    if not some_points and not any("," in batch for batch in batches):
        return "."
    doubtful = None
    for row, cell in enumerate(cell for batch in batches for cell in batch.split("\0")):
        with_point, with_comma = parse_number(cell, "."), parse_number(cell, ",")
        if (with_point is None) != (with_comma is None):
            return "," if with_point is None else "."
        if doubtful is None and with_point is not None and re.search("[.,]", cell):
            doubtful = row, cell, with_point, with_comma
    if doubtful is None:
        return "."
    raise InputError(
        f"{where(doubtful[0])}: the weight {quote(doubtful[1])} could be {doubtful[2]} or "
        f"{doubtful[3]}. Name the decimal mark with --decimal . or --decimal , (decimal=)."
    )
