"""Choosing a file's reader: first by the file's content, then by its extension."""

import re
from contextlib import suppress
from pathlib import PurePath

from cutstore.errors import InputError
from cutstore.formats.detect.registry import FORMATS, FileFormat, format_named
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.files import concorde, epanet, networkx_edges
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.table.reader import read_table
from cutstore.formats.text.foreign import refuse_foreign, refuse_map_layers
from cutstore.formats.text.loading import Text, decoded
from cutstore.model.notes import Note

_HEAD = 2**16
_SPARE_LINES = 16  # blank ones at the end
_METIS_HEADER = re.compile(
    rb"(?:%.*+\n)*+[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+[0-9]+){0,2}[ \t]*\n"
)


def read_file(file: Text, options: ReadOptions) -> Draft:
    """Reads a file in whatever format it has."""
    name = options.get("input_format")
    chosen = None if name is None else format_named(name)
    refuse_map_layers(file)
    packed = next((each for each in FORMATS if each.binary and each.matches(file.data)), None)
    if packed is not None:
        return packed.read(file, options)
    if chosen is not None and chosen.binary:
        return chosen.read(file, options)
    refuse(options, "a text file", "sheet")
    refuse_foreign(file.data[:8], "")
    text = decoded(epanet.without_padding(file), options.get("encoding"))
    draft = _read_text(text, chosen, options)
    draft.notes[:0] = text.notes
    return draft


def _read_text(text: Text, chosen: FileFormat | None, options: ReadOptions) -> Draft:
    head = text.data[:_HEAD]
    if chosen is None:
        refuse_foreign(head, text.name)
        chosen = _evident_format(text)
    if chosen is None and "header" not in options and _could_be_metis(text):
        with suppress(InputError):  # no other file passes METIS's checks by chance
            return _read_as(format_named("metis"), text, options)
    is_open = "input_format" not in options and (chosen is None or not chosen.title)
    if is_open and "header" not in options and concorde.START.match(head):
        with suppress(InputError):  # if the counts do not fit, they may be an edge with no weight
            return _read_as(format_named("concorde"), text, options)
    if chosen is not None and chosen.title:
        return _read_as(chosen, text, options)
    if networkx_edges.FIRST_EDGE.match(head):
        return networkx_edges.read_networkx_edges(text, options)
    return read_table(text, options)


def _read_as(chosen: FileFormat, text: Text, options: ReadOptions) -> Draft:
    draft = chosen.read(text, options | {"input_format": chosen.names[0]})
    draft.notes.insert(0, Note(f"Read as {chosen.title}."))
    return draft


def _evident_format(text: Text) -> FileFormat | None:
    head, suffix = text.data[:_HEAD], PurePath(text.name).suffix
    by_content = (each for each in FORMATS if each.matches(head))
    by_name = (each for each in FORMATS if suffix in each.suffixes)
    return next(by_content, None) or next(by_name, None)


def _could_be_metis(text: Text) -> bool:
    """Whether there is about a line for each vertex that the first line would declare."""
    header = _METIS_HEADER.match(text.data[:_HEAD])
    if header is None or not int(header[2]):
        return False
    vertices, lines = int(header[1]), text.data.count(b"\n", header.end()) + 1
    if b"%" in text.data:
        lines -= text.data.count(b"\n%", header.end() - 1)
    return vertices // 2 <= lines <= vertices + _SPARE_LINES
