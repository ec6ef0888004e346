"""What an input holds but its graph does not, because it is out of service or was dropped."""

from typing import NamedTuple

from cutstore.model.labels import Label


class LeftOut(NamedTuple):
    """It is kept so that a name from the user's own table is not refused as unknown."""

    edges: tuple[tuple[Label, Label, Label], ...] = ()  # each as its source, target and id
    vertices: tuple[Label, ...] = ()
    groups: tuple[Label, ...] = ()

    def plus(self, other: "LeftOut") -> "LeftOut":
        """What either leaves out."""
        return LeftOut(
            self.edges + other.edges, self.vertices + other.vertices, self.groups + other.groups
        )
