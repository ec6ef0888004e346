"""The largest input that is accepted. docs/input-formats.md repeats these."""

from cutstore.errors import InputError

MAX_VERTICES = 100_000_000
MAX_UNNAMED_VERTICES = 1_000_000  # declared beyond two an edge; more are not all read
MAX_EDGES = 500_000_000
MAX_BYTES = 4 * 2**30  # after decompression
MAX_LINE_BYTES = 256 * 2**20


def check_size(vertices: int, edges: int) -> None:
    """Raises if a graph, or the claim in its header, is beyond the limits."""
    for count, most, what in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if not 0 <= count <= most:
            raise InputError(
                f"The input declares {count:,} {what}, and the limit is {most:,}. "
                "Correct the header if it is wrong, or split the graph."
            )
