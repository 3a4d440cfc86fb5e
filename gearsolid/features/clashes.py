"""Whether a hub runs into another part, in a drive whose parts all turn about one axis or orbit it."""

import math
from collections.abc import Iterator, Mapping

from gearsolid.design.findings import Fault, Slide, error, just
from gearsolid.features.hubs import Hub
from gearsolid.geometry.annuli import Annulus, annuli_of, annulus_of
from gearsolid.geometry.body import Body
from gearsolid.geometry.tolerances import ROUNDING, SOLVER_ERROR
from gearsolid.kinematics.assembly import Assembly, Instance
from gearsolid.kinematics.sweeping import swept_by


def judge_hubs(assembly: Assembly, hubs: Mapping[str, Hub]) -> Iterator[Fault]:
    if not any(hub.diameter for hub in hubs.values()):
        return
    firsts = {instance.part: instance for instance in reversed(assembly.instances)}
    spaces = {part: annuli_of(body) for part, body in assembly.parts.items()}
    for part, hub in hubs.items():
        own = [each for each in spaces[part] if abs(2 * each.outer - hub.diameter) < ROUNDING * hub.diameter]
        for other in (other for other in assembly.parts if other != part):
            depths = [
                mine.overlap(theirs)
                for mine in _swept(own, firsts[part])
                for theirs in _swept(spaces[other], firsts[other])
                # A planet's hub goes around its own pin, which stands off the axis.
                if len(firsts[part].joints) == 1 or not _is_pin(theirs, assembly.parts[other])
            ]
            if (depth := max(depths, default=-1)) > -SOLVER_ERROR * hub.diameter:
                length = hub.above or hub.below
                yield error(
                    "hub_clash",
                    part,
                    f"The {part}'s hub runs {max(depth, 0):.3g} mm into the {other}.",
                    just(hub_side=None),
                    Slide("hub_diameter", hub.diameter, 0, part),
                    Slide("hub_length", length, 0, part),
                    Slide("axial_clearance", length, 2 * length, only_offered=True),
                )
                break


def _is_pin(annulus: Annulus, body: Body) -> bool:
    return any(
        wall.circle and wall.circle.centre and not wall.hollow and math.isclose(annulus_of(wall).outer, annulus.outer)
        for wall in body.walls
    )


def _swept(annuli: list[Annulus], instance: Instance) -> list[Annulus]:
    """The space that an instance sweeps, as annuli about the assembly's Z axis."""
    annuli, pose = swept_by(annuli, instance.joints)
    return [annulus.swept(pose) for annulus in annuli]
