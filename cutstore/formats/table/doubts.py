"""Slips in labels. One makes a new vertex, and so a weak spot that is not there."""

import re
import unicodedata

from cutstore.errors import quote
from cutstore.formats.text.numbers import is_plain_integer, parse_number
from cutstore.model.labels import Labels
from cutstore.model.notes import Note, warning

_SPREADSHEET_ERROR = re.compile(r"#N/A|#NAME\?|#(REF|VALUE|DIV/0|NUM|NULL)!")
_PLACEHOLDER = re.compile(r"[\[(]?(?:[-–—]+|\?)[\])]?")
_ACCENT = re.compile("[\u0300-\u036f]")
_LIKE_DIGITS = str.maketrans("OolI", "0011")


def label_doubts(labels: Labels) -> list[Note]:
    """A warning of the first label that looks like a slip, if any."""
    if not (isinstance(labels, list) and labels and isinstance(labels[0], str)):
        return []
    spellings: dict[str, str] = {}
    for label in labels:
        if _SPREADSHEET_ERROR.fullmatch(label):
            return [warning(f"{label} is read as a vertex. Correct it if it is a failed formula.")]
        if _PLACEHOLDER.fullmatch(label):
            return [
                warning(f"{quote(label)} is read as a vertex. If it means none, drop its rows.")
            ]
        other = spellings.setdefault(_essence(label), label)
        if other != label:
            return [
                warning(f"{other!a} and {label!a} are two vertices. Unify them if they are one.")
            ]
    odd = [label for label in labels if not is_plain_integer(label)]
    if 5 * len(odd) <= len(labels):
        for label in odd:
            if label[0].isdigit() and is_plain_integer(label.translate(_LIKE_DIGITS)):
                return [
                    warning(f"{quote(label)} is a vertex. Correct it if it should be a number.")
                ]
    return []


def _essence(label: str) -> str:
    """The label without its case, spacing, accents, last full stop or spelling as a float."""
    text = " ".join(_ACCENT.sub("", unicodedata.normalize("NFKD", label)).split())
    if text[:1].isdigit() and re.search(r"[eE][+-]|\.0+$", text):
        number = parse_number(text)
        if number is not None and number % 1 == 0:
            return str(int(number))
    text = text.removesuffix(".")
    return text.casefold() if len(text) > 2 else text
