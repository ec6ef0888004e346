"""All the segments of WNTR's Net6, with their losses, beside WNTR."""

import warnings
from pathlib import Path

from ratios import compare, ratios_heading
from timing import best

import cutstore


def segments():
    import wntr

    warnings.simplefilter("ignore", cutstore.CutstoreWarning)  # about its pumps
    path = Path(wntr.__file__).parent / "library/networks/Net6.inp"
    model = wntr.network.WaterNetworkModel(str(path))
    valves = wntr.network.generate_valve_layer(model, "strategic", 2, seed=1)

    def ours():
        return cutstore.build(model, supply="auto", valves=valves).outages("group", up_to=1)

    def theirs():
        return wntr.metrics.valve_segments(model.to_graph(), valves)

    ratios_heading()
    own, other = best(ours, theirs, rounds=2)
    what = f"{len(theirs()[2]):,} segments, of which {len(ours()):,} cut something off"
    compare(what, own, "`valve_segments`, without losses", other)
