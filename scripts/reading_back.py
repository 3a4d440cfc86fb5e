"""The sweep's test of one part's written files. It reads them back with OCCT."""

from pathlib import Path
from typing import Any

import numpy as np

_PROBES = 6
_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("colour", "<u2")])


def stl_corners(path: Path) -> np.ndarray:
    """The corners (triangles, 3, 3) of a binary STL file."""
    # Adding zero turns -0.0 into 0.0, so that equal corners have equal bytes.
    return np.frombuffer(path.read_bytes(), _TRIANGLE, offset=84)["corners"] + np.float32(0)


def require_sound(stem: Path, tolerance: float) -> None:
    """The STEP file reads back as one valid solid. The STL file is closed, and within the tolerance of it."""
    import cadquery as cq

    (solid,) = cq.importers.importStep(f"{stem}.step").solids().vals()
    assert solid.isValid(), f"{stem.name}: invalid after reading"
    corners = stl_corners(Path(f"{stem}.stl"))
    _, index = np.unique(corners.reshape(-1, 3).view("V12"), return_inverse=True)
    start, stop = index.reshape(-1, 3), index.reshape(-1, 3)[:, [1, 2, 0]]
    forward, backward = (np.sort(a * index.size + b, axis=None) for a, b in ((start, stop), (stop, start)))
    assert np.array_equal(forward, backward) and np.diff(forward).all(), f"{stem.name}: not watertight"
    corners = corners.astype(float)
    assert np.linalg.det(corners - corners.mean(axis=(0, 1))).sum() > 0, f"{stem.name}: inside out"
    centres = corners[np.random.default_rng(0).integers(len(corners), size=_PROBES)].mean(axis=1)
    # The kernel's distances are too coarse for a tiny part, so it gets a second try at a larger scale.
    is_near, scale = _all_near(centres, solid.Faces(), tolerance), 1 / (400 * tolerance)
    assert is_near or _all_near(centres * scale, solid.scale(scale).Faces(), tolerance * scale), (
        f"{stem.name}: the triangles are off the solid"
    )


def _all_near(points: np.ndarray, faces: list[Any], tolerance: float) -> bool:
    """Whether every point is within the tolerance of some face."""
    import cadquery as cq
    from OCP.Bnd import Bnd_Box
    from OCP.BRep import BRep_Tool
    from OCP.BRepBndLib import BRepBndLib
    from OCP.BRepExtrema import BRepExtrema_DistShapeShape
    from OCP.gp import gp_Pnt
    from OCP.ShapeAnalysis import ShapeAnalysis_Surface

    boxes = [Bnd_Box() for _ in faces]
    for face, box in zip(faces, boxes, strict=True):
        BRepBndLib.Add_s(face.wrapped, box)
    low, high = np.reshape([box.Get() for box in boxes], (-1, 2, 3)).swapaxes(0, 1)

    def distance(point: np.ndarray, face: Any) -> float:
        return BRepExtrema_DistShapeShape(cq.Vertex.makeVertex(*point).wrapped, face.wrapped).Value()

    def projected(point: np.ndarray, face: Any) -> float:
        """The kernel's distance can miss the middle of a sliver. Spline faces are untrimmed, so this serves them."""
        surface = ShapeAnalysis_Surface(BRep_Tool.Surface_s(face.wrapped))
        place, (left, right, bottom, top) = surface.ValueOfUV(gp_Pnt(*point), 1e-9), face._uvBounds()
        is_within = face.geomType() == "BSPLINE" and left <= place.X() <= right and bottom <= place.Y() <= top
        return surface.Gap() if is_within else np.inf

    def is_near(point: np.ndarray) -> bool:
        around = np.flatnonzero(((low - tolerance <= point) & (point <= high + tolerance)).all(axis=1))
        smallest_first = sorted(around, key=lambda at: np.linalg.norm(high[at] - low[at]))
        return any(way(point, faces[at]) <= tolerance for way in (distance, projected) for at in smallest_first)

    return all(map(is_near, points))
