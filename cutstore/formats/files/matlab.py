"""Just enough parsing of MATLAB to see what the statements of a MATPOWER case could change.

A statement passes only if the whole of it has one of the few forms below.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cutstore.errors import InputError
from cutstore.formats.text.loading import Text

# MATPOWER's names for the columns, by which a case's own code may change them.
_NAMES = {
    "bus": "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
    "gen": "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN",
}
_RESERVED = "|".join(["mpc", *_NAMES, *" ".join(_NAMES.values()).split()])
# An expression assigns nothing and calls nothing that runs text as code.
_EXPRESSION = r"(?!.*\b(?:eval\w*|assignin|feval|load|run)\b)(?:[^=]|(?<=[=<>~!])=|=(?==))+"
_CONDITION = rf"(?!.*(?:[\w\]'] |\) ?)[A-Za-z\[]){_EXPRESSION}"  # no statement follows it
_INDEX = r"[({](?:[^(){}=]|\([^()=]*\))*[)}]"
_MATRIX = r"(?:mpc ?\. ?)?(bus|branch|gen)\b"

_HEADER = re.compile(r"function (?:\w+|\[[\w ,]+\]) ?= ?\w+ ?(?:\([\w ,]*\))?")
_LITERAL = re.compile(rf"{_MATRIX}\s*=[\s.]*\[([^\[\]]*)\]")
_FIELD = re.compile(r"(mpc\s*\.\s*)?(\w+)(?:\s*=[\s.]*[\[{]([^\[\]{}]*)[\]}]\Z)?")
_HARMLESS = re.compile(
    r"define_constants|end(?:function|if|for)?|\[[\w ,]+\] ?= ?idx_\w+(?:\(\))?"
    rf"|(?:fprintf|disp|warning) ?\({_EXPRESSION}\)"
    rf"|(?!{_MATRIX})(?:mpc ?\. ?|(?!(?:{_RESERVED})\b))\w+(?:\.\w+| ?{_INDEX})* ?="
    rf"{_EXPRESSION}"
)
_BRANCHES = re.compile(
    rf"return|else|(?:if|elseif|for [a-z]\w* ?=) ?\b{_CONDITION}|if ?[(~]{_CONDITION}"
)
_CHANGES = re.compile(rf"{_MATRIX} ?(\({_EXPRESSION}\))? ?= ?({_EXPRESSION})")
_SOME_COLUMNS = re.compile(r"\((?!.*\bend ?\+).*, ?(\[[\w ,]+\]|\w+) ?\)")
_RESCALES = re.compile(r"(mpc\.\w+\(:,[\w,\[\]]+\))=\1([*/])([0-9]+\.?[0-9]*(?:e-?[0-9]{1,2})?)")

_STRING_OR_COMMENT = re.compile(
    r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*"|[%#].*|(?<=\.\.\.).*"""
)
_MARK = re.compile(r"[\[({]|[\])}]|(?<!\.\.\.)\n|[;,]")
_BRACKET = re.compile(r"[\[({\])}]")
_LONG_LIST = re.compile(r"\[[^\[\]()=]{200,}\]|\{[^{}()=]{200,}\}")


class Statement(NamedTuple):
    """A statement without comments, and with its strings emptied."""

    line: int
    code: str
    conditional: bool = False  # it may not run, or run several times


class MatlabProgram(NamedTuple):
    """The literal matrices of a case, and the statements that change them afterwards."""

    literals: dict[str, Statement]  # the text between the brackets
    changes: dict[str, list[tuple[Statement, set[int]]]]  # each with the columns that it may touch
    fields: dict[str, str | None]  # all that are assigned, each with its literal if it has one


def parse_case(text: Text) -> MatlabProgram:
    """The case's matrices and changes. It raises for a statement of any unknown form."""
    program = MatlabProgram({}, {name: [] for name in _NAMES}, {})
    conditional = False
    for count, (line, code, _) in enumerate(_statements(_without_comments(text))):
        if field := _FIELD.match(code):
            items = field[3] if field[1] else None  # a plain variable is no table of the case
            program.fields[field[2]] = program.fields.get(field[2]) if items is None else items
        literal = _LITERAL.fullmatch(code)
        if literal and not conditional and literal[1] not in program.literals:
            line += code.count("\n", 0, literal.start(2))
            program.literals[literal[1]] = Statement(line, literal[2])
            continue
        if not re.match(r"[\[f]", code):  # the items of a long list cannot matter, and are slow
            code = _LONG_LIST.sub("[0]", code)
        at = Statement(line, " ".join(code.replace("...", " ").split()), conditional)
        if change := _CHANGES.fullmatch(at.code):
            program.changes[change[1]].append((at, _columns_touched(*change.groups(""))))
        elif _BRANCHES.fullmatch(at.code):
            conditional = True
        elif not _HARMLESS.fullmatch(at.code) and (count or not _HEADER.fullmatch(at.code)):
            raise changed_by_code(at, "the case")
    return program


def rescaling(program: MatlabProgram, name: str, column: int) -> float:
    """What a column is multiplied by, as where a case turns kW into MW. Other changes raise."""
    factor = 1.0
    for statement, touched in program.changes[name]:
        if column in touched:
            found = _RESCALES.fullmatch(statement.code.replace(" ", ""))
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


def _columns_touched(matrix: str, indices: str, value: str) -> set[int]:
    """The columns that an assignment may change. If in doubt, that is all of them."""
    numbers = {each: at for at, each in enumerate(_NAMES[matrix].split())}
    numbers |= {str(at + 1): at for at in range(64)}
    chosen = _SOME_COLUMNS.fullmatch(indices)
    words = set(re.findall(r"\w+", chosen[1])) if chosen else {"all"}
    deletes = value.replace(" ", "") in ("[]", "''")
    return (
        set(range(64)) if deletes or words - numbers.keys() else {numbers[each] for each in words}
    )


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
