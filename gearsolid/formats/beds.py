"""The plates on which the parts of a design are made."""

import warnings
from collections.abc import Mapping, Sequence

from gearsolid.formats.model import Shapes
from gearsolid.kinematics.assembly import Assembly
from gearsolid.spelling import setting
from gearsolid.triangles.plates import BED_MARGIN, Rest, overhanging, plates_of, rest_of

USUAL_BED = 220.0, 220.0


def sheets_for(assembly: Assembly, bed: Sequence[float] | None, kerf: float) -> list[Assembly]:
    """Lays out flat parts on the sheets that they are cut from."""
    rests = {part: rest_of(body) for part, body in assembly.made().parts.items()}
    return plates_of(assembly, _on_bed(rests, bed), bed, kerf)


def plates_for(shapes: Shapes, bed: Sequence[float] | None) -> list[Assembly]:
    """Lays out the parts for printing. With a bed, each plate holds one material.

    A machine in a housing has many large parts, so it always gets a bed.
    """
    assembly, made = shapes.assembly, shapes.assembly.made().parts
    if assembly.housing:
        from gearsolid.triangles.overhangs import best_rest, needs_support

        meshes, bed = shapes.meshes(), bed or USUAL_BED
        rests = {part: best_rest(meshes[part], part not in assembly.housing) for part in made}
        if propped := [part for part, rest in rests.items() if needs_support(meshes[part], rest.pose)]:
            warnings.warn(f"On the plate, {' and '.join(propped)} will need support.", stacklevel=6)
    else:
        rests = {part: rest_of(body) for part, body in made.items()}
        if propped := overhanging(assembly):
            warnings.warn(f"On the plate, {' and '.join(propped)} will stand on a hub and need support.", stacklevel=6)
    rests, batches = _on_bed(rests, bed), dict[str, dict[str, Rest]]()
    for part, rest in rests.items():
        batches.setdefault(shapes.materials[part].name if bed else "", {})[part] = rest
    return [plate for batch in batches.values() for plate in plates_of(assembly, batch, bed, shapes.kerf)]


def _on_bed(rests: Mapping[str, Rest], bed: Sequence[float] | None) -> dict[str, Rest]:
    if bed is None:
        return dict(rests)
    turned = {part: rest.turned_for(bed) for part, rest in rests.items()}
    if large := [part for part, rest in turned.items() if not rest.fits(bed)]:
        needed = tuple(-int(-(max(turned[part].size[at] for part in large) + 2 * BED_MARGIN) // 1) for at in (0, 1))
        cause = f"A bed of {bed[0]:g} x {bed[1]:g} mm is too small for {' and '.join(large)}."
        warnings.warn(f"{cause} It needs {setting('bed', tuple(map(max, needed, bed)))}.", stacklevel=7)
    return turned
