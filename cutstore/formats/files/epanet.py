"""EPANET input files: sections such as [JUNCTIONS] and [PIPES], with comments after `;`.

EPANET knows a keyword by its first letters, so PATT, Pattern and PATTERNS are one word.
"""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from statistics import fmean

from cutstore.errors import InputError, message_of, quote
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.networks.elements import NetworkParts
from cutstore.formats.networks.injections import BENDS, Injections
from cutstore.formats.networks.water import WaterLink, water_injections
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.loading import Text
from cutstore.formats.text.numbers import parse_number, typed_labels

START = re.compile(rb"(?im)^[ \t]*\[(?:JUNC|RESE|PIPE)[A-Z]*\]")
_END = re.compile(rb"(?im)^[ \t]*\[END\]")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NODES = {"JUNCTIONS": "Junction", "RESERVOIRS": "Reservoir", "TANKS": "Tank"}
# Each kind of link, and the names of the numbers that follow its ends.
_LINKS = {
    "PIPES": ("Pipe", "length", "diameter"),
    "PUMPS": ("Pump",),
    "VALVES": ("Valve", "diameter"),
}
# Version 2.0 tells a section by four letters. Later versions need its whole name.
_SECTIONS = {
    name[:4]: name
    for name in (
        *_NODES,
        *_LINKS,
        *("CONDUITS", "CONTROLS", "COORDINATES", "DEMANDS", "EMITTERS", "LEAKAGE", "OPTIONS"),
        *("PATTERNS", "RULES", "STATUS", "TAGS", "VERTICES"),
    )
}
_FLOW_UNITS = "CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS"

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
    tags = {
        (_keyword(words[0], "NODE", "LINK"), words[1]): words[2]
        for _, words in sections["TAGS"]
        if words[2:]
    }
    places = {words[0]: words[1:3] for _, words in sections["COORDINATES"]}
    elements = NetworkParts(options)
    for section, kind in _NODES.items():
        for _, (name, *_) in sections[section]:
            attributes = {"type": kind, "tag": tags.get(("NODE", name)), "pos": places.get(name)}
            elements.add_vertex(name, attributes)
    patterns = _patterns(sections)
    links = list(_links(sections, patterns))
    _apply_statuses(sections, dict(links))
    bends: dict[str, list[tuple[float, ...]]] = defaultdict(list)
    for _, (name, *point) in sections["VERTICES"]:
        bends[name] += [tuple(map(_number, point[:2]))] if point[1:] else []
    for name, link in links:
        link.attributes[BENDS] = bends.get(name)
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
            name = words[0][1:].partition("]")[0].upper()
            if name == "END":
                break
            name = _SECTIONS.get(name[:4], name) if name.isalpha() else name
        elif words:
            sections[name].append((number, words))
    return sections


def _keyword(word: str, *keywords: str) -> str:
    """The keyword that the word starts with, in any case. Otherwise the word in capitals."""
    return next(filter(word.upper().startswith, keywords), word.upper())


def _number(word: str) -> float:
    """The number, or NaN if it is none. A build that needs that demand reports the junction."""
    number = None if "," in word else parse_number(word)
    return math.nan if number is None else number


def _status(word: str) -> str | float:
    """OPEN, CLOSED and the like, or a setting."""
    return _keyword(word, "OPEN", "CLOSED") if math.isnan(_number(word)) else _number(word)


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
                flags = {_keyword(word, "CV", "CLOSED") for word in words[6:]}
                link.device = "CV" if "CV" in flags else ""
                link.status = "CLOSED" if "CLOSED" in flags else "OPEN"
            elif kind == "Pump":
                keywords = (_keyword(word, "SPEE", "PATT") for word in words[3::2])
                given = dict(zip(keywords, words[4::2], strict=False))
                link.status = _status(given.get("SPEE", "1"))
                link.speeds = patterns.get(given["PATT"], [1]) if "PATT" in given else []
            else:
                link.device = _keyword("".join(words[4:5]), "PRV", "PSV", "GPV", "TCV")
            yield words[0], link


def _apply_statuses(sections: Sections, links: dict[str, WaterLink]) -> None:
    """Applies [STATUS], which overrides a link's own line, and records what controls may do."""
    for line, (*names, status) in sections["STATUS"]:
        if len(names) not in (1, 2):
            raise InputError(
                f"Line {line} should be a link, or the first and last of a range of links, and "
                "then a status. Write it so."
            )
        for name in names if len(names) == 1 else _in_range(names[0], names[1], links):
            if name in links and _takes_status(links[name], _status(status)):
                links[name].status = _status(status)
    for name, status in _actions(sections):
        if name in links:
            links[name].actions.append(_status(status))


def _takes_status(link: WaterLink, status: str | float) -> bool:
    """Whether EPANET applies it. Check valves ignore all; pipes and GPVs ignore settings."""
    has_setting = link.kind != "Pipe" and link.device != "GPV"
    return link.device != "CV" and (has_setting or status in ("OPEN", "CLOSED"))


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
        if len(words) > 2 and _keyword(words[-1], "DISABLED") != "DISABLED":
            yield words[1], words[2]
    rules: list[list[tuple[str, str]]] = [[]]
    in_actions = False
    for _, words in sections["RULES"]:  # THEN PIPE id STATUS IS status
        keyword = _keyword(words[0], "RULE", "AND", "THEN", "ELSE", "DISABLED")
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
    """The supply and demand. An error in the demands is raised only if a build needs them."""
    settings = {
        _keyword(words[0], "PATT", "UNIT"): words[1]
        for _, words in sections["OPTIONS"]
        if words[1:]
    }
    stores = [words[0] for name in ("RESERVOIRS", "TANKS") for _, words in sections[name]]
    demands, obstacles = [], {}
    try:
        demands = _demands(sections, patterns, settings.get("PATT", "1"), stores)
    except InputError as error:
        obstacles["demand"] = message_of(error)
    emitters, leaks = (
        sum(any(map(_number, words[1:])) for _, words in sections[name])
        for name in ("EMITTERS", "LEAKAGE")
    )
    unit = _keyword(settings.get("UNIT", "GPM"), *_FLOW_UNITS)
    found = water_injections("LPS" if unit == "SI" else unit, stores, demands, emitters, leaks)
    found.obstacles = obstacles
    return found


def _demands(
    sections: Sections, patterns: dict[str, list[float]], default: str, stores: list[str]
) -> list[tuple[str, float]]:
    """Each base demand times its pattern's mean. [DEMANDS] overrides those in [JUNCTIONS]."""
    junctions = {words[0] for _, words in sections["JUNCTIONS"]}
    rows = [row for row in sections["DEMANDS"] if not _multiplies(row[1], junctions)]
    replaced = {words[0] for _, words in rows}
    rows += [
        (line, [name, *rest[1:]])
        for line, (name, *rest) in sections["JUNCTIONS"]
        if name not in replaced
    ]
    means = {name: fmean(factors or [1]) for name, factors in patterns.items()}
    multiplier, demands = _multiplier(sections, junctions), []
    for line, (name, *rest) in rows:
        if name not in junctions and name not in stores:
            raise InputError(f"Line {line} names the undefined junction {quote(name)}. Correct it.")
        if rest[1:] and rest[1] not in means:
            raise InputError(f"Line {line} names the undefined pattern {quote(rest[1])}. Add it.")
        if rest and name in junctions:
            mean = means.get(rest[1] if rest[1:] else default, 1)
            demands.append((name, _number(rest[0]) * mean * multiplier))
    return demands


def _multiplies(words: list[str], junctions: Collection[str]) -> bool:
    """Whether a line of [DEMANDS] is MULTIPLY, and not a junction with a name like it."""
    return words[0].upper().startswith("MULT") and words[0] not in junctions


def _multiplier(sections: Sections, junctions: Collection[str]) -> float:
    """The last of MULTIPLY in [DEMANDS] and DEMAND MULTIPLIER in [OPTIONS], or else 1.

    EPANET takes any word after DEMAND for MULTIPLIER, except MODEL.
    """
    stated = [row for row in sections["DEMANDS"] if _multiplies(row[1], junctions)]
    stated += [
        (line, words)
        for line, words in sections["OPTIONS"]
        if re.match(r"DEMA\S* (?!MODEL)\S+ ", " ".join(words).upper())
    ]
    return _number(max(stated)[1][-1]) if stated else 1
