"""The simple planetary stage: the sun drives, the ring is fixed, and the planets' carrier is the output."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

from gearsolid.drives.design import Solution
from gearsolid.drives.findings import Fault, Impossible, Slide, note
from gearsolid.drives.involute.chain import Chain
from gearsolid.drives.involute.members import Member, level_with, mate_angle, meshing, shared_width
from gearsolid.drives.involute.mesh_findings import judge_mesh
from gearsolid.drives.involute.options import CylindricalDrive
from gearsolid.drives.parameters import Parameter
from gearsolid.drives.planetary.conditions import judge_conditions, measure_conditions
from gearsolid.drives.planetary.tooth_sets import RATIO_TOLERANCE, ToothSet, sets_for_ratio, why_no_set
from gearsolid.drives.vocabulary import FEWEST_TEETH, teeth_parameter
from gearsolid.errors import DesignError, KeywordError
from gearsolid.geometry.assembly import Assembly, Instance, Joint
from gearsolid.geometry.rigid import translation
from gearsolid.spelling import named, setting

_MIN_TEETH = 17
_MOST_TRIED = 12


@dataclass(frozen=True, kw_only=True)
class Planetary(CylindricalDrive):
    """A planetary stage with the sun driving and the ring fixed, from its teeth or its ratio."""

    kind: ClassVar[str] = "planetary"
    members: ClassVar[tuple[str, ...]] = ("sun", "planet", "ring")

    teeth: Annotated[Sequence[int] | None, teeth_parameter("Teeth of the sun, a planet and the ring", (17, 34, 85))] = (
        None
    )
    ratio: Annotated[
        float | None,
        Parameter(help="Sun speed over carrier speed; chooses the teeth", low=2.01, high=500, example=6),
    ] = None
    planets: Annotated[int, Parameter(help="Number of planets", kind=int, low=1, high=100, example=3)] = 3
    min_teeth: Annotated[
        int | None,
        Parameter(
            help="Fewest teeth on any gear, when they are chosen from the ratio",
            kind=int,
            low=FEWEST_TEETH,
            high=600,
            default=str(_MIN_TEETH),
            example=_MIN_TEETH,
        ),
    ] = None

    def _solve(self) -> Solution:
        teeth, notes = self._teeth()
        chain = self._chain(teeth, ring=True)
        members = self._members(chain)
        widths = [shared_width(members[1], mate) for mate in (members[0], members[2])]
        conditions = measure_conditions(chain, self.planets, mounted=self.center_distance is not None)
        distance = chain.meshes[0].center_distance
        return Solution(
            faults=[
                *notes,
                *chain.faults,
                *(fault for member in members for fault in member.judge()),
                *self._judge_running(chain, widths),
            ],
            resolved=self._resolved(members) | {"center_distance": distance},
            assembly=_assembly(members, self.planets, distance, teeth.ratio),
            parts={member.name: member.figures() for member in members},
            meshes=[mesh.figures(width) for mesh, width in zip(chain.meshes, widths, strict=True)],
            ratio=teeth.ratio,
            sections={"conditions": conditions},
        )

    def _judge_running(self, chain: Chain, widths: Sequence[float]) -> list[Fault]:
        conditions = measure_conditions(chain, self.planets, mounted=self.center_distance is not None)
        faults = list(judge_conditions(conditions, chain, self.planets))
        # A ring that is not coaxial would only repeat that in other words.
        judged = chain.meshes if conditions["coaxial"]["met"] else chain.meshes[:1]
        for mesh, width in zip(judged, widths, strict=False):
            faults += judge_mesh(mesh, width, self.herringbone)
        return faults

    def _teeth(self) -> tuple[ToothSet, list[Fault]]:
        if self.ratio is None:
            if self.teeth is None:
                raise KeywordError(
                    f"The teeth are missing. Try {setting('ratio', 6)}, or {setting('teeth', (17, 34, 85))}."
                )
            if self.min_teeth is not None:
                raise DesignError(
                    f"{named('min_teeth')} guides the choice of teeth from {named('ratio')}. Leave it out when "
                    f"giving {named('teeth')}.",
                    [{"min_teeth": None}],
                )
            return ToothSet(*self.teeth), []
        if self.teeth is None:
            teeth = self._choose_teeth(self.ratio)
            miss = teeth.ratio / self.ratio - 1
            exactness = f"{teeth.ratio:.6g}, {100 * miss:+.3g} % off" if abs(miss) > 1e-9 else "it exactly"
            cause = "For a ratio of {:g} the teeth are {}/{}/{}, which gives {}.".format(self.ratio, *teeth, exactness)
            return teeth, [note("teeth_chosen", None, cause)]
        teeth = ToothSet(*self.teeth)
        if abs(teeth.ratio / self.ratio - 1) > RATIO_TOLERANCE * (1 + 1e-9) or min(teeth) < (self.min_teeth or 0):
            raise DesignError(
                f"{setting('teeth', teeth)} gives a ratio of {teeth.ratio:.6g}, and does not suit "
                f"{setting('ratio', self.ratio)}. Give {named('teeth')} or {named('ratio')}, not both."
            )
        return teeth, []

    def _choose_teeth(self, ratio: float) -> ToothSet:
        """The best set whose meshes run; if none does, the best set, whose findings will say why."""
        system, min_teeth = self._system(), self.min_teeth or _MIN_TEETH
        addendum = self._spread("addendum")[1] * system.module / system.transverse_module
        candidates = sets_for_ratio(ratio, self.planets, min_teeth, addendum)
        if not candidates:
            raise Impossible(
                "ratio",
                None,
                f"No simple stage comes within {100 * RATIO_TOLERANCE:g} % of a ratio of {ratio:g}: "
                f"{why_no_set(ratio, self.planets, min_teeth)}.",
                Slide("planets", self.planets, 1, whole=True),
                Slide("ratio", ratio, 2.5 if ratio > 2.5 else 4),
                Slide("min_teeth", min_teeth, FEWEST_TEETH, whole=True),
            )
        if self.center_distance is not None:
            # Shifts can make up about a module, so sets further off than that go last.
            span = 2 * self.center_distance / system.transverse_module
            candidates.sort(key=lambda each: max(abs(span - 1 - each.sun - each.planet), 2))
        widths = [min(width or 10 * system.module for width in self._spread("width"))] * 2
        for teeth in candidates[:_MOST_TRIED]:
            try:
                faults = self._judge_running(self._chain(teeth, ring=True), widths)
            except Impossible:
                continue
            if all(fault.severity != "error" for fault in faults):
                return teeth
        return candidates[0]


def _assembly(members: Sequence[Member], count: int, distance: float, ratio: float) -> Assembly:
    """The stage's axis is Z, and the first planet starts on +X. Each planet is phased to the sun."""
    sun, planet, ring = members
    sun_z, planet_z, ring_z = level_with(members)
    spin = -(1 - 1 / ratio) * sun.teeth / planet.teeth
    planets = []
    for index in range(count):
        direction = 2 * math.pi * index / count
        phase = math.remainder(mate_angle(sun, 0, planet, direction) - direction, 2 * math.pi / planet.teeth)
        joints = Joint(1 / ratio, direction), Joint(spin, phase, translation(x=distance, z=planet_z))
        planets.append(Instance(f"planet_{index + 1}", planet.name, joints))
    ring_phase = mate_angle(planet, mate_angle(sun, 0, planet, 0), ring, 0)
    return Assembly(
        "planetary",
        {member.name: member.body() for member in members},
        (
            Instance(sun.name, sun.name, (Joint(1, 0, translation(z=sun_z)),)),
            *planets,
            Instance(ring.name, ring.name, (Joint(0, ring_phase, translation(z=ring_z)),)),
        ),
        meshes=(
            *(meshing(sun.name, each.name, planet) for each in planets),
            *(meshing(each.name, ring.name, ring) for each in planets),
        ),
    )
