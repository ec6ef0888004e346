"""MATPOWER cases. They are programs, but only their literal matrices are read."""

import math
import re
from collections.abc import Collection, Hashable
from typing import Any

import numpy as np

from cutstore.errors import InputError, message_of, quote, quote_all
from cutstore.formats.drafts.attributes import Link, by_id, from_declared
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.files.matlab import MatlabProgram, changed_by_code, parse_case, rescaling
from cutstore.formats.networks.injections import Injections, Source
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text import column_names
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import parse_number
from cutstore.model.columns import Cells, Columns
from cutstore.model.left_out import LeftOut
from cutstore.model.phrases import plural

START = re.compile(rb"(?m)^[ \t]*(?:function[ \t]+(?:mpc|\[baseMVA)|mpc\.(?:bus|version)[ \t]*=)")
_BRANCH = ["fbus", "tbus", "r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle", "status"]
_FROM, _TO, _STATUS, _RATINGS = 0, 1, 10, (5, 6, 7)
_NUMBER, _TYPE, _PD, _GS, _BASE_KV = 0, 1, 2, 4, 9
_DC_STATUS, _DC_PMIN, _DC_PMAX = 2, 9, 10  # of mpc.dcline
_DISCHARGE, _STORAGE_STATUS = 6, 16  # of PowerModels' mpc.storage
_DC_GRID = "branchdc", "dcbranch", "convdc", "dcconv"
_PG, _GEN_STATUS, _PMAX, _PMIN = 1, 7, 8, 9
_PLAIN_LENGTH = 16  # a float holds every shorter integer
_REFERENCE, _ISOLATED = 3, 4  # types of bus
# Tables that extensions of the format add. Those in the first list are known to connect buses. The
# others may start with two bus numbers, but hold costs, planned lines, DC grids or more columns.
_CONNECTING = {
    "switch",
    "pst",
    "sssc",
    "tcsc",
    "upfc",
    "transformer",
    "line3p",
    "xfmr3p",
    "buslink",
}
_NOT_CONNECTING = re.compile(
    r"(bus|branch|gen)(_\w+)?|areas|storage|\w*cost\w*|(ne_|gmd_|dc)\w+|\w+(dc|_ne)"
)

Row = tuple[int, list[str]]


def read_matpower(text: Text, options: ReadOptions) -> Draft:
    """Reads the buses and branches in service. A branch's id is its row, and it counts 1."""
    refuse(options, "a MATPOWER case", "source", "target", "id")
    weight = None
    if "weight" in options:
        weight = column_names.chosen_column(options["weight"], _BRANCH, "weight")
    program, keep = parse_case(text), "keep_inactive" in options
    buses = _matrix(program, "bus", {_NUMBER, _TYPE})
    branches = _matrix(program, "branch", {_FROM, _TO, _STATUS, weight or _FROM})
    isolated = {
        _number(bus, _NUMBER) for bus in buses if _number(bus, _TYPE) == _ISOLATED and not keep
    }
    described = ((_number(bus, _NUMBER), _voltage(bus)) for bus in buses)
    vertices = by_id(each for each in described if each[0] not in isolated)
    rows: list[int] = []
    links: list[Link] = []
    off = []
    for row, branch in enumerate(branches):
        ends = _number(branch, _FROM), _number(branch, _TO)
        if (keep or _number(branch, _STATUS)) and isolated.isdisjoint(ends):
            rows.append(row)
            links.append((*ends, {}))
        else:
            off.append((*ends, row + 1))
    draft = from_declared(vertices, links, {}, lambda at: f"Line {branches[rows[at]][0]}")
    draft.ids, draft.directed = np.array(rows, np.int64) + 1, False
    draft.left_out = LeftOut(tuple(off), tuple(isolated))
    if weight is not None:
        draft.weight_name = _BRANCH[weight]
        draft.weights = [_number(branches[row], weight) for row in rows]
        if draft.weight_name.startswith("rate") and 0 in draft.weights:
            draft.note(f"Ratings of 0, which mean unlimited: {draft.weights.count(0):,}.")
            draft.weights = [rating or math.inf for rating in draft.weights]
    if isolated or len(rows) < len(branches):
        draft.note(
            f"Out of service, and left out: {plural(len(off), 'branch')} and "
            f"{plural(len(isolated), 'bus')} of type 4."
        )
    if program.fields.keys() & {"dcline", "branchdc", "dcbranch"}:
        draft.note(
            "DC lines (dcline, branchdc) are left out: they do not hold an AC island together."
        )
    if unread := _unread_connections(program, vertices.keys() | isolated):
        draft.warn(
            f"The case has tables that seem to connect buses, and that cutstore does not read: "
            f"{quote_all(unread)}. The grid may therefore look weaker than it is. Add their "
            "rows that are closed and in service to mpc.branch."
        )
    found = _injections(program, buses)
    _add_followers(found, program, buses)
    if carrying := [*unread, *(name for name in _DC_GRID if _table(program, name, 0) != [])]:
        found.refuse_limits(f"the tables {quote_all(carrying)}")
    _add_ratings(found, program, draft, [branches[row] for row in rows])
    found.declare(draft, vertices)
    return draft


def _unread_connections(program: MatlabProgram, buses: Collection[Hashable]) -> list[str]:
    """The unread tables that connect buses, judging by their names or their first two columns."""

    def connects(name: str, literal: str | None) -> bool:
        if literal is None:
            return name in _CONNECTING
        rows = [cells for _, cells in _rows(literal, 0)]
        ends = ({parse_number(cell) for cell in cells[:2]} for cells in rows)
        like_branches = (len(pair) == 2 and all(end in buses for end in pair) for pair in ends)
        return bool(rows) and (name in _CONNECTING or (len(rows[0]) > 2 and all(like_branches)))

    return [
        name
        for name, literal in program.fields.items()
        if not _NOT_CONNECTING.fullmatch(name) and connects(name, literal)
    ]


def _injections(program: MatlabProgram, buses: list[Row]) -> Injections:
    """The supply and demand. An error in them is raised only if a build needs them."""
    found = Injections("MW", rating="rateA")
    found.references = {_number(bus, _NUMBER) for bus in buses if _number(bus, _TYPE) == _REFERENCE}
    try:
        if "gen" in program.fields:
            _add_generators(found, _matrix(program, "gen", {_NUMBER, _GEN_STATUS, _PMAX}))
    except InputError as error:
        found.obstacles["auto"] = found.obstacles["limit"] = message_of(error)
    try:
        if buses and len(buses[0][1]) > _PD:
            factor = rescaling(program, "bus", _PD)
            found.loads = [(_number(bus, _NUMBER), _number(bus, _PD) * factor) for bus in buses]
    except InputError as error:
        found.obstacles["demand"] = message_of(error)
    return found


def _add_followers(found: Injections, program: MatlabProgram, buses: list[Row]) -> None:
    """Adds the shunts that give power, the storage, and the ends of DC lines.

    Each end of a DC line counts as a source of all that the line can deliver there. That may be
    more than the other end can spare, which keeps a shortfall a lower bound.
    """
    storage, lines = _table(program, "storage", _DISCHARGE), _table(program, "dcline", _DC_PMAX)
    if storage is None or lines is None:
        found.refuse_limits(
            f"a table {'storage' if storage is None else 'dcline'!r} of unknown form"
        )
        return
    try:
        factor = rescaling(program, "bus", _GS)
        shunts = (bus for bus in buses if len(bus[1]) > _GS and _number(bus, _GS) < 0)
        found.followers += [(_number(bus, _NUMBER), -_number(bus, _GS) * factor) for bus in shunts]
        for unit in storage:
            if len(unit[1]) <= _STORAGE_STATUS or _number(unit, _STORAGE_STATUS):
                found.followers.append((_number(unit, _NUMBER), abs(_number(unit, _DISCHARGE))))
        lines = [line for line in lines if _number(line, _DC_STATUS)]
        for line in lines:
            found.followers.append((_number(line, _TO), max(_number(line, _DC_PMAX), 0)))
            found.followers.append((_number(line, _FROM), max(-_number(line, _DC_PMIN), 0)))
    except InputError as error:
        found.obstacles["limit"] = message_of(error)
    what = "DC lines, which in a shortfall can always deliver their full power"
    found.remarks_on_limits[what] = len(lines)


def _table(program: MatlabProgram, name: str, last_column: int) -> list[Row] | None:
    """The rows of an optional table, or None if it is no literal that has this column."""
    if name not in program.fields:
        return []
    literal = program.fields[name]
    rows = None if literal is None else _rows(literal, 0)
    return rows if rows is not None and all(len(cells) > last_column for _, cells in rows) else None


def _add_ratings(
    found: Injections, program: MatlabProgram, draft: Draft, branches: list[Row]
) -> None:
    """Makes a column of each of the three ratings. In them, 0 means no limit."""
    cells: dict[str, Cells] = {}
    for column in _RATINGS:
        try:
            factor = rescaling(program, "branch", column)
            cells[_BRANCH[column]] = [
                factor * abs(_number(row, column)) or None for row in branches
            ]
        except InputError as error:
            if _BRANCH[column] == found.rating:
                found.obstacles["limit"] = message_of(error)
    draft.edge_columns = Columns(cells)


def _add_generators(found: Injections, rows: list[Row]) -> None:
    """MATPOWER writes a dispatchable load as a generator with Pmin < Pmax = 0."""
    consuming = 0
    for row in rows:
        if _number(row, _GEN_STATUS) > 0:
            bus, limit = _number(row, _NUMBER), _number(row, _PMAX)
            if limit <= 0 and len(row[1]) > _PMIN and _number(row, _PMIN) < 0:
                consuming += 1
            else:
                found.sources.append(Source(bus, limit, _number(row, _PG), bus in found.references))
    found.remarks["Dispatchable loads, which are left out of supply and demand"] = consuming


def _matrix(program: MatlabProgram, name: str, used: Collection[int]) -> list[Row]:
    """The rows of a literal matrix, each with its line."""
    for statement, touched in program.changes[name]:
        if not touched.isdisjoint(used):
            raise changed_by_code(statement, f"mpc.{name}")
    if name not in program.literals:
        raise InputError(
            f"It needs a complete `mpc.{name} = [...];`. Load the case in MATPOWER and write it "
            "out with savecase."
        )
    first_line, literal, _ = program.literals[name]
    rows = _rows(literal, first_line)
    for number, cells in rows:
        if len(cells) != len(rows[0][1]) or len(cells) <= max(used):
            raise InputError(
                f"Line {number} has {len(cells)} columns. The rows of mpc.{name} need at least "
                f"{max(used) + 1}, and all the same number. Correct it."
            )
    return rows


def _rows(literal: str, first_line: int) -> list[Row]:
    rows: list[Row] = []
    carried = ""
    for number, line in enumerate(literal.split("\n"), first_line):
        line, continues, _ = line.partition("...")
        *complete, carried = f"{carried} {line}{'' if continues else ';'}".split(";")
        rows += [(number, cells) for part in complete if (cells := part.replace(",", " ").split())]
    return rows


def _voltage(bus: Row) -> dict[str, Any]:
    """It serves only to tell levels apart, so a case that lacks it is still read."""
    _, cells = bus
    return {"baseKV": parse_number(cells[_BASE_KV])} if len(cells) > _BASE_KV else {}


def _number(row: Row, column: int) -> int | float:
    line, cells = row
    if (number := _parsed(cells[column])) is None:
        raise InputError(
            f"Line {line} has {quote(cells[column])} in column {column + 1}. Write a plain number."
        )
    return number


def _parsed(cell: str) -> int | float | None:
    """A large case has over a million cells, so plain decimals take a short cut."""
    is_plain = len(cell) < _PLAIN_LENGTH and cell.replace(".", "", 1).isdecimal()
    number = float(cell) if is_plain else parse_number(cell)
    if number is None or number != number:
        return None
    return int(number) if isinstance(number, float) and number.is_integer() else number
