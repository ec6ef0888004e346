"""An N-2 and N-3 screen: which outages of up to three branches cut load off from generation?"""

import argparse
from pathlib import Path

import cutstore


def screen(case):
    # Each branch counts 1, so a cut's value is its number of branches. Minimal cuts leave out the
    # outages that cut something off only because a smaller one within them does.
    with cutstore.build(case, supply="auto", max_value=3, minimal=True) as store:
        for branches in (1, 2, 3):
            print(f"N-{branches}: {store.counts().get(branches, 0)} outages cut buses off")
        print("The worst of up to three branches:")
        for cut in store.cuts(order="lost", limit=5):
            names = ", ".join(f"{edge.source}-{edge.target} (#{edge.id})" for edge in cut.edges)
            print(f"  {cut.lost:,.1f} MW at {cut.size} buses: {names}")
        print("The worst of one substation:")
        for outage in store.outages("vertex", limit=3):
            print(f"  {outage.lost:,.1f} MW: bus {outage.vertices[0]}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "case", nargs="?", default=Path(__file__).with_name("case57.m"), help="a MATPOWER case"
    )
    try:
        screen(parser.parse_args().case)
    except cutstore.CutstoreError as error:
        parser.error(str(error))
