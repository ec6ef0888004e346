"""Numbers as people write them."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from cutstore.errors import InputError, flag, quote
from cutstore.formats.text.sheet_cells import NumberCell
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
    if all(map(PLAIN_INTEGER.fullmatch, texts)):
        return compact(map(int, texts))
    return list(map(str, texts))


def parse_number(text: str, decimal: str = ".") -> int | float | None:
    """The number, or None. It is None too if a float would turn it into inf or 0."""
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
    batches: Sequence[str],
    decimal: str | None,
    where: Where,
    european: bool = False,
    what: str = "weight",
) -> Array | list[Any]:
    """The numbers in batches of NUL-separated cells, none of which may be blank.

    Cells are kept joined, since a column of separate strings would take several times the memory.
    Errors call the numbers `what`.
    """
    if decimal is None and any("," in batch or european for batch in batches):
        cells = (cell for batch in batches for cell in batch.split("\0"))
        decimal = decimal_mark(cells, where, european, what)
    weights = parse_batches(batches, decimal or ".", where, what)
    if isinstance(weights, list) and None in weights:
        raise bad_weight(where(weights.index(None)), None, what)
    return weights


def parse_batches(
    batches: Iterable[str], decimal: str, where: Where, what: str = "weight"
) -> Array | list[Any]:
    """The numbers in batches of NUL-separated cells, with None for a blank."""
    parts: list[Array] = []
    for batch in batches:
        quick = _plain_numbers(batch) if decimal == "." else None
        if quick is None:
            start = sum(map(len, parts))
            cells = batch.split("\0")
            quick = np.array(parse_cells(cells, decimal, where, start, what), object)
        parts.append(quick)
    weights: Array = np.concatenate(parts) if parts else np.zeros(0, np.int64)
    return weights.tolist() if weights.dtype == object else weights


def parse_cells(
    cells: Sequence[str], decimal: str, where: Where, start: int = 0, what: str = "weight"
) -> list[Any]:
    """The numbers in the cells of the rows from `start` on, with None for a blank."""
    parsed = {
        text: parse_number(text.partition(" #")[0].strip(), decimal)
        for text in set(texts_among(cells))
    }
    numbers = [cell.value if isinstance(cell, NumberCell) else parsed[cell] for cell in cells]
    for at, (cell, number) in enumerate(zip(cells, numbers, strict=True)):
        if cell and number is None:
            raise bad_weight(where(start + at), cell, what)
    return numbers


def texts_among(cells: Iterable[str]) -> Iterator[str]:
    """The cells, with a blank for each that is a number already and so needs no parsing."""
    return ("" if isinstance(cell, NumberCell) else cell for cell in cells)


def without_whole_decimals(cells: Array) -> Array:
    """Databases export integers as decimals. A column of whole ones becomes one of integers."""
    if not isinstance(next((cell for cell in cells if cell is not None), None), Decimal):
        return cells
    given = [cell for cell in cells if cell is not None]
    if not all(isinstance(x, Decimal) and x.is_finite() and x == int(x) for x in given):
        return cells
    whole = np.array([None if cell is None else int(cell) for cell in cells], object)
    fits = len(given) == len(cells) and max(map(abs, given)) < 2**63
    return whole.astype(np.int64) if fits else whole


def bad_weight(place: str, weight: object, what: str = "weight") -> InputError:
    """The error for a weight that is missing or no number."""
    cause = "is missing" if weight is None or weight == "" else f"{quote(weight)} is not a number"
    return InputError(
        f"{place}: the {what} {cause}. Give every edge a number, or choose another column with "
        f"--{what}."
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


def decimal_mark(cells: Iterable[str], where: Where, european: bool, what: str = "weight") -> str:
    """The mark under which all the cells are numbers. Raises if both fit, with different values.

    In a `european` file, a point may stand between thousands even where no comma appears. But
    points in every cell come from a fixed format such as %.3f.
    """
    doubtful, commas, unmarked = None, False, False
    for row, cell in enumerate(cells):
        if "," not in cell and "." not in cell:
            unmarked = unmarked or bool(cell)
            continue
        commas = commas or "," in cell
        with_point, with_comma = parse_number(cell, "."), parse_number(cell, ",")
        if with_point is None:
            if with_comma is not None and (commas or european):
                return ","
        elif with_comma is None:
            return "."
        elif doubtful is None:
            doubtful = row, cell, with_point, with_comma
    if doubtful is None or not (commas or (european and unmarked)):
        return "."
    raise InputError(
        f"{where(doubtful[0])}: the {what} {quote(doubtful[1])} could be {doubtful[2]} or "
        f"{doubtful[3]}. Name the decimal mark with {flag('decimal', '.')} or "
        f"{flag('decimal', ',')}."
    )
