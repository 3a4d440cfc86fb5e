"""The case and the lid of a box, and the order in which the box is filled.

The shafts are put in mesh on the bench, and go into the case together. So no gear has to pass another, and helical
teeth need no turning. The frame is that of `box.py`.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearsolid.design.figures.parts import PartFigures
from gearsolid.geometry.arrays import Floats, units
from gearsolid.geometry.plans import Circle, hull, rounded_box
from gearsolid.geometry.rigid import inverse, rotation, rotation_about, translation
from gearsolid.geometry.tolerances import SOLVER_ERROR
from gearsolid.geometry.tubes import Corner, arc_to
from gearsolid.trains.housing.bores import Pocket
from gearsolid.trains.housing.covers import Cover
from gearsolid.trains.housing.feet import INNER_CORNER, bolt_places, drain_level, foot_bolt
from gearsolid.trains.housing.hardware import dowel_length, fit_dowels, fit_plugs, fit_screws, fit_seal, shortest_screw
from gearsolid.trains.housing.machine import Machine, Unit
from gearsolid.trains.housing.motors import Flange
from gearsolid.trains.housing.plates import Plate, turned_to
from gearsolid.trains.housing.spindle_covers import covers_of
from gearsolid.trains.housing.spindles import OnMotor, Spindle, Straddled

_SCREW_SPACING = 16
"""The greatest distance between two screws of the lid, in their diameters."""


class Sizes(NamedTuple):
    """The lowest and the highest corner inside the box, and the thicknesses of its floor (-1), lid (+1) and sides."""

    low: Sequence[float]
    high: Sequence[float]
    plates: Mapping[int, float]
    wall: float


def _lead_of(bevel: PartFigures) -> float:
    """The way along its axis in which a spiral tooth would turn once, from its middle; or 0 for a straight one."""
    spiral, cone = math.radians(bevel.get("spiral_angle", 0)), math.radians(bevel["pitch_angle"])
    return spiral and 2 * math.pi * (bevel["cone_distance"] - bevel["width"] / 2) * math.tan(cone) / math.tan(spiral)


@dataclass(frozen=True)
class Case:
    """`frame` is that of the box in the train. The `spindles` run from the input to the output."""

    machine: Machine
    frame: Floats
    sizes: Sizes
    spindles: Sequence[Spindle]
    motor: Flange | None

    def build(self) -> list[float]:
        """Adds every part to the machine, and gives the size of the housing."""
        machine, style, (first, *_), out = self.machine, self.machine.style, self.spindles, self.frame[:3, 2]
        case, lid = self._case(), self._lid()
        cluster = self._cluster()
        unit = machine.add_plate(case)
        if isinstance(first, OnMotor) and not self._across:
            gear = first.rotor.frame @ first.blanks[0].pose
            first.flange.mount(machine, unit, case, case.local(gear), self.sizes.plates[-1], gear)
        machine.join(unit, cluster, -out, "Lower the shafts into the case, all together")
        if self._dowels:
            middles = [lid.frame_at(each, 0, -1) for each in self._dowels]
            fit_dowels(machine, unit, "lid", style.screw.diameter, self._dowel_length, middles)
        machine.join(unit, machine.add_plate(lid), -out, "Put on the lid")
        grip = self._thickness(1)
        heads = [lid.frame_at(each, grip, -1) for each in self._screws]
        fit_screws(machine, unit, "lid", style.screw, self._screw_length, grip, heads)
        for side, plate in (-1, case), (1, lid):
            for spindle in self._upright:
                self._close(unit, spindle, side, plate)
        if self._across:
            self._fit_across(unit, self._across)
        if style.has_oil:
            fit_plugs(machine, unit, *self._plugs, self.sizes.wall)
        for spindle in (each for each in self.spindles if each.rated):
            spindle.fitter(machine).fit_end(unit)
        return self._size()

    def _pose(self, spindle: Spindle) -> Floats:
        return inverse(self.frame) @ spindle.rotor.frame

    @cached_property
    def _across(self) -> Spindle | None:
        """The shaft that comes in from the side, if there is one."""
        return self.spindles[0] if abs(self._pose(self.spindles[0])[2, 2]) < SOLVER_ERROR else None

    @property
    def _upright(self) -> Sequence[Spindle]:
        return self.spindles[self._across is not None :]

    def _way(self, spindle: Spindle, side: int) -> int:
        """The way along a shaft that leads to the floor (-1) or to the lid (+1)."""
        return side * round(float(self._pose(spindle)[2, 2]))

    def _pockets(self, side: int) -> list[tuple[Spindle, Pocket]]:
        return [(each, pocket) for each in self._upright if (pocket := each.pocket(self._way(each, side)))]

    def _cover(self, spindle: Spindle, side: int) -> Cover | None:
        return covers_of(spindle, self.motor, self._pose(spindle)).get(self._way(spindle, side))

    def _thickness(self, side: int) -> float:
        """Away from the bearings. A machined plate is thin, with bosses, unless something must lie flat on it."""
        is_bare = not any(self._cover(each, side) or (isinstance(each, OnMotor) and side < 0) for each in self._upright)
        has_bosses = (
            is_bare and not self.machine.style.is_printed and self.sizes.plates[side] > self.machine.style.wall + 3
        )
        return self.machine.style.wall + 1 if has_bosses else self.sizes.plates[side]

    def _plate(self, name: str, side: int) -> Plate:
        """The floor's frame is turned about Y, so that the feet are still toward -Y."""
        height = (self.sizes.low, self.sizes.high)[side > 0][2]
        turn = np.round(rotation_about("y", math.pi * (side < 0)))
        return Plate(name, self.frame @ translation(z=height) @ turn, self.machine.style)

    def _corners(self, side: int, margin: float) -> tuple[complex, complex]:
        """The inside of the box, grown by a margin, in the frame of the floor or of the lid."""
        (left, right), low, high = sorted(side * each[0] for each in self.sizes[:2]), self.sizes.low, self.sizes.high
        return complex(left - margin, low[1] - margin), complex(right + margin, high[1] + margin)

    def _bore_plate(self, plate: Plate, side: int) -> None:
        """Adds the pockets, the openings and the motor's holes."""
        depth, thickness = self.sizes.plates[side], self._thickness(side)
        bosses = [Circle(plate.local(each.rotor.frame), pocket.radius) for each, pocket in self._pockets(side)]
        if thickness < depth:
            are_apart = all(one.apart_from(other) > 1 for one, other in itertools.combinations(bosses, 2))
            for group in [[each] for each in bosses] if are_apart else [bosses]:
                plate.add(hull(group), thickness, depth)
        for (_, pocket), boss in zip(self._pockets(side), bosses, strict=True):
            plate.drill(boss.centre, 0, pocket.bore(depth))
        for spindle in self._upright:
            centre = plate.local(spindle.rotor.frame)
            if cover := self._cover(spindle, side):
                cover.pierce(plate, plate.frame_at(centre, depth), depth, is_level=False)
            elif isinstance(spindle, OnMotor) and side < 0:
                spindle.flange.shape(plate, centre, depth)
            elif isinstance(spindle, OnMotor):
                # A post keeps the pinion from sliding off the motor's shaft.
                face = spindle.blanks[0].face(self._way(spindle, 1))
                end = (inverse(plate.pose) @ spindle.rotor.frame @ [0, 0, face.height, 1])[2]
                plate.add_round(face.neck, float(end) + plate.style.play, 0, centre)

    def _case(self) -> Plate:
        case, style, wall = self._plate("case", -1), self.machine.style, self.sizes.wall
        top, bottom = style.gap - (self.sizes.high[2] - self.sizes.low[2]), self._thickness(-1)
        (low, high), corner = self._corners(-1, wall), INNER_CORNER + wall
        foot, right, left = self._foot_length, high - corner * (1 + 1j), complex(low.real + corner, high.imag - corner)
        outline = [Corner(each) for each in (low - foot, complex(high.real + foot, low.imag))]
        outline += [Corner(complex(high.real + x, low.imag + self._foot_height)) for x in (foot, 0)]
        outline += [arc_to(right + corner, right + 1j * corner, right), Corner(right + 1j * corner)]
        outline += [arc_to(left + 1j * corner, left - corner, left), Corner(left - corner)]
        outline += [Corner(low + 1j * self._foot_height - x) for x in (0, foot)]
        case.add(outline, top, bottom)
        case.add(rounded_box(*self._corners(-1, 0), INNER_CORNER), top, 0, hollow=True)
        self._bore_plate(case, -1)
        thread = self._screw_length - self._thickness(1) + 1
        for place in self._screws:
            case.tap(-place.conjugate(), style.screw, top, thread)
        for place in self._dowels:
            case.drill(-place.conjugate(), top, [(style.seat(style.screw.diameter), self._dowel_length / 2 + 0.5)])
        bolt = foot_bolt(style)
        for x, z in itertools.product((low.real - foot / 2, high.real + foot / 2), self._bolt_heights):
            upward = case.pose @ translation(x, low.imag, z) @ rotation_about("x", -math.pi / 2) @ rotation(math.pi / 2)
            case.drill_across(upward, 1.1 * bolt.diameter, self._foot_height)
            self.machine.mark_bolt(upward, 1.1 * bolt.diameter)
        for way, cover in self._side_covers.items():
            cover.pierce(case, self._side_pose(way), wall, is_level=True)
        for frame in self._plugs if style.has_oil else ():
            case.drill_across(frame, style.plug.tap_drill, wall)
        return case

    def _lid(self) -> Plate:
        lid, style, top = self._plate("lid", 1), self.machine.style, self._thickness(1)
        lid.add(rounded_box(*self._corners(1, self.sizes.wall), INNER_CORNER + self.sizes.wall), 0, top)
        self._bore_plate(lid, 1)
        for place in self._screws:
            lid.pass_screw(place, style.screw, 0, top)
        for place in self._dowels:
            lid.drill(place, 0, [(style.seat(style.screw.diameter), top)])
        return lid

    @cached_property
    def _screws(self) -> list[complex]:
        """On the middle of the walls, in the lid's frame. None is above a cover on the side."""
        (low, high), screw = self._corners(1, self.sizes.wall / 2), self.machine.style.screw
        inset, size = (INNER_CORNER + self.sizes.wall / 2) * (1 - math.sqrt(0.5)), high - low
        places = [
            complex(x, y) for x in (low.real + inset, high.real - inset) for y in (low.imag + inset, high.imag - inset)
        ]
        counts = (math.ceil(each / (_SCREW_SPACING * screw.diameter)) for each in (size.real, size.imag))
        xs, ys = (np.arange(1, count) / count for count in counts)
        places += [complex(low.real + x * size.real, y) for x in xs for y in (low.imag, high.imag)]
        level = float(self._pose(self.spindles[0])[1, 3])
        taken = max((each.holes[0].imag + 2 * screw.diameter for each in self._side_covers.values()), default=0)
        beside = (low.imag + y * size.imag for y in ys)
        return places + [complex(x, y) for y in beside for x in (low.real, high.real) if abs(y - level) >= taken]

    @cached_property
    def _dowels(self) -> list[complex]:
        """Two dowels put the lid's bores in line with the floor's. A printed lid is centred by its screws."""
        (low, high), style = self._corners(1, self.sizes.wall / 2), self.machine.style
        return [] if style.is_printed else [low + 3.5 * style.screw.diameter, high - 3.5 * style.screw.diameter]

    @property
    def _dowel_length(self) -> float:
        return dowel_length(self.machine.style.screw.diameter)

    @property
    def _screw_length(self) -> float:
        return shortest_screw(self._thickness(1) + self.machine.style.thread_length(self.machine.style.screw))

    @property
    def _bolt_heights(self) -> list[float]:
        """The places of a foot's bolts along Z of the floor's frame."""
        style, floor = self.machine.style, self._thickness(-1)
        length = floor + self.sizes.high[2] - self.sizes.low[2] - style.gap
        return [floor - each for each in bolt_places(style, length)]

    @property
    def _foot_length(self) -> float:
        return foot_bolt(self.machine.style).head + 4

    @property
    def _foot_height(self) -> float:
        return self.sizes.wall + INNER_CORNER / 2

    @cached_property
    def _plugs(self) -> tuple[Floats, Floats]:
        """The fill plug is on top. The drain plug is low on the side without an input, between the foot's bolts."""
        (low, high, _, wall), plug = self.sizes, self.machine.style.plug
        height, level = low[2] + plug.diameter / 2 + 2, low[1] + drain_level(self.machine.style)
        fill = translation(0.6 * low[0] + 0.4 * high[0], high[1] + wall, height) @ rotation_about("x", math.pi / 2)
        between = low[2] - float(np.mean(self._bolt_heights))
        drain = translation(low[0] - wall, level, max(between, height)) @ rotation_about("y", math.pi / 2)
        return self.frame @ fill, self.frame @ drain

    @cached_property
    def _side_covers(self) -> dict[int, Cover]:
        return covers_of(self._across, self.motor, self._pose(self._across)) if self._across else {}

    def _side_pose(self, way: int) -> Floats:
        """The frame of the cover that lies this way along the shaft from the side."""
        pose = self._pose(self.spindles[0])
        side = way * round(pose[0, 2])
        outer = (self.sizes.low, self.sizes.high)[side > 0][0] + side * self.sizes.wall
        turn = np.array([[0, 0, side, 0], [0, -side, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1]])
        return np.asarray(self.frame @ translation(outer, *pose[1:3, 3]) @ turn)

    def _cluster(self) -> Unit:
        """Each shaft comes into mesh sideways, along the line between the centres."""
        unit = self._upright[0].add(self.machine)
        for before, spindle in itertools.pairwise(self._upright):
            between = self._pose(before)[:2, 3] - self._pose(spindle)[:2, 3]
            parts = spindle.add(self.machine)
            self.machine.join(unit, parts, self.frame[:3, :2] @ units(between), "Bring the next shaft into mesh")
        return unit

    def _close(self, unit: Unit, spindle: Spindle, side: int, plate: Plate) -> None:
        """Fits what goes on from outside: a seal, or a nose with its bearings."""
        machine, depth, centre = self.machine, self.sizes.plates[side], plate.local(spindle.rotor.frame)
        pocket, cover = spindle.pocket(self._way(spindle, side)), self._cover(spindle, side)
        if pocket and pocket.is_open and (seal := machine.style.seal(pocket.bearing.bore)):
            fit_seal(machine, unit, spindle.rotor.name, seal, plate.frame_at(centre, depth - seal.width, -1))
        if cover and cover.nose:
            nose = cover.plate(pose := plate.frame_at(centre, depth))
            machine.join(unit, machine.add_plate(nose), -pose[:3, 2], "Put the nose over the shaft")
            cover.fasten(machine, unit, pose, cover.thickness, depth)
            cover.nose.fill(spindle.fitter(machine), unit, nose)

    def _fit_across(self, unit: Unit, spindle: Spindle) -> None:
        if isinstance(spindle, Straddled):
            self._fit_worm(unit, spindle)
            return
        machine, way = self.machine, spindle.way_out
        cover, pose, gear = self._side_covers[way], self._side_pose(way), spindle.rotor.frame @ spindle.blanks[0].pose
        thickness = abs(spindle.face - spindle.wall) if isinstance(spindle, OnMotor) else cover.thickness
        own = machine.add_plate(plate := cover.plate(pose, thickness))
        if cover.motor:
            cover.motor.mount(machine, own, plate, 0j, thickness, gear, machine.style.gap)
        machine.join(own, spindle.add(machine), pose[:3, 2], "Put in the bevel pinion")
        if cover.nose:
            cover.nose.fill(spindle.fitter(machine), own, plate)
        if lead := _lead_of(spindle.blanks[0].figures):
            machine.screw_in(unit, own, turned_to(pose, -1), lead, "Turn the bevel pinion into mesh")
        else:
            machine.join(unit, own, -pose[:3, 2], "Bring the bevel pinion into mesh")
        cover.fasten(machine, unit, pose, thickness, self.sizes.wall)

    def _fit_worm(self, unit: Unit, worm: Straddled) -> None:
        machine, way_out, fitter = self.machine, worm.way_out, worm.fitter(self.machine)
        near, pose = self._side_covers[way_out], self._side_pose(way_out)
        if near.motor:
            # The motor stands as near as its pilot lets it.
            back, steps = inverse(worm.rotor.frame) @ pose, fitter.shaft.rated.outline.steps
            end = way_out * (steps[-1].top if way_out > 0 else steps[0].bottom) - way_out * float(back[2, 3])
            spacing = float(
                math.ceil(max(near.motor.thickness, end - near.thickness + near.motor.motor.pilot_height + 1))
            )
            worm.motor_face = float(back[2, 3]) + way_out * (near.thickness + spacing)
        machine.screw_in(unit, worm.add(machine), turned_to(pose, -1), worm.lead, "Screw the worm into its wheel")
        fitter.fit(unit, fitter.journal(-way_out))
        for way in -way_out, way_out:
            cover, pose = self._side_covers[way], self._side_pose(way)
            own, grip = machine.add_plate(plate := cover.plate(pose)), cover.thickness
            if way == way_out and (seal := machine.style.seal(fitter.bearing(way).bore)):
                fit_seal(machine, own, worm.rotor.name, seal, plate.frame_at(0j, grip - seal.width, -1))
            machine.join(unit, own, -pose[:3, 2], "Put on the cover")
            if cover.motor:
                own = machine.add_plate(plate := cover.motor_plate(pose, spacing))
                cover.motor.mount(
                    machine, own, plate, 0j, spacing, worm.rotor.frame @ worm.blanks[0].pose, machine.style.gap
                )
                machine.join(unit, own, -pose[:3, 2], "Plug the motor into the worm")
                grip += spacing
            cover.fasten(machine, unit, pose, grip, self.sizes.wall)

    def _size(self) -> list[float]:
        """The box around the case, the lid and the covers."""
        machine, back = self.machine, inverse(self.frame)
        ends = [
            (back @ each.pose(0.0))[:3] @ np.column_stack([points, np.ones(len(points))]).T
            for each in machine.instances
            if each.part in machine.housing and not machine.figures[each.part].get("bought")
            for wall in machine.parts[each.part].walls
            for points in (wall.end(False, 16), wall.end(True, 16))
            if not wall.hollow
        ]
        width, height, depth = np.ptp(np.concatenate(ends, axis=1), axis=1).tolist()
        return [width, depth, height]
