"""EPANET input files: sections such as [JUNCTIONS] and [PIPES], with comments after `;`."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from statistics import fmean

from cutstore.errors import InputError, quote
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.networks.elements import Elements
from cutstore.formats.networks.injections import Injections
from cutstore.formats.networks.water import WaterLink, water_injections
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import parse_number, typed_labels

START = re.compile(rb"(?im)^[ \t]*\[(?:JUNCTIONS|RESERVOIRS|PIPES)\]")
_END = re.compile(rb"(?im)^[ \t]*\[END\]")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NODES = {"JUNCTIONS": "Junction", "RESERVOIRS": "Reservoir", "TANKS": "Tank"}
# Each kind of link, and the names of the numbers that follow its ends.
_LINKS = {
    "PIPES": ("Pipe", "length", "diameter"),
    "PUMPS": ("Pump",),
    "VALVES": ("Valve", "diameter"),
}

Sections = dict[str, list[tuple[int, list[str]]]]


def without_padding(file: Text) -> Text:
    """Some editors fill a file with NUL bytes after [END], where EPANET has stopped reading."""
    end = _END.search(file.data) if b"\0" in file.data else None
    return file if end is None else file._replace(data=file.data[: end.end()])


def read_epanet(text: Text, options: ReadOptions) -> Draft:
    """Pipes, pumps and valves are edges, unless they are closed and nothing ever opens them."""
    sections = _sections(text)
    if sections["CONDUITS"] or not any(sections[name] for name in _LINKS):
        raise InputError(
            "It has no EPANET pipes, pumps or valves, or has SWMM's conduits. Save its links as a "
            "CSV file with the columns id, from and to."
        )
    tags = {(words[0].upper(), words[1]): words[2] for _, words in sections["TAGS"] if words[2:]}
    places = {words[0]: words[1:3] for _, words in sections["COORDINATES"]}
    elements = Elements(options)
    for section, kind in _NODES.items():
        for _, (name, *_) in sections[section]:
            attributes = {"type": kind, "tag": tags.get(("NODE", name)), "pos": places.get(name)}
            elements.add_vertex(name, attributes)
    patterns = _patterns(sections)
    links = list(_links(sections, patterns))
    _apply_statuses(sections, dict(links))
    for name, link in links:
        link.attributes["tag"] = tags.get(("LINK", name))
        link.add_to(elements, name)
    draft = elements.draft()
    _injections(sections, patterns).declare(draft, elements.vertices)
    draft.labels = typed_labels(list(draft.labels))
    if isinstance(draft.ids, list):
        draft.ids = typed_labels(list(map(str, draft.ids)))
    return draft


def _sections(text: Text) -> Sections:
    sections: Sections = defaultdict(list)
    name = ""
    for number, line in text.lines():
        words = [quoted or bare for quoted, bare in _WORD.findall(line.partition(";")[0])]
        if words and words[0].startswith("["):
            name = words[0].strip("[]").upper()
            if name == "END":
                break
        elif words:
            sections[name].append((number, words))
    return sections


def _number(word: str) -> float:
    """NaN for what is no number. A build that needs the demand then names the junction."""
    number = None if "," in word else parse_number(word)
    return math.nan if number is None else number


def _status(word: str) -> str | float:
    """OPEN, CLOSED and the like, or a setting."""
    return word.upper() if math.isnan(_number(word)) else _number(word)


def _patterns(sections: Sections) -> dict[str, list[float]]:
    patterns: dict[str, list[float]] = {}
    for _, (name, *factors) in sections["PATTERNS"]:
        patterns.setdefault(name, []).extend(map(_number, factors))
    return patterns


def _links(sections: Sections, patterns: dict[str, list[float]]) -> Iterator[tuple[str, WaterLink]]:
    """Each link as its own line describes it."""
    for section, (kind, *sizes) in _LINKS.items():
        for line, words in sections[section]:
            if len(words) < 3:
                raise InputError(f"Line {line} needs a link's id and its two nodes. Complete it.")
            link = WaterLink(kind, (words[1], words[2]), dict(zip(sizes, words[3:], strict=False)))
            if kind == "Pipe":
                flags = set(map(str.upper, words[6:]))
                link.device = "CV" if "CV" in flags else ""
                link.status = "CLOSED" if "CLOSED" in flags else "OPEN"
            elif kind == "Pump":
                given = dict(zip(map(str.upper, words[3::2]), words[4::2], strict=False))
                link.status = _status(given.get("SPEED", "1"))
                link.speeds = patterns.get(given["PATTERN"], [1]) if "PATTERN" in given else []
            else:
                link.device = "".join(words[4:5]).upper()
            yield words[0], link


def _apply_statuses(sections: Sections, links: dict[str, WaterLink]) -> None:
    """[STATUS] overrides a link's own line, but never a check valve. Controls act later."""
    for line, (*names, status) in sections["STATUS"]:
        if len(names) not in (1, 2):
            raise InputError(
                f"Line {line} should be a link, or the first and last of a range of links, and "
                "then a status. Write it so."
            )
        for name in names if len(names) == 1 else _in_range(names[0], names[1], links):
            if name in links and links[name].device != "CV":
                links[name].status = _status(status)
    for name, status in _actions(sections):
        if name in links:
            links[name].actions.append(_status(status))


def _in_range(first: str, last: str, names: Collection[str]) -> list[str]:
    """EPANET compares ids by their leading digits if both ends have some, and otherwise as text."""

    def leading(name: str) -> int:
        digits = re.match("[0-9]{1,18}", name)
        return int(digits[0]) if digits else 0

    if leading(first) and leading(last):
        return [name for name in names if leading(first) <= leading(name) <= leading(last)]
    return [name for name in names if first <= name <= last]


def _actions(sections: Sections) -> Iterator[tuple[str, str]]:
    """Each link that a control or a rule acts on, with the status or setting that it gives."""
    for _, words in sections["CONTROLS"]:  # LINK id status IF ...
        if len(words) > 2 and words[-1].upper() != "DISABLED":
            yield words[1], words[2]
    rules: list[list[tuple[str, str]]] = [[]]
    in_actions = False
    for _, words in sections["RULES"]:  # THEN PIPE id STATUS IS status
        keyword = words[0].upper()
        in_actions = keyword in ("THEN", "ELSE") or (keyword == "AND" and in_actions)
        if keyword == "RULE":
            rules.append([])
        elif keyword == "DISABLED":
            rules[-1].clear()
        elif in_actions and len(words) > 3:
            rules[-1].append((words[2], words[-1]))
    for actions in rules:
        yield from actions


def _injections(sections: Sections, patterns: dict[str, list[float]]) -> Injections:
    """A flaw in the demands is no reason to refuse a build that does not need them."""
    settings = {" ".join(words[:-1]).upper(): words[-1] for _, words in sections["OPTIONS"]}
    stores = [words[0] for name in ("RESERVOIRS", "TANKS") for _, words in sections[name]]
    demands, obstacles = [], {}
    try:
        demands = _demands(sections, patterns, settings.get("PATTERN", "1"), stores)
    except InputError as error:
        obstacles["demand"] = str(error)
    emitters, leaks = (
        sum(any(map(_number, words[1:])) for _, words in sections[name])
        for name in ("EMITTERS", "LEAKAGE")
    )
    found = water_injections(settings.get("UNITS", "GPM").upper(), stores, demands, emitters, leaks)
    found.obstacles = obstacles
    return found


def _demands(
    sections: Sections, patterns: dict[str, list[float]], default: str, stores: list[str]
) -> list[tuple[str, float]]:
    """Each base demand times its pattern's mean. [DEMANDS] replaces a junction's own."""
    junctions = {words[0] for _, words in sections["JUNCTIONS"]}
    rows = [row for row in sections["DEMANDS"] if row[1][0].upper() != "MULTIPLY"]
    replaced = {words[0] for _, words in rows}
    rows += [
        (line, [name, *rest[1:]])
        for line, (name, *rest) in sections["JUNCTIONS"]
        if name not in replaced
    ]
    means = {name: fmean(factors or [1]) for name, factors in patterns.items()}
    multiplier, demands = _multiplier(sections), []
    for line, (name, *rest) in rows:
        if name not in junctions and name not in stores:
            raise InputError(f"Line {line} names the undefined junction {quote(name)}. Correct it.")
        if rest[1:] and rest[1] not in means:
            raise InputError(f"Line {line} names the undefined pattern {quote(rest[1])}. Add it.")
        if rest and name in junctions:
            mean = means.get(rest[1] if rest[1:] else default, 1)
            demands.append((name, _number(rest[0]) * mean * multiplier))
    return demands


def _multiplier(sections: Sections) -> float:
    """MULTIPLY in [DEMANDS] and DEMAND MULTIPLIER in [OPTIONS] set one number, so the last wins."""
    stated = [
        (line, words[-1])
        for section, pattern in (("DEMANDS", "MULTIPLY "), ("OPTIONS", r"DEMA\w* MULT"))
        for line, words in sections[section]
        if re.match(pattern, " ".join(words).upper())
    ]
    return _number(max(stated)[1]) if stated else 1
