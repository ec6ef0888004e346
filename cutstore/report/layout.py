"""Placing a small graph in the plane."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cutstore.model.arrays import Array, Floats

_ROUNDS = 120


def place(
    count: int, ends: Array, given: Floats | None, bends: Sequence[Sequence[Any]]
) -> tuple[Floats, list[Floats]]:
    """Points within the unit square, y down: the given coordinates if any, or else computed.

    Each edge's bends are moved with the given coordinates, and are dropped without them.
    """
    if given is not None and len(np.unique(given[np.isfinite(given[:, 0])], axis=0)) > 1:
        along = np.array([point for each in bends for point in each], float).reshape(-1, 2)
        points = _projected(np.concatenate((_filled(given, ends), along)))
    else:
        points, bends = _by_stress(_hops(count, ends)), []
    fitted: Floats = points / 2 - points.min(axis=0) / 2  # halved, so that nothing overflows
    fitted /= fitted.max() or 1
    vertices, *moved, _ = np.split(fitted, np.cumsum([count, *map(len, bends)]))
    return vertices, moved


def _filled(given: Floats, ends: Array) -> Floats:
    """A vertex with no position goes to the middle of its placed neighbours."""
    points = given.copy()
    near, far = np.concatenate((ends, ends[:, ::-1])).T
    while (usable := np.isnan(points[near, 0]) & ~np.isnan(points[far, 0])).any():
        sums, counts = np.zeros_like(points), np.bincount(near[usable], minlength=len(points))
        np.add.at(sums, near[usable], points[far[usable]])
        points[counts > 0] = sums[counts > 0] / counts[counts > 0, np.newaxis]
    return np.where(np.isnan(points), np.nanmean(points, axis=0), points)


def _projected(points: Floats) -> Floats:
    """Puts north at the top. Degrees of longitude are scaled by the latitude, as on a map."""
    degrees = (np.abs(points) <= (180, 85)).all()
    return points * (np.cos(np.radians(points[:, 1].mean())) if degrees else 1, -1)


def _hops(count: int, ends: Array) -> Floats:
    """Distances by Floyd-Warshall. Separate parts are set a little further apart than any path."""
    far = np.int16(count)
    hops = np.full((count, count), far)
    hops[ends[:, 0], ends[:, 1]] = hops[ends[:, 1], ends[:, 0]] = 1
    np.fill_diagonal(hops, 0)
    for middle in range(count):
        np.minimum(hops, hops[:, middle, np.newaxis] + hops[middle], out=hops)
    return np.array(np.minimum(hops, hops[hops < far].max() + 1), np.float64)


def _by_stress(hops: Floats) -> Floats:
    """Classical scaling, refined by stress majorisation (Gansner, Koren and North, 2004). O(n³)."""
    count = len(hops)
    squares = hops**2
    centred = squares.mean(axis=0) + squares.mean(axis=1, keepdims=True) - squares - squares.mean()
    spreads, axes = np.linalg.eigh(centred / 2)
    points: Floats = (axes[:, -2:] * np.sqrt(np.abs(spreads[-2:])))[:, ::-1]
    points = points + np.random.default_rng(0).normal(0, 0.05, (count, 2))  # separates equal points
    weights = 1 / (squares + np.eye(count)) - np.eye(count)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / count)
    for _ in range(_ROUNDS):
        lengths = (points**2).sum(axis=1)
        apart = np.sqrt(np.maximum(lengths + lengths[:, np.newaxis] - 2 * points @ points.T, 1e-9))
        pulls = weights * hops / apart
        points = inverse @ (pulls.sum(axis=1, keepdims=True) * points - pulls @ points)
    return points
