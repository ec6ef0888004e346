"""Prints the tables behind docs/benchmarks.md: `python benchmarks/run.py [SECTION ...]`."""

import argparse
import os
import platform

import backend
import classics
import cluster
import failures
import families
import peers
import questions
import ratios
import reinforce
import results
import risk
import segments
import shapes
import shortfall
import structures
import supply

SECTIONS = {
    "peers": peers.peers,
    "classics": classics.classics,
    "cut-trees": structures.cut_trees,
    "cacti": structures.cacti,
    "deep": peers.deep,
    "scaling": ratios.scaling,
    "cluster": cluster.cluster,
    "shapes": shapes.shapes,
    "lookups": ratios.lookups,
    "first-build": ratios.first_build,
    "reading": questions.reading,
    "filters": questions.filters,
    "outages": questions.outages,
    "several": failures.several,
    "shortfall": shortfall.shortfall,
    "segments": segments.segments,
    "separating": failures.separating,
    "reinforce": reinforce.reinforce,
    "backend": backend.backend,
    "supply": supply.supply,
    "families": families.families,
    "smallest": results.smallest,
    "bulk": results.bulk,
    "risk": risk.risk,
    "report": questions.report,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    chosen = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(chosen) - set(SECTIONS):
        parser.error(f"no section is called {min(unknown)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for name in chosen:
        print(f"\n## {name}")
        SECTIONS[name]()
