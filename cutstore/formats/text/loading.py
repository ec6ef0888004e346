"""From a path or standard input to clean UTF-8: the one place that decompresses and decodes."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import islice
from pathlib import Path
from typing import IO, Any, NamedTuple

from cutstore.errors import InputError, flag, quote
from cutstore.formats.text import limits
from cutstore.model.notes import Note

_BLOCK = 2**22
_USUAL_SWELLING = 20
_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_NOT_TEXT = {
    b"PK\x03\x04": "a ZIP archive or a spreadsheet. Unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet. Save it as CSV",
    b"SQLite format 3\0": (
        "a database, perhaps a store. Give the graph's own file, or cutstore.open(FILE) to a "
        "function that takes a store"
    ),
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it, or use gzip, bzip2 or xz",
}
_A_FOLDER = (
    "It is a folder. Name the file in it that has the edges. If it is a PyPSA network, pass "
    "cutstore this object: pypsa.Network(FOLDER). If it is a geodatabase or holds a shapefile, "
    "save the lines as a table: geopandas.read_file(FOLDER, ignore_geometry=True)"
    ".to_csv('lines.csv', index=False)"
)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding=["']([\w.-]+)""")


class Text(NamedTuple):
    """A file's contents. Once decoded they are UTF-8, with \\n line ends and no byte-order mark."""

    data: bytes
    name: str  # in lower case, without a compression suffix
    notes: tuple[Note, ...] = ()

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, lazily and with its line end."""
        return enumerate(io.TextIOWrapper(io.BytesIO(self.data), "utf-8", newline="\n"), 1)

    def line_at(self, offset: int) -> int:
        """The number of the line that holds a byte."""
        return self.data.count(b"\n", 0, offset) + 1


def load_file(path: Path) -> Text:
    """The bytes of a file or of standard input, unpacked but not decoded."""
    return Text(_load_bytes(path), re.sub(r"\.(gz|bz2|xz)$", "", path.name.lower()))


def decoded(file: Text, encoding: str | None) -> Text:
    """The file as clean UTF-8."""
    for magic, what in _NOT_TEXT.items():
        if file.data.startswith(magic):
            raise InputError(f"It is {what}.")
    data, notes = _decoded(file.data, encoding)
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.isascii():  # files that were joined have marks in the middle too
        data = data.replace(codecs.BOM_UTF8, b"")
    text = Text(data.removesuffix(b"\x1a"), file.name, notes)
    if b"\0" in data:
        raise InputError(
            f"Line {text.line_at(data.index(0))} holds a NUL byte, so this is no text file. Export "
            f"the graph as text, or name its encoding with {flag('encoding')}."
        )
    return text


def _load_bytes(path: Path) -> bytes:
    try:
        if str(path) != "-" and path.is_dir():
            raise InputError(_A_FOLDER)
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb") as file:
            data = _gathered(_blocks_within_limits(file))
        for _ in range(2):  # downloads sometimes get compressed twice
            for magic, unpack in _UNPACKERS.items():
                if re.match(magic, data):
                    data = _unpacked(data, unpack)
    except InputError:
        raise
    except (OSError, EOFError, ValueError, lzma.LZMAError, zlib.error) as error:
        if cause := getattr(error, "strerror", None):
            raise InputError(f"Cannot read it: {cause}. Check the path.") from None
        raise InputError(f"It is damaged or cut short: {error}. Get a fresh copy.") from None
    return data


def _unpacked(packed: bytes, unpack: Callable[[IO[bytes]], Any]) -> bytes:
    """Decompresses. If the data grows unusually, its size is checked before it is all kept."""
    blocks = _blocks_within_limits(unpack(io.BytesIO(packed)))
    start = _gathered(islice(blocks, _USUAL_SWELLING * len(packed) // _BLOCK + 4))
    if not sum(map(len, blocks)):
        return start
    del start
    return _gathered(_blocks_within_limits(unpack(io.BytesIO(packed))))


def _gathered(blocks: Iterator[bytes]) -> bytes:
    whole = io.BytesIO()  # unlike a join, this never holds the bytes twice
    whole.writelines(blocks)
    return whole.getvalue()


def _blocks_within_limits(file: IO[bytes]) -> Iterator[bytes]:
    line = total = 0
    while block := file.read(_BLOCK):
        total += len(block)
        last = block.rfind(b"\n")
        last = last if last >= 0 else block.rfind(b"\r")
        line = line + len(block) if last < 0 else len(block) - last
        if line > limits.MAX_LINE_BYTES:
            raise InputError(
                f"A line is longer than the limit of {limits.MAX_LINE_BYTES:,} bytes. "
                "Check that this is a graph, and break its lines."
            )
        if total > limits.MAX_BYTES:
            raise InputError(
                f"It unpacks to more than the limit of {limits.MAX_BYTES:,} bytes. "
                "Drop unused columns, or pass the graph as an array."
            )
        yield block


def _decoded(data: bytes, encoding: str | None) -> tuple[bytes, tuple[Note, ...]]:
    encoding = encoding or _evident_encoding(data)
    if encoding is None and data.isascii():
        return data, ()
    try:
        return data.decode(encoding or "utf-8").encode(), ()
    except LookupError:
        raise InputError(
            f"{quote(encoding)} is no known encoding. Set {flag('encoding')}."
        ) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
    if encoding is None:
        # A mixture would give one name two spellings, so fall back only if little reads as UTF-8.
        tolerant = data.decode("utf-8", "replace")
        valid = len(tolerant) - len(tolerant.encode("ascii", "ignore")) - tolerant.count("\ufffd")
        if 10 * valid < tolerant.count("\ufffd") and "\ufffd" not in data.decode(
            "cp1252", "replace"
        ):
            note = (
                f"It is not UTF-8, so it was read as Windows-1252; {flag('encoding')} overrides "
                "that."
            )
            return data.decode("cp1252").encode(), (Note(note),)
    raise InputError(
        f"Line {line} is not valid {encoding or 'UTF-8'}. Save the file as UTF-8, or name its "
        f"encoding with {flag('encoding')}."
    )


def _evident_encoding(data: bytes) -> str | None:
    """The encoding that the file marks, declares, or shows by its zero bytes."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    for high, encoding in ((slice(2, 4), "utf-32-le"), (slice(0, 2), "utf-32-be")):
        upper_halves = [data[at : at + 4][high] for at in range(0, min(len(data), 1000), 4)]
        if 10 * upper_halves.count(b"\0\0") > 9 * len(upper_halves):
            return encoding
    even, odd = data[:1000:2], data[1:1000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 4 * zeros.count(0) > len(zeros) and 8 * others.count(0) < len(others):
            return encoding
    declared = _DECLARED.match(data[:200])
    # A declaration that can be read as ASCII is not itself in UTF-16, whatever it says.
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None
