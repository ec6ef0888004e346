"""The cells of a spreadsheet that are not text.

Each is a string too, so that the rules for headers and labels see every cell as it would print.
"""

import re

ERROR_CODE = re.compile(r"#N/A|#NAME\?|#(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!")


class NumberCell(str):
    """A number. Its `value` is used as it is, and is never parsed from its text."""

    value: int | float

    def __new__(cls, number: int | float) -> "NumberCell":
        whole = isinstance(number, float) and number.is_integer() and abs(number) < 2**63
        value = int(number) if whole else number  # a spreadsheet has no integers of its own
        cell = super().__new__(cls, value)
        cell.value = value
        return cell


class UnreadableCell(str):
    """An error such as #N/A, or a formula that was never calculated. It is not a blank."""


NEVER_CALCULATED = UnreadableCell("a formula that was never calculated")


def is_unreadable(cell: object) -> bool:
    """Whether the cell is an error, also one that was saved as text in a CSV file."""
    return isinstance(cell, UnreadableCell) or bool(
        isinstance(cell, str) and ERROR_CODE.fullmatch(cell)
    )
