"""As much of MATLAB as it takes to see what a MATPOWER case's statements could change.

Only forms that are known to be harmless pass, so no spelling of a change can slip through.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cutstore.errors import InputError
from cutstore.formats.text import Text

# MATPOWER's names for the columns, by which a case's own code may change them.
_NAMES = {
    "bus": "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
    "gen": "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN",
}
COLUMNS = {matrix: names.split() for matrix, names in _NAMES.items()}
_STRING_OR_COMMENT = re.compile(
    r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*"|[%#].*|(?<=\.\.\.).*"""
)
_MARK = re.compile(r"[\[({]|[\])}]|(?<!\.\.\.)\n|[;,]")
_BRACKET = re.compile(r"[\[({\])}]")
_ASSIGNMENT = re.compile(r"(?s)([^=]*?(?:\(.*?\))?)\s*(?<![=<>~!])=(?!=)\s*(.*)")
_RUNS_CODE = re.compile(r"\b(?:eval\w*|assignin|feval|load|run)\b")
_INERT = re.compile(
    r"define_constants|end(?:function|if|for)?|return|(?:fprintf|disp|warning)\s*\(.*"
)
_RESCALES = re.compile(r"(mpc\.\w+\(:,[\w,\[\]]+\))=\1([*/])([0-9]+\.?[0-9]*(?:e-?[0-9]{1,2})?)")
_CONTROL = re.compile(r"(?:if|elseif|else|for|while|switch|case|otherwise|try|catch)\b")


class Statement(NamedTuple):
    """A statement without comments, and with its strings emptied."""

    line: int
    code: str
    conditional: bool = False  # it may not run, or run several times


class Program(NamedTuple):
    """The literal matrices of a case, and the statements that change them afterwards."""

    literals: dict[str, Statement]  # the text between the brackets
    changes: dict[str, list[tuple[Statement, set[int]]]]  # each with the columns that it may touch
    fields: set[str]


def parse_case(text: Text) -> Program:
    """Raises for a statement that could change anything at all."""
    program = Program({}, {name: [] for name in COLUMNS}, set())
    conditional = False
    for count, statement in enumerate(_statements(_without_comments(text))):
        code = statement.code.replace("...", " ") if len(statement.code) < 4096 else statement.code
        assignment = _ASSIGNMENT.fullmatch(code)
        if count == 0 and code.startswith("function"):
            continue
        if _RUNS_CODE.search(assignment[2][:4096] if assignment else code):
            raise changed_by_code(statement, "the case")
        if _CONTROL.match(code) or _INERT.fullmatch(code):
            conditional |= code == "return" or bool(_CONTROL.match(code))
            if (
                _CONTROL.match(code)
                and assignment
                and not re.fullmatch(r"for\s+[a-z]\w?", assignment[1])
            ):
                raise changed_by_code(statement, "the case")
        elif assignment is None or code.startswith("function"):
            raise changed_by_code(statement, "the case")
        else:
            _assign(program, statement._replace(conditional=conditional), *assignment.groups())
    return program


def rescaling(program: Program, name: str, column: int) -> float:
    """What a column is multiplied by, as where a case turns kW into MW. Other changes raise."""
    factor = 1.0
    for statement, touched in program.changes[name]:
        if column in touched:
            found = _RESCALES.fullmatch("".join(statement.code.split()))
            if not found or statement.conditional or not float(found[3]):
                raise changed_by_code(statement, f"mpc.{name}")
            factor = factor / float(found[3]) if found[2] == "/" else factor * float(found[3])
    return factor


def changed_by_code(statement: Statement, what: str) -> InputError:
    """The error for a statement whose effect only MATLAB can tell."""
    return InputError(
        f"Line {statement.line} changes {what} by code, or may, and cutstore runs none. Load the "
        "case in MATPOWER and write it out with savecase."
    )


def _assign(program: Program, at: Statement, target: str, value: str) -> None:
    field = re.fullmatch(r"(?s)(mpc\s*\.\s*)?(\w+)\s*(.*)", target)
    names = set(re.findall(r"\w+", field[2] if field else target))
    constants = {name for columns in COLUMNS.values() for name in columns}
    if field is None or (not field[1] and field[2] not in COLUMNS):
        redefines = names & constants and not re.fullmatch(r"idx_\w+(\(\))?", value)
        if "mpc" in names or names & COLUMNS.keys() or redefines:
            raise changed_by_code(at, "the case")
        return
    name, indices = field[2], field[3]
    program.fields.add(name)
    if name not in COLUMNS:
        return
    literal = at.code[at.code.find("[") + 1 : -1]
    whole = value.startswith("[") and value.endswith("]") and not re.search(r"[\[\]]", literal)
    if whole and not (indices or at.conditional or name in program.literals):
        line = at.line + at.code.count("\n", 0, at.code.find("["))
        program.literals[name] = Statement(line, literal)
    else:
        program.changes[name].append((at, _columns_touched(name, indices, value)))


def _columns_touched(name: str, indices: str, value: str) -> set[int]:
    """All of them, unless the statement plainly names some and can neither add nor drop a row."""
    numbers = {each: at for at, each in enumerate(COLUMNS[name])}
    numbers |= {str(at + 1): at for at in range(64)}
    chosen = re.fullmatch(r"(?s)\((.*),\s*(\[[\w\s,]+\]|\w+)\s*\)", indices)
    words = re.findall(r"\w+", chosen[2]) if chosen else ["all"]
    deletes = re.fullmatch(r"\[\s*\]|''|\"\"", value)
    if (
        not chosen
        or deletes
        or re.search(r"\bend\s*\+", chosen[1])
        or not set(words) <= numbers.keys()
    ):
        return set(range(64))
    return {numbers[word] for word in words}


def _without_comments(text: Text) -> str:
    def blank(found: re.Match[str]) -> str:
        return "''" if found[0][:1] in ("'", '"') else ""

    lines, depth = [], 0
    for _, line in text.lines():
        depth += line.strip() == "%{"
        plain = not any(mark in line for mark in ("'", '"', "%", "#", "..."))
        lines.append("\n" if depth else line if plain else _STRING_OR_COMMENT.sub(blank, line))
        depth -= depth > 0 and line.strip() == "%}"
    return "".join(lines) + "\n"


def _statements(code: str) -> Iterator[Statement]:
    """Splits at the commas, semicolons and line ends that stand outside all brackets."""
    start = at = depth = 0
    line = 1
    while mark := (_BRACKET if depth else _MARK).search(code, at):
        at = mark.end()
        if mark[0] in "[({":
            depth += 1
        elif mark[0] in "])}":
            depth = max(depth - 1, 0)
        else:
            if piece := code[start : mark.start()].strip():
                yield Statement(line, piece)
            line, start = line + code.count("\n", start, at), at
    if depth:
        raise InputError(
            f"A bracket in the statement at line {line} is never closed, so the file may be cut "
            "short. Get a fresh copy."
        )
