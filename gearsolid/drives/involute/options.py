"""The parameters of cylindrical gears, and the steps from them to finished members."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from gearsolid.drives.cores import DEFAULT_RIM
from gearsolid.drives.design import Figures
from gearsolid.drives.findings import Changes
from gearsolid.drives.involute.chain import Chain, solve_chain
from gearsolid.drives.involute.members import Member
from gearsolid.drives.involute.toothing import Blank, System
from gearsolid.drives.parameters import AUTO, Parameter
from gearsolid.drives.tools import Proportions
from gearsolid.drives.vocabulary import MOST_TEETH, Numbers, Shifts, Toothed, length_parameter
from gearsolid.errors import DesignError
from gearsolid.spelling import named, setting

_DEFAULT_WIDTH = 10
_LEAST_HELIX_ANGLE = 1e-3


@dataclass(frozen=True, kw_only=True)
class Cylindrical(Toothed):
    """Spur, helical and herringbone teeth. Only the last member can be a ring."""

    width: Annotated[Numbers | None, length_parameter("Face width", "10 modules", 10, per_member=True)] = None
    helix_angle: Annotated[
        float,
        Parameter(
            help="Helix angle of the first member; positive is right-handed",
            unit="degrees",
            low=-80,
            high=80,
            example=15,
        ),
    ] = 0.0
    herringbone: Annotated[bool, Parameter(help="Reverse the helix half-way up the face", kind=bool)] = False
    shift: Annotated[
        Shifts | None,
        Parameter(
            help="Profile shift; positive thickens the tooth, on a ring too",
            unit="modules",
            low=-10,
            high=10,
            words=(AUTO,),
            per_member=True,
            default="0, or auto with a centre distance",
            example=0,
        ),
    ] = None
    outer_diameter: Annotated[
        float | None, length_parameter("Outside of a ring's rim", "3.5 modules beyond its root", 200)
    ] = None
    cutter_teeth: Annotated[
        int | None,
        Parameter(
            help="Teeth of the cutter that shapes a ring's root",
            kind=int,
            low=3,
            high=MOST_TEETH,
            default="18 fewer than the ring, and at least half as many",
            example=20,
        ),
    ] = None

    def _chain(self, teeth: Sequence[int], ring: bool) -> Chain:
        return solve_chain(self._blanks(teeth, ring), self._free_shifts(), cutter_teeth=self.cutter_teeth)

    def _spread(self, name: str) -> tuple[Any, ...]:
        if name == "shift" and self.shift is None:
            return (0.0,) * len(self.members)
        return super()._spread(name)

    def _change(self, name: str, value: float, part: str | None) -> Changes | None:
        # One bore for all stays one: spread over the members it would be meant for the ring too.
        return super()._change(name, value, None if name == "bore" and not isinstance(self.bore, tuple) else part)

    def _free_shifts(self) -> list[bool]:
        return [shift == AUTO for shift in self._spread("shift")]

    def _system(self) -> System:
        if self.herringbone and not self.helix_angle:
            raise DesignError(
                f"{named('herringbone')} needs a helix angle. Try {setting('helix_angle', 30)}.",
                [{"helix_angle": 30}],
            )
        if 0 < abs(self.helix_angle) < _LEAST_HELIX_ANGLE:
            raise DesignError(
                f"A helix angle of {self.helix_angle:g} degrees is too slight to model; the least is "
                f"{_LEAST_HELIX_ANGLE:g}. For spur teeth use {setting('helix_angle', 0)}.",
                [{"helix_angle": 0}],
            )
        angles = math.radians(self.pressure_angle), math.radians(abs(self.helix_angle))
        return System(self._module(), *angles, self.backlash)

    def _blanks(self, teeth: Sequence[int], ring: bool) -> list[Blank]:
        self._require_ring_options(ring)
        system = self._system()
        proportions = map(Proportions, *(self._spread(name) for name in Proportions._fields))
        shifts = (0.0 if shift == AUTO else shift for shift in self._spread("shift"))
        return [
            Blank(name, system, count, shift, heights, internal=ring and name == self.members[-1])
            for name, count, shift, heights in zip(self.members, teeth, shifts, proportions, strict=True)
        ]

    def _require_ring_options(self, ring: bool) -> None:
        for name in "outer_diameter", "cutter_teeth":
            if not ring and getattr(self, name) is not None:
                raise DesignError(
                    f"{named(name)} applies to a ring gear only. Leave it out, or add {setting('internal', True)}.",
                    [{name: None}],
                )
        # One bore serves the members it suits, so a ring minds only a bore that is meant for it.
        if ring and self._spread("bore")[-1] and (isinstance(self.bore, tuple) or len(self.members) == 1):
            bores = (*self._spread("bore")[:-1], 0)
            raise DesignError(
                f"A ring gear has no bore; {named('outer_diameter')} sizes its rim. Try {setting('bore', bores)}.",
                [{"bore": bores}],
            )

    def _members(self, chain: Chain) -> list[Member]:
        members: list[Member] = []
        hand = -1 if self.helix_angle < 0 else 1
        for gear, width, bore in zip(chain.gears, self._spread("width"), self._spread("bore"), strict=True):
            blank, module = gear.blank, gear.blank.system.module
            if members and not blank.internal:
                hand = -hand
            rim = self.outer_diameter or 2 * (blank.root_radius + DEFAULT_RIM * module)
            width = width or _DEFAULT_WIDTH * module
            members.append(Member(gear, width, hand, self.herringbone, rim if blank.internal else bore))
        return members

    def _resolved(self, members: Sequence[Member]) -> Figures:
        def each(values: Sequence[float]) -> Any:
            return tuple(values) if len(values) > 1 else values[0]

        last = members[-1]
        ring = {"outer_diameter": last.core_diameter, "cutter_teeth": last.gear.root.cutter_teeth}
        return {
            "module": last.gear.blank.system.module,
            "teeth": each([member.teeth for member in members]),
            "shift": each([member.gear.blank.shift for member in members]),
            "width": each([member.width for member in members]),
            "root_radius": each([member.gear.root.tool_radius for member in members]),
            **(ring if last.gear.blank.internal else {}),
        }


@dataclass(frozen=True, kw_only=True)
class CylindricalDrive(Cylindrical):
    """Cylindrical gears that mesh with each other."""

    center_distance: Annotated[
        float | None,
        length_parameter(
            "Distance between the axes; solves any free shifts, or else is the mounting distance",
            "follows from the shifts",
            60,
        ),
    ] = None
    tip_shortening: Annotated[
        bool,
        Parameter(help="Cut tips back where they would come too near the mate's root or fillet", kind=bool),
    ] = True

    def _chain(self, teeth: Sequence[int], ring: bool) -> Chain:
        if self.shift not in (None, 0, AUTO) and not isinstance(self.shift, tuple):
            shifts = (self.shift, *[AUTO] * (len(self.members) - 1))
            raise DesignError(
                f"{named('shift')} takes one value for each of {', '.join(self.members)}. "
                f"Try {setting('shift', shifts)}.",
                [{"shift": shifts}],
            )
        if ring and teeth[-1] <= teeth[-2]:
            more = (
                *teeth[:-1],
                min(teeth[-2] + 30, MOST_TEETH) if len(teeth) == 2 else teeth[0] + 2 * teeth[1],
            )
            raise DesignError(
                f"A ring of {teeth[-1]} teeth cannot hold a {self.members[-2]} of {teeth[-2]}; the ring comes last. "
                f"Try {setting('teeth', more)}.",
                [{"teeth": more}],
            )
        return solve_chain(
            self._blanks(teeth, ring),
            self._free_shifts(),
            center_distance=self.center_distance,
            tip_shortening=self.tip_shortening,
            cutter_teeth=self.cutter_teeth,
        )

    def _spread(self, name: str) -> tuple[Any, ...]:
        if name == "shift" and self.shift is None and self.center_distance is not None:
            return (AUTO,) * len(self.members)
        return super()._spread(name)

    def _change(self, name: str, value: float, part: str | None) -> Changes | None:
        changes = super()._change(name, value, part)
        if changes is None or self.center_distance is None:
            # A distance given where none was would turn the default shifts free.
            return None if name == "center_distance" else changes
        # Fixing the last free shift would quietly turn the centre distance into a loose mounting.
        return None if name == "shift" and any(self._free_shifts()) and AUTO not in changes[name] else changes
