"""Making standard output and standard error behave alike on every system."""

import errno
import io
import os
import stat
import sys
from typing import Any


class _WindowsPipe(io.FileIO):
    """Windows reports a closed pipe as EINVAL. Only here is it certain that EINVAL means that."""

    def write(self, data: Any) -> int:
        try:
            return os.write(self.fileno(), data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise


def prepare_streams() -> None:
    """Lets any label be printed in any locale, and lets a closed pipe be recognised."""
    # Windows would write a file or a pipe in a legacy code page, which lacks most letters.
    needs_utf8 = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if needs_utf8 else None, errors="backslashreplace")
    if sys.platform == "win32" and _is_pipe(sys.stdout):
        pipe = io.BufferedWriter(_WindowsPipe(sys.stdout.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(pipe, sys.stdout.encoding, sys.stdout.errors)


def _is_pipe(stream: Any) -> bool:
    try:
        return stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    except (AttributeError, OSError):  # there is no stream, or it has no file
        return False
