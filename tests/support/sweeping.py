"""A brute-force sweep of cutting edges. It knows only the report's `cutting` and the written STL file."""

from typing import NamedTuple

import numpy as np
import trimesh
from manifold3d import Manifold, Mesh64
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

import gearsolid as gs

TOLERANCE = 1 / 2000
"""Of the file, in modules."""


class Swept(NamedTuple):
    """How deep an edge comes into the part, in modules, and the share of the gap's surface that an edge touches."""

    depth: float
    touched: float


def edge_points(entry, mesh, count, random):
    """Random points of the edges at random tool angles and feeds, of those that are near the part."""
    edges = [np.array(each) for each in entry["edges"]]
    starts, steps = np.vstack([each[:-1] for each in edges]), np.vstack([np.diff(each, axis=0) for each in edges])
    weights = np.sqrt(np.linalg.norm(steps, axis=1))
    chosen = random.choice(len(starts), count, p=weights / weights.sum())
    turns, feeds = random.uniform(-np.pi, np.pi, count), random.uniform(*entry["stroke"], count)
    points = starts[chosen] + steps[chosen] * random.random((count, 1))
    points = Rotation.from_rotvec(turns[:, None] * entry["axis"]).apply(points)
    points += entry["origin"] + feeds[:, None] * entry["feed"]
    flat = (points[:, 0] + 1j * points[:, 1]) * np.exp(
        -1j * (turns * entry["work_ratio"] + np.radians(feeds * entry["feed_turn"]))
    )
    (_, _, low), (_, _, high) = mesh.bounds
    is_near = (abs(flat) < np.hypot(*mesh.vertices[:, :2].T).max()) & (low < points[:, 2]) & (points[:, 2] < high)
    return flat[is_near], points[is_near, 2]


def swept(design, part, is_cut, folder, millions=2):
    """`is_cut` picks the points and normals of the surface that the tool must have made. Each pass gets `millions`."""
    report, random = gs.report(design).to_dict(), np.random.default_rng(0)
    figures = report["parts"][part]
    module, pitch = figures["module"], 2 * np.pi / figures.get("teeth", figures.get("starts"))
    gs.export(design, folder / "{part}.stl", tolerance=TOLERANCE * module)
    mesh = trimesh.load(folder / f"{part}.stl")
    passes = [each for each in report["cutting"] if each["part"] == part]
    found = [edge_points(each, mesh, 1_000_000, random) for each in passes * millions]
    flat, heights = map(np.concatenate, zip(*found, strict=True))
    # Every pitch is alike, so all points are turned into the one around +X.
    flat *= np.exp(-1j * pitch * np.round(np.angle(flat) / pitch))
    points = np.column_stack([flat.real, flat.imag, heights])
    weights = mesh.area_faces * (abs(np.angle(mesh.triangles[..., :2] @ [1, 1j])).min(axis=1) < 0.6 * pitch)
    samples, faces = trimesh.sample.sample_surface(mesh, 600_000, face_weight=weights, seed=0)
    normals = mesh.face_normals[faces]
    distances, nearest = cKDTree(samples).query(points, 8, distance_upper_bound=module / 6)
    points, nearest = points[is_close := np.isfinite(distances[:, -1])], nearest[is_close]
    # Beside a convex edge, a point is outside if it is over either face.
    gaps = ((points[:, None] - samples[nearest]) * normals[nearest]).sum(axis=2).max(axis=1) / module
    # The samples can miss a narrow face, so the closed mesh decides which of the deepest points are inside.
    suspects = points[np.argsort(gaps)[:100]]
    solid = Manifold(Mesh64(np.array(mesh.vertices), np.array(mesh.faces, np.uint64)))
    assert solid.volume() > 0
    _, distances, _ = trimesh.proximity.closest_point(mesh.submesh([weights > 0], append=True), suspects)
    depth = (distances * np.abs(solid.winding_number(suspects))).max() / module
    wanted = samples[is_cut(samples, normals) & (abs(np.angle(samples[:, :2] @ [1, 1j])) < pitch / 2)][:3000]
    reached = cKDTree(points[gaps < 4 * TOLERANCE]).query(wanted)[0] < module / 3
    return Swept(float(depth), float(reached.mean()))
