"""One side of a hobbed tooth, as splines: each point of the envelope is a search, and the back ends ask for many."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearsolid.errors import ComputationError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.body import Band, Cylinder, Patch
from gearsolid.geometry.hobbing import Hobbing
from gearsolid.geometry.splines import Net, fit_net, smooth_curve

_FIT = 1.5e-5
"""In modules."""
Edge = Callable[[int, Floats, Floats], tuple[Floats, Floats]]
"""The depth and angle up the fillet (column 0) or the flank (column 1), at u and v."""


@dataclass(frozen=True, eq=False)
class HobbedSide:
    """`creases` part the face into rows. `tip` gives the blank's depth across the face, which is never above
    `highest`, and `lever` is the wheel's greatest radius."""

    hobbing: Hobbing
    creases: Sequence[float]
    tip: Callable[[Floats], Floats]
    highest: float
    lever: float
    module: float

    def form(self, face: Floats, rounds: int = 8) -> Floats:
        """The depth at which the fillet gives way to the flank."""
        low = self.hobbing.root(face)
        step = self.highest + self.module - low
        for _ in range(rounds):
            step = step / 4
            tried = low + step * np.arange(1, 4).reshape(-1, *[1] * face.ndim)
            by_round = self.hobbing.cut(tried, face).hob_radius > self.hobbing.form_radius - 1e-9 * self.module
            low = low + step * np.cumprod(by_round, axis=0).sum(axis=0)
        return low + step / 2

    def face(self, row: int, v: Floats) -> Floats:
        return self.creases[row] + (self.creases[row + 1] - self.creases[row]) * v

    @cached_property
    def net(self) -> Net | None:
        """None where the hob's cuts cross each other, and leave no smooth surface."""

        def along_circle(row: int, column: int) -> Patch:
            def points(u: Floats, v: Floats) -> Floats:
                face = self.face(row, v)
                return self.lever * self.hobbing.cut(self._depth(column, u, face), face).angle[..., None]

            return Patch(points)

        rows = [[along_circle(row, column) for column in (0, 1)] for row in range(len(self.creases) - 1)]
        try:
            return fit_net(rows, lambda patch, axis: _FIT * self.module, measured=True)
        except ComputationError:
            return None

    def edge(self, row: int, column: int, u: Floats, v: Floats) -> tuple[Floats, Floats]:
        assert self.net is not None
        return self._depth(column, u, self.face(row, v)), self.net.at(row, column, u, v)[..., 0] / self.lever

    @cached_property
    def _form_curve(self) -> Callable[[Floats], Floats]:
        """The line on which fillet and flank part. Where they are tangent it is vague and matters little, but it
        must follow the crease of an undercut closely. Across a crease the moment of cutting jumps."""
        t = (1 - np.cos(np.linspace(0, math.pi, 121))) / 4 + np.linspace(0, 0.5, 121)
        start, width = self.creases[0], self.creases[-1] - self.creases[0]
        form = self.form(start + width * t, rounds=9)
        below, above = self.hobbing.cut(form + 1e-3 * self.module * np.array([[-1], [1]]), start + width * t).turn
        curve = smooth_curve(t, form, self.module / (500 + 6e4 * np.abs(above - below)))
        return lambda face: curve((face - start) / width)

    def _depth(self, column: int, u: Floats, face: Floats) -> Floats:
        """The fillet leaves the root level, as a parabola does."""
        form = self._form_curve(face)
        if column:
            return form + (self.tip(face) - form) * u
        root = self.hobbing.root(face)
        return root + (form - root) * u**2


def tooth_band(
    near: Edge, far: Edge, pitch: float, placed: Callable[[Floats, Floats, Floats], Floats], tip: Cylinder | None = None
) -> Band:
    """A tooth between its two sides, `near` at the lesser angles. `placed` turns depth, angle and v into points."""

    def side(edge: Edge, column: int) -> Patch:
        return Patch(lambda u, v: placed(*edge(column, u if edge is near else 1 - u, v), v))

    def land(column: int, exact: Cylinder | None) -> Patch:
        """The tip (column 1) from the near side to the far one, or the root from there to the next tooth."""

        def points(u: Floats, v: Floats) -> Floats:
            (depth, first), (_, second) = (edge(column, np.full(1, column * 1.0), v) for edge in (near, far))
            start, stop = (first, second) if column else (second, first + pitch)
            return placed(depth, start + (stop - start) * u, v)

        return Patch(points, exact)

    return Band((side(near, 0), side(near, 1), land(1, tip), side(far, 1), side(far, 0), land(0, None)))
