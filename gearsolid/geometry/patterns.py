"""How one tooth is repeated. Each copy ends where the next begins."""

from dataclasses import dataclass

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.rigid import rotation


@dataclass(frozen=True)
class Pattern:
    """`count` copies evenly around the Z axis."""

    count: int

    def motions(self) -> Floats:
        """(count, 4, 4), the first being the identity."""
        return self.advanced(np.arange(self.count, dtype=float))

    def advanced(self, pitches: Floats) -> Floats:
        return rotation(2 * np.pi / self.count * pitches)

    def unrolled(self, points: Floats) -> tuple[Floats, Floats]:
        """For points in order along a profile: their phase, and their place (..., 2) in a section across the teeth."""
        phase = np.unwrap(np.arctan2(points[..., 1], points[..., 0]).ravel()).reshape(points.shape[:-1])
        return phase, np.stack([np.hypot(points[..., 0], points[..., 1]), points[..., 2]], axis=-1)

    def lever(self, places: Floats) -> Floats:
        """The mm for a unit of phase."""
        return places[..., 0]

    def displaced(self, points: Floats, along: Floats, across: Floats) -> Floats:
        """Points moved in their section by `across`, and then by `along` mm the way the pattern runs."""
        radius = np.hypot(points[..., 0], points[..., 1]) + across[..., 0]
        angle = np.arctan2(points[..., 1], points[..., 0]) + along / radius
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), points[..., 2] + across[..., 1]], axis=-1)


@dataclass(frozen=True)
class Row(Pattern):
    """`count` copies a `pitch` apart toward -X, which is counter-clockwise for teeth that point to +Y."""

    pitch: float

    def advanced(self, pitches: Floats) -> Floats:
        motions = rotation(0 * pitches)
        motions[..., 0, 3] = -self.pitch * pitches
        return motions

    def unrolled(self, points: Floats) -> tuple[Floats, Floats]:
        return -points[..., 0], points[..., 1:]

    def lever(self, places: Floats) -> Floats:
        return np.ones(places.shape[:-1])

    def displaced(self, points: Floats, along: Floats, across: Floats) -> Floats:
        return np.asarray(points + np.stack(np.broadcast_arrays(-along, across[..., 0], across[..., 1]), axis=-1))
