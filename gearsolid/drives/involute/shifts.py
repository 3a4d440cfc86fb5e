"""Solving the free shifts and the centre distance of a chain of gears that all mesh at one distance."""

import itertools
from collections.abc import Iterator, Sequence

from gearsolid.drives.findings import Impossible, Slide, just
from gearsolid.drives.involute.shift_rules import Rule, choices_at_sum, choices_beside, free_choices, least_sound_shift
from gearsolid.drives.involute.sketches import spacing_of
from gearsolid.drives.involute.toothing import Blank
from gearsolid.geometry.roots import boundary

Known = list[float | None]
_LARGEST_SUM = 10


def shift_choices(
    blanks: Sequence[Blank], free: Sequence[bool], distance: float | None, rule: Rule
) -> Iterator[list[Blank]]:
    """The blanks with their `free` shifts solved, in each way that there is, the rule's own first."""
    known: Known = [None if is_free else blank.shift for blank, is_free in zip(blanks, free, strict=True)]
    for shifts in _choices(blanks, known, distance, rule):
        yield [
            blank.shifted(shift if shift and abs(shift) > 1e-9 else 0.0)
            for blank, shift in zip(blanks, shifts, strict=True)
        ]


def tight_distance(first: Blank, second: Blank) -> float:
    """The centre distance at which two gears have no play but their backlash."""
    spacing, total = spacing_of(first, second), first.shift + second.shift
    distance = spacing.distance(total)
    if distance is None:
        raise Impossible(
            "shift_sum",
            second.name,
            f"No centre distance suits the {first.name} and the {second.name}: their shifts sum to {total:.4g}, "
            f"past the limit of {spacing.shift_sum(spacing.least):.4g}.",
            *(Slide("shift", blank.shift, blank.shift - total, blank.name) for blank in (second, first)),
            just(shift=0),
        )
    return distance


def _choices(blanks: Sequence[Blank], known: Known, distance: float | None, rule: Rule) -> Iterator[Known]:
    if None not in known:
        yield known
    elif len(blanks) == 1:
        yield [least_sound_shift(blanks[0])]
    elif distance is not None and any(shift is not None for shift in known):
        yield _completed(blanks, known, distance)
    elif distance is not None:
        for pair in choices_at_sum(blanks[0], blanks[1], _shift_sum(blanks[0], blanks[1], distance), rule):
            yield _completed(blanks, [*pair, *known[2:]], distance)
    elif len(known) == 3 and known[0] is not None and known[2] is not None:
        yield [known[0], _coaxial_shift(*blanks), known[2]]
    else:
        # The mesh with the fewest free shifts sets the distance, and the rest follow.
        at = min(range(len(blanks) - 1), key=lambda index: known[index : index + 2].count(None))
        first, second = blanks[at : at + 2]
        for pair in _leading_choices(blanks, known, at, rule):
            shifted = first.shifted(pair[0]), second.shifted(pair[1])
            if None not in known[at : at + 2] or spacing_of(first, second).distance(sum(pair)):
                yield _completed(blanks, [*known[:at], *pair, *known[at + 2 :]], tight_distance(*shifted))


def _leading_choices(blanks: Sequence[Blank], known: Known, at: int, rule: Rule) -> Iterator[tuple[float, float]]:
    first, second = blanks[at : at + 2]
    free = [shift is None for shift in known[at : at + 2]]
    if not any(free):
        return iter([(first.shift, second.shift)])
    if not all(free):
        return choices_beside(first, second, free[0], rule)
    # A ring with teeth to spare is better met by spreading the first mesh than by closing its own.
    widest = max(spacing_of(*pair).standard for pair in itertools.pairwise(blanks))
    return free_choices(first, second, rule, least_sum=max(round(spacing_of(first, second).shift_sum(widest), 9), 0))


def _completed(blanks: Sequence[Blank], known: Known, distance: float) -> Known:
    """Each free shift from a neighbour's, forward along the chain and then back."""
    shifts, meshes = list(known), list(range(len(blanks) - 1))
    for at in meshes + meshes[::-1]:
        first, second = shifts[at : at + 2]
        if (first is None) != (second is None):
            rest = _shift_sum(blanks[at], blanks[at + 1], distance) - (first or second or 0.0)
            shifts[at + (second is None)] = rest
    return shifts


def _coaxial_shift(sun: Blank, planet: Blank, ring: Blank) -> float:
    """The middle gear's shift that gives both meshes one distance. More of it widens one and narrows the other."""
    inner, outer = spacing_of(sun, planet), spacing_of(planet, ring)

    def is_too_small(shift: float) -> bool:
        return (inner.distance(sun.shift + shift) or 0) < (outer.distance(shift + ring.shift) or 0)

    return boundary(is_too_small, -_LARGEST_SUM, _LARGEST_SUM)


def _shift_sum(first: Blank, second: Blank, distance: float) -> float:
    spacing = spacing_of(first, second)
    total = spacing.shift_sum(distance)
    if distance <= spacing.least or abs(total) > _LARGEST_SUM:
        raise Impossible(
            "center_distance",
            second.name,
            f"No shift brings the {first.name} and the {second.name} to a centre distance of {distance:.6g} mm. "
            f"Unshifted, {first.teeth} and {second.teeth} teeth mesh at {spacing.standard:.6g} mm.",
            Slide("teeth", second.teeth, 3, second.name, whole=True),
        )
    return total
