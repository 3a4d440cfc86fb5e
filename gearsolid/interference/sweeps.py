"""The gap between two turning parts, where the spaces that they sweep settle it.

Wide gaps between round or flat faces are the slowest to measure on triangles, since so many of them tie.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from gearsolid.geometry.annuli import Annulus
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.rigid import inverse
from gearsolid.interference.motion import Motion
from gearsolid.interference.shapes import Drawn


class Apart(NamedTuple):
    """The point is in the first part's frame."""

    gap: float
    point: Floats


def swept_gap(motion: Motion) -> Apart | None:
    """For parts that go around one axis, and so pass each other everywhere; and for those that face each other along
    parallel ones."""
    first, second = motion.first.shape, motion.second.shape
    if (
        not (isinstance(first, Drawn) and isinstance(second, Drawn) and motion.period)
        or motion.first.travel
        or motion.second.travel
    ):
        return None
    (own, own_pose), (others, other_pose) = (
        (shape.annuli, part.instance.pose(0.0)) if motion.steady else part.swept()
        for part, shape in ((motion.first, first), (motion.second, second))
    )
    pose = inverse(own_pose) @ other_pose
    if abs(pose[2, 2]) < 1 - 1e-12:
        return None
    offset, tiny = math.hypot(*pose[:2, 3]), 1e-6 * first.body.module

    def gaps(mine: Annulus, theirs: Annulus) -> tuple[float, float]:
        return max(mine.inner - theirs.outer, theirs.inner - mine.outer, 0), max(
            mine.bottom - theirs.top, theirs.bottom - mine.top, 0
        )

    couples = itertools.product(own, (annulus.swept(pose) for annulus in others))
    mine, theirs = min(couples, key=lambda couple: math.hypot(*gaps(*couple)))
    radial, axial = gaps(mine, theirs)
    if math.hypot(radial, axial) < tiny or (offset > tiny and radial > 0 and motion.steady and not axial):
        return None
    radius = (max(mine.inner, theirs.inner) + min(mine.outer, theirs.outer)) / 2
    height = (max(mine.bottom, theirs.bottom) + min(mine.top, theirs.top)) / 2
    toward = pose[:2, 3] / offset if offset > tiny else np.array([1.0, 0.0])
    point = inverse(motion.first.instance.pose(0.0)) @ own_pose @ [*(radius * toward), height, 1]
    return Apart(math.hypot(radial, axial), point[:3])
