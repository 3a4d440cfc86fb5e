"""Closed triangle meshes of bodies."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gearsolid.errors import ComputationError, DesignError
from gearsolid.geometry.arrays import Floats, Indices, crosses, dots, lengths, units
from gearsolid.geometry.body import Body, Wall
from gearsolid.geometry.rigid import moved
from gearsolid.geometry.tolerances import LEAST_DIVISOR
from gearsolid.kinematics.assembly import Assembly
from gearsolid.triangles.caps import Caps, Loop
from gearsolid.triangles.end_cones import end_cone_triangles
from gearsolid.triangles.spacing import choose_sampling
from gearsolid.triangles.walls import WallTriangles, triangulate_wall

if TYPE_CHECKING:
    from manifold3d import Manifold

DEFAULT_TOLERANCE = 1 / 400
"""In modules."""
MOST_TRIANGLES = 20_000_000
_COARSEST = 1 / 20
_INSIDE, _OUTSIDE = -1, 1
SHARP = 0.6
"""Radians between two triangles from which their edge is taken to be meant."""
_SINGLE_PRECISION = 2.0**-23


class Folds(NamedTuple):
    """The edges of a mesh, as pairs of vertices.

    Each bends by an angle, which is positive where the surface is concave. Its width is that of its narrower triangle.
    """

    ends: Indices
    bends: Floats
    widths: Floats


@dataclass(frozen=True, eq=False)
class Mesh:
    """Vertices (n, 3) in mm, and triangles (m, 3) that run counter-clockwise seen from outside."""

    vertices: Floats
    faces: Indices

    @staticmethod
    def of(solid: "Manifold") -> "Mesh":
        raw = solid.to_mesh64()
        return Mesh(np.array(raw.vert_properties[:, :3]), np.array(raw.tri_verts, dtype=np.int64))

    @staticmethod
    def joined(meshes: Sequence["Mesh"]) -> "Mesh":
        offsets = np.cumsum([0, *(len(each.vertices) for each in meshes)])
        faces = [each.faces + offset for each, offset in zip(meshes, offsets, strict=False)]
        return Mesh(np.concatenate([each.vertices for each in meshes]), np.concatenate(faces))

    def as_manifold(self) -> "Manifold":
        from manifold3d import Manifold, Mesh64

        return Manifold(Mesh64(np.ascontiguousarray(self.vertices, float), np.ascontiguousarray(self.faces, np.uint64)))

    def moved(self, pose: Floats) -> "Mesh":
        return Mesh(moved(self.vertices, pose), self.faces)

    def volume(self) -> float:
        return self.volume_and_wall_area()[0]

    def volume_and_wall_area(self) -> tuple[float, float]:
        """The volume, and the area of the triangles that are not level."""
        corners, doubled = self._sides
        is_wall = (doubled[:, 0] != 0) | (doubled[:, 1] != 0)
        return float(np.vdot(corners - self.vertices[0], doubled) / 6), float(lengths(doubled) @ is_wall / 2)

    @property
    def _sides(self) -> tuple[Floats, Floats]:
        """A corner of each triangle, and its normal with twice its area as its length."""
        a, b, c = self.vertices.take(self.faces.T, axis=0)
        return a, crosses(b - a, c - a)

    def welded(self) -> "Mesh":
        """The mesh with equal vertices joined, and without the triangles that this flattens."""
        # Equal vertices have equal sums, and sorting one number is much quicker than sorting three.
        x, y, z = self.vertices.T
        if np.diff(np.sort(x + math.pi * y + math.e**2 * z)).all():
            return self
        order = np.lexsort(self.vertices.T)
        is_new = np.concatenate([[True], np.diff(self.vertices[order], axis=0).any(axis=1)])
        renumbered = np.empty(len(order), dtype=np.int64)
        renumbered[order] = np.cumsum(is_new) - 1
        faces = renumbered[self.faces]
        return Mesh(self.vertices[order[is_new]], faces[(faces != faces[:, [1, 2, 0]]).all(axis=1)])

    def folds(self) -> Folds:
        """Each edge of a closed mesh once."""
        doubled, count = self._sides[1], len(self.vertices)
        start, stop = self.faces.ravel(), self.faces[:, [1, 2, 0]].ravel()
        pairs = np.argsort(2 * (np.minimum(start, stop) * count + np.maximum(start, stop)) + (start > stop))
        mine, theirs = pairs[::2], pairs[1::2]
        ends = np.column_stack([start[mine], stop[mine]])
        edges = self.vertices.take(ends[:, 1], axis=0) - self.vertices.take(ends[:, 0], axis=0)
        own, other = doubled.take(mine // 3, axis=0), doubled.take(theirs // 3, axis=0)
        bends = np.arctan2(dots(crosses(other, own), units(edges)), dots(own, other))
        return Folds(ends, bends, np.minimum(lengths(own), lengths(other)) / np.maximum(lengths(edges), LEAST_DIVISOR))

    def concave_sagitta(self) -> float:
        """About how far the triangles of a closed mesh stand out of the smooth concave surfaces they may stand for."""
        _, bends, widths = self.folds()
        return float((bends * widths / 8)[bends < SHARP].max(initial=0))

    def is_watertight(self) -> bool:
        """Whether every edge belongs to exactly two triangles, which run along it in opposite ways."""
        count = len(self.vertices)
        start: np.ndarray = self.faces.T.astype(np.uint32 if 2 * count**2 < 2**32 else np.int64)
        stop = start[[1, 2, 0]]
        # In order, the two ways along an edge are an even number and the odd number after it.
        ways = (2 * (np.minimum(start, stop) * count + np.maximum(start, stop)) + (start > stop)).ravel()
        ways.sort()
        return len(ways) % 2 == 0 and bool(((ways[::2] | 1) == ways[1::2]).all() and (ways[1:] != ways[:-1]).all())


def triangulate_parts(assembly: Assembly, tolerance: float | None) -> dict[str, Mesh]:
    """Each distinct part in its own frame, within `tolerance` mm even when rounded to single precision."""
    copies = Counter(instance.part for instance in assembly.instances)
    limits = {part: tolerance or DEFAULT_TOLERANCE * body.module for part, body in assembly.parts.items()}
    rounding = _SINGLE_PRECISION * _reach(assembly)
    finest = min(limits.values())
    if finest < 4 * rounding:
        raise _too_fine(
            f"A tolerance of {finest:g} mm is finer than the single-precision numbers of a mesh file can hold "
            "on a model of this size.",
            assembly,
            5 * rounding,
        )
    count = sum(copies[part] * count_triangles(body, limits[part] - rounding) for part, body in assembly.parts.items())
    if count > MOST_TRIANGLES:
        raise _too_fine(
            f"A tolerance of {finest:g} mm needs about {count:,} triangles, over the limit of {MOST_TRIANGLES:,}.",
            assembly,
            finest * count / MOST_TRIANGLES,
        )
    return {part: triangulate(body, limits[part] - rounding) for part, body in assembly.parts.items()}


def triangulate(body: Body, tolerance: float, inscribed: bool = False) -> Mesh:
    """A closed mesh no further than `tolerance` mm from the body's surface.

    Its vertices lie on the surface. An `inscribed` mesh lies wholly inside the body instead, so where two
    of them overlap, the bodies do.
    """
    return _triangulated(body, min(tolerance, _COARSEST * body.module), _INSIDE if inscribed else 0)


def _triangulated(body: Body, tolerance: float, side: int) -> Mesh:
    """`side` is _INSIDE for a mesh wholly within the body, _OUTSIDE for one wholly around it, or else 0."""
    # Where a wall is thinner than the tolerance, the chords of its two sides can cross.
    for _ in range(6):
        mesh = _attempt(body, tolerance, side)
        if mesh is not None and mesh.is_watertight():
            return _cut(mesh, body, tolerance, side) if body.cuts else mesh
        tolerance /= 3
    raise ComputationError(
        "The triangles did not close into a watertight solid, so nothing was written. "
        "This is a fault in gearsolid: please report it with the parameters."
    )


def _cut(mesh: Mesh, body: Body, tolerance: float, side: int) -> Mesh:
    solid = mesh.as_manifold()
    for cut in body.cuts:
        # What a tool's triangles lack, the part gains. So they keep to the other side of the tool's surface.
        solid -= _triangulated(cut.tool, tolerance, -side).moved(cut.pose).as_manifold()
    return Mesh.of(solid.simplify(tolerance / 100))


def _wall_triangles(wall: Wall, tolerance: float, side: int, flat_ends: bool) -> WallTriangles:
    if side != _OUTSIDE:
        return triangulate_wall(wall, choose_sampling(wall, tolerance), side == _INSIDE, flat_ends)
    # Triangles that are inscribed in the space around a body stand outside the body.
    opposite = _wall_triangles(replace(wall, hollow=not wall.hollow), tolerance, _INSIDE, flat_ends)
    return replace(opposite, faces=opposite.faces[:, ::-1])


def _attempt(body: Body, tolerance: float, side: int) -> Mesh | None:
    walls = [_wall_triangles(wall, tolerance, side, not body.end_cones or at > 0) for at, wall in enumerate(body.walls)]
    offsets = np.cumsum([0, *(len(wall.vertices) for wall in walls)])
    vertices = np.concatenate([wall.vertices for wall in walls])
    faces = [wall.faces + offset for wall, offset in zip(walls, offsets, strict=False)]
    caps = Caps(vertices, body.module)
    for cap in body.caps:
        loops = [Loop(walls[rim.wall].rims[rim.top] + offsets[rim.wall], body.walls[rim.wall]) for rim in cap.rims]
        if (triangles := caps.triangles(loops)) is None:
            return None
        faces.append(triangles if body.faces_up(cap) else triangles[:, ::-1])
    for end_cone in body.end_cones:
        teeth, circle = (walls[rim.wall].rims[rim.top] + offsets[rim.wall] for rim in end_cone.rims)
        vertices, triangles = end_cone_triangles(vertices, teeth, circle, body.line_of(end_cone), tolerance)
        faces.append(triangles if body.runs_forward(end_cone.rims[0]) else triangles[:, ::-1])
    return Mesh(vertices, np.concatenate(faces))


def count_triangles(body: Body, tolerance: float) -> int:
    """An estimate of the number of triangles that `triangulate` would make."""
    tolerance = min(tolerance, _COARSEST * body.module)
    return sum(choose_sampling(wall, tolerance).triangles_per_tooth() * wall.pattern.count for wall in body.walls)


def _reach(assembly: Assembly) -> float:
    """An upper bound for the distance of any point from the origin, at any position."""
    ends = np.array([0.0, 1.0])
    radii = {
        part: max(
            float(lengths(patch.points(ends[:, None], ends[None, :])).max())
            for wall in body.walls
            for band in wall.bands[:: max(len(wall.bands) - 1, 1)]
            for patch in band.patches
        )
        for part, body in assembly.parts.items()
    }
    return max(
        radii[instance.part] + sum(joint.reach(assembly.stroke) for joint in instance.joints)
        for instance in assembly.instances
    )


def _too_fine(cause: str, assembly: Assembly, guess: float) -> DesignError:
    copies = Counter(instance.part for instance in assembly.instances)
    coarsest = max(_COARSEST * body.module for body in assembly.parts.values())
    while guess < 2 * coarsest:
        guess = float(f"{1.1 * guess:.2g}")
        if sum(copies[p] * count_triangles(body, 0.75 * guess) for p, body in assembly.parts.items()) <= MOST_TRIANGLES:
            return DesignError(cause, tolerance=guess)
    return DesignError(f"{cause} No tolerance is coarse enough: make the part narrower, or write STEP.")
