"""Bodies with flat ends, made by screwing a transverse outline along the axis."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.body import Band, Body, Cap, Cylinder, Extrusion, Patch, Pattern, Rim, Wall
from gearsolid.geometry.curves import Curve, arc

Station = tuple[float, float]
"""A height, and the angle by which the outline is turned there."""


def screwed_wall(
    outline: Sequence[Curve],
    count: int,
    stations: Sequence[Station],
    *,
    hollow: bool = False,
    thread: bool = False,
    crowning: float = 0.0,
) -> Wall:
    """The wall that one pitch of an outline sweeps, with a band between each two stations.

    `crowning` is the angle by which the flanks turn into the tooth at both ends of each band.
    """
    bands = tuple(
        Band(tuple(_screwed_patch(curve, low, high, thread, crowning) for curve in outline), abs(high[1] - low[1]))
        for low, high in itertools.pairwise(stations)
    )
    return Wall(bands, Pattern(count), hollow)


def prism(teeth: Wall, height: float, core_diameter: float, module: float) -> Body:
    """A toothed wall on its plain core: a bore (none when zero) or, around a hollow wall, a rim."""
    walls = [teeth]
    if core_diameter:
        circle = arc(core_diameter / 2, 0, 2 * math.pi)
        walls.append(screwed_wall([circle], 1, [(0, 0), (height, 0)], hollow=not teeth.hollow))
    outer_first = sorted(range(len(walls)), key=lambda index: walls[index].hollow)
    caps = tuple(Cap(tuple(Rim(index, top) for index in outer_first)) for top in (False, True))
    return Body(tuple(walls), caps, module)


def _screwed_patch(curve: Curve, low: Station, high: Station, thread: bool, crowning: float) -> Patch:
    rise, twist = high[0] - low[0], high[1] - low[1]

    def points(u: Floats, v: Floats) -> Floats:
        radius, angle = curve.polar(u)
        angle = angle + (low[1] + twist * v)
        if crowning:
            angle = angle + crowning * curve.crown_at(u) * (2 * v - 1) ** 2
        result = np.empty((*angle.shape, 3))
        result[..., 0] = radius * np.cos(angle)
        result[..., 1] = radius * np.sin(angle)
        result[..., 2] = low[0] + rise * v
        return result

    def slant(u: Floats) -> Floats:
        return curve.polar(u)[1] / twist

    exact = Cylinder(curve.radius) if curve.radius else None if twist or crowning else Extrusion()
    return Patch(points, exact, slant if thread else None)
