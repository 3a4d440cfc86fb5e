"""Two cylindrical gears on parallel axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

from gearsolid.drives.design import Solution
from gearsolid.drives.involute.members import Member, level_with, mate_angle, meshing, shared_width
from gearsolid.drives.involute.mesh_findings import judge_mesh
from gearsolid.drives.involute.options import CylindricalDrive
from gearsolid.drives.parameters import Parameter
from gearsolid.drives.vocabulary import teeth_parameter
from gearsolid.geometry.assembly import Assembly, Instance, Joint
from gearsolid.geometry.rigid import translation


@dataclass(frozen=True, kw_only=True)
class Pair(CylindricalDrive):
    """A pinion that drives a wheel or a ring on a parallel axis."""

    kind: ClassVar[str] = "pair"
    members: ClassVar[tuple[str, ...]] = ("pinion", "wheel")

    teeth: Annotated[Sequence[int], teeth_parameter("Teeth of the pinion and the wheel", (20, 40))]
    internal: Annotated[bool, Parameter(help="Make the wheel a ring around the pinion", kind=bool)] = False

    def _solve(self) -> Solution:
        chain = self._chain(self.teeth, ring=self.internal)
        pinion, wheel = members = self._members(chain)
        (mesh,), width = chain.meshes, shared_width(pinion, wheel)
        ratio = -mesh.side * wheel.teeth / pinion.teeth
        return Solution(
            faults=chain.faults + pinion.judge() + wheel.judge() + judge_mesh(mesh, width, self.herringbone),
            resolved=self._resolved(members) | {"center_distance": mesh.center_distance},
            assembly=_assembly(pinion, wheel, mesh.side * mesh.center_distance, ratio),
            parts={member.name: member.figures() for member in members},
            meshes=[mesh.figures(width)],
            ratio=ratio,
        )


def _assembly(pinion: Member, wheel: Member, wheel_x: float, ratio: float) -> Assembly:
    """The pinion is on the Z axis and the pitch point on +X."""
    pinion_z, wheel_z = level_with([pinion, wheel])
    wheel_joint = Joint(1 / ratio, mate_angle(pinion, 0, wheel, 0), translation(x=wheel_x, z=wheel_z))
    return Assembly(
        "pair",
        {member.name: member.body() for member in (pinion, wheel)},
        (
            Instance(pinion.name, pinion.name, (Joint(1, 0, translation(z=pinion_z)),)),
            Instance(wheel.name, wheel.name, (wheel_joint,)),
        ),
        meshes=(meshing(pinion.name, wheel.name, wheel),),
    )
