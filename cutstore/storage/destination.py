"""Putting a file in place whole or not at all."""

import os
import re
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cutstore.errors import StoreError, flag
from cutstore.storage.opening import open_read_only
from cutstore.storage.reader import movable_holders

_SUFFIX = ".partial"
_NOT_IN_WINDOWS_NAMES = '<>:"|?*'  # after a colon, Windows would write into a hidden stream
_LONGEST_WINDOWS_NAME = 255


class Destination:
    """A path that has been checked for writing, before the work that will fill it."""

    def __init__(self, path: str | os.PathLike[str], overwrite: bool, source: Path | None) -> None:
        self.overwrite = overwrite
        try:
            self.path = Path(os.path.realpath(path))
            self._check_name()
            if self.path.exists():
                self._check_replaceable(source)
        except (OSError, TypeError, ValueError) as error:
            raise StoreError(f"Cannot write to {path}: {error}. Choose another path.") from None
        with self.draft() as file:
            self._check_draft(Path(file.name))

    @contextmanager
    def draft(self) -> Iterator[BinaryIO]:
        """A new hidden file beside the destination. It is removed unless it gets published."""
        draft = None
        try:
            while True:
                draft = self.path.with_name(
                    f".{self.path.name[:40]}.{secrets.token_hex(8)}{_SUFFIX}"
                )
                with draft.open("xb") as file:
                    _lock(file, wait=True)
                    if draft.exists():  # a rival may remove it as abandoned before it is locked
                        self._inherit_access(draft, stat.S_IRUSR | stat.S_IWUSR)
                        yield file
                        return
        except OSError as error:
            raise self.failure(error.strerror or error) from None
        finally:
            with suppress(OSError):
                if draft is not None:
                    draft.unlink()

    def publish(self, file: BinaryIO) -> None:
        """Gives a finished draft the destination's name, durably."""
        file.flush()
        self._inherit_access(Path(file.name))
        os.fsync(file.fileno())
        if sys.platform == "win32":
            self._rename_on_windows(file)
        elif self.overwrite or not self._link(file.name):
            Path(file.name).replace(self.path)
        with suppress(OSError):  # some systems cannot sync a folder
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
        self._remove_abandoned_drafts()

    def failure(self, cause: object) -> StoreError:
        """The error for a failed write."""
        return StoreError(
            f"Cannot write {self.path}: {cause}. Check that its folder exists, is writable and has "
            "room, or choose another path. Nothing was changed."
        )

    def _check_draft(self, draft: Path) -> None:
        """Raises if the writer could not use a draft here."""

    def _inherit_access(self, draft: Path, extra: int = 0) -> None:
        """A replacement is open to just those who could read the old file, from its first byte."""
        if sys.platform == "win32":  # a new file takes its access list from its folder
            return
        with suppress(OSError):  # there is no old file, or the file system has no modes
            old = self.path.stat()
            mode = stat.S_IMODE(old.st_mode) | extra
            if old.st_gid != draft.stat().st_gid:
                try:
                    os.chown(draft, -1, old.st_gid)
                except OSError:
                    mode &= ~stat.S_IRWXG
            draft.chmod(mode)

    def _check_name(self) -> None:
        """Windows would report these faults only when the finished draft is renamed, if at all."""
        name = self.path.name
        if sys.platform == "win32" and (
            set(name) & set(_NOT_IN_WINDOWS_NAMES) or len(name) > _LONGEST_WINDOWS_NAME
        ):
            raise StoreError(
                f"Cannot write {self.path}: on Windows, a file's name cannot contain any of "
                f"{' '.join(_NOT_IN_WINDOWS_NAMES)}, or more than {_LONGEST_WINDOWS_NAME} "
                "characters. Choose another name."
            )

    def _check_replaceable(self, source: Path | None) -> None:
        if source is not None and source.exists() and self.path.samefile(source):
            raise StoreError(f"{self.path} is the input itself. Choose another output with -o.")
        if not self.path.is_file():
            raise StoreError(f"{self.path} is a folder or a device. Give the name of a file.")
        if not self.overwrite:
            raise self._exists()
        if sys.platform == "win32" and not movable_holders(self.path):
            try:
                self.path.rename(self.path)  # this changes nothing, but fails if the file is open
            except PermissionError:
                raise self._in_use() from None

    def _exists(self) -> StoreError:
        return StoreError(
            f"{self.path} already exists. Replace it with {flag('overwrite', True)}, or choose "
            "another path."
        )

    def _in_use(self) -> StoreError:
        return StoreError(
            f"Cannot replace {self.path}: it is open, or you may not change it. Close it in the "
            "program that has it open (for a store in Python, call its close()), or choose "
            "another path. Nothing was changed."
        )

    def _rename_on_windows(self, file: BinaryIO) -> None:
        """Windows cannot rename an open file, or replace one that is open or read-only."""
        if not (self.overwrite and self.path.exists()):
            file.close()
            try:
                Path(file.name).rename(self.path)  # on Windows, this never replaces a file
            except FileExistsError:
                if not self.overwrite:
                    raise self._exists() from None
            else:
                return
        for store in movable_holders(self.path):
            store.move_to_memory()
        file.close()
        mode = stat.S_IMODE(self.path.stat().st_mode)
        try:
            self.path.chmod(mode | stat.S_IWUSR)
            Path(file.name).replace(self.path)
        except PermissionError:
            raise self._in_use() from None
        finally:
            with suppress(OSError):
                self.path.chmod(mode)

    def _link(self, draft: str) -> bool:
        """Unlike a rename, a link fails if a rival has taken the name in the meantime."""
        try:
            os.link(draft, self.path)
        except OSError:  # also where the file system has no hard links
            if self.path.exists():
                raise self._exists() from None
            return False
        return True

    def _remove_abandoned_drafts(self) -> None:
        """Removes the drafts of writers that were killed."""
        pattern = rf"\.{re.escape(self.path.name[:40])}\.[0-9a-f]{{16}}{re.escape(_SUFFIX)}"
        with suppress(OSError):
            for draft in self.path.parent.iterdir():
                if re.fullmatch(pattern, draft.name):
                    _remove_if_abandoned(draft)


class StoreDestination(Destination):
    """A destination that is also checked for whether SQLite can open a file there."""

    def _check_draft(self, draft: Path) -> None:
        open_read_only(draft, self.path).close()


def _remove_if_abandoned(draft: Path) -> None:
    """A live writer keeps its draft open, and locks it before it uses it."""
    with suppress(OSError):
        if sys.platform == "win32":
            draft.unlink()  # Windows refuses this while the file is open
        else:
            with draft.open("rb") as file:
                if _lock(file, wait=False):
                    draft.unlink()


def _lock(file: BinaryIO, *, wait: bool) -> bool:
    """Returns whether it got the lock. Some file systems have none."""
    if sys.platform == "win32":
        return False
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
    except OSError:
        return False
    return True
