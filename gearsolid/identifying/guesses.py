"""The gears that might have been measured, and what a caliper would read on each. All of them are held in arrays."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.standards.pitches import FELLOWS_STUBS, STANDARD_PITCHES, Pitch

# The shares in this file are our own guesses of how common each thing is.
_METRIC_ANGLES = {20: 0.88, 14.5: 0.02, 15: 0.03, 17.5: 0.015, 22.5: 0.015, 25: 0.03, 30: 0.01}
_INCH_ANGLES = {20: 0.5, 14.5: 0.42, 22.5: 0.01, 25: 0.06, 30: 0.01}
_INCH_STUBS, _METRIC_STUBS = 0.12, 0.02
_SHIFTS = {"none": 0.7, "opposed": 0.1, "free": 0.2}
"""A gear has no shift, or its mate has the opposite shift, or the two shifts are independent."""
_TOPPED = 0.05
"""The share of gears whose tips were turned down."""
_TRUE_DIAMETERS = 0.15
"""On an odd number of teeth, some people give the true diameter and not what the caliper shows."""
_FINE = 0.3
"""In mm. Finer modules are rare."""
_SIZE_RANGE = 1.7
"""The factor by which a guessed module may differ from the module that a reading suggests."""

UNKNOWNS = 7
SHIFT, MATE_SHIFT, THINNING, TIP_LOSS, DEEPER, HELIX, _SLACK = range(UNKNOWNS)
"""The indices of the unknowns of a guess. The helix angle is in radians, and the others are in modules.

`DEEPER` is the extra depth of the root, and `_SLACK` is the extra centre distance.
"""

Gauge = Literal["tip_diameter", "root_diameter", "span", "over_pins", "tip_helix_angle", "center_distance"]
PARTNERS = {"span": "span_teeth", "over_pins": "ball_diameter", "center_distance": "mate_teeth"}
"""The parameter that must be given with each of these readings."""


class Reading(NamedTuple):
    """A measured size, in mm or degrees.

    `over` is the number of teeth in a span, the diameter of the pins, or the mate's teeth for a centre distance.
    """

    gauge: Gauge
    value: float
    over: float = 0

    @property
    def name(self) -> str:
        return f"span_{self.over:g}" if self.gauge == "span" else self.gauge


class Form(NamedTuple):
    """A standard form of tooth. The heights are in modules.

    `stub` is empty for full-depth teeth. Otherwise it is "stub", or the two pitches of a Fellows stub tooth.
    """

    pitch: Pitch
    pressure_angle: float
    addendum: float = 1.0
    dedendum: float = 1.25
    stub: str = ""

    @property
    def is_fellows(self) -> bool:
        """Whether these are Fellows stub teeth, which have two diametral pitches, as in 10/12."""
        return "/" in self.stub

    @property
    def name(self) -> str:
        size = self.stub + " DP" if self.is_fellows else self.pitch.name
        return f"{size}, {self.pressure_angle:g}°" + " stub" * bool(self.stub)


class Guess(NamedTuple):
    """One gear that might have been measured. `share` is how common it is, before any reading.

    `shifts` is a key of `_SHIFTS`. With `is_across`, the diameters are what a caliper shows across an odd number of
    teeth, which is less than the true diameters.
    """

    form: Form
    shifts: str
    is_topped: bool
    is_across: bool
    share: float


def _forms(pitch: Pitch) -> Iterator[tuple[Form, float]]:
    for angle, share in (_INCH_ANGLES if pitch.is_inch else _METRIC_ANGLES).items():
        yield Form(pitch, angle), share
    yield Form(pitch, 20, 0.8, 1.0, "stub"), _INCH_STUBS / 2 if pitch.is_inch else _METRIC_STUBS
    if pitch.given_by == "diametral_pitch" and (second := FELLOWS_STUBS.get(int(size := float(pitch.value)))):
        yield Form(pitch, 20, size / second, 1.25 * size / second, f"{size:g}/{second}"), _INCH_STUBS / 2


def guesses_for(teeth: int, readings: Sequence[Reading]) -> list[Guess]:
    """All the guesses whose size roughly suits at least one of the readings."""
    in_modules: dict[str, Callable[[float], float]] = {
        "tip_diameter": lambda over: teeth + 2,
        "root_diameter": lambda over: max(teeth - 2.5, 1),
        "over_pins": lambda over: teeth + 2.4,
        "span": lambda over: 2.95 * (over - 0.5) + 0.014 * teeth,
        "center_distance": lambda over: (teeth + over) / 2,
    }
    sizes = [each.value / in_modules[each.gauge](each.over) for each in readings if each.gauge in in_modules]
    gauges = {each.gauge for each in readings}
    low = min(sizes) / _SIZE_RANGE / (2 if "tip_helix_angle" in gauges else 1)
    topped = {False: 1 - _TOPPED, True: _TOPPED} if "tip_diameter" in gauges else {False: 1.0}
    is_odd = teeth % 2 and gauges & {"tip_diameter", "root_diameter"}
    across = {True: 1 - _TRUE_DIAMETERS, False: _TRUE_DIAMETERS} if is_odd else {False: 1.0}
    return [
        Guess(
            form,
            shifts,
            is_topped,
            is_across,
            pitch.share
            * min(1, pitch.module / _FINE) ** 2
            * share
            * _SHIFTS[shifts]
            * topped[is_topped]
            * across[is_across],
        )
        for pitch in STANDARD_PITCHES
        if low <= pitch.module <= max(sizes) * _SIZE_RANGE
        for form, share in _forms(pitch)
        for shifts, is_topped, is_across in itertools.product(_SHIFTS, topped, across)
    ]


@dataclass(frozen=True)
class Guesses:
    """Many guesses at one gear. Their unknowns are an array (..., guesses, UNKNOWNS)."""

    teeth: int
    each: Sequence[Guess]
    tip_helix_angle: float = 0.0

    @cached_property
    def _columns(self) -> Floats:
        rows = [
            (
                form.pitch.module,
                math.radians(form.pressure_angle),
                form.addendum,
                form.dedendum,
                shifts == "opposed",
                is_across,
            )
            for form, shifts, _, is_across, _ in self.each
        ]
        return np.array(rows, dtype=float).T

    @property
    def modules(self) -> Floats:
        return np.asarray(self._columns[0])

    @cached_property
    def expected(self) -> tuple[Floats, Floats]:
        """The mean and the standard deviation of each unknown, before any reading."""
        mean, spread = np.zeros((2, len(self.each), UNKNOWNS))
        shifts, is_topped = (
            np.array([each.shifts for each in self.each]),
            np.array([each.is_topped for each in self.each]),
        )
        mean[:, SHIFT], spread[:, SHIFT] = np.outer([0.1, 0.35], shifts != "none")
        spread[:, MATE_SHIFT] = 0.35 * (shifts == "free")
        # Fine teeth are thinned by a larger share of their size.
        mean[:, THINNING] = spread[:, THINNING] = 0.035 + 0.03 / np.maximum(self.modules, 0.3)
        # A blank is turned to anywhere within its tolerance, which is usually h11. ISO 286 gives that as 100 units.
        diameters = self.modules * (self.teeth + 2)
        tolerance = (0.045 * np.cbrt(diameters) + diameters / 10_000) / (2 * self.modules)
        usual = 0.012 + tolerance / 5, np.hypot(0.018, tolerance / 3)
        mean[:, TIP_LOSS], spread[:, TIP_LOSS] = np.where(is_topped, [[0.12], [0.1]], usual)
        spread[:, DEEPER], mean[:, _SLACK], spread[:, _SLACK] = 0.08, 0.02, 0.03
        if self.tip_helix_angle:
            tangent = math.tan(math.radians(abs(self.tip_helix_angle))) * self.teeth / (self.teeth + 2)
            mean[:, HELIX], spread[:, HELIX] = math.atan(tangent), 0.2
        return mean, spread

    def read(self, unknowns: Floats, reading: Reading) -> Floats:
        """The size that this reading would have on each guess (ISO 21771)."""
        module, angle, addendum, dedendum, is_opposed, is_across = self._columns
        shift, mate_shift, thinning, tip_loss, deeper, helix, slack = np.moveaxis(unknowns, -1, 0)
        teeth, transverse = self.teeth, np.arctan(np.tan(angle) / np.cos(helix))
        reference = module * teeth / np.cos(helix)
        base, tip = reference * np.cos(transverse), reference + 2 * module * (addendum + shift - tip_loss)
        cos_base_helix = np.sqrt(1 - (np.sin(helix) * np.cos(angle)) ** 2)
        half_tooth = (math.pi / 2 + 2 * shift * np.tan(angle) - thinning) / teeth + _inv(transverse)
        half_gap = math.pi / teeth * (teeth % 2)
        match reading.gauge:
            case "span":
                size = base * (half_tooth + math.pi * (reading.over - 1) / teeth) * cos_base_helix
            case "tip_diameter":
                # One jaw lies on a tip, and the other on the corners of the two tips opposite.
                half_tip = np.maximum(half_tooth - _inv(np.arccos(np.minimum(base / tip, 1))), 0)
                size = tip * np.where(is_across, (1 + np.cos(half_gap - half_tip)) / 2, 1)
            case "root_diameter":
                size = (reference - 2 * module * (dedendum + deeper - shift)) * np.cos(is_across * half_gap / 2)
            case "over_pins":
                at_centre = _arc_inv(half_tooth + reading.over / (base * cos_base_helix) - math.pi / teeth)
                size = base / np.cos(at_centre) * math.cos(half_gap / 2) + reading.over
            case "tip_helix_angle":
                size = math.copysign(1, reading.value) * np.degrees(np.arctan(np.tan(helix) * tip / reference))
            case "center_distance":
                both, shifts = teeth + reading.over, (1 - is_opposed) * (shift + mate_shift)
                working = _arc_inv(_inv(transverse) + 2 * np.tan(angle) * shifts / both)
                size = base / teeth * both / 2 / np.cos(working) + slack * module
        return np.asarray(size)

    def error(self, reading: Reading, caliper: float) -> Floats:
        """The standard deviation of a reading. `caliper` is the caliper's standard deviation, in mm."""
        skew = self._columns[5] * self.modules * (self.teeth + 2) * (1 - math.cos(math.pi / self.teeth)) / 5
        more = {
            "tip_diameter": skew,
            "root_diameter": skew + 2 * caliper,
            "center_distance": 0 * skew + 3 * caliper,
            "tip_helix_angle": 0 * skew + 1.5,
            # Each tooth has its own wear and its own error of pitch.
            "span": 0.004 * self.modules,
            "over_pins": 0.01 * self.modules,
        }
        return np.asarray(np.hypot(caliper, more[reading.gauge]))


def _inv(angle: Floats) -> Floats:
    """The involute function, for arrays."""
    return np.asarray(np.tan(angle) - angle)


def _arc_inv(value: Floats) -> Floats:
    """The inverse of the involute function, for arrays. A value is clipped, so that an impossible guess stays finite.

    Newton's method converges from above, and this start is always above.
    """
    value = np.clip(value, _inv(np.array(0.02)), 2)
    angle = np.arctan(value + np.cbrt(3 * value))
    for _ in range(5):
        angle = angle - (_inv(angle) - value) / np.tan(angle) ** 2
    return np.asarray(angle)
