"""Every error that cutstore raises on purpose, and how messages quote values and name options."""

import re
import shlex
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import islice
from typing import Any

# An option as `flag` writes it, or a command with its method: `change --add` (`changed(add=)`).
_BOTH_SPELLINGS = re.compile(
    r"""(--[a-z-]+(?: (?:"[^"]*"|'[^']*'|\S+))?) \((\w+=[^()]*)\)|(`[^`]+`) \((`[^`]+`)\)"""
)
_FLAG_OF_KEYWORD = {"overwrite": "force", "executor": "scheduler"}


class CutstoreError(Exception):
    """The base of every error raised on purpose. The message names the cause and the remedy."""

    def __str__(self) -> str:
        return for_python(message_of(self))


class InputError(CutstoreError, ValueError):
    """A graph, an option or a question that cannot be used as given."""


class TooManyCutsError(CutstoreError):
    """The bound admits more cuts than `max_cuts`, or than memory holds."""


class StoreError(CutstoreError):
    """A store cannot be read or written."""


class StoreNotFoundError(StoreError):
    """There is no file at the path."""


class NotAStoreError(StoreError):
    """The file is something other than a store."""


class DamagedStoreError(StoreError):
    """The store has changed since it was written."""


class NewerStoreError(StoreError):
    """The store has a format that only a later cutstore reads."""


class CutstoreWarning(UserWarning):
    """The input was read, but perhaps not as it was meant. The message says how to be sure."""

    def __str__(self) -> str:
        return for_python(message_of(self))


class TooManyError(Exception):
    """A stage found too many cuts. Its argument, if any, is the limit that it passed.

    It never reaches the user, who gets a TooManyCutsError with the remedy.
    """


@contextmanager
def faults_in(place: object) -> Iterator[None]:
    """Puts the place, such as a file or a sheet, before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {message_of(error)}") from None


def flag(name: str, value: object = None) -> str:
    """An option under both of its spellings, such as `--symmetrize max (symmetrize='max')`.

    The code that writes a message does not know who will read it, and a store's notes are read in
    both places. So one spelling is dropped only at the end, by `for_python` or `for_terminal`.
    """
    keyword = "supply" if name == "supply_from" else name  # in Python, one keyword serves both
    word = _FLAG_OF_KEYWORD.get(name, name).replace("_", "-")
    if value is None:
        return f"--{word} ({keyword}=)"
    if isinstance(value, bool):
        return f"--{'' if value else 'no-'}{word} ({keyword}={value})"
    return f"--{word} {shell_word(value)} ({keyword}={value!r})"


def for_python(message: str) -> str:
    """The message with each option as a keyword. A subject or a place has no equals sign."""

    def keyword(option: re.Match[str]) -> str:
        spelled = option[2] or option[4]
        is_subject = message.startswith(" is ", option.end())
        is_place = message.endswith("In ", 0, option.start())
        return spelled.removesuffix("=") if is_subject or is_place else spelled

    return _BOTH_SPELLINGS.sub(keyword, message)


def for_terminal(message: str) -> str:
    """The message with each option as a flag."""
    return _BOTH_SPELLINGS.sub(lambda option: option[1] or option[3], message)


def message_of(error: BaseException) -> str:
    """The message of an error or a warning as it was written, with options spelled both ways."""
    return Exception.__str__(error) if isinstance(error, CutstoreError | Warning) else str(error)


def quote(value: object) -> str:
    """A user's value as it may appear in a message: escaped, and cut short if long."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def quote_all(values: Iterable[object], most: int = 30) -> str:
    """A list of the user's values for a message."""
    shown = [quote(value) for value in islice(values, most + 1)]
    return ", ".join(shown if len(shown) <= most else [*shown[:most], "..."]) or "none"


def shell_word(value: object) -> str:
    """A user's value as one argument of a command that a message suggests.

    Double quotes work in cmd and in POSIX shells alike. The few characters that stay special
    within them are escaped for this system's shell.
    """
    word = str(value)
    if re.fullmatch(r"[\w.:/+-]+", word):
        return word
    if sys.platform == "win32":  # a backslash is special only before a quote
        word = re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""')
    elif re.search(r'["$`\\!]', word):
        return shlex.quote(word)
    return f'"{word}"'


def optional(module: str, purpose: str) -> Any:
    """A library that cutstore does not install, or an error that says how to get it."""
    try:
        return import_module(module)
    except ImportError:
        name = module.partition(".")[0]
        raise InputError(f"{purpose} needs {name}. Install it: pip install {name}") from None
