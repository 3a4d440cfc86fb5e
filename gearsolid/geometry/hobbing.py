"""The gap that a hob cuts in a wheel on a crossed axis.

A turning hob looks exactly like one sliding along its axis. So on each circle of the wheel, the edge of the gap
is the farthest that any point of the circle is reached: an extremum in one variable. Fillet and undercut come
out of it with the flank.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearsolid.geometry.arrays import Floats

_FIRST_LOOK = np.linspace(0, 1, 17)
_IS_ROUND = np.array([[True], [False], [True]])
_CLOSER = np.linspace(-1, 1, 7)


class Cut(NamedTuple):
    """The gap's edge as an angle of the wheel, and how it was cut: by which radius of the hob, how far along the
    hob's axis, and how far the wheel had turned from standing square to that thread."""

    angle: Floats
    hob_radius: Floats
    along: Floats
    turn: Floats


@dataclass(frozen=True, eq=False)
class Hobbing:
    """The wheel's axis is Z. The hob's crosses +X at `distance`, parallel to Y but for a `swivel` about X.

    The hob's axial section is a table of `radii` and `halves` (half-thicknesses) up to its tip round, which has
    `round_radius` and is centred `round_centre` from the middle of the thread. `advance` is its lead per radian,
    negative for a left hand. The thread slides by `rolling_radius` for each radian that the wheel turns.
    """

    distance: float
    swivel: float
    advance: float
    rolling_radius: float
    radii: Floats
    halves: Floats
    tip_radius: float
    round_radius: float
    round_centre: float

    @property
    def form_radius(self) -> float:
        """Where the hob's flank gives way to its round."""
        return float(self.radii[-1])

    def root_radius(self, height: Floats) -> Floats:
        """The wheel's least radius that the hob reaches, at heights from its middle plane."""
        radius = np.full_like(height, self.distance - self.tip_radius)
        for _ in range(8 if self.swivel else 1):
            angle = self._nearest(radius, height)
            across = self._across(radius, height, angle)
            radius = (self.distance - np.sqrt(np.maximum(self.tip_radius**2 - across**2, 0))) / np.cos(angle)
        return radius

    def cut(self, radius: Floats, height: Floats) -> Cut:
        """The edge at the greater angles of the gap centred on +X. The other edge is this one at -height, negated."""
        radius, height = (each[..., None, None] for each in np.broadcast_arrays(radius, height))
        nearest = self._nearest(radius, height)
        low, high = (self._leaving(radius, height, nearest, self.form_radius, side) for side in (-1, 1))
        lowest, highest = (self._leaving(radius, height, nearest, self.tip_radius, side) for side in (-1, 1))
        # The circle passes the hob's round, its flank, and its round again. Where the hob undercuts, more than one
        # of those has a peak, so each is searched.
        starts = np.concatenate([low, low, high], axis=-2)
        spans = np.concatenate([lowest, high, highest], axis=-2) - starts

        def cut_at(phase: Floats) -> Cut:
            # The round's half-thickness ends like a square root, which a sine makes smooth. Each search turns
            # back at the ends of its stretch, and looks closest there, where the next one's peak may be near.
            sine = np.abs(np.sin(math.pi / 2 * phase))
            return self._reached(radius, height, starts + spans * np.where(_IS_ROUND, sine, sine**2))

        angles = cut_at(_FIRST_LOOK).angle
        # A peak within a stretch comes before its ends, which lead up to the peak of the next stretch.
        angles[..., 1:-1] += (angles[..., 1:-1] > angles[..., :-2]) & (angles[..., 1:-1] >= angles[..., 2:])
        phases, step = _FIRST_LOOK[angles.argmax(axis=-1)][..., None], _FIRST_LOOK[1]
        for _ in range(3):
            tried = phases + step * _CLOSER
            angles = cut_at(tried).angle
            best = np.clip(angles.argmax(axis=-1), 1, len(_CLOSER) - 2)[..., None]
            phases, step = np.take_along_axis(tried, best, axis=-1), step * (_CLOSER[1] - _CLOSER[0])
        before, at, after = (np.take_along_axis(angles, best + offset, axis=-1) for offset in (-1, 0, 1))
        vertex = np.clip((after - before) / np.maximum(2 * (2 * at - before - after), 1e-300), -1, 1)
        finals = cut_at(phases + step * vertex)
        winner = finals.angle.argmax(axis=-2)[..., None]
        return Cut(*(np.take_along_axis(each, winner, axis=-2)[..., 0, 0] for each in finals))

    def _across(self, radius: Floats, height: Floats, angle: Floats) -> Floats:
        """How far a point of the wheel is to the side of the hob's axis."""
        return height * math.cos(self.swivel) + radius * np.sin(angle) * math.sin(self.swivel)

    def _reached(self, radius: Floats, height: Floats, angle: Floats) -> Cut:
        inward, across = self.distance - radius * np.cos(angle), self._across(radius, height, angle)
        along = radius * np.sin(angle) * math.cos(self.swivel) - height * math.sin(self.swivel)
        hob_radius = np.sqrt(inward**2 + across**2)
        above_centre = hob_radius - (self.tip_radius - self.round_radius)
        on_round = self.round_centre + np.sqrt(np.maximum(self.round_radius**2 - above_centre**2, 0))
        half = np.where(hob_radius > self.form_radius, on_round, np.interp(hob_radius, self.radii, self.halves))
        turn = (along - self.advance * np.arctan2(across, inward) - half) / self.rolling_radius
        return Cut(angle - turn, hob_radius, along, turn)

    def _nearest(self, radius: Floats, height: Floats) -> Floats:
        """The angle at which a circle of the wheel comes nearest to the hob's axis."""
        angle, sin_swivel = np.zeros_like(radius * height), math.sin(self.swivel)
        for _ in range(4 if self.swivel else 0):
            inward = self.distance - radius * np.cos(angle)
            slope = inward * np.sin(angle) + self._across(radius, height, angle) * np.cos(angle) * sin_swivel
            angle = angle - slope / (inward * np.cos(angle) + radius * (np.sin(angle) ** 2 + sin_swivel**2))
        return angle

    def _leaving(self, radius: Floats, height: Floats, nearest: Floats, cylinder: float, side: int) -> Floats:
        """The angle on one side at which a circle of the wheel leaves a cylinder about the hob's axis; or its
        nearest angle, if it never enters."""
        if not self.swivel:
            inward = np.sqrt(np.maximum(cylinder**2 - height**2, 0))
            return side * np.arccos(np.clip((self.distance - inward) / radius, -1, 1))

        def squared(angle: Floats) -> Floats:
            return (self.distance - radius * np.cos(angle)) ** 2 + self._across(radius, height, angle) ** 2

        # The squared distance grows as the offset's square and fourth power, so Newton's method suits its logarithm.
        least = squared(nearest)
        wanted = np.maximum(cylinder**2 - least, 0)
        offset = np.minimum(np.sqrt(wanted / (radius * (self.distance - radius))), 1.5)
        for _ in range(7):
            reached, further = (squared(nearest + side * offset * each) - least for each in (1, 1.0001))
            power = np.clip((further - reached) / np.maximum(1e-4 * reached, 1e-300), 1, 4)
            offset = np.where(offset > 1e-5, offset * (wanted / np.maximum(reached, 1e-300)) ** (1 / power), offset)
        return np.asarray(nearest + side * offset, dtype=float)
