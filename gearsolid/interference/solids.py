"""Measuring closed meshes with manifold3d: their overlap, its depth, and where they come nearest."""

import math
from dataclasses import dataclass

import numpy as np
from manifold3d import Error, Manifold, ManifoldError, Mesh64

from gearsolid.errors import ComputationError
from gearsolid.geometry.arrays import Floats
from gearsolid.interference.distances import farthest
from gearsolid.triangles.meshes import Mesh


def as_solid(mesh: Mesh) -> Manifold:
    vertices, faces = np.ascontiguousarray(mesh.vertices, float), np.ascontiguousarray(mesh.faces, np.uint64)
    return checked(Manifold(Mesh64(vertices, faces)))


def as_mesh(solid: Manifold) -> Mesh:
    raw = solid.to_mesh64()
    return Mesh(np.array(raw.vert_properties[:, :3]), np.array(raw.tri_verts, dtype=np.int64))


def closed_pieces(triangles: Floats) -> list[Mesh]:
    """The separate solids that loose triangles (n, 3, 3) enclose, in their order; none if they leave any open."""
    if not len(triangles):
        return []
    mesh = Mesh(triangles.reshape(-1, 3) + 0.0, np.arange(3 * len(triangles)).reshape(-1, 3)).welded()
    faces = mesh.faces if mesh.volume() > 0 else mesh.faces[:, ::-1]
    raw = Mesh64(mesh.vertices, np.ascontiguousarray(faces, np.uint64), face_id=np.arange(len(faces), dtype=np.uint64))
    try:
        solid = Manifold(raw.merge(1e-7 * float(np.abs(mesh.vertices).max())))
        pieces = sorted(solid.decompose(), key=lambda piece: min(piece.to_mesh64().face_id))
    except ManifoldError:
        return []
    return [as_mesh(piece) for piece in pieces] if all(piece.volume() > 0 for piece in pieces) else []


def checked(solid: Manifold) -> Manifold:
    """A failed operation leaves an empty solid, which would read as no overlap."""
    if solid.status() != Error.NoError:
        raise ComputationError(f"The interference check failed in a boolean operation ({solid.status().name}).")
    return solid


def placed(solid: Manifold, pose: Floats) -> Manifold:
    return solid.transform(pose[:3])


def common(first: Manifold, second: Manifold) -> Manifold:
    return checked(first ^ second)


def bounds(solid: Manifold) -> Floats:
    """The lowest and highest corner, (2, 3)."""
    return np.reshape(np.array(solid.bounding_box(), dtype=float), (2, 3))


@dataclass(frozen=True)
class Penetration:
    """The greatest distance from one part's surface, within the overlap, to the other's; and that point."""

    depth: float
    point: Floats


def penetration(overlap: Manifold, first_id: int) -> Penetration:
    """`first_id` is the original id of one of the two solids whose overlap this is."""
    raw = overlap.to_mesh64()
    triangles = np.array(raw.vert_properties[:, :3])[np.array(raw.tri_verts, dtype=np.int64)]
    of_first = np.repeat(
        np.array(raw.run_original_id) == first_id, np.diff(np.array(raw.run_index, dtype=np.int64)) // 3
    )
    # Where the surfaces coincide or one part is inside the other, only the overlap's own thickness tells.
    thickness = 2 * overlap.volume() / max(overlap.surface_area(), 1e-300)
    deepest = Penetration(thickness, triangles.mean(axis=(0, 1)))
    if of_first.any() and not of_first.all():
        for own, other in (triangles[of_first], triangles[~of_first]), (triangles[~of_first], triangles[of_first]):
            # Where two edges cross, the deepest point is not a corner.
            points = np.concatenate(
                [own.reshape(-1, 3), ((own + own[:, [1, 2, 0]]) / 2).reshape(-1, 3), own.mean(axis=1)]
            )
            depth, point = farthest(np.unique(points, axis=0), other, 2 * thickness)
            if depth > deepest.depth:
                deepest = Penetration(depth, point)
    return deepest


def nearest_place(first: Manifold, second: Manifold, gap: float, precision: float) -> Floats:
    """The point of `first` that is `gap` from `second`, found by halving `first` and keeping the nearer half."""
    limit = gap * 1.001 + precision / 100
    low, high = bounds(second) + [[-limit], [limit]]
    piece = common(first, Manifold.cube(high - low).translate(low))
    for _ in range(3 * math.ceil(math.log2(max(float(np.ptp(bounds(piece), axis=0).max()) / precision, 1)))):
        low, high = bounds(piece)
        axis = int(np.argmax(high - low))
        if high[axis] - low[axis] < precision:
            break
        second = common(second, Manifold.cube(high - low + 2 * limit).translate(low - limit))
        halves = piece.split_by_plane(np.eye(3)[axis], (low[axis] + high[axis]) / 2)
        piece = min(halves, key=lambda half: math.inf if half.is_empty() else half.min_gap(second, limit))
    return np.asarray(bounds(piece).mean(axis=0), dtype=float)
