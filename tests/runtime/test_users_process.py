"""Compiling leaves the user's process, and the user's own Numba code, as they were."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.heavy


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


WHEN = """
import os, signal, sys, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)
def when(module, act):
    def watch():
        while module not in sys.modules:
            time.sleep(0.001)
        act()
    threading.Thread(target=watch, daemon=True).start()
"""
POSIX = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")


@POSIX
def test_ctrl_c_while_numba_is_imported_spoils_no_later_call(tmp_path):
    program = f"""{ITEM}{WHEN}
when("numba.core.types", lambda: os.kill(os.getpid(), signal.SIGINT))
try:
    item(np.arange(3), 1), time.sleep(20)
except KeyboardInterrupt:
    print("interrupted", item(np.arange(3), 2))
"""
    assert printed_by(program, tmp_path).startswith("interrupted 2\n")


@POSIX
def test_a_child_that_is_forked_while_a_kernel_compiles_can_compile(tmp_path):
    program = f"""{ITEM}{WHEN}
when("numba", (importing := threading.Event()).set)
threading.Thread(target=item, args=(np.arange(3), 1)).start()
importing.wait()
if not (child := os.fork()):
    signal.alarm(60)
    os._exit(int(item(np.arange(9.0), 7)))
print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
"""
    assert printed_by(program, tmp_path).startswith("7\n")


def test_switching_numba_off_in_code_runs_kernels_as_python(tmp_path):
    program = f"""{ITEM}
import numba
numba.config.DISABLE_JIT = True
print(item(np.arange(2**20, dtype=np.int32), 5), item.compiled)
"""
    assert printed_by(program, tmp_path) == "5 None\n"


def test_neither_numba_nor_the_collector_is_changed_even_while_compiling(tmp_path):
    program = f"""{ITEM}
import gc, numba
from numba.core import datamodel, event, types
def state():
    handlers = datamodel.default_manager._handlers
    return handlers[types.NamedTuple], types.BaseFunction.get_call_type, gc.isenabled()
class Watch(event.Listener):
    def on_start(self, _):
        seen.add(state())
    on_end = on_start
before, seen = state(), set()
with event.install_listener("numba:run_pass", Watch()):
    item(np.arange(3), 1)
print(seen == {{before}})
"""
    assert printed_by(program, tmp_path).startswith("True\n")


@POSIX
def test_ctrl_c_while_the_command_imports_prints_no_traceback(tmp_path):
    program = f"""{WHEN}
when("numpy", lambda: os.kill(os.getpid(), signal.SIGINT))
from cutstore.__main__ import main
main()
"""
    assert printed_by(program, tmp_path) == "Interrupted.\n"
