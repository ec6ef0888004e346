"""Cells that say yes or no."""

from typing import Any

FLAG_NAMES = ("inservice", "active")
_WORDS = {
    **dict.fromkeys(("false", "f", "no", "n", "off", "falsch", "faux", "falso"), False),
    **dict.fromkeys(("true", "t", "yes", "y", "on", "wahr", "vrai", "verdadero", "x"), True),
}


def truth(cell: Any) -> bool | None:
    """What a yes-or-no cell says, or None if it says neither."""
    try:
        return float(cell.replace(",", ".") if isinstance(cell, str) else cell) != 0
    except (TypeError, ValueError, OverflowError):
        return _WORDS.get(str(cell).strip().lower())


def is_flag(cell: Any) -> bool:
    """Whether the cell is 0, 1 or a word for yes or no, and not just any number."""
    return str(cell).strip().lower() in (*_WORDS, "0", "1", "0.0", "1.0")
