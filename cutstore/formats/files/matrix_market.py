"""Matrix Market: a square matrix whose entries off the diagonal are the weights."""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from cutstore.errors import InputError
from cutstore.formats.drafts.draft import Draft, Pairs, keep_rows
from cutstore.formats.drafts.numbered_edges import NumberedEdges, integers
from cutstore.formats.options import ReadOptions, refuse
from cutstore.formats.text import limits
from cutstore.formats.text.loading import Text

BANNER = re.compile(rb"\s*%+ ?MatrixMarket\b(.*)", re.IGNORECASE)
_KINDS = re.compile(
    r"matrix (coordinate|array) (real|double|(?:unsigned-)?integer|pattern) (general|symmetric)"
)
_COMMENTED_SIZE = re.compile(rb"(?m)^%+ *([0-9]+[ \t]+[0-9]+[ \t]+[0-9]+) *$")

Lines = Iterator[tuple[int, list[str]]]


def read_matrix_market(text: Text, options: ReadOptions) -> Draft:
    """Reads sparse and dense matrices. A general one must equal its transpose."""
    refuse(options, "Matrix Market", "source", "target", "weight", "id")
    banner = BANNER.match(text.data)
    kind = banner and _KINDS.fullmatch(" ".join(banner[1].decode().lower().split()))
    if not kind:
        raise InputError(
            "The first line must be `%%MatrixMarket matrix coordinate|array real|integer|pattern "
            "general|symmetric`: complex and skew matrices are no graphs."
        )
    words = ((number, line.split()) for number, line in text.lines())
    lines = (each for each in words if each[1] and not each[1][0].startswith("%"))
    if kind[1] == "array":
        size, edges = _dense(lines, symmetric=kind[3] == "symmetric")
    else:
        size, edges = _sparse(text, lines, width=2 if kind[2] == "pattern" else 3)
    draft = edges.draft(size, "entries")
    draft.pairs = Pairs.UNSTATED if kind[3] == "symmetric" else Pairs.MIRRORED
    draft.directed = False if kind[3] == "symmetric" else None
    off_diagonal = draft.sources != draft.targets
    present = (
        off_diagonal if draft.weights is None else off_diagonal & (np.asarray(draft.weights) != 0)
    )
    if not present.all():
        draft.note(f"Zero or diagonal entries, which are no edges: {np.sum(~present):,}.")
        keep_rows(draft, np.flatnonzero(present))
    return draft


def _size(number: int, words: list[str], count: int) -> list[int]:
    if len(words) != count:
        raise InputError(f"Line {number} should be the size line, with {count} numbers. Add it.")
    sizes = integers(words, number)
    limits.check_size(max(sizes[:2]), sizes[2] if count == 3 else sizes[0] ** 2)
    if sizes[0] != sizes[1]:
        raise InputError(
            f"Line {number} declares a {sizes[0]} × {sizes[1]} matrix. Give a square adjacency "
            "matrix, or restore the size line if it is missing."
        )
    return sizes


def _sparse(text: Text, lines: Lines, width: int) -> tuple[int, NumberedEdges]:
    number, words = next(lines, (1, []))
    if len(words) == 2 and (commented := _COMMENTED_SIZE.search(text.data[:65536])):
        lines, words = chain([(number, words)], lines), commented[1].decode().split()
    size, _, declared = _size(number, words, 3)
    edges = NumberedEdges()
    for number, words in lines:
        if len(words) != width:
            raise InputError(
                f"Line {number} has {len(words)} numbers, and the banner calls for {width}. "
                "Correct the one or the other."
            )
        edges.add(number, integers(words[:2], number), *words[2:])
    edges.check_count(declared, "entries")
    return size, edges


def _dense(lines: Lines, symmetric: bool) -> tuple[int, NumberedEdges]:
    """Entries run down the columns; a symmetric matrix has only its lower triangle."""
    size, _ = _size(*next(lines, (1, [])), 2)
    places = (
        (row, column)
        for column in range(1, size + 1)
        for row in range(column if symmetric else 1, size + 1)
    )
    edges = NumberedEdges()
    for number, words in lines:
        for word in words:
            edges.add(number, next(places, (1, 1)), word)
    declared = size * (size + 1) // 2 if symmetric else size**2
    edges.check_count(declared, "entries")
    return size, edges
