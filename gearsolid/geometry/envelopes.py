"""The root fillets that the rounded tips of cutting tools leave.

A point of a tool cuts at the instant when its normal passes through the pitch point, which gives each
fillet in closed form. Both curves run from the root to the flank, in angles from the middle of the gap.
"""

import math

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.curves import Curve, Polar


def rack_fillet(
    *,
    pitch_radius: float,
    root_radius: float,
    tip_radius: float,
    half_land: float,
    pressure_angle: float,
    helix_angle: float,
) -> Curve:
    """What a rack leaves on an external gear.

    `tip_radius`, `half_land` (half of the tool's flat tip) and `pressure_angle` are in the normal plane,
    so in the transverse plane of a helical gear the tool's tip is an ellipse.
    """
    cos_beta = math.cos(helix_angle)
    reach = math.asinh(1 / math.tan(pressure_angle))

    def polar(t: Floats) -> Polar:
        # Between even in the normal's angle, which suits the round, and even in its slope, which suits
        # the rolling.
        slope = np.sinh(reach * t)
        cos_normal = 1 / np.hypot(1, slope)
        height = root_radius + tip_radius * (1 - cos_normal)
        on_tool = (half_land + tip_radius * slope * cos_normal) / cos_beta
        from_pitch_point = (pitch_radius - height) * slope * cos_beta
        rolled = (from_pitch_point - on_tool) / pitch_radius
        return np.hypot(height, from_pitch_point), np.arctan2(from_pitch_point, height) - rolled

    return Curve(polar)


def cutter_fillet(
    *,
    center_distance: float,
    speed_ratio: float,
    base_radius: float,
    round_distance: float,
    round_angle: float,
    tip_radius: float,
) -> Curve:
    """What a pinion-shaped cutter leaves on a ring.

    The centre of the cutter's tip round is at `round_distance` from its axis and `round_angle` from the
    middle of its tooth. `speed_ratio` is the cutter's teeth over the ring's.
    """
    pitch_radius = center_distance * speed_ratio / (1 - speed_ratio)
    # The normal's lever about the cutter's axis grows to the base radius. Stepping it by the angle on the
    # smaller circle keeps the curve regular where that angle nears 90 degrees.
    smaller = min(round_distance, pitch_radius)
    limit = math.asin(min(base_radius / smaller, 1.0))

    def polar(t: Floats) -> Polar:
        lever = smaller * np.sin(limit * t)
        at_round = np.arcsin(np.clip(lever / round_distance, -1, 1))
        at_pitch_point = np.arcsin(np.clip(lever / pitch_radius, -1, 1))
        point = (
            center_distance
            + round_distance * np.exp(1j * (at_pitch_point - at_round))
            + tip_radius * np.exp(1j * at_pitch_point)
        )
        rolled = round_angle + at_round - at_pitch_point
        return np.abs(point), np.angle(point) + rolled * speed_ratio

    return Curve(polar)
