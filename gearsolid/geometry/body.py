"""The one description of a solid, from which both the B-rep and the triangles are made.

A body is closed by construction. Its walls are tubes: the toothed one, a bore, a rim. Each open end of
a wall belongs to exactly one cap.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.rigid import rotation


@dataclass(frozen=True)
class Cylinder:
    """Tags a patch that lies on a cylinder about the Z axis."""

    radius: float


@dataclass(frozen=True)
class Extrusion:
    """Tags a patch whose profile moves along a straight line, evenly in v."""


@dataclass(frozen=True)
class Patch:
    """A smooth piece of surface: `points(u, v)` broadcasts and gives (..., 3) for u, v from 0 to 1.

    u runs along the profile, counter-clockwise about +Z, and v across the face, upward.

    A thread is straightest along its axial section, not along constant v. It says so with `slant`, a
    monotonic function of u: the straight direction keeps v + slant(u) constant. Times the band's twist, that is the
    angle about the axis. A slanted patch must extend smoothly beyond its limits in v.
    """

    points: Callable[[Floats, Floats], Floats]
    exact: Cylinder | Extrusion | None = None
    slant: Callable[[Floats], Floats] | None = None


@dataclass(frozen=True)
class Band:
    """The patches of one tooth between two creases of the face, each ending where the next begins.

    `twist` is how far they wind about the axis, so that no sampling steps over a whole turn.
    """

    patches: tuple[Patch, ...]
    twist: float = 0.0


@dataclass(frozen=True)
class Pattern:
    """`count` copies evenly around the Z axis. Each copy ends where the next begins."""

    count: int

    def motions(self) -> Floats:
        """(count, 4, 4), the first being the identity."""
        return rotation(2 * np.pi / self.count * np.arange(self.count, dtype=float))


@dataclass(frozen=True)
class Wall:
    """A tube: bands from the bottom up, all with the same number of patches, repeated by a pattern.

    The material is inside the tube, or outside it when `hollow`.
    """

    bands: tuple[Band, ...]
    pattern: Pattern
    hollow: bool = False


class Rim(NamedTuple):
    """One open end of a wall."""

    wall: int
    top: bool


@dataclass(frozen=True)
class Cap:
    """A flat face square to the axis, bounded by its first rim, with the others as holes."""

    rims: tuple[Rim, ...]


@dataclass(frozen=True)
class Body:
    """A solid. The first wall carries the teeth; the others are the plain core.

    `module` is the size of a tooth, which sets the accuracy of everything made from the body.
    """

    walls: tuple[Wall, ...]
    caps: tuple[Cap, ...]
    module: float

    def runs_forward(self, rim: Rim) -> bool:
        """Whether a cap's boundary, with the cap on its left seen from outside, follows u along this rim."""
        return rim.top != self.walls[rim.wall].hollow

    def faces_up(self, cap: Cap) -> bool:
        return self.runs_forward(cap.rims[0])
