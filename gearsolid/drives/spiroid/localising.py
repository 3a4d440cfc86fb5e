"""A wheel cut by an oversize hob.

By itself such a hob eases one flank and binds on the other, since the teeth curve along their length. So each of its
flanks is thickened, as little as clears the worm everywhere and eases both ends of the face.
"""

import numpy as np

from gearsolid.drives.findings import Impossible, Slide
from gearsolid.drives.spiroid.layout import Correction, Layout
from gearsolid.drives.spiroid.wheel import FaceWheel, Field

_END_EASE = 1 / 200
"""At the ends of the face, as a share of the oversize."""
_MOST_EXTRA = 0.002
"""In modules. Even thickening adds to the backlash."""
_TRIED = np.concatenate([[0], np.geomspace(1e-3, 30, 60)])


def localised(layout: Layout, oversize: float) -> FaceWheel:
    plain = FaceWheel(layout, layout.hobs(oversize))
    corrections = [_correction(layout, plain.field(flank, 16, 13), _END_EASE * oversize) for flank in (0, 1)]
    fields = (FaceWheel(layout, layout.hobs(oversize, corrections)).field(flank, 24, 17) for flank in (0, 1))
    extras = [max(-float(field.ease[field.touched].min(initial=0)), 0.0) for field in fields]
    if max(extras) > _MOST_EXTRA * layout.module:
        cause = f"A hob {oversize:g} mm oversize leaves the wheel's flanks {max(extras):.2g} mm in the worm's way."
        raise Impossible("hob_oversize", "wheel", cause, Slide("hob_oversize", oversize / 2, 0))
    return FaceWheel(
        layout,
        layout.hobs(oversize, [each._replace(extra=extra) for each, extra in zip(corrections, extras, strict=True)]),
    )


def _correction(layout: Layout, field: Field, end_ease: float) -> Correction:
    half = (layout.outer_radius - layout.inner_radius) / 2
    across = (field.radius[field.touched] - layout.inner_radius) / half - 1
    lacking = end_ease * (across**2 - 0.05) - field.ease[field.touched]
    up, along = (field.hob_radius[field.touched] - layout.radius) ** 2, field.along[field.touched] ** 2
    bulges, swells = (end_ease * _TRIED / size**2 for size in (layout.module, half))
    added = bulges[:, None, None] * up + swells[None, :, None] * along
    # What is still lacking costs far more than what is added.
    cost = added.mean(axis=2) + 50 * np.maximum(lacking - added, 0).max(axis=2, initial=0)
    bulge, swell = np.unravel_index(cost.argmin(), cost.shape)
    return Correction(float(bulges[bulge]), float(swells[swell]))
