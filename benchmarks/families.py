"""Stores of families beside ordinary stores of minimal cuts, and beside VieCut's cactus."""

import graphs
from peers import peer_seconds, viecut
from ratios import compare, ratios_heading
from timing import SCRATCH, best, building, heading, row, shown

KINDS = "minimal", "families"
CASES = {
    "world backbone": {"max_value": 6},
    "grid, 9,241 buses": {"max_value": 6},
    "grid, 78,484 buses": {"max_value": 4},
    "cycle": {"max_value": 2},
}


def megabytes(name):
    return f"{(SCRATCH / f'{name}.cutstore').stat().st_size / 1e6:.2f} MB"


def families():
    heading("Graph", "Up to", "Minimal cuts", "Size", "Time", "Families", "Size", "Time")
    for name, options in CASES.items():
        edges = graphs.MINIMUM_CUTS[name]()
        runs = {kind: building(edges, kind, **options, **{kind: True}) for kind in KINDS}
        cells = [name, options["max_value"]]
        for (kind, run), time in zip(runs.items(), best(*runs.values()), strict=True):
            cells += [f"{run():,}", megabytes(kind), shown(time)]
        row(*cells)
    ratios_heading()
    edges = graphs.cycle(2000)
    ours, large = best(*(building(each, families=True) for each in (edges, graphs.cycle(10**6))))
    compare(
        "Families of a 2,000-cycle",
        ours,
        "VieCut's cactus",
        peer_seconds(viecut, edges, 2, "cactus", 1),
    )
    compare("Families of a million-vertex cycle", large, "Of the 2,000-cycle", ours)
