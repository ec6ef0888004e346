"""EPANET input files: sections such as [JUNCTIONS] and [PIPES], with comments after `;`."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable
from itertools import pairwise
from statistics import fmean
from typing import Any

from cutstore.errors import InputError
from cutstore.formats.draft import Draft
from cutstore.formats.networks import Elements, declared
from cutstore.formats.numbers import parse_number, typed_labels
from cutstore.formats.options import ReadOptions
from cutstore.formats.text import Text
from cutstore.model.supply import Declared

START = re.compile(rb"(?im)^[ \t]*\[(?:JUNCTIONS|RESERVOIRS|PIPES)\]")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NODES = {"JUNCTIONS": "Junction", "RESERVOIRS": "Reservoir", "TANKS": "Tank"}
# Each kind of link, and the names of the numbers that follow its ends.
_LINKS = {
    "PIPES": ("Pipe", "length", "diameter"),
    "PUMPS": ("Pump",),
    "VALVES": ("Valve", "diameter"),
}

Sections = dict[str, list[tuple[int, list[str]]]]


def read_epanet(text: Text, options: ReadOptions) -> Draft:
    """Pipes, pumps and valves are edges. One that starts closed needs a control or rule."""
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
    idle = _closed_links(sections) - _controlled_links(sections)
    for section, (kind, *sizes) in _LINKS.items():
        for line, words in sections[section]:
            if len(words) < 3:
                raise InputError(f"Line {line} needs a link's id and its two nodes. Complete it.")
            row: dict[str, Any] = dict(zip(sizes, words[3:], strict=False))
            row |= {"type": kind, "tag": tags.get(("LINK", words[0]))}
            elements.add_branch(words[0], (words[1], words[2], row), words[0] not in idle)
    draft = elements.draft()
    draft.declared = _declared(sections, elements.vertices)
    draft.labels = typed_labels(list(draft.labels))
    if isinstance(draft.ids, list):
        draft.ids = typed_labels(list(map(str, draft.ids)))
    return draft


def _declared(sections: Sections, vertices: Collection[Hashable]) -> Declared:
    """Reservoirs and tanks supply. A flaw in the demands is no reason to refuse the graph."""
    settings = {" ".join(words[:-1]).upper(): words[-1] for _, words in sections["OPTIONS"]}
    supplies = {
        "auto": {words[0] for name in ("RESERVOIRS", "TANKS") for _, words in sections[name]}
    }
    unit = settings.get("UNITS", "GPM").upper()
    try:
        return declared(vertices, supplies, _demands(sections, settings), unit)
    except (KeyError, ValueError) as error:
        cause = f"A demand or pattern is undefined or no number ({error}). Correct it."
        return declared(vertices, supplies, None, unit, {"demand": cause})


def _demands(sections: Sections, settings: dict[str, str]) -> list[tuple[Hashable, float]]:
    """Each base demand times its pattern's mean. [DEMANDS] replaces a junction's own."""
    patterns: dict[str, list[float]] = defaultdict(list)
    for _, (name, *factors) in sections["PATTERNS"]:
        patterns[name] += map(float, factors)
    means = {name: fmean(factors or [1]) for name, factors in patterns.items()}
    default = means.get(settings.get("PATTERN", "1"), 1)
    multiplier = float(settings.get("DEMAND MULTIPLIER", 1))
    rows = [words for _, words in sections["DEMANDS"]]
    replaced = {words[0] for words in rows}
    rows += [
        [name, *rest[1:]] for _, (name, *rest) in sections["JUNCTIONS"] if name not in replaced
    ]
    return [
        (name, float(rest[0]) * (means[rest[1]] if rest[1:] else default) * multiplier)
        for name, *rest in rows
        if rest
    ]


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


def _closed_links(sections: Sections) -> set[str]:
    """[STATUS] overrides a link's own line. Speed 0 closes a pump, unless a pattern runs it."""
    closed = {words[0] for _, words in sections["PIPES"] if "CLOSED" in map(str.upper, words[6:])}
    pumps = {
        words[0]: dict(zip(map(str.upper, words[3::2]), words[4::2], strict=False))
        for _, words in sections["PUMPS"]
    }
    closed |= {name for name, given in pumps.items() if parse_number(given.get("SPEED", "1")) == 0}
    for line, words in sections["STATUS"]:
        if len(words) != 2:
            raise InputError(f"Line {line} should be one link and its status. Write it so.")
        name, status = words
        stopped = status.upper() == "CLOSED" or (name in pumps and parse_number(status) == 0)
        (closed.add if stopped else closed.discard)(name)
    return closed - {name for name, given in pumps.items() if "PATTERN" in given}


def _controlled_links(sections: Sections) -> set[str]:
    return {
        name
        for _, words in sections["CONTROLS"] + sections["RULES"]
        for kind, name in pairwise(words)
        if kind.upper() in ("LINK", "PIPE", "PUMP", "VALVE")
    }
