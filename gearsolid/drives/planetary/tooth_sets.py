"""Tooth counts of a simple stage that keep to the coaxial, assembly and neighbour conditions."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from gearsolid.drives.vocabulary import FEWEST_TEETH, MOST_TEETH

RATIO_TOLERANCE = 0.01
_USUAL_RING = 200


class ToothSet(NamedTuple):
    sun: int
    planet: int
    ring: int

    @property
    def ratio(self) -> float:
        """Sun over carrier, with the ring fixed."""
        return 1 + self.ring / self.sun

    def assembles(self, planets: int) -> bool:
        return (self.sun + self.ring) % planets == 0

    def has_room(self, planets: int, addendum: float) -> bool:
        """Whether unshifted planets clear each other. `addendum` is in transverse modules."""
        return planets == 1 or (self.sun + self.planet) * math.sin(math.pi / planets) > self.planet + 2 * addendum


def sets_for_ratio(ratio: float, planets: int, min_teeth: int, addendum: float) -> list[ToothSet]:
    """Every sound set within the tolerance, the most exact first and then the smallest."""
    found = [
        each for each in _near_ratio(ratio, min_teeth) if each.assembles(planets) and each.has_room(planets, addendum)
    ]
    return sorted(found, key=lambda each: (round(abs(each.ratio - ratio), 9), each.ring))


def sets_near(teeth: ToothSet, planets: int, addendum: float) -> list[ToothSet]:
    """Sound sets by how few teeth must change, and then by how little the ratio does."""
    found = [
        each
        for sun in range(max(teeth.sun - 15, FEWEST_TEETH), teeth.sun + 40)
        for planet in range(max(teeth.planet - 40, FEWEST_TEETH), teeth.planet + 40)
        if (each := ToothSet(sun, planet, sun + 2 * planet)).ring <= MOST_TEETH
        and each != teeth
        and each.assembles(planets)
        and each.has_room(planets, addendum)
    ]

    def distance(each: ToothSet) -> tuple[int, float]:
        return sum(abs(new - old) for new, old in zip(each, teeth, strict=True)), abs(each.ratio - teeth.ratio)

    return sorted(found, key=distance)


def why_no_set(ratio: float, planets: int, min_teeth: int) -> str:
    near = list(_near_ratio(ratio, min_teeth))
    if not near:
        return f"every gear would need at least {min_teeth} teeth and the ring at most {MOST_TEETH}"
    if any(each.assembles(planets) for each in near):
        return f"{planets} planets of that size would touch each other (the neighbour condition)"
    return f"{planets} planets cannot be spaced evenly in any of them (the assembly condition)"


def _near_ratio(ratio: float, min_teeth: int) -> Iterator[ToothSet]:
    """Coaxial sets with rings up to the usual size, or to twice the smallest possible if that is more."""
    planet_over_sun = max(ratio / 2 - 1, 1e-3)
    smallest_ring = min_teeth * max(1, 1 / planet_over_sun) * (ratio - 1)
    largest_ring = min(max(_USUAL_RING, 2 * smallest_ring), MOST_TEETH)
    for sun in range(min_teeth, int(largest_ring / (ratio * (1 - RATIO_TOLERANCE) - 1)) + 1):
        low, high = (sun * (ratio * (1 + sign * RATIO_TOLERANCE) / 2 - 1) for sign in (-1, 1))
        for planet in range(max(math.ceil(low), min_teeth), math.floor(high) + 1):
            if sun + 2 * planet <= largest_ring:
                yield ToothSet(sun, planet, sun + 2 * planet)
