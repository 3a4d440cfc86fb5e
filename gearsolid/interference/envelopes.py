"""Simple solids that hold a part however it is turned, for ruling out and for clipping."""

import math
from dataclasses import dataclass, replace

import numpy as np
from manifold3d import Manifold, OpType

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.body import Body, Wall
from gearsolid.geometry.rigid import moved

_SAMPLES = np.linspace(0, 1, 17)


@dataclass(frozen=True)
class Annulus:
    """A tube about the Z axis, between two radii and two heights."""

    inner: float
    outer: float
    bottom: float
    top: float

    def solid(self, margin: float, accuracy: float) -> Manifold:
        """Grown all round by `margin`, which may be negative, and then by at most `accuracy` more."""
        outer, inner, height = self.outer + margin, self.inner - margin, self.top - self.bottom + 2 * margin
        sides = max(math.ceil(math.pi / math.acos(outer / (outer + accuracy))), 12)
        tube = Manifold.cylinder(height, outer / math.cos(math.pi / sides), quality=sides)
        if inner > accuracy:
            tube -= Manifold.cylinder(3 * height, inner, quality=sides).translate((0, 0, -height))
        return tube.translate((0, 0, self.bottom - margin))

    def swept(self, origin: Floats) -> "Annulus":
        """The annulus that holds this one, placed at `origin`, as it goes around the Z axis."""
        ends = moved(np.array([[0, 0, self.bottom], [0, 0, self.top]]), origin)
        tilt = math.hypot(origin[0, 2], origin[1, 2])
        offsets = np.hypot(ends[:, 0], ends[:, 1])
        inner = max(offsets[0] - self.outer, self.inner - offsets[0], 0) if tilt < 1e-12 else 0
        low, high = ends[:, 2].min() - tilt * self.outer, ends[:, 2].max() + tilt * self.outer
        return Annulus(float(inner), float(offsets.max() + self.outer), float(low), float(high))


def annuli_of(body: Body) -> list[Annulus]:
    """One for each outer wall, so that a shaft is not taken to be as thick as the teeth beside it."""

    def bounds(wall: Wall) -> Annulus:
        patches = [patch for band in wall.bands for patch in band.patches]
        x, y, z = np.reshape([patch.points(_SAMPLES[:, None], _SAMPLES[None, :]) for patch in patches], (-1, 3)).T
        return Annulus(float(np.hypot(x, y).min()), float(np.hypot(x, y).max()), float(z.min()), float(z.max()))

    def within(outside: Annulus) -> Annulus:
        # Only a hole that goes right through can be left out.
        slack = 1e-9 * (outside.top - outside.bottom)
        through = [
            hole.inner for hole in holes if hole.bottom <= outside.bottom + slack and hole.top >= outside.top - slack
        ]
        return replace(outside, inner=max(through, default=0.0))

    holes = [bounds(wall) for wall in body.walls if wall.hollow]
    return [within(bounds(wall)) for wall in body.walls if not wall.hollow]


def filled(annuli: list[Annulus], margin: float, accuracy: float) -> Manifold:
    return Manifold.batch_boolean([annulus.solid(margin, accuracy) for annulus in annuli], OpType.Add)
