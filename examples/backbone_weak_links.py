"""The weak links of a telecom backbone, and the one new link that would mend most of them."""

import argparse
import math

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

        # A new link strengthens exactly the cuts that separate its ends. Prefer a short one.
        def merit(pair):
            return store.count(separating=pair), -math.dist(*(graph.nodes[v]["pos"] for v in pair))

        best = max(map(sorted, nx.non_edges(graph)), key=merit)
        print(f"A new link {best[0]} - {best[1]} would strengthen {merit(best)[0]} of them")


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
