"""Describing a store."""

from itertools import islice
from pathlib import Path

from cutstore.cli.output import print_pairs, say, to_json
from cutstore.errors import WARNING
from cutstore.phrases import plural
from cutstore.query.store import CutStore

_SHOWN_VALUES = 10


def print_summary(store: CutStore, as_json: bool, details: bool) -> None:
    """What was read and what was found; with `details`, also how."""
    info, counts = store.info(), store.counts()
    if as_json:
        print(to_json({"path": str(store.path), **info, "counts": counts}))
        return
    by_value = [
        f"{count:,} of value {value}" for value, count in islice(counts.items(), _SHOWN_VALUES)
    ]
    if len(counts) > _SHOWN_VALUES:
        by_value.append(f"and {plural(len(counts) - _SHOWN_VALUES, 'larger value')}")
    widened = f", widened by {info['tolerance']:.2g} for rounding" if info["tolerance"] else ""
    kind = "minimal cut" if info["minimal"] else "cut"
    pairs = {
        "Store": f"{_short(store.path)} ({store.path.stat().st_size:,} bytes)",
        "Graph": f"{plural(info['vertices'], 'vertex')}, {plural(info['edges'], 'edge')}",
        "Weights": info["weight"] or "none: every edge counts 1",
        "Minimum cut": f"λ = {store.min_cut_value}",
        "Bound": f"{store.max_value} (α = {store.alpha:.6g}{widened})",
        "Cuts": plural(len(store), kind) + (": " + ", ".join(by_value) if by_value else ""),
        "Complete": f"certified: every {kind} within the bound is stored",
    }
    if not store.certified:
        risk = info["failure_probability"]
        pairs["Complete"] = f"not certified: sampled, with at most a {risk:.2g} chance of a gap"
    if details:
        pairs["Method"] = (
            f"{info['method']}; kernel of {plural(info['kernel_vertices'], 'vertex')}; "
            f"{plural(info['trees_packed'], 'tree')} packed, {info['trees_kept']:,} kept; "
            f"k = {info['k']}; seed {info['seed']}; cutstore {info['version']}"
        )
    print_pairs(pairs)
    for note in info["notes"]:
        if details or not note.startswith(WARNING):  # a build has just shown its warnings
            say(note)


def _short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
