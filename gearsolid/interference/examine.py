"""The check of a whole assembly, of fixed parts from elsewhere, or of both together."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from manifold3d import ManifoldError

from gearsolid.errors import ComputationError
from gearsolid.geometry.assembly import Assembly, Instance, Meshing, palette_color, part_colors
from gearsolid.interference.encounter import scale_of
from gearsolid.interference.groups import neighbours_within, units_of
from gearsolid.interference.motion import Motion
from gearsolid.interference.pairs import check_pair, echoed, resolution_of
from gearsolid.interference.results import PairCheck
from gearsolid.interference.shapes import Drawn, Foreign, Part
from gearsolid.interference.solids import bounds, common, placed
from gearsolid.triangles.meshes import Mesh
from gearsolid.triangles.scenes import Item, Scene

Progress = Callable[[int, int], None]
"""Called often, with the number of pairs done and the number in all."""

_NEAR = 10
"""Parts further apart than this many modules are not reported, unless they should mesh."""
_FEW_PARTS = 6
_ORDER = ("interference", "no_contact", "clear")
_RED = (0.9, 0.05, 0.05)


class Outcome(NamedTuple):
    """The pairs, worst first, and a way to get the parts and their overlaps at the worst position."""

    pairs: tuple[PairCheck, ...]
    resolution: float
    picture: Callable[[], Scene]


def examine(assembly: Assembly | None, fixed: Sequence[Foreign], progress: Progress) -> Outcome:
    """With an assembly, the fixed parts are checked against it and not against each other."""
    shapes = {name: Drawn(body) for name, body in assembly.parts.items()} if assembly else {}
    single = [Part(each, shapes[each.part], assembly.stroke) for each in assembly.instances] if assembly else []
    moving = units_of(single)
    still = [Part(Instance(shape.name, shape.name), shape) for shape in fixed]
    meshings = {frozenset((each.driver, each.driven)): each for each in assembly.meshes} if assembly else {}
    couples = [
        *itertools.combinations(moving or still, 2),
        *itertools.product(moving, still),
        *neighbours_within(single),
    ]
    # Of many fixed parts only those near each other are measured, and the nearest two however far apart.
    always = (
        [] if moving else couples if len(still) <= _FEW_PARTS else [min(couples, key=lambda two: _boxes_apart(*two))]
    )
    results: list[PairCheck] = []
    examined: list[tuple[Motion, Meshing | None, PairCheck | None]] = []
    try:
        for done, (first, second) in enumerate(couples):
            meshing = meshings.get(frozenset((first.name, second.name)))
            motion = Motion(second, first) if meshing and meshing.driver == second.name else Motion(first, second)
            for earlier, earlier_meshing, result in examined:
                if (earlier_meshing is None) == (meshing is None) and (echo := motion.echo_of(earlier)):
                    result = result and echoed(result, earlier, motion, echo)
                    break
            else:
                reach = math.inf if meshing or (first, second) in always else _NEAR * scale_of(motion)
                tick = partial(progress, done, len(couples))
                result = None if _boxes_apart(first, second) > reach else check_pair(motion, meshing, reach, tick)
                examined.append((motion, meshing, result))
            results += [result] if result else []
    except ManifoldError as failure:
        raise ComputationError(f"The interference check failed: {failure}") from failure
    results.sort(
        key=lambda each: (_ORDER.index(each.verdict), -round(each.overlap_volume, 9), round(each.clearance, 9))
    )
    resolution = max(resolution_of(Motion(*couple)) for couple in couples or [(moving[0], moving[0])])
    return Outcome(tuple(results), resolution, partial(_picture, assembly, single + still, moving, results))


def _boxes_apart(first: Part, second: Part) -> float:
    """The least that two fixed parts can be apart. Those that move are ruled out by the spaces they sweep."""
    if isinstance(first.shape, Drawn):
        return 0.0
    one, other = bounds(first.shape.solid), bounds(second.shape.solid)
    return float(np.linalg.norm(np.maximum(np.maximum(one[0] - other[1], other[0] - one[1]), 0)))


def _picture(
    assembly: Assembly | None, parts: Sequence[Part], units: Sequence[Part], results: Sequence[PairCheck]
) -> Scene:
    """The parts at the worst position, and where they overlap."""
    angle = math.radians(results[0].position) if results else 0.0
    colors = part_colors(assembly) if assembly else {}
    items = [
        Item(
            part.instance,
            part.shape.picture,
            colors[part.instance.part] if isinstance(part.shape, Drawn) else palette_color(len(colors) + index),
        )
        for index, part in enumerate(parts)
    ]
    by_name = {part.name: part for part in (*parts, *units)}
    for names in (each.parts for each in results if each.verdict == "interference"):
        overlap = common(*(placed(by_name[n].shape.close_solid, by_name[n].instance.pose(angle)) for n in names))
        if not overlap.is_empty():
            name = "overlap of {} and {}".format(*names)
            items.append(Item(Instance(name, name), Mesh.of(overlap), _RED, overlap=True))
    return Scene(assembly.label, items, angle, assembly.stroke) if assembly else Scene("check", items, angle)
