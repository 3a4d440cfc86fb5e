"""The three conditions that a stage must meet, with their margins."""

import math
from collections.abc import Iterator

from gearsolid.drives.design import Figures
from gearsolid.drives.findings import Changes, Choose, Fault, Slide, error, just, warning
from gearsolid.drives.involute.chain import Chain
from gearsolid.drives.involute.mesh_findings import NEGLIGIBLE
from gearsolid.drives.planetary.tooth_sets import ToothSet, sets_near

_SOUND_GAP = 0.25
"""Between the tips of neighbouring planets, in modules."""
_MOST_TRIED = 30


def measure_conditions(chain: Chain, planets: int, mounted: bool) -> dict[str, Figures]:
    """Each condition with whether it is met. `mounted` says that the centre distance was given.

    The coaxial margin is the ring mesh's own centre distance less the sun mesh's, so zero is right.
    The assembly margin is how far its quotient is from a whole number, and the neighbour margin is
    the gap between the planets' tips.
    """
    sun, planet, ring = chain.gears
    module, distance = sun.blank.system.module, chain.meshes[0].center_distance
    inner, outer = (
        mesh.spacing.distance(mesh.pinion.blank.shift + mesh.wheel.blank.shift) or mesh.spacing.least
        for mesh in chain.meshes
    )
    # At a given distance each mesh may take up a small difference in its play.
    coaxial = abs(outer - inner) <= NEGLIGIBLE * module or (
        mounted and all(mesh.backlash >= -NEGLIGIBLE * module for mesh in chain.meshes)
    )
    quotient = (sun.blank.teeth + ring.blank.teeth) / planets
    gap = 2 * distance * math.sin(math.pi / planets) - 2 * planet.tip_radius if planets > 1 else None
    most = math.pi / math.asin(planet.tip_radius / distance) if planet.tip_radius < distance else 2
    return {
        "coaxial": {"met": coaxial, "margin": round(outer - inner, 12) + 0.0},
        "assembly": {
            "met": quotient % 1 == 0,
            "margin": abs(quotient - round(quotient)),
            "quotient": quotient,
        },
        "neighbour": {"met": gap is None or gap > 0, "margin": gap, "most_planets": math.ceil(most) - 1},
    }


def judge_conditions(conditions: dict[str, Figures], chain: Chain, planets: int) -> Iterator[Fault]:
    teeth = ToothSet(*(gear.blank.teeth for gear in chain.gears))
    planet = chain.gears[1].blank
    module = planet.system.module
    addendum = planet.proportions.addendum * module / planet.system.transverse_module
    label = "{}/{}/{}".format(*teeth)

    def other_teeth() -> Iterator[Changes]:
        return ({"teeth": tuple(each)} for each in sets_near(teeth, planets, addendum)[:_MOST_TRIED])

    def other_planets() -> Iterator[Changes]:
        counts = sorted(range(2, planets + 3), key=lambda count: abs(count - planets))
        return ({"planets": count} for count in counts if teeth.assembles(count))

    levers = Choose(other_teeth), Choose(other_planets), Slide("planets", planets, 1, whole=True)
    coaxial, assembly, neighbour = conditions["coaxial"], conditions["assembly"], conditions["neighbour"]
    if not coaxial["met"]:
        cause = (
            f"{label} fails the coaxial condition: the planets mesh with the ring {abs(coaxial['margin']):.4g} mm "
            f"{'further from' if coaxial['margin'] > 0 else 'nearer to'} the axis than with the sun. Unshifted, "
            f"the ring needs {teeth.sun + 2 * teeth.planet} teeth."
        )
        yield error("coaxial", "ring", cause, *levers, just(shift="auto"))
    if not assembly["met"]:
        cause = (
            f"{label} fails the assembly condition: {planets} planets cannot be spaced evenly, since "
            f"({teeth.sun} + {teeth.ring})/{planets} = {assembly['quotient']:.4g} is not whole."
        )
        yield error("assembly", "planet", cause, *levers)
    if not neighbour["met"]:
        cause = (
            f"{label} fails the neighbour condition: the tips of {planets} planets overlap by "
            f"{-neighbour['margin']:.3g} mm. There is room for {neighbour['most_planets']}."
        )
        yield error("neighbour", "planet", cause, *levers)
    elif planets > 1 and neighbour["margin"] < _SOUND_GAP * module:
        cause = f"Neighbouring planets pass within {neighbour['margin']:.3g} mm, under {_SOUND_GAP:g} modules."
        yield warning("neighbour", "planet", cause, *levers)
