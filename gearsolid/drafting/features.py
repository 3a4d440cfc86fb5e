"""What there is to dimension on a part, as read from its body and its figures."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearsolid.drafting.mates import Mates
from gearsolid.geometry.body import Body, Wall
from gearsolid.geometry.tolerances import SOLVER_ERROR
from gearsolid.reporting.cells import ReportData
from gearsolid.shafting.solids import FITTING_GAP

_FIRST_PATCHES = 6
"""The first patches of a wall, up to this number, include the root and the tip of a tooth, also on a sector."""
_RUNNING = "pin_diameter", "hole_diameter", "eccentric_diameter"
_SAME_SIZE = 1e-3
_ROUND_SIZE = 0.05
"""In mm."""


class Round(NamedTuple):
    """A cylinder about the axis. Its `fit` is an ISO 286 class. The tips of a sector have only a radius."""

    diameter: float
    bottom: float
    top: float
    fit: str = ""
    is_sector: bool = False


class Holes(NamedTuple):
    """Holes or pins of one size and one depth, parallel to the axis. A hole that goes through has no depth."""

    diameter: float
    centres: list[complex]
    hollow: bool
    depth: float
    is_behind: bool
    fit: str
    thread: str

    @property
    def circle(self) -> float | None:
        """The diameter of their circle, if they are spaced equally around the axis."""
        turned = np.array(self.centres) ** len(self.centres)
        is_even = len(self.centres) > 1 and np.abs(turned - turned[0]).max() < _SAME_SIZE * abs(turned[0])
        return 2 * abs(self.centres[0]) if is_even else None


class SideHole(NamedTuple):
    """A hole through a side wall. It begins at `place` and at the height `z`, and runs in a level `direction`."""

    diameter: float
    fit: str
    thread: str
    place: complex
    z: float
    direction: complex


class Keyseat(NamedTuple):
    """A keyseat in a shaft, from z = `bottom` to `top`. Its floor is `floor` mm from the axis, in the `direction`."""

    bottom: float
    top: float
    direction: complex
    width: float
    floor: float


@dataclass(frozen=True)
class Part:
    """A part to draw. `gears` has the figures of each row of teeth, and `sections` has the seats of a rated shaft."""

    name: str
    body: Body
    figures: ReportData
    gears: Sequence[ReportData]
    sections: Sequence[ReportData]
    is_printed: bool
    mates: Mates
    undersize: float
    """The most by which a diameter is modelled under its nominal size, so that the parts on it do not touch it."""

    @property
    def is_shaft(self) -> bool:
        return bool(self.sections or ("diameters" in self.figures and not self.gears))

    @property
    def is_rack(self) -> bool:
        return bool(self.body.walls[0].closing)

    @property
    def is_round(self) -> bool:
        return not self.is_rack and (self.body.walls[0].symmetry != 1 or self.body.walls[0].is_sector)

    @property
    def bore_fit(self) -> str:
        """A machined round bore with no fit of its own gets the usual one."""
        if fit := self.figures.get("fit"):
            return str(fit).partition("/")[0]
        return "H7" * bool(
            self.figures.get("bore") and not (self.is_printed or self.is_shaft or "spline_teeth" in self.figures)
        )

    @cached_property
    def zones(self) -> list[tuple[Wall, np.ndarray]]:
        """Each wall of teeth, with the outline from its roots to its tips as z + i radius."""
        counts = {each["teeth"] for each in self.gears if "teeth" in each and "starts" not in each}
        counts |= {self.figures["spline_teeth"]} if "spline_teeth" in self.figures else set()
        walls = [each for each in self.body.walls if each.is_sector or each.pattern.count in counts]
        return [] if self.is_rack else [(wall, _zone(wall)) for wall in walls]

    @cached_property
    def rounds(self) -> list[Round]:
        """The cylinders about the axis. Neighbouring pieces with the same diameter and fit are joined."""
        joined: list[Round] = []
        for each in sorted(self._rounds(), key=lambda each: (round(each.diameter, 3), each.bottom)):
            last = joined[-1] if joined else Round(0, 0, 0)
            if (
                abs(last.diameter - each.diameter) < _SAME_SIZE
                and last.fit == each.fit
                and each.bottom < last.top + _SAME_SIZE
            ):
                joined[-1] = last._replace(top=max(last.top, each.top))
            else:
                joined.append(each)
        return joined

    def _rounds(self) -> Iterator[Round]:
        figures, zones = self.figures, {id(wall): zone for wall, zone in self.zones}
        for wall in self.body.walls:
            bottom, top = wall.height(False), wall.height(True)
            if wall.hollow and figures.get("bore") and self._is_bore(wall):
                is_across_flats = figures.get("bore_shape") in ("hexagon", "square")
                yield from [Round(figures["bore"], bottom, top, self.bore_fit)] * (not is_across_flats)
            elif wall.circle and not wall.circle.centre:
                yield from self._nominal(2 * wall.circle.radius, bottom, top, hollow=wall.hollow)
            elif id(wall) in zones or (wall is self.body.walls[0] and "starts" in figures):
                zone = zones.get(id(wall), _zone(wall))
                radius = zone.imag.min() if wall.hollow else zone.imag.max()
                crest = zone.real[np.abs(zone.imag - radius) < SOLVER_ERROR * radius]
                ends = crest if self.body.end_cones else zone.real
                fit = "" if self.is_printed or "module" not in self.gears[0] else "H11" if wall.hollow else "h11"
                yield Round(
                    2 * float(radius), float(ends.min()), float(ends.max()), fit * (not wall.is_sector), wall.is_sector
                )
            for each in wall.turned:
                if not each.sweep and abs(each.start.real - each.stop.real) < _SAME_SIZE:
                    yield from self._nominal(2 * each.start.real, *sorted((each.start.imag, each.stop.imag)))

    def _is_bore(self, wall: Wall) -> bool:
        if wall.circle:
            size = self.figures.get("modelled_bore") or self.figures["bore"]
            return not wall.circle.centre and abs(2 * wall.circle.radius - size) < _SAME_SIZE
        around = wall.end(False)[:, :2] @ [1, 1j]
        return not wall.turned and wall.peers == 1 and np.abs(around).min() < self.figures["bore"]

    def tidied(self, size: float) -> float:
        """The nominal value of a modelled size. Parts that fit each other are modelled with a tiny gap."""
        nearest = round(round(size / _ROUND_SIZE) * _ROUND_SIZE, 2)
        has_gaps = self.is_shaft or not self.gears
        return nearest if has_gaps and abs(nearest - size) < FITTING_GAP * self.body.module + _SAME_SIZE else size

    def fit_for(self, diameter: float, hollow: bool) -> str:
        """The usual fit of a pin, a cam, a hole for either, or a bearing's seat."""
        sizes = [*(self.mates.holes if hollow else self.mates.pins), *(self.figures.get(key, 0) for key in _RUNNING)]
        is_fitted = any(abs(diameter - each) < _ROUND_SIZE for each in sizes) and not self.is_printed
        return ("H7" if hollow else "h6") * is_fitted

    def thread_for(self, diameter: float) -> str:
        """The thread of a hole that is modelled at the size of its tapping drill."""
        threads = (name for size, name in self.mates.threads.items() if abs(diameter - size) < _ROUND_SIZE)
        return "" if self.is_printed or self.fit_for(diameter, hollow=True) else next(threads, "")

    @property
    def keyway_fit(self) -> str:
        """The ISO 286 class of a keyway's width: by DIN 6885, or H9 in inches, which is never narrower than the key."""
        width = self.keyseats[0].width if self.keyseats else self.figures.get("key_width", 0)
        usual = "N9" if self.keyseats else "JS9"
        return "" if self.is_printed else usual if abs(width - round(2 * width) / 2) < _SAME_SIZE else "H9"

    @cached_property
    def _seats(self) -> list[ReportData]:
        """The sections that have a fit, with `at` moved from the rating's frame into the part's frame.

        The first shoulder is tried at each end of a wall. The try that puts the most seats on their own diameters wins.
        """
        seats = [each for each in self.sections if each.get("fit")]
        shoulder = next((each["at"] for each in self.sections if each["kind"] == "shoulder"), 0.0)
        steps = [
            (2 * each.start.real, each.start.imag, each.stop.imag) for wall in self.body.walls for each in wall.turned
        ]
        steps += [
            (2 * wall.circle.radius, wall.height(False), wall.height(True)) for wall in self.body.walls if wall.circle
        ]
        ends = [shoulder, *(wall.height(top) for wall in self.body.walls for top in (False, True))]

        def on_their_steps(placed: list[ReportData]) -> int:
            return sum(
                abs(size - seat["diameter"]) < _ROUND_SIZE and bottom < seat["at"] < top
                for seat in placed
                for size, bottom, top in steps
            )

        placings = (
            [each | {"at": end + way * (each["at"] - shoulder)} for each in seats] for way in (1, -1) for end in ends
        )
        return max(placings, key=on_their_steps)

    def _nominal(self, diameter: float, bottom: float, top: float, *, hollow: bool = False) -> Iterator[Round]:
        gap, bottom, top = 1.5 * self.undersize, self.tidied(bottom), self.tidied(top)
        sizes = [*self.figures.get("diameters", ()), *(each["diameter"] for each in self.sections)]
        diameter = next((size for size in sorted(sizes) if -_SAME_SIZE < size - diameter < gap), self.tidied(diameter))
        seats = [each for each in self._seats if each["diameter"] == diameter and bottom < each["at"] < top]
        if len({each["fit"] for each in seats}) > 1:
            # One cylinder has several fits, each as long as its hub or its bearing.
            for each in seats:
                yield Round(
                    diameter,
                    each["at"] - each["length"] / 2,
                    each["at"] + each["length"] / 2,
                    each["fit"].split("/")[-1],
                )
            return
        usual = "h7" * (not self.sections and not self.is_printed and diameter in self.figures.get("diameters", ()))
        usual = (
            usual
            or self.fit_for(diameter, hollow) * (hollow or bool(self.mates.pins))
            or "h6" * (not self.is_printed and diameter == self.figures.get("shaft_diameter"))
        )
        yield Round(diameter, bottom, top, seats[0]["fit"].split("/")[-1] if seats else usual)

    @cached_property
    def holes(self) -> list[Holes]:
        groups, floors = defaultdict(list), dict(cap.rims[0] for cap in self.body.caps)
        for at, wall in enumerate(self.body.walls):
            if wall.circle and wall.circle.centre:
                depth = round(wall.height(True) - wall.height(False), 3) * (at in floors)
                is_behind = floors.get(at, False) == wall.hollow and at in floors
                groups[round(self.tidied(2 * wall.circle.radius), 3), wall.hollow, depth, is_behind].append(
                    wall.circle.centre
                )
        return [
            Holes(size, centres, hollow, depth, is_behind, self.fit_for(size, hollow), self.thread_for(size) * hollow)
            for (size, hollow, depth, is_behind), centres in groups.items()
        ]

    @cached_property
    def side_holes(self) -> list[SideHole]:
        """The holes in the side walls of a housing. Those of a gear are for set screws, which have a note."""
        found = []
        for cut in self.body.cuts if self.mates.threads else ():
            if circle := cut.tool.walls[0].circle:
                size, (direction, (x, y, z)) = self.tidied(2 * circle.radius), cut.pose[:3, 2:].T.tolist()
                way = complex(*direction[:2])
                found.append(SideHole(size, self.fit_for(size, True), self.thread_for(size), complex(x, y), z, way))
        return found

    @cached_property
    def keyseats(self) -> list[Keyseat]:
        found = []
        for points in (cut.points() for cut in self.body.cuts if self.is_shaft):
            flat = points[:, :2] @ [1, 1j]
            ends = np.array([[each.real.min(), each.real.max()] for each in (flat, -1j * flat)]).mean(axis=1)
            direction = complex(*ends) / math.hypot(*ends)
            own = flat / direction
            heights = float(points[:, 2].min()), float(points[:, 2].max())
            found.append(Keyseat(*heights, direction, float(np.ptp(own.imag)), float(own.real.min())))
        return sorted(found, key=lambda each: each.bottom)


def _zone(wall: Wall) -> np.ndarray:
    roots, tips = [], []
    u, v = np.linspace(0, 1, 9)[:, None], np.linspace(0, 1, 25)
    for band in wall.bands:
        points = np.concatenate([patch.points(u, v) for patch in band.patches[:_FIRST_PATCHES]])
        places = points[..., 2] + 1j * np.hypot(points[..., 0], points[..., 1])
        roots.append(places[0])
        tips.append(places[np.abs(places - places[0]).argmax(axis=0), np.arange(len(v))])
    return np.concatenate([*roots, np.concatenate(tips)[::-1]])
