"""Distances from points to loose triangles, which manifold3d measures only between closed solids."""

import numpy as np

from gearsolid.geometry.arrays import Floats, dots, lengths, units

_GROUP = 48


def farthest(points: Floats, triangles: Floats, guess: float) -> tuple[float, Floats]:
    """The greatest distance from any of the points (n, 3) to its nearest triangle (m, 3, 3), and that point.

    `guess` is a rough size of the answer, and affects only the speed.
    """
    guess = max(guess, 1e-6 * float(np.ptp(points, axis=0).max()), 1e-12)
    # One point speaks for each small cell, and rules out those of its neighbours that cannot do better.
    _, speakers, cell = np.unique(np.floor(4 * points / guess), axis=0, return_index=True, return_inverse=True)
    distances = _distances(points[speakers], triangles, guess)
    speaker = speakers[cell.ravel()]
    rivals = points[distances[cell.ravel()] + lengths(points - points[speaker]) > distances.max() * 1.001]
    points = np.concatenate([points[speakers], rivals])
    distances = np.concatenate([distances, _distances(rivals, triangles, guess)])
    return float(distances.max()), points[distances.argmax()]


def _distances(points: Floats, triangles: Floats, reach: float) -> Floats:
    """Only triangles within a reach are tried. It grows for the points that find none so near."""
    low, high = triangles.min(axis=1), triangles.max(axis=1)
    result, left = np.full(len(points), np.inf), np.arange(len(points))
    while len(left):
        for group in _groups(points, left):
            near = ((low <= points[group].max(axis=0) + reach) & (high >= points[group].min(axis=0) - reach)).all(
                axis=1
            )
            if near.any():
                result[group] = _nearest(points[group], triangles[near], low[near], high[near])
        left = left[result[left] > reach]
        reach *= 3
    return result


def _groups(points: Floats, ids: np.ndarray) -> list[np.ndarray]:
    if len(ids) <= _GROUP:
        return [ids]
    ordered = ids[np.argsort(points[ids, np.ptp(points[ids], axis=0).argmax()])]
    return _groups(points, ordered[: len(ids) // 2]) + _groups(points, ordered[len(ids) // 2 :])


def _nearest(points: Floats, triangles: Floats, low: Floats, high: Floats) -> Floats:
    to_boxes = lengths(np.clip(points[:, None], low, high) - points[:, None])
    result = _to_triangles(points, triangles[to_boxes.argmin(axis=1)])
    point, triangle = np.nonzero(to_boxes < result[:, None])
    np.minimum.at(result, point, _to_triangles(points[point], triangles[triangle]))
    return result


def _to_triangles(points: Floats, corners: Floats) -> Floats:
    """The distance of each point to the triangle at the same index."""
    edges, offsets = corners[:, [1, 2, 0]] - corners, points[:, None] - corners
    along = np.clip(dots(offsets, edges) / np.maximum(dots(edges, edges), 1e-300), 0, 1)
    normals = units(np.cross(edges[:, 0], edges[:, 1]))
    over_face = (dots(np.cross(edges, offsets), normals[:, None]) > 0).all(axis=1)
    to_edges = lengths(offsets - along[..., None] * edges).min(axis=1)
    return np.where(over_face, np.abs(dots(offsets[:, 0], normals)), to_edges)
