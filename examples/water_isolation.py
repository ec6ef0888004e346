"""Which one or two pipe breaks leave customers with no reservoir or tank?"""

import argparse

import cutstore


def study(network):
    with cutstore.build(network, supply="auto", max_value=2, minimal=True) as store:
        total, unit = store.info()["demand"], store.info()["demand_unit"]
        serious = store.count(min_lost=total / 100)
        print(f"{serious} of {len(store)} breaks lose 1% of the demand or more")
        for cut in store.cuts(order="lost", limit=5):
            pipes = " and ".join(str(edge.id) for edge in cut.edges)
            junctions = "1 junction" if cut.size == 1 else f"{cut.size} junctions"
            print(f"  {pipes}: {cut.lost:,.1f} {unit} at {junctions}")
        print("The links that no other backs up, worst first:")
        for outage in store.outages("edge", limit=3):
            print(f"  {outage.edges[0].id}: {outage.lost:,.1f} {unit}")


def example_network():
    from wntr.library import model_library

    return model_library.get_filepath("Net3")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", nargs="?", help="an EPANET .inp file; default: WNTR's Net3")
    try:
        study(parser.parse_args().network or example_network())
    except ImportError as error:
        parser.error(f"{error}. Name an .inp file, or for an example: pip install wntr six")
    except cutstore.CutstoreError as error:
        parser.error(str(error))
