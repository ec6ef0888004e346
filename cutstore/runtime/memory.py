"""How much memory this process may use, and what to say when it runs out."""

import ctypes
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from cutstore.errors import flag
from cutstore.runtime.stages import READING, CutStage

_UNLIMITED = 2**62
_LEAST_BYTES = 2**26  # the allocator holds freed memory that the system counts as used


class _MemoryStatus(ctypes.Structure):
    """The structure MEMORYSTATUSEX of Windows."""

    _fields_ = (
        ("length", ctypes.c_uint32),
        ("load", ctypes.c_uint32),
        ("physical", ctypes.c_uint64),
        ("physical_left", ctypes.c_uint64),
        ("commit_limit", ctypes.c_uint64),
        ("commit_left", ctypes.c_uint64),
        ("address_space", ctypes.c_uint64 * 3),
    )


def usable_bytes() -> int:
    """What is left of the machine's memory, the container's, and the process's own limits."""
    if sys.platform == "win32":
        status = _MemoryStatus(length=ctypes.sizeof(_MemoryStatus))
        if not ctypes.windll.kernel32.GlobalMemoryStatusEx(ctypes.pointer(status)):
            return _UNLIMITED
        return max(min(int(status.physical), int(status.commit_left)), _LEAST_BYTES)
    import resource

    mapped = resident = data = 0
    with suppress(OSError):
        pages = Path("/proc/self/statm").read_bytes().split()
        mapped, resident, data = (int(pages[at]) * os.sysconf("SC_PAGE_SIZE") for at in (0, 1, 5))
    limits = [(_installed_bytes(), resident)]
    for kind, used in ((resource.RLIMIT_AS, mapped), (resource.RLIMIT_DATA, data)):
        limits.append((resource.getrlimit(kind)[0], used))
    return max(min(limit - used for limit, used in limits if limit > 0), _LEAST_BYTES)


def container_bytes(membership: str, root: Path) -> int:
    """The least limit on these control groups, of version 1 or 2, or on any group above them."""
    least = _UNLIMITED
    for line in membership.splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        top, name = (
            (root / "memory", "memory.limit_in_bytes") if controllers else (root, "memory.max")
        )
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            with suppress(OSError, ValueError):  # absent, or "max"
                least = min(least, int((top / folder / name).read_text()))
    return least


def out_of_memory(stage: str) -> str:
    """The message for a stage, with the remedy that fits it."""
    if stage in list(CutStage):
        remedy = (
            f"Lower {flag('alpha')} or {flag('max_value')}, use {flag('minimal', True)} or fewer "
            f"{flag('threads')}"
        )
    elif stage == READING:
        remedy = "Check that this is the right file, drop the columns that are not needed"
    else:
        remedy = (
            f"The graph itself is too large here: use fewer {flag('threads')} or a part of the "
            "graph"
        )
    how = "see ulimit -v, or the container's limit"
    if sys.platform == "win32":
        how = "close other programs"
    return (
        f"Memory ran out while {stage.lower()}. {remedy}, or give the process more memory ({how})."
    )


@cache
def _installed_bytes() -> int:
    least = _UNLIMITED
    with suppress(AttributeError, ValueError, OSError):
        least = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        membership = Path("/proc/self/cgroup").read_text()
        least = min(least, container_bytes(membership, Path("/sys/fs/cgroup")))
    return least if least > 0 else _UNLIMITED
