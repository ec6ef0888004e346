"""How every command ends: errors, warnings, Ctrl-C and a closed pipe."""

import functools
import os
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import typer

from cutstore.errors import CutstoreError, CutstoreWarning, for_terminal, message_of
from cutstore.model.phrases import printable

NO, ERROR, INTERRUPTED = 1, 2, 130


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with every failure turned into a message and an exit status."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            with warnings.catch_warnings(), reader_may_leave():
                warnings.simplefilter("always", CutstoreWarning)
                warnings.showwarning = functools.partial(_show_warning, set())
                command(**arguments)
        except typer.Exit:
            raise
        except (CutstoreError, OSError, MemoryError) as error:
            _tell(f"Error: {message_of(error) or 'Out of memory. Try a smaller input.'}")
            raise typer.Exit(ERROR) from None
        except KeyboardInterrupt:
            _tell("Interrupted.")
            os._exit(INTERRUPTED)  # a normal exit would wait for a thread that is still compiling
        except Exception:
            traceback.print_exc()
            raise typer.Exit(ERROR) from None  # Python's own status, 1, would read as "no"

    return run


@contextmanager
def reader_may_leave() -> Iterator[None]:
    """Ends the block quietly if standard output is closed, as by `| head`."""
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _show_warning(shown: set[str], message: Warning | str, *_: Any, **__: Any) -> None:
    """A command that asks one question twice, as before and after a change, warns only once."""
    if (text := message if isinstance(message, str) else message_of(message)) not in shown:
        shown.add(text)
        _tell(f"Warning: {text}")


def _tell(message: str) -> None:
    print(printable(for_terminal(message)), file=sys.stderr, flush=True)
