"""Giving a train's members what they need to sit on their shafts."""

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from gearsolid.drives.design import Design, solution_of
from gearsolid.drives.findings import Fault, note
from gearsolid.drives.fittings.options import Fitted, Suits
from gearsolid.drives.fittings.request import Fittings, rounded_down
from gearsolid.drives.parameters import declared
from gearsolid.drives.trains.stages import Wired
from gearsolid.errors import DesignError
from gearsolid.geometry.annuli import annulus_of
from gearsolid.standards.keys import SMALLEST_SHAFT

_USUAL_SHARE = 0.42
"""Of a part's root diameter."""
_LARGEST_USUAL = 12
"""In modules: enough for any torque that the teeth can pass."""


def fittings_of(stage: Wired, member: str) -> Fittings | None:
    """None for a member that can have no bore."""
    design, part = stage.design, stage.ports.members[member].part
    assert isinstance(design, Fitted)
    return design._fittings[part] if Suits.BORE in design._mounts()[part].possible else None


def equipped(stages: Sequence[Wired], turning: Collection[str], roomy: bool) -> tuple[list[Wired], list[Fault]]:
    """The stages with their carriers, and a bore in every member on one of these shafts; a wide one in plates if
    `roomy`."""
    stages = [
        each._replace(design=_changed(each.design, carrier=True)) if "carrier" in declared(type(each.design)) else each
        for each in stages
    ]
    notes = []
    for shaft in turning:
        seats = [(at, member) for at, stage in enumerate(stages) for member, on in stage.shafts.items() if on == shaft]
        asked = {seat: each for seat in seats if (each := fittings_of(stages[seat[0]], seat[1]))}
        bare = [seat for seat, each in asked.items() if not each.bore]
        if not bare:
            continue
        given = next((each for each in asked.values() if each.bore), None)
        usual = min(_usual_bore(stages[at], member, roomy) for at, member in bare)
        for fittings in _choices(given, usual):
            trial = list(stages)
            with suppress(DesignError):
                for at, member in bare:
                    trial[at] = _bored(trial[at], member, fittings)
                if all(_troubles(new.design) <= _troubles(old.design) for new, old in zip(trial, stages, strict=True)):
                    break
        else:
            raise DesignError(f"No bore suits every member on the shaft {shaft}. Give each of them its own.")
        stages, hold = trial, "a keyway" if fittings.keyway else "no key"
        names = " and ".join(f"{stages[at].name}_{member}" for at, member in bare)
        notes.append(
            note("bore_chosen", None, f"For the shaft {shaft}, {names} got a bore of {fittings.bore:g} mm with {hold}.")
        )
    return list(stages), notes


def _choices(given: Fittings | None, usual: float) -> Iterator[Fittings]:
    if given:
        yield replace(given, keyway=bool(given.keyway or given.key_width))
    for share in 1, 0.8, 0.6, 0.4:
        bore = math.floor(share * usual) if share * usual >= 3 else rounded_down(share * usual)
        if bore >= SMALLEST_SHAFT:
            yield Fittings(part="", bore=bore, keyway=True)
        if bore < 2 * SMALLEST_SHAFT:
            yield Fittings(part="", bore=bore)


def _usual_bore(stage: Wired, member: str, roomy: bool) -> float:
    body = solution_of(stage.design).assembly.parts[stage.ports.members[member].part]
    usual, is_plate = 2 * _USUAL_SHARE * annulus_of(body.walls[0]).inner, body.walls[0].symmetry == 0
    return usual if is_plate and roomy else min(usual * (0.6 if is_plate else 1), _LARGEST_USUAL * body.module)


def _bored(stage: Wired, member: str, like: Fittings) -> Wired:
    design, part = stage.design, stage.ports.members[member].part
    assert isinstance(design, Fitted)
    changes = {}
    for name in ("bore", "keyway", "bore_shape", "bore_flat", "key_width", "key_depth"):
        if getattr(like, name) != getattr(design._fittings[part], name):
            changes[name] = tuple(
                getattr(like if each == part else own, name) for each, own in design._fittings.items()
            )
    return stage._replace(design=_changed(design, **changes))


def _changed(design: Design, **changes: Any) -> Design:
    return (
        design if all(getattr(design, name) == value for name, value in changes.items()) else replace(design, **changes)
    )


def _troubles(design: Design) -> int:
    return sum(fault.severity != "note" for fault in solution_of(design).faults)
