"""Finding the worst position of two parts through one period of their motion."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gearsolid.errors import ComputationError
from gearsolid.interference.encounter import Encounter, danger_zone

Tick = Callable[[], None]
_SAMPLES = 12
_ORBIT_SAMPLES = 120
_MOST_STEPS = 20_000
# A corner of 90 degrees or more that grazes another by some depth takes this many times that depth to pass.
_GRAZE = 2 * math.sqrt(2)


class Worst(NamedTuple):
    """The input angle of the largest overlap that counts if there is one, or else of the least gap."""

    angle: float
    gap: float
    clashes: bool


def sample_angles(encounter: Encounter) -> list[float]:
    """Evenly through the period, and off its ends, where symmetry makes every figure level."""
    motion = encounter.motion
    count = 1 if not motion.period else _SAMPLES if motion.steady else _ORBIT_SAMPLES
    return [motion.period * (index + 0.3) / count for index in range(count)]


def find_worst(encounter: Encounter, resolution: float, meshing: bool, tick: Tick) -> Worst:
    """Any penetration deeper than `resolution` is found, however brief."""
    gaps: dict[float, float] = {}
    clashes: dict[float, float] = {}

    def measure(angle: float, limit: float | None = None) -> float:
        """The gap, or minus the volume of an overlap that counts. With a limit of 0, only overlap is sought."""
        tick()
        gap = 0.0 if limit == 0 or clashes else encounter.gap(angle, limit)
        if gap == 0 and (volume := encounter.clash(angle)):
            clashes[angle] = volume
            return -volume
        if limit != 0 and not clashes and gap != limit:
            gaps[angle] = gap
        return gap

    angles = sample_angles(encounter)
    first_pass = [measure(angles[0])]
    # A gap well above the least so far need not be known exactly, which is much quicker.
    first_pass += [measure(angle, 1.5 * abs(first_pass[0]) + resolution) for angle in angles[1:]]
    if encounter.motion.period:
        step = encounter.motion.period / len(angles)
        if not clashes:
            _march(encounter, resolution, meshing, dict(zip(angles, first_pass, strict=True)), step, measure)
        if clashes:
            refine(measure, max(clashes, key=clashes.__getitem__), -max(clashes.values()), step, rounds=6)
        elif np.ptp(first_pass) > resolution / 10:
            best = min(gaps, key=gaps.__getitem__)
            refine(lambda angle: measure(angle, 1.01 * gaps[best] + resolution), best, gaps[best], step, rounds=6)
    if clashes:
        return Worst(max(clashes, key=clashes.__getitem__), 0.0, True)
    angle = min(gaps, key=gaps.__getitem__)
    return Worst(angle, gaps[angle], False)


def refine(measure: Callable[[float], float], angle: float, value: float, step: float, rounds: int) -> None:
    """Close in on the lowest value near a sample whose neighbours are a step away."""
    for _ in range(rounds):
        step /= 2
        value, angle = min((value, angle), *((measure(at), at) for at in (angle - step, angle + step)))


def _march(
    encounter: Encounter,
    resolution: float,
    meshing: bool,
    sampled: dict[float, float],
    step: float,
    measure: Callable[[float, float | None], float],
) -> None:
    """Step between the samples so finely that no penetration as deep as the resolution fits between two steps.

    Parts that are a gap apart cannot touch before they have passed each other by that much.
    """
    motion = encounter.motion
    slack = resolution - encounter.allowance - motion.first.shape.hidden - motion.second.shape.hidden
    zone = danger_zone(motion, slack)
    if zone is None:
        return
    speed, steps = motion.top_speed(zone, motion.first.advance if meshing else 0), 0
    ahead = list(sampled.values())[1:] + list(sampled.values())[:1]
    for (angle, gap), next_gap in zip(sampled.items(), ahead, strict=True):
        limit = gap
        stop = angle + step - next_gap / speed
        while (angle := angle + (gap + _GRAZE * slack) / speed) < stop:
            # Measuring a gap costs twice as much as looking for overlap, so it must win as much.
            gap = measure(angle, limit if gap > _GRAZE * slack else 0)
            steps, limit = steps + 1, 1.3 * gap if gap == limit else gap
            if gap < 0:
                return
            if steps > _MOST_STEPS:
                raise ComputationError(
                    f"The check of {motion.first.name} against {motion.second.name} did not finish: they slide "
                    "along each other, touching, for too long a way. Leave a gap between them."
                )
