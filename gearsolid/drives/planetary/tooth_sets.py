"""Tooth counts of a simple stage that keep to the coaxial, assembly and neighbour conditions."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from gearsolid.drives.involute.tooth_search import Search
from gearsolid.drives.vocabulary import FEWEST_TEETH, MOST_TEETH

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


def sets_for(search: Search, planets: int, addendum: float) -> list[ToothSet]:
    """Every sound set: the most exact first; then the smallest, or at a given distance the least shifted."""
    effort = _near_ratio(search)
    found = [each for each in effort if each.assembles(planets) and each.has_room(planets, addendum)]
    return sorted(found, key=lambda each: (round(abs(search.error(each.ratio)), 9), effort[each]))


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


def why_no_set(search: Search, planets: int) -> str:
    near = _near_ratio(search)
    if not near:
        return f" Every gear needs at least {search.min_teeth} teeth, and the ring may have at most {MOST_TEETH}."
    if not any(each.assembles(planets) for each in near):
        return f" {planets} planets cannot be spaced evenly in any set that does (the assembly condition)."
    if not sets_for(search, planets, 1.0):
        return f" {planets} planets of that size would touch each other (the neighbour condition)."
    return ""


def _near_ratio(search: Search) -> dict[ToothSet, float]:
    """The sets that meet the ratio and the coaxial condition, each with its size or the shift it needs."""
    if search.center_distance is None:
        effort = {each: float(each.ring) for each in _unshifted(search)}
    else:
        effort = {
            ToothSet(total - planet, planet, planet + difference): sun_shift + ring_shift
            for total, sun_shift in search.tooth_sums(0, 1).items()
            for difference, ring_shift in search.tooth_sums(1, -1).items()
            for planet in range(search.min_teeth, min(total - search.min_teeth, MOST_TEETH - difference) + 1)
        }
    return {each: value for each, value in effort.items() if search.accepts(each.ratio)}


def _unshifted(search: Search) -> Iterator[ToothSet]:
    """With rings up to the usual size, or to twice the smallest possible if that is more."""
    ratio, min_teeth = search.ratio, search.min_teeth
    smallest_ring = min_teeth * max(1, 1 / (ratio / 2 - 1)) * (ratio - 1)
    largest_ring = int(min(max(_USUAL_RING, 2 * smallest_ring), MOST_TEETH))
    for sun in range(min_teeth, largest_ring):
        low, high = (sun * (ratio * (1 + sign * search.tolerance) / 2 - 1) for sign in (-1, 1))
        for planet in range(max(math.floor(low), min_teeth), min(math.ceil(high), (largest_ring - sun) // 2) + 1):
            yield ToothSet(sun, planet, sun + 2 * planet)
