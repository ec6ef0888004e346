"""Supply and demand on the 78,484-bus grid."""

from functools import cache

import graphs
from ratios import compare, ratios_heading
from timing import SCRATCH, best, building

import cutstore

DEEP = {"max_value": 4, "minimal": True, "largest_component": True}


@cache
def grid():
    return cutstore.read_graph(graphs.grid_file("78484_epigrids"))


def asking(name, question):
    """A function that puts a question to a freshly opened store."""

    def run():
        with cutstore.open(SCRATCH / f"{name}.cutstore") as store:
            return question(store)

    return run


def supply():
    """Every minimal cut of up to four branches, with the generator buses joined and without."""
    ratios_heading()
    fed = building(grid(), "fed", supply="auto", **DEEP)
    count = fed()
    with_supply, plain, worst, each = best(
        fed,
        building(grid(), **DEEP),
        asking("fed", lambda store: [cut.lost for cut in store.cuts(order="lost", limit=10)]),
        asking("fed", lambda store: [each.lost for each in store.outages("vertex")]),
        rounds=5,
    )
    compare(f"Build with supply, {count:,} cuts", with_supply, "Without", plain)
    compare("The ten worst losses", worst, "That build", with_supply)
    compare('`outages("vertex")`', each, "That build", with_supply)
