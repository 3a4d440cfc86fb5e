"""Solving the free shifts and the centre distance of a chain of gears that all mesh at one distance."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

from gearsolid.drives.findings import Impossible, Slide, just
from gearsolid.drives.involute.mesh import Spacing
from gearsolid.drives.involute.rack_cut import least_shift
from gearsolid.drives.involute.toothing import Blank


def spacing_of(first: Blank, second: Blank) -> Spacing:
    return Spacing(first.system, first.teeth + second.side * second.teeth)


def solve_shifts(
    blanks: Sequence[Blank], free: Sequence[bool], distance: float | None
) -> tuple[list[Blank], float | None]:
    """The blanks with their `free` shifts solved, and the centre distance (None for a lone gear).

    Without a distance, the first mesh whose shifts are known sets it; failing that, the first mesh.
    """
    shifts = [None if is_free else blank.shift for blank, is_free in zip(blanks, free, strict=True)]
    spacings = [spacing_of(*pair) for pair in itertools.pairwise(blanks)]
    if not spacings:
        return [replace(blanks[0], shift=_alone(blanks[0]) if free[0] else blanks[0].shift)], None
    if distance is None:
        index = next((i for i in range(len(spacings)) if None not in shifts[i : i + 2]), 0)
        pair = [_alone(blanks[i]) if (shift := shifts[i]) is None else shift for i in (index, index + 1)]
        shifts[index : index + 2] = pair
        distance = _distance(spacings[index], [replace(blanks[index + i], shift=pair[i]) for i in (0, 1)])
    while None in shifts:
        # A mesh with one free shift has no choice, so those go first.
        index = min(
            (i for i in range(len(spacings)) if None in shifts[i : i + 2]),
            key=lambda i: shifts[i : i + 2].count(None),
        )
        total = _shift_sum(spacings[index], distance, blanks[index : index + 2])
        first, second = shifts[index : index + 2]
        if first is None:
            first = _share(blanks[index], blanks[index + 1], total) if second is None else total - second
        shifts[index : index + 2] = first, total - first if second is None else second
    solved = [replace(blank, shift=_tidy(shift)) for blank, shift in zip(blanks, shifts, strict=True)]
    return solved, distance


def _tidy(shift: float | None) -> float:
    return shift if shift and abs(shift) > 1e-11 else 0.0


def _alone(blank: Blank) -> float:
    return 0.0 if blank.internal else max(least_shift(blank), 0.0)


def _share(first: Blank, second: Blank, total: float) -> float:
    """The first gear's share of a sum of shifts (GOST 16532)."""
    if second.internal:
        return _alone(first)
    smaller = total if 0 <= total <= 0.5 else 0.5 if 0.5 < total <= 1 else total / 2
    return smaller if first.teeth <= second.teeth else total - smaller


def _distance(spacing: Spacing, pair: Sequence[Blank]) -> float:
    total = pair[0].shift + pair[1].shift
    distance = spacing.distance(total)
    if distance is None:
        raise Impossible(
            "shift_sum",
            pair[1].name,
            f"No centre distance suits the {pair[0].name} and the {pair[1].name}: their shifts sum to {total:.4g}, "
            f"past the limit of {spacing.shift_sum(spacing.least):.4g}.",
            *(Slide("shift", blank.shift, blank.shift - total, blank.name) for blank in reversed(pair)),
            just(shift=0),
        )
    return distance


def _shift_sum(spacing: Spacing, distance: float, pair: Sequence[Blank]) -> float:
    total = spacing.shift_sum(distance)
    if distance <= spacing.least or abs(total) > 10:
        raise Impossible(
            "center_distance",
            pair[1].name,
            f"No shift brings the {pair[0].name} and the {pair[1].name} to a centre distance of {distance:.6g} mm. "
            f"Unshifted, {pair[0].teeth} and {pair[1].teeth} teeth mesh at {spacing.standard:.6g} mm.",
            Slide("teeth", pair[1].teeth, 3, pair[1].name, whole=True),
        )
    return total
