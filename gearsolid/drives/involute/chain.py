"""A chain of gears, each in mesh with the next at one centre distance: a lone gear, a pair, a stage."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearsolid.drives.findings import Fault, Impossible, Slide, note
from gearsolid.drives.involute.mesh import Mesh
from gearsolid.drives.involute.mesh_findings import NEGLIGIBLE
from gearsolid.drives.involute.shifts import solve_shifts, spacing_of
from gearsolid.drives.involute.teeth import cut, judge_teeth, tip_note
from gearsolid.drives.involute.toothing import Blank, Toothing


@dataclass(frozen=True)
class Chain:
    gears: list[Toothing]
    meshes: list[Mesh]
    faults: list[Fault]
    """The findings on single gears. Those on the meshes depend on the kind of drive."""


def solve_chain(
    blanks: Sequence[Blank],
    free: Sequence[bool],
    *,
    center_distance: float | None = None,
    tip_shortening: bool = True,
    cutter_teeth: int | None = None,
) -> Chain:
    """Solve the `free` shifts, cut the teeth, and shorten their tips to suit their mates."""
    try:
        blanks, distance = solve_shifts(blanks, free, center_distance)
        gears = [cut(blank, cutter_teeth) for blank in blanks]
        reasons = ["because there is no involute inside the base circle"] * len(gears)
        if distance is not None and tip_shortening:
            _shorten_tips(gears, reasons, distance)
        faults = [fault for gear in gears for fault in judge_teeth(gear)]
    except Impossible as impossible:
        if center_distance is None or not any(free):
            raise
        raise _blame_distance(impossible.fault, blanks, center_distance) from None
    for gear, reason, is_free in zip(gears, reasons, free, strict=True):
        faults += tip_note(gear, reason)
        if is_free and gear.blank.shift:
            faults.append(
                note(
                    "shift_chosen",
                    gear.blank.name,
                    f"The {gear.blank.name}'s shift is set to {gear.blank.shift:.5g}.",
                )
            )
    meshes = [Mesh(pinion, wheel, distance or 0.0) for pinion, wheel in itertools.pairwise(gears)]
    return Chain(gears, meshes, faults)


def _shorten_tips(gears: list[Toothing], reasons: list[str], distance: float) -> None:
    for index, (first, second) in enumerate(itertools.pairwise(gear.blank for gear in list(gears))):
        if second.internal:
            mesh = Mesh(gears[index], gears[index + 1], distance)
            trimmed = mesh.with_ring_cut_back().wheel
            # Teeth that jam, or a ring left with no flank, are for the findings on the mesh to tell of.
            room = trimmed.form_radius - trimmed.tip_radius
            sound = mesh.backlash > -NEGLIGIBLE * first.system.module and room > 0.1 * first.system.module
            if sound and trimmed.tip_radius > mesh.wheel.tip_radius:
                gears[index + 1], reasons[index + 1] = trimmed, f"to clear the {first.name}'s fillet"
            continue
        loss = spacing_of(first, second).tip_shortening(first.shift + second.shift)
        for at, mate in (index, second), (index + 1, first):
            shortened = gears[at].blank.nominal_tip_radius - loss
            if shortened < gears[at].tip_radius:
                gears[at] = replace(gears[at], tip_radius=shortened)
                reasons[at] = f"to keep its clearance to the {mate.name}'s root"


def _blame_distance(fault: Fault, blanks: Sequence[Blank], distance: float) -> Impossible:
    """Where shifts were solved for a centre distance, that is the first thing to change."""
    standard = spacing_of(*blanks[:2]).standard
    reach = 6 * blanks[0].system.module
    nearer = Slide("center_distance", min(max(distance, standard - reach), standard + reach), standard)
    context = (
        "" if fault.code == "center_distance" else f" The shifts were solved for a centre distance of {distance:g} mm."
    )
    return Impossible(fault.code, fault.part, fault.cause + context, nearer, *fault.levers)
