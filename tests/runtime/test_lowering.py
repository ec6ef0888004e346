"""The shorter LLVM code that kernels get does what NumPy's indexing and Numba's own code do."""

import itertools
import os
import subprocess
import sys

import numpy as np
import pytest

from cutstore.algorithms.regions import Links
from cutstore.runtime.jit import forced_form, helper, kernel

pytestmark = pytest.mark.heavy


@kernel
def move(table, row, column, into):
    into[row] = table[row, column]
    table[row, column] = into[0]


def unaligned(table):
    data = bytearray(b"?" + table.tobytes())
    return np.frombuffer(data, table.dtype, table.size, 1).reshape(table.shape)


def with_gaps(table):
    return np.repeat(table, 2, axis=1)[:, ::2]


@pytest.mark.parametrize("layout", [np.copy, np.asfortranarray, unaligned, with_gaps])
@pytest.mark.parametrize("dtype", [np.bool_, np.int8, np.int32, np.uint64, np.float64])
def test_items_are_read_and_written_where_numpy_has_them(dtype, layout):
    numbers = np.arange(12).reshape(3, 4) * 7 % 11
    for row, column in itertools.product(range(-3, 3), range(-4, 4)):
        ours, theirs = layout(numbers.astype(dtype)), numbers.astype(dtype)
        got, expected = np.zeros(3), np.zeros(3)
        with forced_form("compiled"):
            move(ours, np.int32(row), column, got)
        move.function(theirs, row, column, expected)
        assert np.array_equal(ours, theirs) and np.array_equal(got, expected)
    assert "_public" not in move.compiled.py_func.__qualname__


@helper
def last_head(links, node):
    return links.heads[links.first[node + 1] - 1]


@kernel
def walk(links, node, steps):
    while steps:  # this loop returns to the top, and changes the arguments
        node, steps = last_head(links, node), steps - 1
    return node


def test_a_tuple_passes_whole_and_an_argument_may_change():
    links = Links(np.int32([0, 2, 3, 4]), np.int32([1, 2, 0, 1]), np.int32([0, 1, 2, 3]))
    with forced_form("compiled"):
        assert [walk(links, 0, steps) for steps in range(5)] == [0, 2, 1, 0, 2]
    assert "_public" not in walk.compiled.py_func.__qualname__


def printed_by(program, folder, **environment):
    (folder / "program.py").write_text(program)
    given = {"NUMBA_CACHE_DIR": str(folder), "CUTSTORE_KERNELS": "compiled", **environment}
    command = [sys.executable, folder / "program.py"]
    done = subprocess.run(command, env=os.environ | given, capture_output=True, text=True)
    return done.stdout + done.stderr


ITEM = """
import numpy as np
from cutstore.runtime.jit import kernel
@kernel
def item(numbers, at):
    return numbers[at]
"""


def test_bounds_are_checked_on_request(tmp_path):
    said = printed_by(f"{ITEM}item(np.zeros(3), 3)", tmp_path, NUMBA_BOUNDSCHECK="1")
    assert "IndexError" in said


def test_the_users_own_numba_code_works_before_and_after_ours(tmp_path):
    program = f"""{ITEM}
import collections, numba
Pair = collections.namedtuple("Pair", "numbers at")
inner = numba.njit(lambda pair: pair.numbers.copy()[pair.at] + max(pair.at, 0))
pair = Pair(np.arange(3), 2)
print(inner(pair), item(*pair), numba.njit(lambda pair: inner(pair) + max(pair.at, 0))(pair))
"""
    assert printed_by(program, tmp_path).startswith("4 2 6\n")
