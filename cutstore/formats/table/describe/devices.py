"""Whether the rows of a vertex table are the vertices, or devices such as generators and loads."""

import re

from cutstore.formats.table.describe.vertex_key import Key
from cutstore.formats.text.column_names import AXES, NAMES_A_PLACE, plain
from cutstore.formats.text.flags import FLAG_NAMES

_OWN_NAMES = ("id", "uid", "name", "label", "index")
_OF_A_DEVICE = re.compile(
    "(gen|generator|unit|plant)(u?id|name|no|nr|status|type)?|load(u?id|name|no|nr|status)|"
    "fuel(type)?|carrier|(p(max|min|nom|set|g)|(max|min)p)([kmg]w)?|p[kmg]w"
)
_OF_ANY_ROW = {*_OWN_NAMES, *FLAG_NAMES, "status", "pos", *(axis for pair in AXES for axis in pair)}


def signs_of_devices(key: Key, vertices: int) -> int:
    """Counts the hints that the rows are devices, for a table that repeats no vertex.

    The hints are a column such as `Pmax`, an id column before the bus column, and vertices
    that have no row. The last two count only if the table says more than where a vertex lies.
    """
    if plain(key.name) in _OWN_NAMES:
        return 0
    names = [plain(name) for name in key.table.names]
    ahead = names[: key.table.names.index(key.name)]
    signs = int(any(map(_OF_A_DEVICE.fullmatch, names)))
    if key.rank == NAMES_A_PLACE and set(names) - _OF_ANY_ROW - {plain(key.name)}:
        signs += any(name in _OWN_NAMES for name in ahead) + (key.found < vertices)
    return signs
