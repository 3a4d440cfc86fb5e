"""The parts of a housing. Each is a stack of outlines along its own Z axis, with holes.

By convention Z points out of the housing, and the face that looks at the gears is at zero.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.body import Body, Cut, Wall
from gearsolid.geometry.plans import Circle, teardrop
from gearsolid.geometry.rigid import inverse, rotation_about, translation
from gearsolid.geometry.tolerances import ROUNDING
from gearsolid.geometry.tubes import Corner, round_tube, tube
from gearsolid.standards.fasteners import Screw
from gearsolid.trains.housing.refusals import NoRoom
from gearsolid.trains.housing.style import Style

Bore = Sequence[tuple[float, float]]
"""The steps of a hole, each as a diameter and a depth."""
_LEAST_WEB = 0.8
"""The least wall between two holes, in mm."""
_BEYOND = 0.7
"""How far a drill runs on past a wall, in mm."""


@dataclass
class Plate:
    """One part of a housing, as it is being shaped. `pose` is its frame in the train."""

    name: str
    pose: Floats
    style: Style
    walls: list[Wall] = field(default_factory=list)
    cuts: list[Cut] = field(default_factory=list)
    _holes: list[tuple[Circle, float, float]] = field(default_factory=list)

    def local(self, frame: Floats) -> complex:
        """Where the Z axis of another frame passes through the plate."""
        return complex(*np.round((inverse(self.pose) @ frame)[:2, 3], 9))

    def frame_at(self, centre: complex, height: float, way: int = 1) -> Floats:
        """A frame in the train, whose Z axis points the same `way` as the plate's or against it."""
        return turned_to(self.pose @ translation(centre.real, centre.imag, height), way)

    def add(self, outline: Sequence[Corner], bottom: float, top: float, hollow: bool = False) -> None:
        self.walls.append(tube(outline, bottom, top, hollow=hollow))

    def add_round(self, diameter: float, bottom: float, top: float, centre: complex = 0j) -> None:
        self.walls.append(round_tube(diameter, bottom, top, centre=centre))

    def drill(self, centre: complex, start: float, bore: Bore, way: int = 1) -> None:
        """Adds a stepped hole. It is refused if it would break into another one."""
        for diameter, depth in _merged(bore):
            circle, (bottom, top) = Circle(centre, diameter / 2), sorted((start, start := start + way * depth))
            for other, low, high in self._holes:
                is_near = (
                    circle.apart_from(other) < _LEAST_WEB and low < top + _LEAST_WEB and bottom < high + _LEAST_WEB
                )
                if is_near and abs(centre - other.centre) > ROUNDING:
                    raise NoRoom(
                        f"In the {self.name}, holes of {diameter:.3g} and {2 * other.radius:.3g} mm would meet."
                    )
            self._holes.append((circle, bottom, top))
            self.walls.append(round_tube(diameter, bottom, top, hollow=True, centre=centre))

    def pass_screw(self, centre: complex, screw: Screw, bottom: float, top: float) -> None:
        self.drill(centre, bottom, [(self.style.seat(screw.hole), top - bottom)])

    def tap(self, centre: complex, screw: Screw, start: float, depth: float, way: int = 1) -> None:
        """A thread is modelled as the hole that is drilled for it. In plastic, the screw forms its own thread."""
        self.drill(centre, start, [(self.style.seat(screw.tap_drill), depth)], way)

    def drill_across(self, frame: Floats, diameter: float, depth: float) -> None:
        """Adds a level hole through a wall. It begins at the origin of a frame in the train, and runs along its Z.

        A printed hole gets a roof, which points along the frame's X axis.
        """
        size, ends = self.style.seat(diameter), (-_BEYOND, depth + _BEYOND)
        wall = tube(teardrop(0j, size), *ends) if self.style.is_printed else round_tube(size, *ends)
        self.cuts.append(Cut(Body((wall,), self.style.module), inverse(self.pose) @ frame))

    def body(self) -> Body:
        return Body(tuple(self.walls), self.style.module, tuple(self.cuts))


def turned_to(frame: Floats, way: int) -> Floats:
    """The frame, or with a `way` of -1 the frame turned over. Its X axis stays."""
    return frame if way > 0 else frame @ np.round(rotation_about("x", np.pi))


def depth_of(bore: Bore) -> float:
    return sum(depth for _, depth in bore)


def _merged(bore: Bore) -> Bore:
    steps: list[tuple[float, float]] = []
    for diameter, depth in (each for each in bore if each[1] > ROUNDING):
        before = steps.pop()[1] if steps and abs(steps[-1][0] - diameter) < ROUNDING else 0.0
        steps.append((diameter, before + depth))
    return steps
