"""The `identify` command: it finds the gear that some readings were taken on, and reports that gear."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

import numpy as np

from gearsolid.design.declaring import ListedOrNone, Value, declare, declared, in_usual_order, parameters
from gearsolid.design.design import Design, Rules, solution_of, solver
from gearsolid.design.figures.drives import Identified
from gearsolid.design.findings import Changes, Fault, Finding, note, warning
from gearsolid.design.parameters import Parameter
from gearsolid.design.solution import Solution
from gearsolid.errors import DesignError, KeywordError
from gearsolid.features.groups import AllFittings
from gearsolid.gearing.limits import FEWEST_TEETH, MOST_TEETH
from gearsolid.identifying.doubts import Mistake, deciding_measurement, likely_mistakes
from gearsolid.identifying.fitting import Fit, fit
from gearsolid.identifying.guesses import (
    DEEPER,
    HELIX,
    MATE_SHIFT,
    PARTNERS,
    SHIFT,
    THINNING,
    TIP_LOSS,
    UNKNOWNS,
    Gauge,
    Reading,
)
from gearsolid.inches import shown_text
from gearsolid.kinds.gear import Gear
from gearsolid.kinds.groups.teeth import length_parameter, teeth_parameter
from gearsolid.spelling import command_for, named, setting, settings

_MOST_SPANS = 8
_MOST_CANDIDATES = 6
_FEWEST_CANDIDATES = 3
_RIVAL = 0.1
"""Another gear cannot be ruled out if its chance is more than this share of the best gear's chance."""
_COMMON = 0.1
"""A guess with a larger `share` than this is a common gear."""
_SUSPICIOUS = math.log(20)
"""How much better a mistake must explain the readings than the best gear does."""
_NOTICEABLE = 0.05
"""A smaller shift or change of depth is ignored, in modules."""
_WORN_SHIFT = 0.15
"""Worn teeth can look like teeth with a negative shift of up to this size."""
_PASSED_ON = "width", "backlash", *declared(AllFittings)


def _size(help: str, example: float) -> Parameter:
    return length_parameter(help, "", example, gives_way=False)


def _count(help: str, example: int, low: int, most: int = 0) -> Parameter:
    return Parameter(help=help, kind=int, low=low, high=MOST_TEETH, most=most, example=example)


@parameters
class Identify(AllFittings, Design):
    """Find the pitch, pressure angle and shift of an external gear, from whatever you can measure on it."""

    kind: ClassVar[str] = "identify"
    members: ClassVar[tuple[str, ...]] = ("gear",)

    teeth: Value[int] = declare(teeth_parameter("Number of teeth, with any that are broken off", 28))
    tip_diameter: Value[float | None] = declare(
        _size("Size across the tips as the caliper shows it, also on an odd number of teeth", 47.5), default=None
    )
    root_diameter: Value[float | None] = declare(_size("Size across the bottoms of the gaps", 40.5), default=None)
    span: ListedOrNone[float] = declare(
        replace(_size("Sizes across several teeth, with the jaws flat on the flanks", 17.02), most=_MOST_SPANS),
        default=None,
    )
    span_teeth: ListedOrNone[int] = declare(
        _count("Teeth between the jaws, for each span", 4, 1, _MOST_SPANS), default=None
    )
    over_pins: Value[float | None] = declare(
        _size("Size over two pins in opposite gaps; on a helical gear, over balls", 48.9), default=None
    )
    ball_diameter: Value[float | None] = declare(_size("Diameter of those pins or balls", 3), default=None)
    tip_helix_angle: Value[float | None] = declare(
        Parameter(
            help="Angle of the tips to the axis, as they print on paper; positive is right-handed",
            unit="degrees",
            low=-70,
            high=70,
            default="a spur gear",
            example=21,
        ),
        default=None,
    )
    mate_teeth: Value[int | None] = declare(
        _count("Teeth of the gear that it meshes with", 40, FEWEST_TEETH), default=None
    )
    center_distance: Value[float | None] = declare(_size("Distance to the axis of that gear", 54), default=None)
    caliper_error: Value[float] = declare(
        Parameter(help="Usual error of one reading", unit="mm", low=0.001, high=5, example=0.005), default=0.03
    )
    width: Value[float | None] = declare(
        replace(declared(Gear)["width"].parameter, help="Face width of the new gear"), default=None
    )
    backlash: Value[float | None] = declare(declared(Gear)["backlash"].parameter, default=None)


@solver(Identify, Rules(parts=lambda design: design.members))
def solve(design: Identify) -> Solution:
    readings = _readings(design)
    found = fit(design.teeth, readings, design.caliper_error)
    is_sound = found is not None and found.fits(found.ranking[0][0])
    mistakes = (
        [] if found and is_sound and _is_usual(found) else likely_mistakes(design.teeth, readings, design.caliper_error)
    )
    if found is None or not is_sound:
        if not mistakes:
            raise DesignError(
                "The readings fit no standard gear, even with any one of them left out. Count the teeth again, and "
                f"check that a reading in inches has its unit, as in {setting('tip_diameter', '1.875in')}. "
                f"A helical gear needs its {named('tip_helix_angle')}."
            )
        cause, remedies = _blame(mistakes)
        advice = ", or ".join(map(settings, remedies))
        raise DesignError(f"The readings fit no gear. {cause} Measure it again. Try {advice}.", remedies)
    shown = [
        each
        for rank, each in enumerate(found.ranking[:_MOST_CANDIDATES])
        if rank < _FEWEST_CANDIDATES or each[1] > 0.005
    ]
    candidates = [_candidate(design, found, *each) for each in shown]
    gear = Gear(name=design.name, **_keywords(design, found, shown[0][0]))
    faults = list(_remarks(design, found, candidates))
    if mistakes and mistakes[0].evidence > found.evidence + _SUSPICIOUS:
        cause, remedies = _blame(mistakes)
        cause = f"The readings fit only an unusual gear. {cause}"

        def explained() -> Finding:
            """The remedies need no trial, because each was already fitted to the readings."""
            advice = ", or ".join(map(settings, remedies))
            return Finding("warning", "doubtful_reading", None, f"{shown_text(cause)} Try {advice}.", tuple(remedies))

        faults.append(replace(warning("doubtful_reading", None, cause), explained=explained))
    solution = solution_of(gear)
    return replace(
        solution,
        faults=[*faults, *(replace(each, levers=()) for each in solution.faults)],
        whole={
            "readings": {each.name: each.value for each in readings},
            "candidates": candidates,
            "command": candidates[0]["command"],
        },
        stands_for=gear,
    )


def _is_usual(found: Fit) -> bool:
    """Whether a common gear fits the readings closely. Then no reading is doubted."""
    at = found.ranking[0][0]
    return bool(found.chi_square[at] < 2 * len(found.readings) and found.guesses.each[at].share > _COMMON)


def _blame(mistakes: list[Mistake]) -> tuple[str, list[Changes]]:
    """The most likely mistake, and a second one if that is nearly as likely."""
    first, *others = [each for each in mistakes[:2] if each.evidence > mistakes[0].evidence - 2 * _SUSPICIOUS]
    text = f"Most likely wrong is {first.text}." + "".join(f" Or else it is {each.text}." for each in others)
    return text, [each.changes for each in (first, *others)]


def _readings(design: Identify) -> list[Reading]:
    for pair in PARTNERS.items():
        for given, needed in pair, pair[::-1]:
            if getattr(design, given) and not getattr(design, needed):
                example = declared(Identify)[needed].parameter.example
                raise KeywordError(f"{named(given)} needs {named(needed)}, such as {setting(needed, example)}.", needed)
    spans, counts = design.span or (), design.span_teeth or ()
    if len(spans) != len(counts) or len(set(counts)) < len(counts) or max(counts, default=0) >= design.teeth:
        first = max(min(counts[0], design.teeth - len(spans)), 1)
        cause = f"{named('span_teeth')} takes a different count for each {named('span')}, each under {design.teeth}."
        raise DesignError(cause, span_teeth=tuple(range(first, first + len(spans))))
    sizes: list[tuple[Gauge, float | None, float | None]] = [
        ("tip_diameter", design.tip_diameter, 0),
        ("root_diameter", design.root_diameter, 0),
        ("over_pins", design.over_pins, design.ball_diameter),
        ("center_distance", design.center_distance, design.mate_teeth),
    ]
    readings = [Reading(gauge, value, over or 0) for gauge, value, over in sizes if value]
    readings += [Reading("span", *each) for each in zip(spans, counts, strict=True)]
    if not readings:
        raise KeywordError(f"There is no reading. Give {setting('tip_diameter', 47.5)}, for example.", "tip_diameter")
    return readings + ([Reading("tip_helix_angle", design.tip_helix_angle)] if design.tip_helix_angle else [])


def _as_new(found: Fit, at: int) -> np.ndarray:
    """The unknowns of the new gear. They are rounded, and have no wear."""
    new, unknowns = np.zeros(UNKNOWNS), found.unknowns[at]
    kept = [SHIFT, DEEPER] if abs(unknowns[DEEPER]) > _NOTICEABLE else [SHIFT]
    kept += [TIP_LOSS] * found.guesses.each[at].is_topped
    new[kept], new[HELIX] = unknowns[kept].round(2), math.radians(round(math.degrees(unknowns[HELIX]), 2))
    return new + 0.0


def _keywords(design: Identify, found: Fit, at: int) -> Changes:
    form, new = found.guesses.each[at].form, _as_new(found, at).tolist()
    scale = form.addendum if form.is_fellows else 1
    own: Changes = {
        "pressure_angle": form.pressure_angle,
        "shift": new[SHIFT],
        "helix_angle": math.copysign(round(math.degrees(new[HELIX]), 2), design.tip_helix_angle or 1),
        "addendum": round((form.addendum - new[TIP_LOSS]) / scale, 2),
        "dedendum": round((form.dedendum + new[DEEPER]) / scale, 2),
    }
    usual = {"shift": 0, "helix_angle": 0, "addendum": 1, "dedendum": 1.25}
    given = {
        name: value
        for name in in_usual_order(_PASSED_ON)
        if (value := getattr(design, name)) != declared(Identify)[name].default
    }
    size = {form.pitch.given_by: form.stub if form.is_fellows else form.pitch.value, "teeth": design.teeth}
    return size | {name: value for name, value in own.items() if value != usual.get(name)} | given


def _candidate(design: Identify, found: Fit, at: int, chance: float) -> Identified:
    form, keywords, new = found.guesses.each[at].form, _keywords(design, found, at), _as_new(found, at)
    one = replace(found.guesses, each=[found.guesses.each[at]])
    # The mate's shift is no part of this gear, but the centre distance depends on it.
    new[MATE_SHIFT] = found.unknowns[at, MATE_SHIFT]
    is_gauged = any(each.gauge in ("span", "over_pins") for each in found.readings)
    return {
        "name": form.name,
        "probability": chance,
        "module": float(form.pitch.module),
        "pressure_angle": float(form.pressure_angle),
        "shift": keywords.get("shift", 0.0),
        "helix_angle": keywords.get("helix_angle", 0.0),
        "stub": bool(form.stub),
        "thinning": float(found.unknowns[at, THINNING] * form.pitch.module) if is_gauged else None,
        "misfit": {each.name: each.value - float(one.read(new[None], each)[0]) for each in found.readings},
        "command": command_for("gear", keywords),
    }


def _remarks(design: Identify, found: Fit, candidates: list[Identified]) -> Iterator[Fault]:
    (first, chance), *others = found.ranking
    best, guess = candidates[0], found.guesses.each[first]
    if others and others[0][1] > _RIVAL * chance:
        cause = f"The readings cannot tell {best['name']} from {candidates[1]['name']}."
        yield warning("undecided", None, f"{cause} {deciding_measurement(found, first, others[0][0])}")
    if abs(mate := found.unknowns[first, MATE_SHIFT]) > _NOTICEABLE:
        cause = (
            f"The centre distance fits only if the mate has a shift of about {mate:.2f}. If it has none, measure again."
        )
        yield (
            note("identified", None, cause)
            if abs(best["shift"]) > _NOTICEABLE
            else warning("doubtful_reading", None, cause)
        )
    said = []
    if design.teeth % 2 and (design.tip_diameter or design.root_diameter):
        how = "what a caliper shows, which is less than the true one" if guess.is_across else "the true one"
        said.append(f"The number of teeth is odd. The diameter that you gave fits best as {how}.")
    if (best["thinning"] or 0) > design.caliper_error:
        said.append(
            f"The old teeth are about {best['thinning']:.2g} mm thin, from backlash and wear. That is not copied."
        )
    if design.backlash is None and design.process is None:
        said.append(f"The new gear has no backlash until you give {named('backlash')} or {named('process')}.")
    if design.tip_helix_angle:
        doubt = math.degrees(math.sqrt(found.covariance[first, HELIX, HELIX]))
        said.append(f"The helix angle is {best['helix_angle']:g} degrees, and may be off by {2 * doubt:.1g}.")
    if guess.shifts != "none":
        said.append(f"The shift may be off by {2 * math.sqrt(found.covariance[first, SHIFT, SHIFT]):.1g}.")
    if -_WORN_SHIFT < best["shift"] < 0:
        said.append("Wear alone can look like so small a shift. Unless the axes are closer than usual, leave it out.")
    if guess.is_topped:
        said.append("The tips are lower than usual, and that is copied. If they are only worn, leave the addendum out.")
    yield from (note("identified", None, each) for each in said)
