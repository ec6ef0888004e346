"""MATPOWER cases. They are programs, but only their literal matrices are read."""

import math
import re
from collections.abc import Collection

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.formats import column_names
from cutstore.formats.attributes import Link
from cutstore.formats.declared_vertices import by_id, from_declared
from cutstore.formats.draft import Draft
from cutstore.formats.numbers import parse_number
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text import Text

START = re.compile(rb"(?m)^[ \t]*(?:function[ \t]+(?:mpc|\[baseMVA)|mpc\.(?:bus|version)[ \t]*=)")
_BRANCH = ["fbus", "tbus", "r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle", "status"]
# MATPOWER's names for the columns, by which a case's own code may change them.
_CONSTANTS = {
    "bus": "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
}
_FROM, _TO, _STATUS = 0, 1, 10
_NUMBER, _TYPE, _ISOLATED = 0, 1, 4

Row = tuple[int, list[str]]


def read_matpower(text: Text, options: ReadOptions) -> Draft:
    """Reads the buses and branches in service. A branch's id is its row, and it counts 1."""
    refuse(options, "a MATPOWER case", "source", "target", "id")
    weight = (
        None
        if "weight" not in options
        else column_names.chosen_column(options["weight"], _BRANCH, "weight")
    )
    code = _without_comments(text)
    buses = _matrix(code, "bus", {_NUMBER, _TYPE})
    branches = _matrix(code, "branch", {_FROM, _TO, _STATUS, weight or _FROM})
    isolated = {_number(bus, _NUMBER) for bus in buses if _number(bus, _TYPE) == _ISOLATED}
    numbers = (_number(bus, _NUMBER) for bus in buses)
    vertices = by_id((number, {}) for number in numbers if number not in isolated)
    rows: list[int] = []
    links: list[Link] = []
    for row, branch in enumerate(branches):
        ends = _number(branch, _FROM), _number(branch, _TO)
        if _number(branch, _STATUS) and isolated.isdisjoint(ends):
            rows.append(row)
            links.append((*ends, {}))
    draft = from_declared(vertices, links, {}, lambda at: f"Line {branches[rows[at]][0]}")
    draft.ids, draft.directed = np.array(rows, np.int64) + 1, False
    if weight is not None:
        draft.weight_name = _BRANCH[weight]
        draft.weights = [_number(branches[row], weight) for row in rows]
        if draft.weight_name.startswith("rate") and 0 in draft.weights:
            draft.notes.append(f"Ratings of 0, which mean unlimited: {draft.weights.count(0):,}.")
            draft.weights = [rating or math.inf for rating in draft.weights]
    if isolated or len(rows) < len(branches):
        draft.notes.append(
            f"Out of service, and left out: {len(branches) - len(rows):,} branches and "
            f"{len(isolated):,} buses of type 4."
        )
    if re.search(r"\bdcline\s*=", code):
        draft.notes.append("DC lines are left out: they do not hold an AC island together.")
    return draft


def _without_comments(text: Text) -> str:
    lines, depth = [], 0
    for _, line in text.lines():
        depth += line.strip() == "%{"
        lines.append("" if depth else re.split("[%#\n]", line, maxsplit=1)[0])
        depth -= depth > 0 and line.strip() == "%}"
    return "\n".join(lines)


def _matrix(code: str, name: str, used: Collection[int]) -> list[Row]:
    """The rows of a literal matrix, each with its line."""
    assignments = list(re.finditer(rf"(?m)(?:\bmpc\.|^[ \t]*){name}[ \t]*=[ \t]*(\[?)", code))
    end = code.find("]", assignments[0].end()) if assignments else -1
    if (
        len(assignments) != 1
        or not assignments[0][1]
        or not re.match(r"\][ \t]*(;|\n|$)", code[end : end + 80])
    ):
        raise InputError(
            f"It needs exactly one complete `mpc.{name} = [...];`. Load the case in MATPOWER and "
            "write it out with savecase."
        )
    _refuse_later_changes(code, name, used)
    start = assignments[0].end()
    rows: list[Row] = []
    carried = ""
    for number, line in enumerate(code[start:end].split("\n"), code.count("\n", 0, start) + 1):
        line, continues, _ = line.partition("...")
        *complete, carried = f"{carried} {line}{'' if continues else ';'}".split(";")
        rows += [(number, cells) for part in complete if (cells := part.replace(",", " ").split())]
    for number, cells in rows:
        if len(cells) != len(rows[0][1]) or len(cells) <= max(used):
            raise InputError(
                f"Line {number} has {len(cells)} columns. The rows of mpc.{name} need at least "
                f"{max(used) + 1}, and all the same number. Correct it."
            )
    return rows


def _refuse_later_changes(code: str, name: str, used: Collection[int]) -> None:
    constants = _CONSTANTS[name].split()
    unused = [at for at in range(len(constants)) if at not in used]
    harmless = {constants[at] for at in unused} | {str(at + 1) for at in unused}
    for change in re.finditer(
        rf"(?m)(?:\bmpc\.|^[ \t]*){name}\(([^;\n]{{0,300}}?)\)\s*=(?!=)", code
    ):
        columns = re.search(r",\s*(\[[\w ,]+\]|\w+)\s*$", change[1])
        if not columns or not set(re.findall(r"\w+", columns[1])) <= harmless:
            line = code.count("\n", 0, change.start()) + 1
            raise InputError(
                f"Line {line} changes mpc.{name} by code, which cutstore does not run. Load the "
                "case in MATPOWER and write it out with savecase."
            )


def _number(row: Row, column: int) -> int | float:
    line, cells = row
    number = parse_number(cells[column])
    if number is None or number != number:
        raise InputError(
            f"Line {line} has {quote(cells[column])} in column {column + 1}. Write a plain number."
        )
    return int(number) if isinstance(number, float) and number.is_integer() else number
