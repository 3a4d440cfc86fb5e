"""The simple planetary stage: the sun drives, the ring is fixed, and the planets' carrier is the output."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from gearsolid.drives.design import Figures, Solution
from gearsolid.drives.findings import Changes, Fault, Lever, Slide
from gearsolid.drives.involute.chain import Chain
from gearsolid.drives.involute.drive import CylindricalDrive, Teeth
from gearsolid.drives.involute.members import Member, level_with, mate_angle, mesh_figures, meshing
from gearsolid.drives.involute.mesh_findings import judge_mesh
from gearsolid.drives.involute.tooth_search import Search
from gearsolid.drives.parameters import AUTO, Parameter
from gearsolid.drives.planetary.conditions import judge_conditions, measure_conditions
from gearsolid.drives.planetary.tooth_sets import ToothSet, sets_for, why_no_set
from gearsolid.drives.vocabulary import teeth_parameter
from gearsolid.geometry.assembly import Assembly, Instance, Joint
from gearsolid.geometry.rigid import translation


@dataclass(frozen=True, kw_only=True)
class Planetary(CylindricalDrive):
    """A planetary stage with the sun driving and the ring fixed, from its teeth or its ratio."""

    kind: ClassVar[str] = "planetary"
    members: ClassVar[tuple[str, ...]] = ("sun", "planet", "ring")
    usual: ClassVar[dict[str, Any]] = {"teeth": (17, 34, 85), "ratio": 6}

    teeth: Annotated[Sequence[int] | None, teeth_parameter("Teeth of the sun, a planet and the ring", (17, 34, 85))] = (
        None
    )
    ratio: Annotated[
        float | None,
        Parameter(help="Sun speed over carrier speed; chooses the teeth", low=2.01, high=500, example=6),
    ] = None
    planets: Annotated[int, Parameter(help="Number of planets", kind=int, low=1, high=100, example=3)] = 3

    def _solve(self) -> Solution:
        teeth, notes = self._teeth()
        chain = self._chain(teeth)
        members, distance, ratio = self._members(chain), chain.meshes[0].center_distance, self._ratio_of(teeth)
        return Solution(
            faults=[
                *notes,
                *chain.faults,
                *(fault for member in members for fault in member.judge()),
                *self._judge_running(chain),
            ],
            resolved=self._resolved(members) | {"center_distance": distance},
            assembly=_assembly(members, self.planets, distance, ratio),
            parts={member.name: member.figures() for member in members},
            meshes=[mesh_figures(mesh, *members[index : index + 2]) for index, mesh in enumerate(chain.meshes)],
            ratio=ratio,
            sections={"conditions": self._conditions(chain)},
            source=chain,
        )

    def _has_ring(self) -> bool:
        return True

    def _conditions(self, chain: Chain) -> dict[str, Figures]:
        return measure_conditions(chain, self.planets, mounted=self.center_distance is not None)

    def _judge_running(self, chain: Chain) -> list[Fault]:
        conditions, widths = self._conditions(chain), self._widths()
        faults = list(judge_conditions(conditions, chain, self.planets))
        # A ring that is not coaxial would only repeat that in other words.
        for index, mesh in enumerate(chain.meshes if conditions["coaxial"]["met"] else chain.meshes[:1]):
            faults += judge_mesh(
                mesh, min(widths[index : index + 2]) / (2 if self.herringbone else 1), self.herringbone
            )
        return faults

    def _change(self, name: str, value: float, part: str | None) -> Changes | None:
        if name == "shift" and self.center_distance is None and not any(self._free_shifts()):
            # One shift alone would break the coaxial condition, so the others follow it.
            return {name: tuple(value if member == part else AUTO for member in self.members)}
        return super()._change(name, value, part)

    def _ratio_of(self, teeth: Teeth) -> float:
        return ToothSet(*teeth).ratio

    def _tooth_sets(self, search: Search) -> list[Teeth]:
        addendum = self._spread("addendum")[1] * search.system.module / search.system.transverse_module
        return [*sets_for(search, self.planets, addendum)]

    def _why_no_set(self, search: Search) -> tuple[str, tuple[Lever, ...]]:
        return why_no_set(search, self.planets), (
            Slide("planets", self.planets, 1, whole=True),
            Slide("ratio", search.ratio, 6),
        )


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
            *(meshing(sun.name, sun, each.name, planet) for each in planets),
            *(meshing(each.name, planet, ring.name, ring) for each in planets),
        ),
    )
