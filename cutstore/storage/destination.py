"""Putting a file in place whole or not at all."""

import glob
import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cutstore.errors import StoreError

_SUFFIX = ".partial"


class Destination:
    """A path that has been checked for writing, before the work that will fill it."""

    def __init__(self, path: str | os.PathLike[str], overwrite: bool, source: Path | None) -> None:
        self.overwrite = overwrite
        try:
            self.path = Path(os.path.realpath(path))
            if self.path.exists():
                self._check_replaceable(source)
        except (OSError, TypeError, ValueError) as error:
            raise StoreError(f"Cannot write to {path}: {error}. Choose another path.") from None
        with self.draft():
            pass

    @contextmanager
    def draft(self) -> Iterator[BinaryIO]:
        """A new hidden file beside the destination. It is removed unless it gets published."""
        draft = self.path.with_name(f".{self.path.name[:40]}.{secrets.token_hex(8)}{_SUFFIX}")
        try:
            with draft.open("xb") as file:
                _try_lock(file)
                yield file
        except OSError as error:
            raise self.failure(error.strerror or error) from None
        finally:
            with suppress(OSError):
                draft.unlink()

    def publish(self, file: BinaryIO) -> None:
        """Gives a finished draft the destination's name, durably."""
        file.flush()
        os.fsync(file.fileno())
        if sys.platform == "win32":
            file.close()  # an open file cannot be renamed there
        if self.overwrite or not self._link(file.name):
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

    def _check_replaceable(self, source: Path | None) -> None:
        if source is not None and source.exists() and self.path.samefile(source):
            raise StoreError(f"{self.path} is the input itself. Choose another output with -o.")
        if not self.path.is_file():
            raise StoreError(f"{self.path} is a folder or a device. Give the name of a file.")
        if not self.overwrite:
            raise self._exists()

    def _exists(self) -> StoreError:
        return StoreError(
            f"{self.path} already exists. Replace it with --force (overwrite=True), or choose "
            "another path."
        )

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
        """A live writer locks its draft before the first byte, so these belong to killed ones."""
        pattern = f".{glob.escape(self.path.name[:40])}.{'[0-9a-f]' * 16}{_SUFFIX}"
        for draft in self.path.parent.glob(pattern):
            with suppress(OSError):
                if draft.stat().st_size:
                    with draft.open("rb") as file:
                        if _try_lock(file):
                            draft.unlink()


def _try_lock(file: BinaryIO) -> bool:
    if sys.platform == "win32":
        return False
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
