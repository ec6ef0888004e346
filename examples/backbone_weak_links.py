"""The weak links of a telecom backbone, and the 300 km of new links that would help most."""

import argparse

import cutstore


def study(topology):
    import networkx as nx
    import topohub

    graph = nx.node_link_graph(topohub.get(topology, use_names=True), edges="edges")
    with cutstore.build(graph, max_value=2, minimal=True, unweighted=True) as store:
        print(f"{len(store)} failures of one or two links split {topology}")
        for each in store.critical_edges(limit=5):
            lost = ", ".join(sorted(each.cut.side))
            print(
                f"  {each.edge.source} - {each.edge.target} is in {each.count}; one cuts off {lost}"
            )
        print(f"{len(store.clusters()[0])} of {len(graph)} sites stay together through any of them")
        for link in store.reinforce(budget=300):
            print(
                f"A new link {link.source} - {link.target} of {link.cost:.0f} km gains "
                f"{link.gain:g}"
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topology", nargs="?", default="topozoo/Renater2010", help="a TopoHub name")
    name = parser.parse_args().topology
    try:
        study(name)
    except ImportError as error:
        parser.error(f"{error}. This example needs: pip install networkx topohub")
    except KeyError:
        parser.error(f"TopoHub has no {name!r}. Try sndlib/germany50.")
    except cutstore.CutstoreError as error:
        parser.error(str(error))
