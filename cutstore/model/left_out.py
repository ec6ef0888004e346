"""What an input holds but its graph does not, because it is out of service or was dropped."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from cutstore.errors import InputError, flag, quote
from cutstore.model.labels import Label

Place = TypeVar("Place")


class LeftOut(NamedTuple):
    """The names that were left out, kept so that none of them is refused as unknown."""

    edges: tuple[tuple[Label, Label, Label], ...] = ()  # each as its source, target and id
    vertices: tuple[Label, ...] = ()
    groups: tuple[Label, ...] = ()

    def plus(self, other: "LeftOut") -> "LeftOut":
        """The names in this and in the other together."""
        return LeftOut(
            self.edges + other.edges, self.vertices + other.vertices, self.groups + other.groups
        )


class LeftOutError(InputError):
    """A name that the input has, but the graph does not."""


def left_out_error(kind: str, name: Label) -> LeftOutError:
    """The error for naming such an edge, vertex or group."""
    return LeftOutError(
        f"The {kind} {quote(name)} was left out of the graph, because it was out of service or was "
        "dropped, as the notes of the build say. Do not name it, or build with "
        f"{flag('keep_inactive', True)} if it was out of service."
    )


def knowing_left_out(
    find: Callable[[Label], Place], names: Iterable[Label], kind: str
) -> Callable[[Label], Place]:
    """Wraps `find`, so that it raises LeftOutError for these names and not "unknown"."""
    texts = set(map(str, names))

    def find_or_explain(name: Label) -> Place:
        try:
            return find(name)
        except InputError:
            if str(name) in texts:
                raise left_out_error(kind, name) from None
            raise

    return find_or_explain
